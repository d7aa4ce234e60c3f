namespace Replan.Scheduling.Routes;

/// <summary>The causes of change that only routes have.</summary>
internal static class RoutesCauses
{
    /// <summary>Null leaves the change to the shared wording.</summary>
    public static string? Of(Brief<RoutesProblem> brief, Change change)
    {
        var news = brief.StandingNews;
        if (news.Any(report => report.Task == change.Task)) return null;
        if (news.LastOrDefault(report => GivesJob(report, change.Task)) is { } cause)
        {
            return $"{cause.Type} {change.Task} (report {cause.Id})";
        }

        if (change.Before is not { } before) return null;
        if (KeepsItsTimes(before, change.After))
        {
            return "keeps its start, but its team sets off at another time or from another place";
        }

        if (brief.OutageUnder(before) is not null || change.After?.Overrunning == true) return null;
        var earlierOutage = brief.OutagesOf(before.Resource)
            .FirstOrDefault(outage => brief.IsNews(outage.Report) && outage.From < before.End);
        return earlierOutage is null ? null : brief.Describe(earlierOutage);
    }

    private static bool KeepsItsTimes(Assignment before, Assignment? after) =>
        after is { Overrunning: null }
        && !after.IsMovedFrom(before)
        && Math.Abs(after.End - before.End) <= Assignment.Tolerance;

    /// <summary>Whether a report holds the job as an object, and not just its id.</summary>
    private static bool GivesJob(Report report, string id) =>
        report.Type is ReportType.TaskAdded or ReportType.TaskChanged
        && report.Task is null
        && report.Document.GetProperty("task").GetProperty("id").ValueEquals(id);
}
