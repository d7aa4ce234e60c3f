using Google.OrTools.Sat;

namespace Replan.Scheduling.CpSat;

/// <summary>
/// How to run a CP-SAT model under a budget, so that it obeys the same limits and signals as any
/// other search.
/// </summary>
public sealed record CpSatRun(Budget Budget, int Seed, int Threads = 1)
{
    /// <summary>
    /// Work for each unit of CP-SAT's deterministic time, which it means to be about a second.
    /// </summary>
    private const double WorkPerUnit = 1000;

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(5);

    /// <summary>A run with the whole budget and every thread of a solve.</summary>
    public CpSatRun(SearchSettings settings)
        : this(settings.Budget, settings.Seed, settings.Threads)
    {
    }

    /// <summary>
    /// Turns the model's objective into the solve's first objective, for
    /// <see cref="Budget.Found"/>. Null when the model's solutions are not valid plans, as in a
    /// relaxation.
    /// </summary>
    public Func<double, double>? Found { get; init; }

    /// <summary>
    /// Turns the model's bound into a bound on the solve's first objective, for
    /// <see cref="Budget.Proved"/>. Null when it proves nothing of the whole problem, as in a
    /// neighbourhood.
    /// </summary>
    public Func<double, double>? Proved { get; init; }

    /// <summary>
    /// Called with each better solution, on one of the solver's threads. It must not throw.
    /// </summary>
    public Action<CpSolverSolutionCallback>? OnSolution { get; init; }

    /// <summary>
    /// More of CP-SAT's parameters in its text form, such as <c>linearization_level:2</c>.
    /// </summary>
    public string Parameters { get; init; } = "";

    /// <summary>
    /// Solves until the model is decided or the budget is over, and charges the budget.
    /// </summary>
    /// <exception cref="BadInputException">
    /// CP-SAT cannot take the model, as when its numbers could overflow.
    /// </exception>
    public CpSatAnswer Solve(CpModel model)
    {
        if (Budget.IsOver) return new CpSatAnswer(new CpSolverResponse());
        using var solver = new CpSolver { StringParameters = $"{Limits()} {Parameters}" };
        using var listener = new Listener(this);
        if (Proved is { } toBound)
        {
            solver.SetBestBoundCallback(bound => Budget.Proved(toBound(bound)));
        }

        var answer = new CpSatAnswer(SolveWatched(solver, model, listener));
        Budget.Spend(WorkPerUnit * answer.Response.DeterministicTime / Threads);
        if (answer.Response.Status == CpSolverStatus.ModelInvalid)
        {
            throw new BadInputException(
                "method",
                $"CP-SAT cannot take this problem: {answer.Response.SolutionInfo.Split('\n')[0]}");
        }

        if (Proved is not null && answer.Bound is { } last) Budget.Proved(Proved(last));
        return answer;
    }

    private CpSolverResponse SolveWatched(CpSolver solver, CpModel model, Listener listener)
    {
        // A stop that comes before the solver is under way is lost, so the watcher repeats it. It
        // has a thread of its own because a busy thread pool would delay a timer.
        using var done = new ManualResetEventSlim(false, spinCount: 0);
        var watcher = new Thread(() =>
        {
            while (!done.Wait(LookEvery))
            {
                if (Budget.IsOver) solver.StopSearch();
            }
        });
        watcher.Start();
        try
        {
            solver.Solve(model, listener);
            return solver.Response ?? new CpSolverResponse();
        }
        finally
        {
            done.Set();
            watcher.Join();
        }
    }

    /// <summary>
    /// Interleaving makes several workers repeatable. Ctrl+C belongs to the host, not to the
    /// solver.
    /// </summary>
    private string Limits()
    {
        var limit = Budget.IsRepeatable
            ? $"max_deterministic_time:{Threads * Budget.Left / WorkPerUnit:R} "
                + $"interleave_search:{(Threads > 1 ? "true" : "false")}"
            : $"max_time_in_seconds:{Math.Min(Budget.Left / 1000, 1e9):R}";
        return $"{limit} random_seed:{Seed & int.MaxValue} num_workers:{Threads} "
            + "catch_sigint_signal:false";
    }

    private sealed class Listener(CpSatRun run) : CpSolverSolutionCallback
    {
        public override void OnSolutionCallback()
        {
            if (run.Found is { } toValue) run.Budget.Found(toValue(ObjectiveValue()));
            run.OnSolution?.Invoke(this);
        }
    }
}
