namespace Replan.Scheduling.Ships;

/// <summary>
/// Clashes that hold wherever the cycles start: the yard is too small for one job, or for all.
/// </summary>
internal sealed class Shortages(ShipsProblem problem, IReadOnlyList<ShipCycle> cycles)
{
    public IEnumerable<string> OfSingleJobs()
    {
        // A steady state may hide a job beyond a horizon that is shorter than the cycle.
        var certain = cycles.Where(cycle => !problem.Repeat || cycle.Longest <= problem.Horizon)
            .ToList();
        var capacities = problem.Resources.ToDictionary(one => one.Id, one => one.Capacity.Max);
        var jobs = certain.SelectMany(cycle => cycle.Jobs).DistinctBy(job => job.Maintenance.Id);
        foreach (var job in jobs)
        {
            var lacks = job.Modes.Select(LackOf).OfType<string>().ToList();
            if (lacks.Count < job.Modes.Count) continue;
            yield return $"{job.Task} ({job.Maintenance.Id}) fits in no mode: "
                + $"{string.Join("; ", lacks)}.";
        }

        foreach (var (squadron, members, spare) in Squadrons())
        {
            if (spare > 0 || !certain.Any(members.Contains)) continue;
            yield return $"{squadron} must keep all its {members.Count} ships available, "
                + "so none can ever dock.";
        }

        string? LackOf(Mode mode, int index) => mode.Uses
            .Where(use => use.Value > capacities[use.Key])
            .Select(use =>
                $"mode {index} needs {use.Value} of {use.Key}, which has {capacities[use.Key]}")
            .FirstOrDefault();
    }

    public IEnumerable<string> OverTheHorizon()
    {
        var from = problem.Repeat ? 0 : cycles.Min(cycle => cycle.Ship.Start ?? 0);
        var until = problem.Repeat ? problem.Horizon : cycles.Max(LatestEnd);
        var when = Overuse.When(from, until, problem.Calendar);
        foreach (var (id, capacity, _) in problem.ResourcesInOrder())
        {
            var available = Enumerable.Range(from, until - from).Sum(period => capacity[period]);
            var needs = (
                from cycle in cycles
                let work = LeastWork(cycle, mode => mode.Uses.GetValueOrDefault(id))
                where work > 0
                select (Ship: cycle.Ship.Id, Work: work)).ToList();
            var needed = needs.Sum(need => need.Work);
            if (needed <= available) continue;
            yield return $"{Overuse.List(needs.Select(need => need.Ship))} need at least {needed} "
                + $"unit-periods of {id} {when}, and {available} are available.";
        }

        foreach (var (squadron, members, spare) in Squadrons())
        {
            var needed = members.Sum(cycle => LeastWork(cycle, _ => 1));
            var available = (long)spare * (until - from);
            if (needed <= available) continue;
            yield return $"The ships of {squadron} need at least {needed} periods in dock {when}; "
                + $"with at most {spare} away at a time, {available} are available.";
        }
    }

    private static int LatestEnd(ShipCycle cycle) =>
        (cycle.Ship.Start ?? cycle.Longest - 1) + cycle.Longest - cycle.Jobs[^1].Service;

    /// <summary>The fewest unit-periods that a ship takes while limits bind.</summary>
    private long LeastWork(ShipCycle cycle, Func<Mode, long> units)
    {
        var ofCycle = cycle.Jobs.Sum(job => job.Modes.Min(mode => mode.Duration * units(mode)));
        if (!problem.Repeat) return ofCycle;
        var wholeCycles = problem.Horizon / cycle.Longest;
        if (cycle.Jobs.Any(job => job.CanSplit)) return wholeCycles * ofCycle;
        var lightest = cycle.Jobs.Min(job => job.Modes.Min(units));
        var away = ShipsLowerBound.LeastAway(cycle, problem.Horizon);
        return Math.Max(wholeCycles * ofCycle, lightest * away);
    }

    /// <summary>Each squadron with its ships, and how many of them may be away at once.</summary>
    private IEnumerable<(string Id, List<ShipCycle> Members, int Spare)> Squadrons() =>
        from squadron in problem.SquadronsInOrder()
        let members = cycles.Where(cycle => cycle.Ship.Squadron == squadron.Id).ToList()
        let least = ShipCount.AtLeast(squadron.MinAvailable, members.Count)
        select (squadron.Id, members, members.Count - least);
}
