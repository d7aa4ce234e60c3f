namespace Replan.Scheduling.Routes;

/// <summary>
/// Finds where news has touched the published plan, so that a re-plan searches there and leaves the
/// rest alone.
/// </summary>
internal static class Disturbance
{
    /// <summary>The jobs around which to search; null for everywhere.</summary>
    /// <param name="solution">The published plan, repaired and with new work put in.</param>
    public static IEnumerable<int>? Around(RoutesSolution solution)
    {
        var brief = solution.Model.Brief;
        if (solution.Model.ChangeCost == 0 || brief.News.Any(MayOpenChances)) return null;
        var wasLeftOut = brief.Published?.Unassigned.Select(entry => entry.Task).ToHashSet() ?? [];
        var completed = brief.News
            .Where(report => report.Type == ReportType.Completed)
            .Select(report => report.Task)
            .ToHashSet();
        var hasRoomGrown = solution.Routes.Any(IsEarly);
        var isTouched = Array.ConvertAll(
            solution.Routes, route => HasMovedStart(solution, route) || IsEarly(route));
        return Enumerable.Range(0, solution.Jobs.Length).Where(IsDisturbed);

        bool IsDisturbed(int index)
        {
            var job = solution.Jobs[index];
            var team = solution.TeamOf[index];
            if (team >= 0) return isTouched[team] || job.PublishedTeam != team;
            return hasRoomGrown || job.IsRequired || !wasLeftOut.Contains(job.Id);
        }

        bool IsEarly(Route route) => route.Team.Commitments.Begun.Any(EndedEarly);

        bool EndedEarly(Assignment row) =>
            completed.Contains(row.Task)
            && brief.PublishedRows(row.Task)
                .Any(published => published.End > row.End + RoutesSearchModel.Tolerance);
    }

    private static bool MayOpenChances(Report report) =>
        !ReportType.OnlyRestricts(report.Type)
        && report.Type is not (ReportType.TaskAdded or ReportType.Completed);

    private static bool HasMovedStart(RoutesSolution solution, Route route)
    {
        if (route.Count == 0) return false;
        var times = solution.Timetable.TimesOf(route).Jobs;
        for (var at = 1; at <= route.Count; at++)
        {
            var job = route.JobAt(at);
            var start = times[at - 1].Start;
            if (job.PublishedTeam == route.Team.Index && job.IsMovedAt(start)) return true;
        }

        return false;
    }
}
