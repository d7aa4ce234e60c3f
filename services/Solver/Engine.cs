namespace Replan.Solver;

/// <summary>Runs solves on threads of their own, within this worker's share of the cores.</summary>
internal sealed class Engine(int threads, ILogger<Engine> log)
{
    /// <summary>
    /// A unit of work is about a millisecond, so a search that does less than this in a second
    /// hardly ran.
    /// </summary>
    private const double StarvedWork = 100;
    private const double StarvedSeconds = 20;

    public int Threads => threads;

    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(
            work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <param name="longSeconds">
    /// For a second try, which ends soon after its first valid plan, when the first found none.
    /// </param>
    public Task<Result> SolveAsync(
        Scenario scenario, SolveOptions options, Baseline? baseline, double longSeconds,
        SolveControl control) =>
        OnOwnThread(() => Solve(scenario, options, baseline, longSeconds, control));

    /// <summary>Solves a job, and takes up what a long solve has found.</summary>
    public Task<Result> SolveAsync(Scenario scenario, SolveJob job, SolveControl control) =>
        OnOwnThread(() => SolveAndTakeUp(scenario, job, control));

    /// <summary>
    /// More time is not spent on a clash that a planner has accepted, and that has grown no worse.
    /// </summary>
    private static bool RanOutOfTime(Result result, Baseline? baseline) =>
        result.Status == SolveStatus.Unknown
            && !(result.Recommended?.Violations?.Count <= baseline?.Plan.Violations?.Count);

    /// <summary>
    /// Under a work limit the thread count is part of what makes a result repeatable, so it stays
    /// as asked.
    /// </summary>
    private SolveOptions Share(SolveOptions options)
    {
        var asked = options.Threads ?? threads;
        return options with { Threads = options.Work is null ? Math.Min(asked, threads) : asked };
    }

    private Result SolveAndTakeUp(Scenario scenario, SolveJob job, SolveControl control)
    {
        var result = Solve(scenario, job.Options, job.Baseline, job.LongSeconds, control);
        if (job is not { Found: { } found, Baseline: { } baseline }) return result;
        var options = Share(job.Options) with
        {
            Objectives = found.Objectives,
            Weights = null,
            ChangeCost = found.ChangeCost,
        };
        try
        {
            return PlanTransfer.Prefer(scenario, baseline, result, found.Plan, options, control);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // The reports must have their answer, whatever becomes of the other plan.
            log.LogError(error, "The plan of solve {Request} could not be taken up", found.Request);
            return result;
        }
    }

    private Result Solve(
        Scenario scenario, SolveOptions options, Baseline? baseline, double longSeconds,
        SolveControl control)
    {
        options = Share(options);
        var result = Planner.Solve(scenario, options, baseline, control);
        if (!RanOutOfTime(result, baseline) || options.Seconds is not { } seconds) return result;

        // A worker that is still compiling, or on a busy machine, must not make an easy problem
        // look hard.
        if (result.Run is { } run && run.Work < StarvedWork * run.Seconds)
        {
            longSeconds = Math.Max(longSeconds, StarvedSeconds);
        }

        if (seconds >= longSeconds) return result;
        using var soon = new CancellationTokenSource(TimeSpan.FromSeconds(2 * seconds));
        return Planner.Solve(
            scenario, options with { Seconds = longSeconds }, baseline,
            control with { CutShort = soon.Token });
    }
}
