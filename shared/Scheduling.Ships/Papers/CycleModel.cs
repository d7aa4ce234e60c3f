using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Ships;

/// <summary>A CP-SAT model of unbroken cycles. A subclass says how starts and modes take up the yard.</summary>
internal abstract class CycleModel(Yard yard, Goals goals)
{
    protected Yard Yard => yard;

    public CpModel Model { get; } = new();

    /// <summary>Each objective's loss, with cost in units of 1 / <see cref="CostScale"/>.</summary>
    public IReadOnlyList<LinearExpr> Losses { get; private set; } = [];

    /// <summary>
    /// Costs must be whole in the model: the least power of ten that makes them so, up to the checker's four decimals.
    /// </summary>
    public double CostScale { get; } = Enumerable.Range(0, 4).Select(power => Math.Pow(10, power)).FirstOrDefault(
        scale => yard.Hulls.SelectMany(hull => hull.Ways).SelectMany(ways => ways)
            .All(way => Math.Abs((way.Cost * scale) - Math.Round(way.Cost * scale)) < 1e-6),
        1e4);

    /// <summary>By ship: its first start, in cells.</summary>
    private List<IntVar> Starts { get; } = [];

    /// <summary>By ship, position and mode: whether that mode is chosen.</summary>
    private List<BoolVar[][]> Chosen { get; } = [];

    /// <returns>False when the solve was interrupted before the model was whole.</returns>
    /// <exception cref="BadInputException">The model would be too large.</exception>
    public bool Build(Budget budget)
    {
        if (goals.MostCost * CostScale > 1e15)
        {
            throw new BadInputException("method", "the costs are too large for CP-SAT; use larger units");
        }

        var cost = LinearExpr.NewBuilder();
        var length = LinearExpr.NewBuilder();
        foreach (var hull in yard.Hulls)
        {
            if (budget.IsInterrupted) return false;
            BoolVar[][] chosen = [.. hull.Ways.Select(ways => ways.Select(_ => Model.NewBoolVar("")).ToArray())];
            foreach (var (position, ways) in hull.Ways.Index())
            {
                Model.AddExactlyOne(chosen[position]);
                cost.AddWeightedSum(chosen[position], ways.Select(way => (long)Math.Round(way.Cost * CostScale)));
                length.AddWeightedSum(chosen[position], ways.Select(way => (long)way.Duration + hull.Services[position]));
            }

            Chosen.Add(chosen);
            Starts.Add(AddShip(hull, chosen));
        }

        var unready = AddLimits();
        Losses = [.. Enumerable.Range(0, goals.Count)
            .Select(objective => goals.Pick<LinearExpr>(objective, cost, length, unready))];
        return !budget.IsInterrupted;
    }

    public Layout Read(CpSatAnswer answer)
    {
        var layout = Layout.Blank(yard.Hulls);
        foreach (var (ship, chosen) in Chosen.Index())
        {
            layout.Starts[ship] = yard.PeriodOf((int)answer.Value(Starts[ship]));
            foreach (var (position, modes) in chosen.Index())
            {
                layout.ModesOf(ship)[position] = (byte)Array.FindIndex(modes, answer.IsTrue);
            }
        }

        return layout;
    }

    /// <returns>The ship's first start.</returns>
    protected abstract IntVar AddShip(Hull hull, BoolVar[][] chosen);

    /// <returns>The unready periods of each readiness objective.</returns>
    protected abstract LinearExpr[] AddLimits();

    /// <summary>The lanes that a mode takes room in, with the readiness lanes numbered after the limits.</summary>
    protected IEnumerable<(int Lane, long Units)> UsesOf(Hull hull, Way way) =>
        hull.Footprints[way.Footprint].Lanes.Zip(hull.Footprints[way.Footprint].Units, (lane, units) => (lane, (long)units))
            .Concat(hull.StrengthLanes.Concat(hull.ReadyLanes.Select(lane => yard.Limits.Length + lane))
                .Select(lane => (lane, 1L)));

    protected IntVar NewStart(Hull hull) => hull.Rota.Ship.Start is { } start
        ? Model.NewIntVar(yard.CellOf(start), yard.CellOf(start), "")
        : Model.NewIntVar(yard.CellOf(0), yard.CellOf(hull.Rota.LongestCycle - 1), "");
}
