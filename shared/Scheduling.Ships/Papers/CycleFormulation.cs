using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Ships;

/// <summary>
/// A CP-SAT model of unbroken cycles. A subclass says how starts and modes take up the yard.
/// </summary>
internal abstract class CycleFormulation(ShipsSearchModel model, SearchObjectives objectives)
{
    /// <summary>The checker rounds to four decimals.</summary>
    private const double FinestCostScale = 1e4;

    /// <summary>Leaves room for sums in CP-SAT's 64 bits.</summary>
    private const double MostScaledCost = 1e15;

    /// <summary>By ship: its first start, in cells.</summary>
    private readonly List<IntVar> _starts = [];

    /// <summary>By ship, position and mode: whether that mode is chosen.</summary>
    private readonly List<BoolVar[][]> _chosen = [];

    /// <summary>By supply: what the dockings draw on it.</summary>
    private readonly LinearExprBuilder[] _draws =
        [.. model.Supplies.Select(_ => LinearExpr.NewBuilder())];

    public CpModel Cp { get; } = new();

    /// <summary>Each objective's loss, with cost in units of 1 / <see cref="CostScale"/>.</summary>
    public IReadOnlyList<LinearExpr> Losses { get; private set; } = [];

    /// <summary>Costs must be whole: the least power of ten that makes them so.</summary>
    public double CostScale { get; } = CostScaleOf(model);

    protected ShipsSearchModel Model => model;

    /// <returns>False when the solve was interrupted before the model was whole.</returns>
    /// <exception cref="BadInputException">The model would be too large.</exception>
    public bool TryToBuild(Budget budget)
    {
        if (objectives.MostCost * CostScale > MostScaledCost)
        {
            throw new BadInputException(
                "method", "the costs are too large for CP-SAT; use larger units");
        }

        var cost = LinearExpr.NewBuilder();
        var length = LinearExpr.NewBuilder();
        foreach (var ship in model.Ships)
        {
            if (budget.IsInterrupted) return false;
            var chosen = Array.ConvertAll(ship.Modes, modes => NewLiterals(modes.Length));
            foreach (var (position, modes) in ship.Modes.Index())
            {
                var costs = modes.Select(mode => (long)Math.Round(mode.Cost * CostScale));
                var lengths = modes.Select(mode => (long)mode.Duration + ship.Services[position]);
                Cp.AddExactlyOne(chosen[position]);
                cost.AddWeightedSum(chosen[position], costs);
                length.AddWeightedSum(chosen[position], lengths);
            }

            var start = NewStart(ship);
            _chosen.Add(chosen);
            _starts.Add(start);
            AddShip(ship, start, chosen);
        }

        AddLimits();
        foreach (var (supply, draws) in model.Supplies.Zip(_draws))
        {
            Cp.Add(draws <= (long)supply.Room);
        }

        LinearExpr[] unready = [.. Enumerable.Range(0, model.Ready.Length).Select(NewUnready)];
        Losses =
        [
            .. from objective in Enumerable.Range(0, objectives.Count)
               select objectives.Pick<LinearExpr>(objective, cost, length, unready),
        ];
        return !budget.IsInterrupted;
    }

    public ShipsSolution Read(CpSatAnswer answer)
    {
        var solution = ShipsConstruction.Blank(model);
        foreach (var (ship, chosen) in _chosen.Index())
        {
            solution.Starts[ship] = model.PeriodOf((int)answer.Value(_starts[ship]));
            foreach (var (position, modes) in chosen.Index())
            {
                solution.ModesOf(ship)[position] = (short)Array.FindIndex(modes, answer.IsTrue);
            }
        }

        return solution;
    }

    protected abstract void AddShip(SearchShip ship, IntVar start, BoolVar[][] chosen);

    protected abstract void AddLimits();

    /// <summary>The unready periods of one readiness objective.</summary>
    protected abstract LinearExpr NewUnready(int group);

    /// <summary>Readiness objectives are numbered after the limits.</summary>
    protected int LimitOf(int group) => model.Limits.Length + group;

    /// <summary>The limits that a usage takes room in.</summary>
    protected IEnumerable<(int Limit, long Units)> UsesOf(SearchShip ship, int usage)
    {
        var (limits, units) = ship.Usages[usage];
        var away = ship.StrengthLimits.Concat(ship.ReadyGroups.Select(LimitOf));
        return limits.Zip(units, (limit, used) => (limit, (long)used))
            .Concat(away.Select(limit => (limit, 1L)));
    }

    /// <param name="draws">Whether a docking in this mode starts within the supply's span.</param>
    protected void AddDraw(int supply, SearchMode mode, BoolVar draws)
    {
        // Any draw beyond the room is as good as another, and a smaller one cannot overflow.
        var amount = Math.Min(model.Supplies[supply].DrawOf(mode), model.Supplies[supply].Room + 1);
        _draws[supply].AddTerm(draws, (long)amount);
    }

    protected BoolVar[] NewLiterals(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Cp.NewBoolVar(""))];

    private static double CostScaleOf(ShipsSearchModel model)
    {
        var costs = model.Ships.SelectMany(ship => ship.Modes)
            .SelectMany(modes => modes)
            .Select(mode => mode.Cost)
            .ToHashSet();
        var scale = 1.0;
        while (scale < FinestCostScale && !costs.All(cost => IsWhole(cost * scale))) scale *= 10;
        return scale;

        static bool IsWhole(double value) =>
            Math.Abs(value - Math.Round(value)) < Tolerances.Search;
    }

    private IntVar NewStart(SearchShip ship)
    {
        var earliest = ship.Cycle.Ship.Start ?? 0;
        var latest = ship.Cycle.Ship.Start ?? ship.Cycle.Longest - 1;
        return Cp.NewIntVar(model.CellOf(earliest), model.CellOf(latest), "");
    }
}
