namespace Replan.Scheduling.Routes;

/// <summary>
/// Finds where news has touched the published plan, so that a re-plan searches there and leaves the rest alone.
/// </summary>
internal static class Disturbance
{
    /// <summary>The visits around which to search; null for everywhere.</summary>
    /// <param name="solution">The published plan, mended and with new work put in.</param>
    public static IEnumerable<int>? Around(Solution solution)
    {
        var day = solution.Day;
        var brief = solution.Day.Brief;
        if (day.ChangeCost == 0 || brief.News.Any(MayOpenChances)) return null;
        var leftOut = brief.Published?.Unassigned.Select(entry => entry.Task).ToHashSet() ?? [];
        var reported = brief.News.Where(report => report.Type == ReportType.Completed).Select(report => report.Task).ToHashSet();
        var isTouched = Array.ConvertAll(
            solution.Routes, route => HasMoved(solution, route) || route.Crew.Standing.Begun.Any(EndedEarly));
        var hasRoomGrown = day.Crews.Any(crew => crew.Standing.Begun.Any(EndedEarly));
        return Enumerable.Range(0, day.Visits.Length).Where(visit => solution.CrewOf[visit] is >= 0 and var crew
            ? isTouched[crew] || day.Visits[visit].Home != crew
            : hasRoomGrown || day.Visits[visit].Harm > 0 || !leftOut.Contains(day.Visits[visit].Job.Id));

        bool EndedEarly(Assignment row) =>
            reported.Contains(row.Task)
                && brief.PublishedRows(row.Task).Any(published => published.End > row.End + Day.Tolerance);
    }

    private static bool MayOpenChances(Report report) =>
        !ReportType.OnlyRestricts(report.Type) && report.Type is not (ReportType.TaskAdded or ReportType.Completed);

    private static bool HasMoved(Solution solution, Route route) =>
        route.Count > 0 && solution.Timetable.Fix(route).Starts.Where(
            (start, at) => solution.Day.Visits[route.Stops[at + 1].Visit] is var visit
            && visit.Home == route.Crew.Index && Math.Abs(start - visit.PublishedStart) > Day.Tolerance).Any();
}
