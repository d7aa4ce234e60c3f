using Google.OrTools.LinearSolver;

namespace Replan.Scheduling.Machines;

/// <summary>The paper's three relaxations. None has crews or an order of parts.</summary>
internal enum Relaxation
{
    /// <summary>Each machine's first part has its first setup, and every other its least.</summary>
    Mip1,

    /// <summary>No setups.</summary>
    Mip2,

    /// <summary>Every part has its least setup.</summary>
    Mip3,
}

/// <summary>Shares jobs among machines by one of the relaxations, on SCIP.</summary>
internal sealed class AssignmentMip : IDisposable
{
    /// <summary>To build the model and solve its first linear programme.</summary>
    private const double WorkPerPair = 0.1;

    private const double GapForBound = 1e-6;
    private const double GapForAssignment = 1e-3;
    private const int MillisecondsPerInterruptCheck = 5;

    /// <summary>
    /// Left alone, SCIP spends the first seconds on probing and cuts, and comes to a good
    /// assignment only after them.
    /// </summary>
    private const string Settings = """
        propagating/probing/maxprerounds = 0
        presolving/maxrestarts = 0
        separating/maxroundsroot = 0
        separating/maxrounds = 0
        heuristics/completesol/maxunknownrate = 1
        misc/catchctrlc = FALSE
        """;

    private readonly Solver _solver = Solver.CreateSolver("SCIP");
    private readonly List<(int Machine, int Job, Variable Share, Variable IsThere)> _pairs = [];
    private readonly PaperRun _run;
    private readonly MachinesSearchModel _model;
    private readonly Relaxation _relaxation;
    private readonly bool _isHeuristic;
    private readonly Variable _makespan;
    private readonly Constraint[] _wholeJobs;
    private readonly Constraint _partCount;

    /// <param name="mostParts">Makes it the greedy heuristic's model.</param>
    private AssignmentMip(PaperRun run, Relaxation relaxation, int? mostParts)
    {
        _run = run;
        _model = run.Model;
        _relaxation = relaxation;
        _isHeuristic = mostParts is not null;
        _makespan = _solver.MakeNumVar(0, double.PositiveInfinity, "");
        _solver.Objective().SetCoefficient(_makespan, 1);
        _wholeJobs = Array.ConvertAll(_model.JobIds, _ => _solver.MakeConstraint(1, 1));
        _partCount = _solver.MakeConstraint(0, mostParts ?? double.PositiveInfinity);
        for (var m = 0; m < _model.MachineCount; m++) AddMachine(m);
    }

    /// <summary>
    /// MIP3 charges a machine's first part its least later setup, which is too much where a first
    /// setup is shorter.
    /// </summary>
    public static bool IsValidBound(PaperRun run, Relaxation relaxation)
    {
        var model = run.Model;
        return relaxation != Relaxation.Mip3
            || Enumerable.Range(0, model.MachineCount).All(HasNoShorterFirstSetup);

        bool HasNoShorterFirstSetup(int m) => model.JobsFor(m).All(
            job => model.Setup(m, MachinesSearchModel.None, job) >= run.LeastSetups[m][job]);
    }

    /// <summary>Proves what it can by a relaxation that is valid.</summary>
    public static void RaiseBound(PaperRun run, Relaxation relaxation, Budget budget)
    {
        if (!Fits(run, budget)) return;
        using var mip = new AssignmentMip(run, relaxation, null);
        if (!mip.TrySolve(budget, GapForBound)) return;

        // The solver's tolerances could otherwise lift the bound just above the optimum.
        run.RaiseBound(mip._solver.Objective().BestBound() * (1 - Tolerances.Rounding));
    }

    /// <summary>The parts in no particular order; null when none were found in time.</summary>
    /// <param name="start">Whole jobs, for the solver to improve on.</param>
    public static MachinesSolution? Assign(
        PaperRun run, Relaxation relaxation, int mostParts, MachinesSolution start, Budget budget)
    {
        if (!Fits(run, budget)) return null;
        using var mip = new AssignmentMip(run, relaxation, mostParts);
        mip.Hint(start);
        if (!mip.TrySolve(budget, GapForAssignment)) return null;
        var parts = mip._pairs.Where(pair => pair.IsThere.SolutionValue() > 0.5)
            .Select(pair => (pair.Machine, pair.Job, pair.Share.SolutionValue()));
        return ExactShares.Fit(run.Model, [.. parts]);
    }

    public void Dispose() => _solver.Dispose();

