namespace Replan.Scheduling.Ships;

/// <summary>
/// A re-plan as its search sees it: the search model, the starts open to each ship, and what each
/// kind of change costs. Harm is counted in periods of a ship too few.
/// </summary>
internal sealed class ReplanModel
{
    /// <summary>The harm of overusing a resource, which cannot really be done.</summary>
    public const double ResourceHarm = 20;

    /// <summary>The harm of a period of service beyond the slack.</summary>
    public const double ServiceHarm = 0.5;

    /// <summary>A pin outweighs a long service, but gives way before a resource does.</summary>
    public const double PinHarm = 19;

    /// <summary>Of equal plans, the one that shifts work less wins.</summary>
    private const double ShiftPrice = 1e-3;

    /// <summary>More than the moves that could avoid a unit of harm are likely to cost.</summary>
    private const double MovesPerHarm = 200;

    /// <summary>A strict search never breaks a pin, however high its penalties rise.</summary>
    private const double MovesPerStrictPin = 1e9;

    /// <param name="isLenient">
    /// Services may leave their slack, at a price, as they may in a least harmful plan.
    /// </param>
    public ReplanModel(
        Brief<ShipsProblem> brief,
        IReadOnlyList<CommittedShip> ships,
        SearchObjectives objectives,
        double[]? weights,
        bool isLenient)
    {
        Ranges = RangesOf(brief, ships, isLenient);
        var until = Ranges.Max(ranges => Math.Max(ranges.Until, ranges.Ship.FreeAt));
        Model = ShipsSearchModelBuilder.ForReplan(brief, ships, objectives, until);
        Modes = [.. ships.Zip(Model.Ships, ModesOf)];
        Objectives = objectives;
        Rates = objectives.RatesFor(weights);
        IsLenient = isLenient;
        MovePrice = brief.Published is null ? 0 : ShipsChangeCost.MovePrice(brief, objectives);
        Scale = Math.Max(1, MovePrice);
    }

    public StartRanges[] Ranges { get; }

    public ShipsSearchModel Model { get; }

    /// <summary>By ship and open docking: a mode for each of its variants.</summary>
    public SearchMode[][][] Modes { get; }

    public SearchObjectives Objectives { get; }

    public Rates Rates { get; }

    public bool IsLenient { get; }

    public double MovePrice { get; }

    /// <summary>The price of a typical change.</summary>
    public double Scale { get; }

    /// <summary>The price of a period in which a ship is out of service and waits.</summary>
    public double WaitPrice => 2 * Scale / Objectives.PeriodUnit;

    public double HarmPrice => MovesPerHarm * Scale;

    public double StretchPrice => ServiceHarm * HarmPrice;

    public double PinPrice => IsLenient ? PinHarm * HarmPrice : MovesPerStrictPin * Scale;

    public double ChangePrice(Docking docking, int shift, bool isOtherMode)
    {
        if (shift == 0 && !isOtherMode) return 0;
        var distance = ShiftPrice * Math.Abs(shift) / Objectives.PeriodUnit;
        return (MovePrice * docking.MoveWeight) + distance;
    }

    /// <summary>A reported duration gives a docking modes of its own.</summary>
    private static SearchMode[][] ModesOf(CommittedShip committed, SearchShip ship)
    {
        return [.. committed.Open.Select(ModesOfDocking)];

        SearchMode[] ModesOfDocking(Docking docking)
        {
            var usual = ship.Modes[committed.PositionOf(docking)];
            if (docking.Resized is null) return usual;
            return Array.ConvertAll(docking.Variants, variant =>
            {
                var (_, _, rate, fixedCost, usage, parts) = usual[variant.Mode];
                if (variant.Pause > 0) fixedCost += docking.Job.Maintenance.Split?.Cost ?? 0;
                return new SearchMode(variant, variant.Length, rate, fixedCost, usage, parts);
            });
        }
    }

    /// <summary>
    /// A waiting ship may wait until every closure and demand is over and every supply has come,
    /// and a cycle more. A lenient service may stretch past the longest closure, or to that supply.
    /// </summary>
    private static StartRanges[] RangesOf(
        Brief<ShipsProblem> brief, IReadOnlyList<CommittedShip> ships, bool isLenient)
    {
        var problem = brief.Problem;
        var now = (int)brief.Now;
        var closures = brief.Situation.Outages.Where(outage => outage.Until > now).ToList();
        var suppliedBy = SupplyLimit.AllOf(problem).Select(limit => limit.Until)
            .Where(until => until != SupplyLimit.ForGood)
            .Append(now)
            .Max();
        var clearFrom = closures.Select(outage => (int)outage.Until)
            .Concat(problem.Demands.Select(demand => demand.To))
            .Append(suppliedBy)
            .Max();
        var longestClosure = closures.Select(outage => outage.Until - Math.Max(now, outage.From))
            .Append(suppliedBy - now)
            .Max();
        var longestJob =
            ships.SelectMany(ship => ship.Dockings).Select(one => one.Longest).Append(1).Max();
        var leeway = isLenient ? WithinHorizon((int)longestClosure) + (2 * longestJob) : 0;
        return
        [
            .. from ship in ships
               let longestWait = WithinHorizon(clearFrom - now) + ship.Cycle.Longest
               select new StartRanges(ship, problem.Horizon, leeway, longestWait),
        ];

        int WithinHorizon(int periods) =>
            problem.Repeat ? Math.Min(periods, Math.Max(0, problem.Horizon - now)) : periods;
    }
}
