namespace Replan.Scheduling.Routes;

/// <summary>
/// Tells whether no way by other jobs beats a team's direct roads to a job and back. Only then does
/// a job that fails on a route of its own fail on every route.
/// </summary>
internal sealed class DirectRoads(RoutesSearchModel model)
{
    /// <summary>Beyond this many steps in all, it answers that there may be such a way.</summary>
    private const double MostSteps = 3e7;

    private readonly Dictionary<(Roads, int Place, Rule, bool IsOutward), double[]> _known = [];
    private double _steps;

    /// <param name="rule">The rule that the job breaks, which says how ways are measured.</param>
    public bool AreShortest(int job, SearchTeam team, Rule rule)
    {
        if (!team.Roads.HasMatrix || rule is Rule.Capacity or Rule.MaxJobs) return true;
        var measure = rule is Rule.MaxDriving or Rule.MaxDistance ? rule : Rule.None;
        return IsShortest(job, team.Roads, team.Start, measure, isOutward: true)
            && IsShortest(job, team.Roads, team.Away ?? team.Start, measure, isOutward: true)
            && IsShortest(job, team.Roads, team.End, measure, isOutward: false);
    }

    private bool IsShortest(int job, Roads roads, int place, Rule measure, bool isOutward)
    {
        var jobs = model.Jobs;
        if (!_known.TryGetValue((roads, place, measure, isOutward), out var lengths))
        {
            _steps += (double)jobs.Length * jobs.Length;
            if (_steps > MostSteps) return false;
            lengths = Array.ConvertAll(jobs, other => Length(place, other.Place));
            ShortestPaths.Dijkstra(lengths, new bool[jobs.Length], Via);
            _known[(roads, place, measure, isOutward)] = lengths;
        }

        return lengths[job] >= Length(place, jobs[job].Place);

        double Via(int via, double reached, int next) =>
            reached
            + (measure == Rule.None ? jobs[via].Duration : 0)
            + Length(jobs[via].Place, jobs[next].Place);

        double Length(int near, int far)
        {
            var from = isOutward ? near : far;
            var to = isOutward ? far : near;
            return measure == Rule.MaxDistance ? roads.Km(from, to) : roads.Between(from, to).Time;
        }
    }
}
