using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Shop;

/// <summary>The shop for CP-SAT, with its objectives and the way back to solutions.</summary>
internal sealed class ShopCpSatModel
{
    /// <summary>Weights and prices are counted in thousandths.</summary>
    private const long Thousandths = 1000;

    // These keep every sum in the model far inside 64 bits.
    private const double LargestSum = 1e15;
    private const double LargestChangeCost = 1e9;
    private const double LargestPrice = 1e13;
    private const long LargestMeasure = long.MaxValue / 16 / Thousandths;

    private readonly SearchContext _context;
    private readonly ShopSearchModel _model;
    private readonly long _horizon;
    private readonly CpSatRules _rules;
    private readonly Dictionary<Measure, LinearExpr> _measures = [];

    /// <summary>The objective's units in a tick.</summary>
    private long _unit = 1;

    /// <param name="isTextbook">Leaves out the redundant constraints that help a proof.</param>
    public ShopCpSatModel(SearchContext context, bool isTextbook)
    {
        _context = context;
        _model = context.Model;
        _horizon = CpSatLimits.Horizon(_model);
        _rules = _model.IsClassic
            ? new ClassicCpSatRules(Model, _model, _horizon)
            : new GeneralCpSatRules(Model, _model, _horizon);
        if (!isTextbook && context.Measures.Contains(Measure.Makespan)) AddMakespanBounds();
    }

    public CpModel Model { get; } = new();

    /// <summary>False when the objectives are not the true ones, as a weight was rounded.</summary>
    public bool IsExact => !_context.Measures.Contains(Measure.WeightedTardiness)
        || _model.Jobs.All(job => IsWhole(Thousandths * job.Weight));

    /// <summary>Whether no sum in the model can overflow.</summary>
    public static bool Fits(ShopSearchModel model)
    {
        if (CpSatLimits.IsTooLarge(model)) return false;
        var terms = model.Operations.Length + model.Jobs.Sum(job => job.Weight);
        return (double)Thousandths * CpSatLimits.Horizon(model) * terms < LargestSum
            && model.Brief.ChangeCost * model.Ticks.PerPeriod < LargestChangeCost;
    }

    /// <param name="goal">With weights of 0 or 1.</param>
    /// <param name="below">A cost that a solution must beat.</param>
    public void Minimise(Goal goal, double? below)
    {
        var measures = Array.FindAll(Enum.GetValues<Measure>(), one => goal.Weights[(int)one] > 0);
        var isFractional = goal.ChangeCost > 0 || measures.Contains(Measure.WeightedTardiness);
        _unit = isFractional ? Thousandths : 1;
        var cost = LinearExpr.NewBuilder();
        foreach (var measure in measures)
        {
            var enough = (long)Math.Round(goal.Enough[(int)measure] * UnitOf(measure));
            var value = enough > 0 ? AtLeast([Of(measure)], enough, LargestMeasure) : Of(measure);
            cost.AddTerm(value, _unit / UnitOf(measure));
        }

        if (goal.ChangeCost > 0) AddMoves(cost, goal.ChangeCost);
        Model.Minimize(cost);
        if (below is { } known) Model.Add(cost <= (long)Math.Round(known * _unit) - 1);
    }

    /// <summary>A solution must beat this score in at least one objective.</summary>
    public void Exclude(Score score)
    {
        List<ILiteral> beatsSome = [];
        foreach (var measure in _context.Measures)
        {
            var beats = Model.NewBoolVar("");
            var value = (long)Math.Round(score[measure] * UnitOf(measure));
            Model.Add(Of(measure) <= value - 1).OnlyEnforceIf(beats);
            beatsSome.Add(beats);
        }

        Model.AddBoolOr(beatsSome);
    }

    /// <summary>A value of the model's objective as a cost in ticks.</summary>
    public double ToCost(double value) => value / _unit;

    public double Bound(CpSatAnswer answer) => ToCost(answer.Bound ?? 0);

    public ShopSolution Read(CpSatAnswer answer)
    {
        var solution = new ShopSolution(_model.Operations.Length);
        foreach (var (index, operation) in _model.Operations.Index())
        {
            var start = answer.Value(_rules.Starts[index]);
            var chosen = _rules.Chosen[index];
            solution.Start[index] = start;
            solution.Choice[index] = chosen is null ? 0 : Array.FindIndex(chosen, answer.IsTrue);
            solution.Waits[index] = _context.PricesMoves && start == operation.PublishedStart;
        }

        solution.SortByStart();
        Decoder.For(_model).Decode(solution);
        return solution;
    }

    private static bool IsWhole(double value) =>
        Math.Abs(value - Math.Round(value)) < Tolerances.Rounding;

    private static long UnitOf(Measure measure) =>
        measure == Measure.WeightedTardiness ? Thousandths : 1;

    private void AddMakespanBounds()
    {
        var makespan = Of(Measure.Makespan);
        Model.Add(makespan >= _context.LowerBound.Makespan);
        for (var machine = 0; _model.IsFlexible && machine < _model.RealMachines; machine++)
        {
            Model.Add(_rules.Loads[machine] - _model.Machines[machine].FixedLoad <= makespan);
        }
    }

    private void AddMoves(LinearExprBuilder cost, double changeCost)
    {
        var inUnits = Math.Floor((changeCost * Thousandths) + Goal.CostTolerance);
        var price = (long)Math.Clamp(inUnits, 1, LargestPrice);
        foreach (var (index, operation) in _model.Operations.Index())
        {
            if (!operation.IsPublished) continue;
            var choice = operation.PublishedChoice;
            var stays = Model.NewBoolVar("");

            // No start is -1, so an operation that has lost its published option cannot stay.
            var start = choice < 0 ? -1 : operation.PublishedStart;
            Model.Add(_rules.Starts[index] == start).OnlyEnforceIf(stays);
            if (choice >= 0 && _rules.Chosen[index] is { } chosen)
            {
                Model.AddImplication(stays, chosen[choice]);
            }

            cost.AddTerm(stays.NotAsExpr(), price * operation.MoveWeight);
        }
    }

    private LinearExpr Of(Measure measure)
    {
        if (!_measures.ContainsKey(measure)) _measures.Add(measure, NewMeasure(measure));
        return _measures[measure];
    }

    private LinearExpr NewMeasure(Measure measure) => measure switch
    {
        Measure.Makespan => AtLeast(_model.Jobs.SelectMany(LastEnds), _model.FixedEnd, _horizon),
        Measure.TotalWorkload => LinearExpr.Sum(_rules.Loads),
        Measure.CriticalWorkload => AtLeast(
            _rules.Loads, 0, _horizon + _model.Machines.Max(machine => machine.FixedLoad)),
        _ => LinearExpr.Sum(_model.Jobs.Where(job => job.Weight > 0).Select(Tardiness).ToList()),
    };

    private LinearExpr Tardiness(SearchJob job)
    {
        var end = AtLeast(LastEnds(job), Math.Max(job.Due, job.FixedEnd), _horizon);
        return (end - job.Due) * (long)Math.Round(Thousandths * job.Weight);
    }

    /// <summary>The ends of the operations that may be the job's last.</summary>
    private IEnumerable<LinearExpr> LastEnds(SearchJob job) =>
        _rules.Ends[job.First..job.End].TakeLast(job.IsOrdered ? 1 : job.Count);

    /// <summary>A variable that, when minimised, is the greatest of the values.</summary>
    private IntVar AtLeast(IEnumerable<LinearExpr> values, long least, long most)
    {
        var greatest = Model.NewIntVar(least, Math.Max(least, most), "");
        foreach (var value in values) Model.Add(greatest >= value);
        return greatest;
    }
}
