namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;

/// <summary>
/// Settles whether a column of dates is of work done, work to come, a history's jobs or meter
/// readings.
/// </summary>
/// <param name="start">Tells the dates of past work from those of work to come.</param>
internal sealed class DateRoles(List<FleetColumn> columns, WrittenMoment? start)
{
    public void Settle(FleetColumn column)
    {
        if (column.Words is { IsMeterDate: true, SpeaksOfWork: false }
            && column.Role != HeaderRole.Due)
        {
            column.Role = HeaderRole.Current;
            column.Measure = HeaderMeasure.Date;
            return;
        }

        if (column.LacksMeasure && column.Content.HasDates) column.Measure = HeaderMeasure.Date;
        if (column.Measure != HeaderMeasure.Date) return;
        if (IsNoDateOfWork(column)) column.Role = HeaderRole.Derived;
        if (column.Role != HeaderRole.None) return;
        if (column.Service is { } service)
        {
            column.Role = IsDue(column, service) ? HeaderRole.Due : HeaderRole.Last;
            column.IsGuessed = true;
        }
        else if (column.Words.SpeaksOfWork || column.Words.Measure == HeaderMeasure.Date)
        {
            var hasLast = columns.Exists(
                other => other is { Role: HeaderRole.Last, Service: null, Content.HasDates: true });
            column.Role = hasLast || IsOfListing(column) ? HeaderRole.Derived : HeaderRole.Dated;
        }
    }

    /// <summary>
    /// "Completed on" is the day of each job, and so is "Last done" where the jobs repeat.
    /// </summary>
    public void SettleHistory(Func<FleetColumn, bool> repeatsJobs)
    {
        var last = columns.Find(
            column =>
                column is { Role: HeaderRole.Last, Measure: HeaderMeasure.Date, Service: null });
        if (last is null) return;
        var isOfJob = last.Says("done", "completed", "completion", "performed")
            && !last.Says("last");
        if (isOfJob || repeatsJobs(last)) last.Role = HeaderRole.Dated;
    }

    /// <summary>
    /// Where nothing speaks of any service, "Date" is the day of a meter's reading.
    /// </summary>
    public void SettleMeterLog(bool isOfFuel)
    {
        if (columns.Exists(column => column.Role == HeaderRole.Cost) && !isOfFuel) return;
        var hasMeter = columns.Exists(column => column.Measure >= HeaderMeasure.Distance);
        foreach (var column in columns.Where(column => column.Role == HeaderRole.Dated))
        {
            if (column.Words.SpeaksOfWork || column.Words.Role != HeaderRole.None) continue;
            column.Role = hasMeter ? HeaderRole.Current : HeaderRole.Derived;
        }
    }

    /// <summary>"In service date" is when the vehicle joined the fleet.</summary>
    private static bool IsNoDateOfWork(FleetColumn column)
    {
        var phrase = $" {string.Join(' ', column.Words.Words)}";
        return phrase.Contains(" in service") || phrase.Contains(" out of service")
            || column.Says("updated");
    }

    /// <summary>
    /// In a list of due dates, a bare "Date" may be the day on which the list was made.
    /// </summary>
    private bool IsOfListing(FleetColumn column)
    {
        var due = columns.Find(
            other => other is { Role: HeaderRole.Due, Service: null, Content.HasDates: true });
        if (due is null || column.Words.SpeaksOfWork) return false;
        var isOneDay = column.Content.Texts.Count > 1
            && column.Content.Texts.Distinct().Count() == 1;
        return isOneDay || First(due) <= First(column);

        static NodaTime.LocalDateTime? First(FleetColumn dates) =>
            dates.Content.Dates.Min(date => (date.DayFirst ?? date.MonthFirst)?.Local);
    }

    /// <summary>
    /// Of a bare "MOT" or "Oil change". Some due dates may be past, but no past job lies ahead.
    /// </summary>
    private bool IsDue(FleetColumn column, string service)
    {
        var roles = columns.Where(other => other.Service == service && other.Content.HasDates)
            .Select(other => other.Role).ToList();
        var dates = column.Content.Dates;
        var ahead = dates.Count(date => (date.DayFirst ?? date.MonthFirst)?.Local >= start?.Local);
        return roles.Contains(HeaderRole.Last)
            || (!roles.Contains(HeaderRole.Due) && 4 * ahead > dates.Count);
    }
}
