using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Machines;

/// <summary>
/// Logic-based Benders decomposition. The master splits, assigns and sequences with unlimited crews, and gives lower bounds. The
/// subproblem fits the crews to its queues, and gives plans; a cut then tells the master what those queues really cost.
/// </summary>
internal sealed class Benders
{
    /// <summary>To build one arc of the master and get it through presolve.</summary>
    private const double WorkPerArc = 0.05;

    private const double MostArcs = 2e6;

    /// <summary>The master's bound comes from its linear programme; probing its many arcs would only delay that.</summary>
    private const string MasterSettings = "linearization_level:2 subsolvers:\"max_lp\" cp_model_probing_level:0 symmetry_level:0";

    private readonly PaperRun _run;
    private readonly Mill _mill;
    private readonly double _ceiling;
    private readonly TickModel _master;
    private readonly List<(int From, int To, BoolVar IsUsed)>[] _arcs;
    private readonly IntVar?[] _shares;

    private Benders(PaperRun run)
    {
        _run = run;
        _mill = run.Mill;
        _ceiling = run.Best.Score;
        _master = new TickModel(run, _ceiling);
        _shares = new IntVar?[_mill.Jobs * _mill.Machines];
        _arcs = [.. Enumerable.Range(0, _mill.Machines).Select(machine => run.Budget.IsOver ? [] : AddQueue(machine))];
        _master.MakeJobsWhole();
    }

    /// <summary>Whether the master is small enough to be set up within the budget.</summary>
    public static bool Fits(PaperRun run) =>
        (double)run.Mill.Jobs * run.Mill.Jobs * run.Mill.Machines <= Math.Min(MostArcs, run.Budget.Left / WorkPerArc);

    public static void Run(PaperRun run) => new Benders(run).Iterate();

    private void Iterate()
    {
        var budget = _run.Budget;
        var settings = _run.Settings;
        var bestTicks = (double)_master.Horizon;
        for (var share = 0.6; !budget.IsOver && !_run.IsProved;)
        {
            HintBest();
            var answer = new CpSatRun(budget.Part(share), settings.Seed, settings.Threads)
            { Proved = ToTime, Parameters = $"{MasterSettings} relative_gap_limit:{_master.Gap:R}" }.Solve(_master.Model);
            budget.Spend(1);
            if (answer.IsInfeasible) _run.Prove(_ceiling);
            if (answer.IsInfeasible || (answer.Bound is null && share > 0.6)) return;
            if (answer.Bound is not { } bound)
            {
                share = 0.95;
                continue;
            }

            _run.Prove(bound / _master.Scale);
            var used = Array.ConvertAll(_arcs, arcs => arcs.FindAll(arc => answer.IsTrue(arc.IsUsed)));
            var layout = Shares.Fit(
                _mill, [.. used.SelectMany((arcs, m) => Circuits.Follow(arcs.Select(arc => (arc.From, arc.To)), Mill.None).Select(
                job => (m, job, (double)answer.Value(_shares[_mill.PartOf(m, job)]!) / _master.Whole)))]);
            _run.Offer(layout, new CrewStage(_mill).ByLoad(layout));
            var (least, found) = CrewProblem.Solve(_run, layout, _ceiling, budget.Part(0.3));
            bestTicks = Math.Min(bestTicks, found);
            if (bound >= bestTicks * (1 - (3 * _master.Gap))) return;
            _master.Model.Add(_master.Makespan >= least)
                .OnlyEnforceIf([.. used.SelectMany(arcs => arcs).Select(ILiteral (arc) => arc.IsUsed)]);
        }

        double ToTime(double ticks) => _mill.Brief.Now + Math.Min(_run.Best.Score, ticks / _master.Scale);
    }

    /// <summary>A circuit through the machine's parts. A job's loop on itself means that it has no part here.</summary>
    private List<(int From, int To, BoolVar IsUsed)> AddQueue(int machine)
    {
        var model = _master.Model;
        var circuit = model.AddCircuit();
        var load = LinearExpr.NewBuilder();
        var arcs = new List<(int From, int To, BoolVar IsUsed)>();
        List<int> nodes = [Mill.None, .. Enumerable.Range(0, _mill.Jobs).Where(job => _mill.CanRun(machine, job))];
        var isIdle = model.NewBoolVar("");
        foreach (var (to, job) in nodes.Index())
        {
            foreach (var (from, before) in nodes.Index())
            {
                var arc = from == 0 && to == 0 ? isIdle : model.NewBoolVar("");
                circuit.AddArc(from, to, arc);
                arcs.Add((before, job, arc));
                if (from != to) load.AddTerm((IntVar)arc, _master.Ticks(_mill.Setup(machine, before, job)));
                if (from != to || job < 0) continue;
                model.AddImplication(isIdle, arc);
                (_shares[_mill.PartOf(machine, job)], var work) = _master.AddPart(machine, job, 1 - arc);
                load.Add(work);
            }
        }

        model.Add(load <= _master.Makespan);
        _run.Budget.Spend(0.1 * WorkPerArc * arcs.Count);
        return arcs;
    }

    private void HintBest()
    {
        var model = _master.Model;
        var layout = new Layout(_mill).Restore(_run.Best);
        model.ClearHints();
        model.AddHint(_master.Makespan, _master.Ticks(_run.Best.Score) + 1);
        foreach (var (m, arcs) in _arcs.Index())
        {
            var used = Enumerable.Range(0, layout.Count[m] + 1).Select(place => (layout.At(m, place - 1), layout.At(m, place)))
                .ToHashSet();
            foreach (var (from, to, isUsed) in arcs)
            {
                var isLoop = from == to && to >= 0;
                model.AddHint(isUsed, (isLoop ? !layout.Has(m, to) : used.Contains((from, to))) ? 1 : 0);
                if (isLoop)
                {
                    model.AddHint(_shares[_mill.PartOf(m, to)]!, (long)((layout.PartOf(m, to).Share * _master.Whole) + 1e-7));
                }
            }
        }
    }
}
