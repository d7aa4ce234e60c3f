using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Machines;

/// <summary>Shares, machines and orders with unlimited crews: a circuit for each machine.</summary>
internal sealed class BendersMaster
{
    private const int None = MachinesSearchModel.None;

    /// <summary>To build one arc and get it through presolve.</summary>
    private const double WorkPerArc = 0.05;

    private const double MostArcs = 2e6;

    /// <summary>The bound comes from the linear programme; probing would only delay that.</summary>
    private const string Settings =
        "linearization_level:2 subsolvers:\"max_lp\" cp_model_probing_level:0 symmetry_level:0";

    private readonly PaperRun _run;
    private readonly MachinesSearchModel _model;

    /// <summary>By machine, from job to job.</summary>
    private readonly List<CircuitArc>[] _arcs;

    /// <summary>By part.</summary>
    private readonly IntVar?[] _shares;

    /// <param name="ceiling">The makespan of the plan that the decomposition begins with.</param>
    public BendersMaster(PaperRun run, double ceiling)
    {
        _run = run;
        _model = run.Model;
        Ticks = new TickModel(run, ceiling);
        _shares = new IntVar?[_model.PairCount];
        _arcs = new List<CircuitArc>[_model.MachineCount];
        for (var m = 0; m < _arcs.Length; m++) _arcs[m] = run.Budget.IsOver ? [] : AddQueue(m);
        Ticks.MakeJobsWhole();
    }

    public TickModel Ticks { get; }

    /// <summary>Whether it is small enough to be set up within the budget.</summary>
    public static bool Fits(PaperRun run)
    {
        var arcs = (double)run.Model.JobCount * run.Model.PairCount;
        return arcs <= Math.Min(MostArcs, run.Budget.Left / WorkPerArc);
    }

    /// <param name="share">Of the budget that is left.</param>
    public CpSatAnswer Solve(double share)
    {
        HintBest();
        var settings = _run.Settings;
        var solver = new CpSatRun(_run.Budget.Part(share), settings.Seed, settings.Threads)
        {
            Proved = ticks => _model.Brief.Now + Math.Min(_run.Best.Score, ticks / Ticks.PerPeriod),
            Parameters = $"{Settings} relative_gap_limit:{Ticks.Gap:R}",
        };
        return solver.Solve(Ticks.Model);
    }

    public MachinesSolution QueuesOf(CpSatAnswer answer)
    {
        var parts =
            from machine in Enumerable.Range(0, _arcs.Length)
            from job in CircuitArc.Follow(_arcs[machine], answer, None)
            let share = answer.Value(_shares[_model.PartOf(machine, job)]!)
            select (machine, job, (double)share / Ticks.WholeJob);
        return ExactShares.Fit(_model, [.. parts]);
    }

    /// <summary>Says that the queues of an answer cannot end before some number of ticks.</summary>
    public void AddCut(CpSatAnswer answer, long leastMakespan)
    {
        var used = _arcs.SelectMany(arcs => arcs).Where(arc => answer.IsTrue(arc.IsUsed));
        Ticks.Model.Add(Ticks.Makespan >= leastMakespan)
            .OnlyEnforceIf([.. used.Select(ILiteral (arc) => arc.IsUsed)]);
    }

    /// <summary>A job's loop on itself means that it has no part on this machine.</summary>
    private List<CircuitArc> AddQueue(int machine)
    {
        var circuit = Ticks.Model.AddCircuit();
        var load = LinearExpr.NewBuilder();
        var arcs = new List<CircuitArc>();
        List<int> nodes = [None, .. _model.JobsFor(machine)];
        var isIdle = Ticks.Model.NewBoolVar("");
        foreach (var (to, job) in nodes.Index())
        {
            foreach (var (from, before) in nodes.Index())
            {
                var isUsed = from == 0 && to == 0 ? isIdle : Ticks.Model.NewBoolVar("");
                circuit.AddArc(from, to, isUsed);
                arcs.Add(new CircuitArc(before, job, isUsed));
                if (from != to)
                {
                    load.AddTerm((IntVar)isUsed, Ticks.Of(_model.Setup(machine, before, job)));
                }
                else if (job != None)
                {
                    Ticks.Model.AddImplication(isIdle, isUsed);
                    var (share, work) = Ticks.AddPart(machine, job, 1 - isUsed);
                    _shares[_model.PartOf(machine, job)] = share;
                    load.Add(work);
                }
            }
        }

        Ticks.Model.Add(load <= Ticks.Makespan);
        _run.Budget.Spend(0.1 * WorkPerArc * arcs.Count);
        return arcs;
    }

    private void HintBest()
    {
        var solution = MachinesSolution.From(_model, _run.Best);
        Ticks.Model.ClearHints();
        Ticks.Model.AddHint(Ticks.Makespan, Ticks.Of(_run.Best.Score) + 1);
        for (var m = 0; m < _arcs.Length; m++) HintQueue(solution, m);
    }

    private void HintQueue(MachinesSolution solution, int machine)
    {
        var steps = Enumerable.Range(0, solution.QueueLength[machine] + 1)
            .Select(place => (solution.JobAt(machine, place - 1), solution.JobAt(machine, place)))
            .ToHashSet();
        foreach (var (from, to, isUsed) in _arcs[machine])
        {
            var isLoopOfJob = from == to && to != None;
            var isTaken = isLoopOfJob ? !solution.Has(machine, to) : steps.Contains((from, to));
            Ticks.Model.AddHint(isUsed, isTaken ? 1 : 0);
            if (!isLoopOfJob) continue;
            var share = (long)((solution.ShareOf(machine, to) * Ticks.WholeJob) + 1e-7);
            Ticks.Model.AddHint(_shares[_model.PartOf(machine, to)]!, share);
        }
    }
}
