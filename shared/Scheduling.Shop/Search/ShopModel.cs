using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Shop;

/// <summary>The shop for CP-SAT: an interval for each way to do each step, and no overlap on a machine or in a job.</summary>
internal sealed class ShopModel
{
    /// <summary>Weights and prices are counted in thousandths.</summary>
    private const long Fine = 1000;

    private readonly Findings _findings;
    private readonly Floor _floor;
    private readonly long _horizon;
    private readonly IntVar[] _starts;
    private readonly LinearExpr[] _ends;
    private readonly BoolVar[]?[] _chosen;
    private readonly LinearExprBuilder[] _loads;
    private readonly Dictionary<Measure, LinearExpr> _measures = [];
    private long _unit = 1;

    /// <param name="isPlain">The textbook model, without the bounds and redundant constraints that help a proof.</param>
    public ShopModel(Findings findings, bool isPlain)
    {
        _findings = findings;
        _floor = findings.Floor;
        _horizon = Horizon(findings.Floor);
        var count = _floor.Steps.Length;
        _starts = new IntVar[count];
        _ends = new LinearExpr[count];
        _chosen = new BoolVar[count][];
        _loads = [.. _floor.Machines.Select(machine => LinearExpr.NewBuilder().Add(machine.SettledLoad))];
        List<IntervalVar>[] queues = [.. _floor.Machines.Select(machine => machine.Windows.Where(window => window.Owner < 0)
            .Select(window => Model.NewFixedSizeIntervalVar(Model.NewConstant(window.From), window.Until - window.From, ""))
            .ToList())];
        foreach (var job in _floor.Jobs)
        {
            var intervals = Enumerable.Range(job.First, job.End - job.First).Select(step => AddStep(step, job, queues)).ToList();
            if (!job.IsOrdered) Model.AddNoOverlap(intervals);
            for (var step = job.First + 1; job.IsOrdered && step < job.End; step++) Model.Add(_starts[step] >= _ends[step - 1]);
        }

        foreach (var queue in queues.Take(_floor.RealMachines)) Model.AddNoOverlap(queue);
        if (isPlain || !findings.Measures.Contains(Measure.Makespan)) return;
        Model.Add(Of(Measure.Makespan) >= findings.Least.Makespan);
        for (var machine = 0; _floor.IsFlexible && machine < _floor.RealMachines; machine++)
        {
            Model.Add(_loads[machine] - _floor.Machines[machine].SettledLoad <= Of(Measure.Makespan));
        }
    }

    public CpModel Model { get; } = new();

    /// <summary>Whether the model's objectives are the true ones: false when a weight has more than three decimals.</summary>
    public bool IsExact => !_findings.Measures.Contains(Measure.WeightedTardiness)
        || _floor.Jobs.All(job => Math.Abs((Fine * job.Weight) - Math.Round(Fine * job.Weight)) < 1e-9);

    /// <summary>Whether no sum in the model can overflow.</summary>
    public static bool Fits(Floor floor) =>
        (double)Fine * Horizon(floor) * (floor.Steps.Length + floor.Jobs.Sum(job => job.Weight)) < 1e15
        && floor.Brief.ChangeCost * floor.Ticks.PerPeriod < 1e9;

    /// <param name="goal">With weights of 0 or 1.</param>
    /// <param name="below">A cost that a solution must beat.</param>
    public void Minimise(Goal goal, double? below)
    {
        var measures = Enum.GetValues<Measure>().Where(measure => goal.Weights[(int)measure] > 0).ToList();
        _unit = goal.ChangeCost > 0 || measures.Contains(Measure.WeightedTardiness) ? Fine : 1;
        var cost = LinearExpr.NewBuilder();
        foreach (var measure in measures)
        {
            var enough = (long)Math.Round(goal.Enough[(int)measure] * UnitOf(measure));
            cost.AddTerm(
                enough > 0 ? AtLeast([Of(measure)], enough, long.MaxValue / 16 / Fine) : Of(measure), _unit / UnitOf(measure));
        }

        foreach (var (index, step) in _floor.Steps.Index().Where(entry => goal.ChangeCost > 0 && entry.Item.HomeStart >= 0))
        {
            var stays = Model.NewBoolVar("");
            Model.Add(_starts[index] == (step.HomeChoice < 0 ? -1 : step.HomeStart)).OnlyEnforceIf(stays);
            if (step.HomeChoice >= 0 && _chosen[index] is { } chosen) Model.AddImplication(stays, chosen[step.HomeChoice]);
            var price = (long)Math.Clamp(Math.Floor((goal.ChangeCost * Fine) + 1e-6), 1, 1e13);
            cost.AddTerm(stays.NotAsExpr(), price * step.MoveWeight);
        }

        Model.Minimize(cost);
        if (below is { } known) Model.Add(cost <= (long)Math.Round(known * _unit) - 1);
    }

