namespace Replan.Scheduling.Routes;

/// <summary>
/// Bounds on getting to and from each job by way of other jobs, which a matrix can make quicker
/// than the direct road, or the only way. They hold for each of the given teams, which must all
/// drive on the same roads.
/// </summary>
internal sealed class ShortestPaths(RoutesSearchModel model, IReadOnlyList<SearchTeam> teams)
{
    /// <summary>For each job, the earliest arrival; infinite when no road leads there.</summary>
    public double[] Arrivals { get; } = Times(model, teams, isOutward: true);

    /// <summary>For each job, the least time from its end to the end of the day.</summary>
    public double[] Returns { get; } = Times(model, teams, isOutward: false);

    public static double DirectArrival(SearchTeam team, SearchJob job) =>
        team.FreeAt + team.Roads.Between(team.Away ?? team.Start, job.Place).Time;

    public static double DirectReturn(SearchTeam team, SearchJob job) =>
        team.Roads.Between(job.Place, team.End).Time;

    /// <summary>Lowers the lengths of the direct ways to those of the shortest.</summary>
    /// <param name="isSettled">True for a job that is no way to any other.</param>
    /// <param name="via">Given a job, its length and another job: the other's by way of it.</param>
    public static void Dijkstra(
        double[] lengths, bool[] isSettled, Func<int, double, int, double> via)
    {
        for (var job = Nearest(lengths, isSettled); job >= 0; job = Nearest(lengths, isSettled))
        {
            isSettled[job] = true;
            var reached = lengths[job];
            for (var next = 0; next < lengths.Length; next++)
            {
                lengths[next] = Math.Min(lengths[next], via(job, reached, next));
            }
        }
    }

    /// <summary>Each job on the way takes its duration.</summary>
    private static double[] Times(
        RoutesSearchModel model, IReadOnlyList<SearchTeam> teams, bool isOutward)
    {
        var jobs = model.Jobs;
        var roads = teams[0].Roads;
        Func<SearchTeam, SearchJob, double> direct = isOutward ? DirectArrival : DirectReturn;
        var times = Array.ConvertAll(jobs, job => teams.Min(team => direct(team, job)));
        var isOutOfReach = Array.ConvertAll(jobs, job => !teams.Any(job.Suits));
        Dijkstra(times, isOutOfReach, isOutward ? Onward : Backward);
        return times;

        double Onward(int via, double arrival, int next) =>
            Math.Max(arrival, jobs[via].Open)
            + jobs[via].Duration
            + roads.Between(jobs[via].Place, jobs[next].Place).Time;

        double Backward(int via, double rest, int earlier) =>
            rest + jobs[via].Duration + roads.Between(jobs[earlier].Place, jobs[via].Place).Time;
    }

    /// <summary>-1 when no job that is not settled can be reached.</summary>
    private static int Nearest(double[] lengths, bool[] isSettled)
    {
        var nearest = -1;
        var least = double.PositiveInfinity;
        for (var index = 0; index < lengths.Length; index++)
        {
            if (isSettled[index] || lengths[index] >= least) continue;
            nearest = index;
            least = lengths[index];
        }

        return nearest;
    }
}
