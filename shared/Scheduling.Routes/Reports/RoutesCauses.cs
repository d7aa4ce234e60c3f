namespace Replan.Scheduling.Routes;

/// <summary>The causes of change that only routes have.</summary>
internal static class RoutesCauses
{
    public static string? Of(Brief<RoutesProblem> brief, Change change)
    {
        if (brief.StandingNews.Any(report => report.Task == change.Task)) return null;
        if (brief.StandingNews.LastOrDefault(report => NamesJob(report, change.Task)) is { } news)
        {
            return $"{news.Type} {change.Task} (report {news.Id})";
        }

        if (change is not { Before: { } before, After: var after }) return null;
        if (after is { Overrunning: null } && !change.IsMove && Math.Abs(after.End - before.End) <= Assignment.Tolerance)
        {
            return "keeps its start, but its team sets off at another time or from another place";
        }

        if (brief.OutageUnder(before) is not null || after?.Overrunning == true) return null;
        if (brief.OutagesOf(before.Resource)
            .FirstOrDefault(outage => brief.IsNews(outage.Report) && outage.From < before.End) is { } down)
        {
            return brief.Describe(down);
        }

        return null;
    }

    private static bool NamesJob(Report report, string id) =>
        report.Type is ReportType.TaskAdded or ReportType.TaskChanged && report.Task is null
        && report.Document.GetProperty("task").GetProperty("id").ValueEquals(id);
}
