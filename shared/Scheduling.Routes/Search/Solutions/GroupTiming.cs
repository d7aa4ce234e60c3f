namespace Replan.Scheduling.Routes;

/// <summary>
/// Finds the earliest times at which the grouped jobs of whole routes agree with each other. Each
/// round delays the jobs that start too soon, until none does or a route no longer fits.
/// </summary>
/// <param name="jobs">The copies that the routes use. Their limits are changed.</param>
internal sealed class GroupTiming(RoutesSearchModel model, SearchJob[] jobs, Timetable timetable)
{
    private const int RoundsPerJob = 4;

    private readonly TimeRange?[] _spans = new TimeRange?[jobs.Length];
    private readonly int[] _teams = new int[jobs.Length];

    /// <summary>
    /// Leaves the routes refreshed at those times. False when there are none, or a placed job needs
    /// one that is not.
    /// </summary>
    public bool TryAgree(Route[] routes)
    {
        foreach (var job in model.GroupedJobs) jobs[job].Restrict(StartLimits.None);
        for (var round = 0; round <= RoundsPerJob * model.GroupedJobs.Length; round++)
        {
            if (!TryReadTimes(routes) || !model.GroupedJobs.All(IsSupported)) return false;
            var early = Array.FindAll(model.GroupedJobs, StartsTooSoon);
            if (early.Length == 0) return true;
            foreach (var job in early)
            {
                jobs[job].Restrict(StartLimits.None with { From = EarliestStart(job) });
            }
        }

        return false;
    }

    /// <summary>After <see cref="TryAgree"/>: limits that keep the jobs in agreement.</summary>
    public StartLimits[] Limits() => Array.ConvertAll(
        model.GroupedJobs, job => StartLimits.Around(jobs, job, other => _spans[other]));

    private bool TryReadTimes(Route[] routes)
    {
        foreach (var job in model.GroupedJobs) _spans[job] = null;
        foreach (var route in routes)
        {
            if (route.Refresh(timetable) != Route.NoFault) return false;
            for (var at = 1; at <= route.Count; at++)
            {
                if (route.JobAt(at).Group is null) continue;
                _spans[route.Stops[at].Job] = timetable.SpanAt(route, at);
                _teams[route.Stops[at].Job] = route.Team.Index;
            }
        }

        return true;
    }

    private bool IsSupported(int job) =>
        _spans[job] is null
        || (jobs[job].Predecessors.All(other => _spans[other] is not null)
            && jobs[job].Partners.All(
                other => _spans[other] is not null && _teams[other] != _teams[job]));

    private bool StartsTooSoon(int job) =>
        _spans[job]?.From < EarliestStart(job) - RoutesSearchModel.Tolerance;

    private double EarliestStart(int job) => jobs[job].Partners
        .Select(other => _spans[other]?.From ?? 0)
        .Concat(jobs[job].Predecessors.Select(other => _spans[other]?.To ?? 0))
        .DefaultIfEmpty()
        .Max();
}
