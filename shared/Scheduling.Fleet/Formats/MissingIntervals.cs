namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// Finds an interval for services of which only the past is known, and leaves out those that have
/// none.
/// </summary>
internal sealed class MissingIntervals(
    Sheets sheets, Programme programme, IReadOnlyList<FleetVehicle> vehicles)
{
    // Two jobs that are closer than this are one job and its redoing.
    private const int ShortestGap = 14;
    private const int ShortestDistance = 500;

    // For a service that nothing else tells of.
    private const int UsualMonths = 12;
    private const int UsualKm = 15_000;

    private const string Advice =
        "A table with the columns Service and Every months, or Every km, changes that.";

    private readonly List<ServiceRecord> _records =
        [.. vehicles.SelectMany(vehicle => vehicle.Services)];
    private readonly List<string> _learnt = [];
    private readonly List<string> _usual = [];

    public void Fill()
    {
        // A programme of intervals says what recurs; the other jobs of a history do not.
        var hasProgramme = programme.Rows.SelectMany(rows => rows)
            .Any(row => FleetTables.Intervals.Any(column => !row[column].IsEmpty));
        var open = _records.FindAll(record => !record.HasTrigger && !record.HasFault);
        var byService = _records.ToLookup(record => record.Name.Text);

        // Beside a list or history of its services, a vehicle's "Last service" is one of those.
        var summaries = vehicles.Where(
            vehicle => vehicle.Services.Exists(record => !record.Name.IsLenient))
            .SelectMany(vehicle => vehicle.Services)
            .Where(record => record.Name is { IsLenient: true, Text: ServiceNames.Unnamed }
                && !record.IsOfHistory);
        var done = open.Except(summaries)
            .Where(record => !record[LastDone].IsEmpty || !record[LastKm].IsEmpty)
            .Where(record => !(hasProgramme && record.IsOfHistory))
            .Where(record => !ServiceNames.IsRepair(record.Name.Text))
            .GroupBy(record => (Name: record.Name.Text, IsDated: !record[LastDone].IsEmpty))
            .ToList();
        foreach (var same in done)
        {
            var (name, isDated) = same.Key;
            var learnt = isDated ? SpanOf([.. byService[name]]) : DistanceOf([.. byService[name]]);
            if (learnt is not null)
            {
                Give(same, learnt, _learnt);
            }
            else if (ServiceNames.UsualMonths(name) is { } months)
            {
                Give(same, Usual(isDated, months), _usual);
            }
        }

        if (!_records.Exists(record => record.HasTrigger))
        {
            done.ForEach(same => Give(same, Usual(same.Key.IsDated, UsualMonths), _usual));
        }

        Say("Where no interval is given, that of the other rows is taken", _learnt);
        Say("No interval is given, so these are assumed", _usual);
        LeaveOut([.. open.Where(record => !record.HasTrigger && record.Template is null)]);
    }

    private static Interval Usual(bool isDated, int months) =>
        isDated ? new(EveryMonths, months, "months") : new(EveryKm, UsualKm, "km");

    /// <summary>
    /// The median of the intervals that other vehicles have, or else of the gaps between the jobs.
    /// </summary>
    private static Interval? SpanOf(List<ServiceRecord> records)
    {
        var untilDue = records.Select(record => record[Due].Number - record[LastDone].Number);
        var gaps = records.SelectMany(record => Gaps(record.DaysDone))
            .Concat(untilDue.OfType<double>())
            .Where(gap => gap is >= ShortestGap and <= CellReader.LongestPlan);
        return Median(EveryMonths, Given(records, EveryMonths), "months")
            ?? Median(EveryDays, Given(records, EveryDays), "days")
            ?? Median(EveryDays, gaps, "days");
    }

    private static Interval? DistanceOf(List<ServiceRecord> records)
    {
        var gaps =
            records.SelectMany(record => Gaps(record.KmDone)).Where(gap => gap >= ShortestDistance);
        return Median(EveryKm, Given(records, EveryKm), "km") ?? Median(EveryKm, gaps, "km");
    }

    private static IEnumerable<double> Given(List<ServiceRecord> records, Column column) =>
        records.Select(record => record[column].Number).OfType<double>().Where(every => every > 0);

    private static IEnumerable<double> Gaps(List<double> marks) =>
        marks.Zip(marks.Skip(1), (one, next) => next - one);

    private static Interval? Median(Column column, IEnumerable<double> values, string unit) =>
        values.Median() is { } every ? new(column, Math.Round(every), unit) : null;

    private static void Give(
        IEnumerable<ServiceRecord> records, Interval interval, List<string> said)
    {
        foreach (var record in records)
        {
            record[interval.Column] = record.Name.Derive(interval.Column, interval.Every);
        }

        said.Add($"{records.First().Name.Text} every {interval.Every:N0} {interval.Unit}");
    }

    private void Say(string opening, List<string> items)
    {
        if (items.Count > 0)
        {
            sheets.Log.Assume($"{opening}: {CellText.ListSome(items, 20)}. {Advice}");
        }
    }

    private void LeaveOut(HashSet<ServiceRecord> records)
    {
        foreach (var vehicle in vehicles) vehicle.Services.RemoveAll(records.Contains);
        var jobs = records.Where(record => record.IsOfHistory)
            .Select(record => CellText.Quote(record.Name.Text));
        Say(
            "These jobs of the history are taken not to recur, and are not planned",
            [.. jobs.Distinct()]);
        var others = records.Where(record => !record.IsOfHistory)
            .Select(record => $"{record.Vehicle}/{record.Name.Text}");
        if (!others.Any()) return;
        sheets.Log.Warn("nothing says when these are due, so they are not planned: "
            + $"{CellText.QuoteSome(others)}. Give each a due date, a due reading or an interval.");
    }

    private sealed record Interval(Column Column, double Every, string Unit);
}
