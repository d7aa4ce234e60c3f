namespace Replan.Scheduling.Ships;

/// <summary>
/// Proofs that no plan keeps every rule, in a planner's words. Finding none proves nothing.
/// </summary>
internal static class ShipsClashes
{
    private const int MostBreachesNamed = 3;

    public static IReadOnlyList<string> InCycles(Brief<ShipsProblem> brief)
    {
        var problem = brief.Problem;
        var cycles = ShipCycle.AllOf(problem);
        var shortages = new Shortages(problem, cycles);
        var windows = cycles.SelectMany(cycle => WindowsFromFixedStart(problem, cycle)).ToList();
        return SharedClashes.FirstFound(
            shortages.OfSingleJobs,
            shortages.OverTheHorizon,
            () => new SupplyShortages(brief).InCycles(cycles, windows),
            () => CompulsoryParts.Clashes(brief, windows, []));
    }

    public static string AfterTryingAll(Brief<ShipsProblem> brief, Plan nearest)
    {
        var breaches = ShipsChecker.Check(brief, nearest).Violations
            .Take(MostBreachesNamed)
            .Select(violation => violation.Message);
        return "No choice of starts and modes keeps every limit. "
            + $"In the one that comes nearest, {string.Join("; ", breaches)}.";
    }

    /// <summary>
    /// What holds however the cycles are laid out: pins against each other and against the limits.
    /// </summary>
    public static IReadOnlyList<string> BetweenPins(Brief<ShipsProblem> brief)
    {
        var pins = Pins.OnCycles(brief).Where(pin => pin.Start is not null)
            .ToLookup(pin => pin.Task);
        List<StartWindow> windows =
        [
            .. from cycle in ShipCycle.AllOf(brief.Problem)
               from job in cycle.Jobs
               from pin in pins[job.Task].DistinctBy(pin => pin.Start)
               let start = pin.Start ?? 0
               let modes = job.Modes.Where((_, mode) => pin.Allows(job, mode)).ToList()
               let name = SharedClashes.Pinned(job.Task, pin.Report)
               orderby start
               select new StartWindow(cycle.Ship, name, start, start, modes, job.CanSplit),
        ];
        var overlaps =
            from overlap in SharedClashes.Overlaps(
                windows.GroupBy(window => window.Ship),
                window => window.Earliest,
                window => window.CompulsoryPart.End)
            select $"{overlap.First.Name} and {overlap.Second.Name} both need their ship "
                + $"at {brief.Describe(overlap.Second.Earliest)}.";
        return SharedClashes.FirstFound(
            () => overlaps, () => CompulsoryParts.Clashes(brief, windows, []));
    }

    public static IReadOnlyList<string> InReplan(
        Brief<ShipsProblem> brief, IReadOnlyList<CommittedShip> ships)
    {
        var found = new ReplanWindows(brief);
        foreach (var ship in ships) found.Add(ship);
        if (found.UnreachablePins.Count > 0)
        {
            return [.. CompulsoryParts.Clashes(brief, found.Pinned, []), .. found.UnreachablePins];
        }

        var prices = new PriceList(brief.Problem);
        var begun = ships.SelectMany(ship => ship.Purchases(prices));
        return SharedClashes.FirstFound(
            () => CompulsoryParts.Clashes(brief, found.Windows, found.Certain),
            () => new SupplyShortages(brief).InReplan(found.Windows, [.. begun]));
    }

    /// <summary>Each pass lies between where the quickest and the slowest modes put it.</summary>
    private static IEnumerable<StartWindow> WindowsFromFixedStart(
        ShipsProblem problem, ShipCycle cycle)
    {
        if (cycle.Ship.Start is not { } start) return [];
        return
            from quick in RowsWith(job => job.Shortest)
            join slow in RowsWith(job => job.Longest)
                on (quick.Task, quick.Pass) equals (slow.Task, slow.Pass)
            let earliest = (int)Math.Min(quick.Start, slow.Start)
            let latest = (int)Math.Max(quick.Start, slow.Start)
            let job = cycle.Jobs.First(own => own.Task == quick.Task)
            let name = Docking.NameOf(quick)
            select new StartWindow(cycle.Ship, name, earliest, latest, job.Modes, job.CanSplit);

        IEnumerable<Assignment> RowsWith(Func<Job, int> durationOf)
        {
            var variants = cycle.Jobs
                .Select(job => job.Variants.First(variant => variant.Length == durationOf(job)));
            return cycle.Rows(problem, start, [.. variants]);
        }
    }
}
