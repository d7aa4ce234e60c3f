namespace Replan.Scheduling.Routes;

/// <summary>
/// Bounds on getting to and from each job by way of other jobs, which a matrix can make quicker
/// than the direct road, or the only way. They hold for each of the given teams.
/// </summary>
internal sealed class ShortestPaths(RoutesSearchModel model, IReadOnlyList<SearchTeam> teams)
{
    /// <summary>For each job, the earliest arrival; infinite when no road leads there.</summary>
    public double[] Arrivals { get; } = Dijkstra(model, teams, isOutward: true);

    /// <summary>For each job, the least time from its end to the end of the day.</summary>
    public double[] Returns { get; } = Dijkstra(model, teams, isOutward: false);

    public static double DirectArrival(RoutesSearchModel model, SearchTeam team, SearchJob job) =>
        team.FreeAt + model.Roads.Between(team.Away ?? team.Start, job.Place).Time;

    public static double DirectReturn(RoutesSearchModel model, SearchTeam team, SearchJob job) =>
        model.Roads.Between(job.Place, team.End).Time;

    /// <summary>Each job on the way takes its duration.</summary>
    private static double[] Dijkstra(
        RoutesSearchModel model, IReadOnlyList<SearchTeam> teams, bool isOutward)
    {
        var jobs = model.Jobs;
        var times = Array.ConvertAll(jobs, job => teams.Min(team => Direct(team, job)));
        var isSettled = Array.ConvertAll(jobs, job => !teams.Any(job.Suits));
        for (var next = Nearest(times, isSettled); next >= 0; next = Nearest(times, isSettled))
        {
            isSettled[next] = true;
            var via = jobs[next];
            var start = isOutward ? Math.Max(times[next], via.Open) : times[next];
            var passed = start + via.Duration;
            for (var index = 0; index < jobs.Length; index++)
            {
                var leg = isOutward
                    ? model.Roads.Between(via.Place, jobs[index].Place)
                    : model.Roads.Between(jobs[index].Place, via.Place);
                times[index] = Math.Min(times[index], passed + leg.Time);
            }
        }

        return times;

        double Direct(SearchTeam team, SearchJob job) =>
            isOutward ? DirectArrival(model, team, job) : DirectReturn(model, team, job);
    }

    /// <summary>-1 when no job that is not settled can be reached.</summary>
    private static int Nearest(double[] times, bool[] isSettled)
    {
        var nearest = -1;
        var least = double.PositiveInfinity;
        for (var index = 0; index < times.Length; index++)
        {
            if (isSettled[index] || times[index] >= least) continue;
            nearest = index;
            least = times[index];
        }

        return nearest;
    }
}
