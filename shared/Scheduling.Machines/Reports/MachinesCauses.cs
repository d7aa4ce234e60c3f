namespace Replan.Scheduling.Machines;

/// <summary>Why a row of a machines plan changed, where the shared causes cannot tell.</summary>
internal static class MachinesCauses
{
    public static string? Of(Brief brief, Change change) =>
        NewOrder(brief, change)
        ?? CrewShortage(brief, change)
        ?? Interruption(brief, change)
        ?? Overtime(brief, change);

    public static string Span(Brief brief, Outage outage) =>
        $"from {brief.Describe(outage.From)} until {brief.Describe(outage.Until)} "
        + $"(report {outage.Report})";

    private static string? NewOrder(Brief brief, Change change)
    {
        var news = brief.StandingNews.LastOrDefault(
            report => MachinesReports.JobOf(report) == change.Task);
        return news is null ? null : $"{news.Type} {change.Task} (report {news.Id})";
    }

    private static string? CrewShortage(Brief brief, Change change)
    {
        if (change.Before is not { } before) return null;
        var absence = brief.OutagesOf(MachinesProblem.CrewPool).FirstOrDefault(outage =>
            brief.IsNews(outage.Report) && outage.Overlaps(before.BeginsAt, before.Start));
        return absence is null ? null : $"a setup crew is absent {Span(brief, absence)}";
    }

    /// <summary>Work that now ends sooner on a machine that has been given more hours.</summary>
    private static string? Overtime(Brief brief, Change change)
    {
        if (change is not { Before: { } before, After: { } after }) return null;
        if (after.End >= before.End || brief.OutageUnder(before) is not null) return null;
        if (brief.StandingNews.Any(report => report.Task == change.Task)) return null;
        var news = brief.StandingNews.LastOrDefault(
            report => report.Type == ReportType.Overtime && report.Resource == after.Resource);
        return news is null ? null : $"{after.Resource} works overtime (report {news.Id})";
    }

    private static string? Interruption(Brief brief, Change change)
    {
        if (change.Before is not null) return null;
        var outages = brief.PublishedRows(change.Task).Select(brief.OutageUnder).OfType<Outage>();
        return outages.FirstOrDefault() is { } stop
            ? $"takes over from {stop.Resource}, which is down {Span(brief, stop)}"
            : null;
    }
}
