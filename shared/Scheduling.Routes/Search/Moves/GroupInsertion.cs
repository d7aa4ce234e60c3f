namespace Replan.Scheduling.Routes;

/// <summary>
/// Places all the jobs of a group anew, each after those that it follows, and then gives them
/// limits within which any other move keeps their times in agreement.
/// </summary>
internal sealed class GroupInsertion
{
    private const double Never = double.PositiveInfinity;

    /// <summary>
    /// How often the group starts beside a random near job, not where it is best.
    /// </summary>
    private const double RandomStartShare = 0.3;

    /// <summary>How often optional jobs that start together are left out.</summary>
    private const double LeaveOutShare = 0.2;

    private const double AnywhereShare = 0.2;
    private const int NearJobs = 16;

    /// <summary>
    /// Of a construction's other places for the first job: the cheapest and earliest.
    /// </summary>
    private const int PlacesTried = 8;

    private readonly RoutesSolution _solution;
    private readonly SearchJob[] _jobs;
    private readonly CheapestInsertion _cheapest;
    private readonly Neighbours _neighbours;
    private readonly Rng _rng;
    private readonly TimeRange[] _spans;
    private readonly Func<int, TimeRange?> _spanOf;

    public GroupInsertion(
        RoutesSolution solution, CheapestInsertion cheapest, Neighbours neighbours, Rng rng)
    {
        _solution = solution;
        _jobs = solution.Jobs;
        _cheapest = cheapest;
        _neighbours = neighbours;
        _rng = rng;
        _spans = new TimeRange[solution.Model.GroupedJobs.Length];
        _spanOf = job => solution.TeamOf[job] >= 0 ? _spans[_jobs[job].LimitsIndex] : null;
    }

    /// <summary>Within a trial. The whole group must be in the region.</summary>
    public void Reinsert(JobGroup group)
    {
        RemoveAll(group);
        var first = _rng.Chance(RandomStartShare)
            ? BesideNearJob(group.Members[0])
            : Insertion.None;
        InsertAll(group, new Attempt(first, LeaveOutShare, _rng.Chance(AnywhereShare)));
    }

    /// <summary>Outside any trial: makes the best of several attempts, if that is a gain.</summary>
    public void Place(JobGroup group)
    {
        var best = default(Score);
        Attempt? chosen = null;
        foreach (var attempt in Attempts(group))
        {
            var change = Try(group, attempt);
            _solution.Undo();
            if (!change.Beats(best)) continue;
            best = change;
            chosen = attempt;
        }

        if (chosen is null) return;
        if (Try(group, chosen.Value).Beats(default)) _solution.Keep();
        else _solution.Undo();
    }

    /// <summary>What it would add to the routes to place all; null if they do not fit.</summary>
    public double? CostOfPlacing(JobGroup group)
    {
        Try(group, new Attempt(Insertion.None, 0, IsThorough: true));
        double? cost = IsPlaced(group) ? _solution.RouteChange : null;
        _solution.Undo();
        return cost;
    }

    private bool IsPlaced(JobGroup group) => group.Members.All(job => _solution.TeamOf[job] >= 0);

    private Score Try(JobGroup group, Attempt attempt)
    {
        RemoveAll(group);
        InsertAll(group, attempt);
        _solution.RemoveAllUnsupported();
        return _solution.Change();
    }

    private List<Attempt> Attempts(JobGroup group)
    {
        var usual = new Attempt(Insertion.None, 0, IsThorough: true);
        List<Attempt> attempts = [usual];
        if (group.Members.Any(job => !_jobs[job].IsRequired))
        {
            attempts.Add(usual with { LeaveOutShare = 1 });
        }

        if (CostOfPlacing(group) is not null) return attempts;

        // The cheapest place for the first job may leave no time or team for the others.
        RemoveAll(group);
        var places = _cheapest.Everywhere(group.Members[0]).ToList();
        var earliest = places.OrderBy(place => _solution.Routes[place.Team].Stops[place.Gap].End);
        var others = places.Take(PlacesTried).Union(earliest.Take(PlacesTried));
        attempts.AddRange(others.Select(place => usual with { First = place }));
        _solution.Undo();
        return attempts;
    }

