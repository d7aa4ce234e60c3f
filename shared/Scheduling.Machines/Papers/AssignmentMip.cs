using Google.OrTools.LinearSolver;

namespace Replan.Scheduling.Machines;

/// <summary>The paper's three relaxations. None has crews or an order of parts.</summary>
internal enum Relaxation
{
    /// <summary>Each machine's first part has its first setup, and every other part its least setup.</summary>
    Mip1,

    /// <summary>No setups.</summary>
    Mip2,

    /// <summary>Every part has its least setup.</summary>
    Mip3,
}

/// <summary>Shares jobs among machines by one of the relaxations, on SCIP.</summary>
internal sealed class AssignmentMip : IDisposable
{
    /// <summary>To build the model and solve its first linear programme, for each pair of job and machine.</summary>
    private const double WorkPerPair = 0.1;

    /// <summary>
    /// Left alone, SCIP spends the first seconds on probing and cuts, and comes to a good assignment only after them.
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
    private readonly PaperRun _run;
    private readonly List<(int Machine, int Job, Variable Share, Variable IsThere)> _pairs = [];

    /// <param name="mostParts">
    /// Makes it the greedy heuristic's model, in which a part also lasts at least its least setup.
    /// </param>
    private AssignmentMip(PaperRun run, Relaxation model, int? mostParts)
    {
        _run = run;
        var mill = run.Mill;
        var makespan = _solver.MakeNumVar(0, double.PositiveInfinity, "");
        _solver.Objective().SetCoefficient(makespan, 1);
        var wholes = Array.ConvertAll(mill.JobIds, _ => _solver.MakeConstraint(1, 1));
        var parts = _solver.MakeConstraint(0, mostParts ?? double.PositiveInfinity);
        for (var m = 0; m < mill.Machines; m++)
        {
            var load = AtMostZero((makespan, -1));
            var isUsed = _solver.MakeBoolVar("");
            var oneFirst = _solver.MakeConstraint(0, 0);
            oneFirst.SetCoefficient(isUsed, -1);
            foreach (var j in Enumerable.Range(0, mill.Jobs).Where(j => mill.CanRun(m, j)))
            {
                var share = _solver.MakeNumVar(0, 1, "");
                var isThere = _solver.MakeBoolVar("");
                var least = run.LeastSetups[m][j];
                var smallest = mostParts is null
                    ? run.MinShare(j)
                    : Math.Max(mill.MinShare[j], least >= mill.Time(m, j) ? 1 : least / mill.Time(m, j));
                _pairs.Add((m, j, share, isThere));
                wholes[j].SetCoefficient(share, 1);
                parts.SetCoefficient(isThere, 1);
                load.SetCoefficient(share, mill.Time(m, j));
                load.SetCoefficient(isThere, model == Relaxation.Mip2 ? 0 : least);
                AtMostZero((share, 1), (isThere, -1));
                if (smallest > 0) AtMostZero((isThere, smallest), (share, -1));
                if (model != Relaxation.Mip1) continue;
                var isFirst = _solver.MakeBoolVar("");
                load.SetCoefficient(isFirst, mill.Setup(m, Mill.None, j) - least);
                oneFirst.SetCoefficient(isFirst, 1);
                AtMostZero((isFirst, 1), (isThere, -1));
                AtMostZero((isThere, 1), (isUsed, -1));
            }
        }
    }

    /// <summary>
    /// MIP3 charges a machine's first part its least later setup, which is too much where a first setup is shorter.
    /// </summary>
    public static bool IsValidBound(PaperRun run, Relaxation model) =>
        model != Relaxation.Mip3 || Enumerable.Range(0, run.Mill.Machines).All(
        m => Enumerable.Range(0, run.Mill.Jobs)
            .All(j => !run.Mill.CanRun(m, j) || run.Mill.Setup(m, Mill.None, j) >= run.LeastSetups[m][j]));

    /// <summary>Proves what it can of a model that is valid.</summary>
    public static void Bound(PaperRun run, Relaxation model, Budget budget)
    {
        if (!Fits(run, budget)) return;
        using var mip = new AssignmentMip(run, model, null);

        // The solver's tolerances could otherwise lift the bound just above the optimum.
        if (mip.Solve(budget, 1e-6)) run.Prove(mip._solver.Objective().BestBound() * (1 - 1e-9));
    }

    /// <summary>The parts in no particular order; null when none were found in time.</summary>
    /// <param name="start">Whole jobs, for the solver to improve on.</param>
    public static Layout? Assign(PaperRun run, Relaxation model, int mostParts, Layout start, Budget budget)
    {
        if (!Fits(run, budget)) return null;
        using var mip = new AssignmentMip(run, model, mostParts);
        double[] hints = [.. mip._pairs.Select(pair => start.PartOf(pair.Machine, pair.Job).Share)];
        using var hinted =
            new MPVariableVector(mip._pairs.Select(pair => pair.Share).Concat(mip._pairs.Select(pair => pair.IsThere)).ToList());
        mip._solver.SetHint(hinted, [.. hints, .. hints]);
        if (!mip.Solve(budget, 1e-3)) return null;
        return Shares.Fit(run.Mill, [.. mip._pairs.Where(pair => pair.IsThere.SolutionValue() > 0.5)
            .Select(pair => (pair.Machine, pair.Job, pair.Share.SolutionValue()))]);
    }

    public void Dispose() => _solver.Dispose();

    private static bool Fits(PaperRun run, Budget budget) =>
        !budget.IsOver && WorkPerPair * run.Mill.Jobs * run.Mill.Machines <= budget.Left;

    private Constraint AtMostZero(params ReadOnlySpan<(Variable Variable, double Factor)> terms)
    {
        var constraint = _solver.MakeConstraint(double.NegativeInfinity, 0);
        foreach (var (variable, factor) in terms) constraint.SetCoefficient(variable, factor);
        return constraint;
    }

    /// <summary>SCIP has no repeatable clock, so under a work limit it is given a number of nodes.</summary>
    private bool Solve(Budget budget, double gap)
    {
        if (budget.IsOver) return false;
        var root = WorkPerPair * _pairs.Count;
        var node = 0.2 + (0.002 * _pairs.Count);
        var limit = budget.IsRepeatable ? $"limits/totalnodes = {1 + (long)(Math.Max(0, budget.Left - root) / node)}\n" : "";
        _solver.SetSolverSpecificParametersAsString(
            $"{limit}{Settings}\nrandomization/randomseedshift = {_run.Settings.Seed & int.MaxValue}\n");
        if (!budget.IsRepeatable) _solver.SetTimeLimit(Math.Max(1, (long)budget.Left));
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        var solving = Task.Factory.StartNew(() =>
            _solver.Solve(parameters), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (!solving.Wait(5))
        {
            if (budget.IsInterrupted) _solver.InterruptSolve();
        }

        var isSolved = solving.Result is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        budget.Spend(root + (isSolved ? node * _solver.Nodes() : 0));
        return isSolved;
    }
}
