namespace Replan.Scheduling.Ships;

/// <summary>
/// Proofs by counting that a part or budget is too small: the work that must start within its span
/// needs more, even in the modes that take least.
/// </summary>
internal sealed class SupplyShortages(Brief<ShipsProblem> brief)
{
    private readonly PriceList _prices = new(brief.Problem);

    /// <summary>For unbroken cycles, wherever they start.</summary>
    /// <param name="windows">Of dockings that every plan has.</param>
    public IEnumerable<string> InCycles(IReadOnlyList<ShipCycle> cycles, List<StartWindow> windows)
    {
        var byShip = windows.ToLookup(window => window.Ship);
        return Describe(limit =>
            from cycle in cycles
            where cycle.Ship.IsIn(limit.Squadron)
            let byWindows = byShip[cycle.Ship].Sum(window => LeastDraw(limit, window))
            select new Need(cycle.Ship.Id, Math.Max(byWindows, OfWholeCycles(limit, cycle))));
    }

    public IEnumerable<string> InReplan(List<StartWindow> windows, IReadOnlyList<Purchase> begun)
    {
        return Describe(limit => OpenNeeds(limit) is [_, ..] open ? open.Concat(Taken(limit)) : []);

        List<Need> OpenNeeds(SupplyLimit limit) =>
        [
            .. from window in windows
               where window.Ship.IsIn(limit.Squadron) && LeastDraw(limit, window) > 0
               select new Need(window.Name, LeastDraw(limit, window)),
        ];

        IEnumerable<Need> Taken(SupplyLimit limit) =>
            from purchase in begun
            where limit.Covers(purchase.Start) && purchase.Ship.IsIn(limit.Squadron)
            select new Need($"{purchase.Name} (begun)", limit.DrawOf(purchase.Mode, purchase.Cost));
    }

    /// <summary>The first shortage of each part and budget.</summary>
    private IEnumerable<string> Describe(Func<SupplyLimit, IEnumerable<Need>> needsOf)
    {
        var shortages =
            from limit in SupplyLimit.AllOf(brief.Problem)
            let needs = needsOf(limit).Where(need => need.Amount > 0).ToList()
            let needed = needs.Sum(need => need.Amount)
            where needed > limit.Available
            let names = needs.Select(need => need.Name)
            let text = limit.DescribeShortage(brief, names, "or more needed", needed)
            group $"Whatever is moved, {text}." by (limit.Id, limit.Part);
        return shortages.Select(texts => texts.First());
    }

    private double LeastDraw(SupplyLimit limit, StartWindow window) =>
        limit.Covers(window.Earliest) && limit.Covers(window.Latest)
            ? window.Modes.Min(mode => LeastDraw(limit, mode))
            : 0;

    /// <summary>A split only adds to the cost.</summary>
    private double LeastDraw(SupplyLimit limit, Mode mode)
    {
        var cost = _prices.CostOf(new Maintenance("", [mode]), new Variant(0, mode.Duration));
        return limit.DrawOf(mode, cost);
    }

    /// <summary>
    /// In steady state, any span as long as a cycle holds a start of each job. A single cycle with
    /// a free start has them all within two cycle lengths of period 0.
    /// </summary>
    private double OfWholeCycles(SupplyLimit limit, ShipCycle cycle)
    {
        var ofOne = cycle.Jobs.Sum(job => job.Modes.Min(mode => LeastDraw(limit, mode)));
        if (brief.Problem.Repeat) return (limit.Until - limit.From) / cycle.Longest * ofOne;
        var holdsAll = cycle.Ship.Start is null
            && limit.Covers(0)
            && limit.Covers(2 * cycle.Longest);
        return holdsAll ? ofOne : 0;
    }

    private readonly record struct Need(string Name, double Amount);
}