    private Insertion BesideNearJob(int job)
    {
        var near = _neighbours.Of(job);
        var other = near[_rng.Next(Math.Min(near.Length, NearJobs))];
        var team = _solution.TeamOf[other];
        if (team < 0)
        {
            var idle = _solution.Idle;
            return idle.Count > 0 ? _cheapest.Within(job, idle.Pick(_rng)) : Insertion.None;
        }

        var gap = _solution.Routes[team].PositionOf(other) - _rng.Next(2);
        return _cheapest.Within(job, team, gap, gap);
    }

    private void RemoveAll(JobGroup group)
    {
        foreach (var job in group.Members)
        {
            if (_solution.TeamOf[job] >= 0) _solution.Remove(job);
            _solution.Removed.Add(job);
            _solution.Restrict(job, StartLimits.None);
        }
    }

    private void InsertAll(JobGroup group, Attempt attempt)
    {
        foreach (var unit in group.Units)
        {
            var isLeftOut = attempt.LeaveOutShare > 0
                && IsOptional(unit)
                && _rng.Chance(attempt.LeaveOutShare);
            if (isLeftOut || !TryInsert(unit, attempt)) RemoveUnit(unit);
            attempt = attempt with { First = Insertion.None };
        }

        _solution.RemoveUnsupported(group);
        foreach (var job in group.Members)
        {
            if (_solution.TeamOf[job] < 0) continue;
            _solution.Restrict(job, StartLimits.Around(_jobs, job, _spanOf));
        }
    }

    private bool IsOptional(int[] unit)
    {
        foreach (var job in unit)
        {
            if (_jobs[job].IsRequired) return false;
        }

        return true;
    }

    private void RemoveUnit(int[] unit)
    {
        foreach (var job in unit)
        {
            if (_solution.TeamOf[job] >= 0) _solution.Remove(job);
        }
    }

    /// <summary>Each job narrows the times at which the next can join it.</summary>
    private bool TryInsert(int[] unit, Attempt attempt)
    {
        var limits = StartLimits.None with { From = EndOfPredecessors(unit) };
        if (limits.From == Never) return false;
        foreach (var job in unit)
        {
            _solution.Restrict(job, limits);
            if (_solution.TeamOf[job] < 0 && !_jobs[job].IsDelivery) Insert(job, attempt);
            if (_solution.TeamOf[job] < 0) return false;
            var route = _solution.Routes[_solution.TeamOf[job]];
            var at = route.PositionOf(job);
            var setup = _jobs[job].SetupFrom(route.Stops[at - 1].Place, route.Team);
            var start = _solution.Timetable.SpanAt(route, at).From;
            var latest = Math.Max(start, Math.Min(limits.By, route.Stops[at].Latest + setup));
            limits = limits with { From = start, By = latest };
            attempt = attempt with { First = Insertion.None };
        }

        // Until the group is whole, no later job of it may delay these.
        foreach (var job in unit)
        {
            _solution.Restrict(job, StartLimits.Exactly(limits.From));
            if (_solution.TeamOf[job] < 0) return false;
            var duration = _jobs[job].DurationFor(_solution.Routes[_solution.TeamOf[job]].Team);
            _spans[_jobs[job].LimitsIndex] = new TimeRange(limits.From, limits.From + duration);
        }

        return true;
    }

    /// <summary>Infinite when one of them is unplaced.</summary>
    private double EndOfPredecessors(int[] unit)
    {
        var end = double.NegativeInfinity;
        foreach (var job in unit)
        {
            foreach (var earlier in _jobs[job].Predecessors)
            {
                end = Math.Max(end, _spanOf(earlier)?.To ?? Never);
            }
        }

        return end;
    }

    private void Insert(int job, Attempt attempt)
    {
        var insertion = attempt.First;
        if (!insertion.Exists)
        {
            insertion = attempt.IsThorough
                ? _cheapest.Anywhere(job, Never)
                : _cheapest.Nearby(job, Never);
        }

        if (insertion.Exists) _solution.Insert(job, insertion);
    }

    /// <param name="First">Where the group's first job goes; none for its cheapest place.</param>
    private readonly record struct Attempt(Insertion First, double LeaveOutShare, bool IsThorough);
}