    private static bool Fits(PaperRun run, Budget budget) =>
        !budget.IsOver && WorkPerPair * run.Model.JobCount * run.Model.MachineCount <= budget.Left;

    private void AddMachine(int machine)
    {
        var load = AtMostZero((_makespan, -1));
        var isUsed = _solver.MakeBoolVar("");
        var oneFirstPart = _solver.MakeConstraint(0, 0);
        oneFirstPart.SetCoefficient(isUsed, -1);
        foreach (var job in _model.JobsFor(machine))
        {
            var isThere = AddPart(machine, job, load);
            if (_relaxation != Relaxation.Mip1) continue;
            var isFirst = _solver.MakeBoolVar("");
            var firstSetup = _model.Setup(machine, MachinesSearchModel.None, job);
            load.SetCoefficient(isFirst, firstSetup - _run.LeastSetups[machine][job]);
            oneFirstPart.SetCoefficient(isFirst, 1);
            AtMostZero((isFirst, 1), (isThere, -1));
            AtMostZero((isThere, 1), (isUsed, -1));
        }
    }

    /// <returns>Whether the machine has a part of the job.</returns>
    private Variable AddPart(int machine, int job, Constraint load)
    {
        var share = _solver.MakeNumVar(0, 1, "");
        var isThere = _solver.MakeBoolVar("");
        _pairs.Add((machine, job, share, isThere));
        _wholeJobs[job].SetCoefficient(share, 1);
        _partCount.SetCoefficient(isThere, 1);
        var setup = _relaxation == Relaxation.Mip2 ? 0 : _run.LeastSetups[machine][job];
        load.SetCoefficient(share, _model.Time(machine, job));
        load.SetCoefficient(isThere, setup);
        AtMostZero((share, 1), (isThere, -1));
        var smallest = SmallestShare(machine, job);
        if (smallest > 0) AtMostZero((isThere, smallest), (share, -1));
        return isThere;
    }

    /// <summary>In the greedy heuristic a part lasts at least as long as its least setup.</summary>
    private double SmallestShare(int machine, int job)
    {
        if (!_isHeuristic) return _run.MinShare(job);
        var setup = _run.LeastSetups[machine][job];
        var time = _model.Time(machine, job);
        return Math.Max(_model.MinShare[job], setup >= time ? 1 : setup / time);
    }

    private Constraint AtMostZero(params ReadOnlySpan<(Variable Variable, double Factor)> terms)
    {
        var constraint = _solver.MakeConstraint(double.NegativeInfinity, 0);
        foreach (var (variable, factor) in terms) constraint.SetCoefficient(variable, factor);
        return constraint;
    }

    /// <summary>With whole jobs, a share is also whether the part is there.</summary>
    private void Hint(MachinesSolution start)
    {
        var shares = _pairs.ConvertAll(pair => start.ShareOf(pair.Machine, pair.Job));
        List<Variable> variables =
            [.. _pairs.Select(pair => pair.Share), .. _pairs.Select(pair => pair.IsThere)];
        using var hinted = new MPVariableVector(variables);
        _solver.SetHint(hinted, [.. shares, .. shares]);
    }

    private bool TrySolve(Budget budget, double gap)
    {
        if (budget.IsOver) return false;
        var rootWork = WorkPerPair * _pairs.Count;
        var nodeWork = 0.2 + (0.002 * _pairs.Count);

        // SCIP has no repeatable clock, so under a work limit it is given a number of nodes.
        var nodes = 1 + (long)(Math.Max(0, budget.Left - rootWork) / nodeWork);
        var limit = budget.IsRepeatable ? $"limits/totalnodes = {nodes}\n" : "";
        var seed = $"randomization/randomseedshift = {_run.Settings.Seed & int.MaxValue}\n";
        _solver.SetSolverSpecificParametersAsString($"{limit}{Settings}\n{seed}");
        if (!budget.IsRepeatable) _solver.SetTimeLimit(Math.Max(1, (long)budget.Left));
        var status = SolveUntilInterrupted(budget, gap);
        var isSolved = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        budget.Spend(rootWork + (isSolved ? nodeWork * _solver.Nodes() : 0));
        return isSolved;
    }

    private Solver.ResultStatus SolveUntilInterrupted(Budget budget, double gap)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        var solving = Task.Factory.StartNew(
            () => _solver.Solve(parameters),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        while (!solving.Wait(MillisecondsPerInterruptCheck))
        {
            if (budget.IsInterrupted) _solver.InterruptSolve();
        }

        return solving.Result;
    }
}
