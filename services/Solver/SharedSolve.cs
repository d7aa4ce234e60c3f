using MassTransit;

namespace Replan.Solver;

/// <summary>
/// One worker's part in a long solve that several search for, each from another seed. Each shares
/// its plan when the time is up and learns the best. The worker with the lease hands that in, and
/// if it does not, a helper does.
/// </summary>
/// <param name="helper">0 for the worker that has the lease.</param>
/// <param name="until">When all the searches end.</param>
internal sealed class SharedSolve(
    Attempt attempt, SolveJob job, int helper, DateTimeOffset until, IBus bus, ILogger log)
{
    /// <summary>Far enough apart that the threads of two workers never share a seed.</summary>
    private const int SeedStep = 1000;

    /// <summary>A worker that is free only for less than this does not begin to help.</summary>
    private static readonly TimeSpan LeastHelp = TimeSpan.FromSeconds(0.5);

    /// <summary>How long after the end of the time a worker waits for the others' plans.</summary>
    private static readonly TimeSpan WaitForPlans = TimeSpan.FromSeconds(2);

    /// <summary>How much longer a helper waits for the worker with the lease to hand in.</summary>
    private static readonly TimeSpan WaitForHandIn = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(25);

    private bool HasLease => helper == 0;

    public static bool IsTooLate(SolveHelpRequested asked) =>
        asked.Until - DateTimeOffset.UtcNow < LeastHelp;

    /// <summary>The job with this helper's own seed, and the time that is left.</summary>
    public static SolveJob JobOfHelper(SolveJob job, SolveHelpRequested asked)
    {
        var left = Math.Max((asked.Until - DateTimeOffset.UtcNow).TotalSeconds, 0.01);
        var options = job.Options with
        {
            Seconds = Math.Min(left, job.Options.Seconds ?? left),
            Seed = unchecked((job.Options.Seed ?? 1) + (SeedStep * asked.Helper)),
        };
        return job with { Options = options };
    }

    /// <summary>The solve goes on alone if the broker is out of reach.</summary>
    public Task AskForHelpAsync() => TrySendAsync(async cancel =>
    {
        var (schedule, request) = attempt.Request;
        var queue = await bus.GetSendEndpoint(new Uri($"exchange:{SolveQueues.Long}"));
        for (var number = 1; number < job.Workers; number++)
        {
            var asked = new SolveHelpRequested(schedule, request, job.BasedOn, number, until);
            await queue.Send(asked, cancel);
        }
    });

    /// <summary>Shares an answer, and gives the best one when it is time to hand in.</summary>
    /// <param name="rank">Null when the worker has found no plan.</param>
    /// <exception cref="OperationCanceledException">Another worker has handed in.</exception>
    public async Task<SolveAnswer> ChooseAnswerAsync(SolveAnswer own, PlanRank? rank)
    {
        if (own.Status is SolveStatus.Optimal or SolveStatus.Infeasible) return own;
        if (rank is not null) await ShareAsync(own, rank);

        // When this search has run over its time, the others probably have too.
        var now = DateTimeOffset.UtcNow;
        var end = now > until ? now : until;
        while (attempt.Shared.CountFor(job) < job.Workers
            && DateTimeOffset.UtcNow < end + WaitForPlans)
        {
            await Task.Delay(LookEvery, attempt.Cancel);
        }

        if (!HasLease) await Task.Delay(WaitForHandIn, attempt.Cancel);
        return attempt.Shared.BestFor(job, own, rank);
    }

    private Task ShareAsync(SolveAnswer answer, PlanRank rank)
    {
        var (schedule, request) = attempt.Request;
        var shared = new SolvePlanShared(
            schedule, request, job.BasedOn, helper, rank, SharedPlans.Compress(answer));
        attempt.Shared.Add(shared);
        return TrySendAsync(cancel => bus.Publish(shared, cancel));
    }

    private async Task TrySendAsync(Func<CancellationToken, Task> send)
    {
        try
        {
            await send(attempt.Cancel).WaitAsync(WaitForPlans, attempt.Cancel);
        }
        catch (Exception error) when (!attempt.Cancel.IsCancellationRequested)
        {
            log.LogWarning(error, "The other workers of {Path} were not reached", attempt.Path);
        }
    }
}