    /// <summary>A solution must beat this score in at least one objective.</summary>
    public void Exclude(Score score) => Model.AddBoolOr(_findings.Measures.Select(ILiteral (measure) =>
    {
        var beats = Model.NewBoolVar("");
        Model.Add(Of(measure) <= (long)Math.Round(score[measure] * UnitOf(measure)) - 1).OnlyEnforceIf(beats);
        return beats;
    }).ToList());

    /// <summary>A value of the model's objective as a cost in ticks.</summary>
    public double ToCost(double value) => value / _unit;

    public double Bound(CpSatAnswer answer) => ToCost(answer.Bound ?? 0);

    public Schedule Read(CpSatAnswer answer)
    {
        var schedule = new Schedule(_starts.Length);
        for (var step = 0; step < _starts.Length; step++)
        {
            schedule.Start[step] = answer.Value(_starts[step]);
            schedule.Choice[step] = _chosen[step] is { } chosen ? Array.FindIndex(chosen, answer.IsTrue) : 0;
            schedule.Waits[step] = _findings.IsSteady && schedule.Start[step] == _floor.Steps[step].HomeStart;
        }

        return new Decoder(_floor).Decode(schedule.OrderByStart());
    }

    private static long UnitOf(Measure measure) => measure == Measure.WeightedTardiness ? Fine : 1;

    private static long Horizon(Floor floor) =>
        floor.Machines.Select(machine => machine.Windows is [.., var last] ? last.Until : machine.Ready)
            .Concat(floor.Jobs.Select(job => Math.Max(job.Ready, job.SettledEnd)))
            .Concat(floor.Steps.Select(step => Math.Max(step.Pin, step.HomeStart))).Max()
        + floor.Steps.Sum(step => step.Options.Max(option => option.Time));

    private IntervalVar AddStep(int index, Lot job, List<IntervalVar>[] queues)
    {
        var step = _floor.Steps[index];
        var options = _floor.Steps[index].Options;
        var earliest = Math.Max(job.Ready, options.Min(option => _floor.Machines[option.Machine].Ready));
        var start = _starts[index] = Model.NewIntVar(earliest, _horizon, "");
        if (step.Pin >= 0) Model.Add(start == step.Pin);
        if (options is [var only])
        {
            _ends[index] = start + only.Time;
            _loads[only.Machine].Add(only.Time);
            queues[only.Machine].Add(Model.NewFixedSizeIntervalVar(start, only.Time, ""));
            return queues[only.Machine][^1];
        }

        var chosen = _chosen[index] = [.. options.Select(_ => Model.NewBoolVar(""))];
        var length =
            Model.NewIntVarFromDomain(Google.OrTools.Util.Domain.FromValues([.. options.Select(option => option.Time)]), "");
        _ends[index] = Model.NewIntVar(earliest, _horizon, "");
        Model.AddExactlyOne(chosen);
        foreach (var ((machine, time), isChosen) in options.Zip(chosen))
        {
            Model.Add(length == time).OnlyEnforceIf(isChosen);
            if (_floor.Machines[machine].Ready > earliest)
            {
                Model.Add(start >= _floor.Machines[machine].Ready).OnlyEnforceIf(isChosen);
            }

            _loads[machine].AddTerm(isChosen, time);
            queues[machine].Add(Model.NewOptionalFixedSizeIntervalVar(start, time, isChosen, ""));
        }

        return Model.NewIntervalVar(start, length, _ends[index], "");
    }

    private LinearExpr Of(Measure measure) => _measures.GetValueOrDefault(measure) ?? (_measures[measure] = measure switch
    {
        Measure.Makespan =>
            AtLeast(_floor.Jobs.SelectMany(LastEnds), _floor.Jobs.Select(job => job.SettledEnd).DefaultIfEmpty().Max(), _horizon),
        Measure.TotalWorkload => LinearExpr.Sum(_loads),
        Measure.CriticalWorkload => AtLeast(_loads, 0, _horizon + _floor.Machines.Max(machine => machine.SettledLoad)),
        _ => LinearExpr.Sum(_floor.Jobs.Where(job => job.Weight > 0).Select(Tardiness).ToList()),
    });

    private LinearExpr Tardiness(Lot job) =>
        (AtLeast(LastEnds(job), Math.Max(job.Due, job.SettledEnd), _horizon) - job.Due) * (long)Math.Round(Fine * job.Weight);

    private IEnumerable<LinearExpr> LastEnds(Lot job) => _ends[job.First..job.End].TakeLast(job.IsOrdered ? 1 : int.MaxValue);

    /// <summary>A variable that minimising presses down onto the greatest of the values.</summary>
    private IntVar AtLeast(IEnumerable<LinearExpr> values, long least, long most)
    {
        var greatest = Model.NewIntVar(least, Math.Max(least, most), "");
        foreach (var value in values) Model.Add(greatest >= value);
        return greatest;
    }
}
