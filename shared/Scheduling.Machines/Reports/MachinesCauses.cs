namespace Replan.Scheduling.Machines;

/// <summary>Why a row of a machines plan changed, where the shared causes cannot tell.</summary>
internal static class MachinesCauses
{
    public static string? Of(Brief brief, Change change) =>
        brief.StandingNews.LastOrDefault(report => MachinesReports.JobOf(report) == change.Task) is { } news
            ? $"{news.Type} {change.Task} (report {news.Id})"
            : CrewShortage(brief, change) ?? Interruption(brief, change);

    private static string? CrewShortage(Brief brief, Change change) =>
        change.Before is { } before && brief.OutagesOf(MachinesProblem.CrewPool).FirstOrDefault(
            outage => brief.IsNews(outage.Report) && outage.Overlaps(before.BeginsAt, before.Start)) is { } absence
            ? $"a setup crew is absent {Span(brief, absence)}"
            : null;

    private static string? Interruption(Brief brief, Change change) =>
        change.Before is null && brief.PublishedRows(change.Task).Select(brief.OutageUnder).OfType<Outage>()
            .FirstOrDefault() is { } stop
            ? $"takes over from {stop.Resource}, which is down {Span(brief, stop)}"
            : null;

    private static string Span(Brief brief, Outage outage) =>
        $"from {brief.Describe(outage.From)} until {brief.Describe(outage.Until)} (report {outage.Report})";
}
