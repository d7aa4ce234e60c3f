using MassTransit;

namespace Replan.Solver;

/// <summary>
/// Takes a request from a queue, claims its job, solves it and hands in the answer.
/// </summary>
internal sealed class Worker(
    Inputs inputs, Engine engine, Interruptions interruptions, Peers peers, IBus bus,
    IHostApplicationLifetime lifetime, ILogger<Worker> log)
    : IConsumer<SolveRequested>
{
    private static readonly TimeSpan ProgressEvery = TimeSpan.FromMilliseconds(300);

    public async Task Consume(ConsumeContext<SolveRequested> context)
    {
        // A solve outlives its connection to the broker: the lease says who has it.
        using var attempt = new Attempt(context.Message, lifetime.ApplicationStopping);
        interruptions.Enrol(attempt);
        try
        {
            var claim = new SolveClaim(attempt.Id, Known: null);
            var claimed = await inputs.FetchAsync(
                attempt.Request.Schedule, $"{attempt.Path}/claim", claim, attempt.Cancel);
            if (claimed is var (job, scenario)) await WorkUnderLeaseAsync(attempt, job, scenario);
        }
        catch (OperationCanceledException) when (attempt.Cancel.IsCancellationRequested)
        {
            // Withdrawn, or this worker is stopping and the lease will run out.
        }
        catch (HttpRequestException unreachable)
        {
            log.LogWarning(unreachable, "Solve {Path} is left to be requested again", attempt.Path);
        }
        finally
        {
            interruptions.Release(attempt);
        }
    }

    public static SolveAnswer Pack(SolveJob job, Scenario scenario, Result result)
    {
        var plans = result.Plans;
        if (plans.Count == 0 && result.LeastHarmful is { } leastHarmful) plans = [leastHarmful];

        var kind = scenario.Kind;
        var brief = kind.Prepare(scenario, job.Baseline);
        var alreadyBegun = plans.SelectMany(plan => plan.Changes)
            .Where(change => change.Before is { } before && kind.HasBegun(brief, before))
            .Select(change => change.Task)
            .Distinct();
        var packed = plans.Select(plan => PackedPlan.Of(plan, job.Baseline?.Plan));
        return new SolveAnswer(
            job.BasedOn, job.Input, result.Status, result.Chosen, result.Bounds, [.. packed],
            result.Reasons, [.. alreadyBegun], result.Run)
        {
            Alerts = result.Alerts,
            Baseline = job is { Improves: { } revision, Baseline.Plan: var published }
                ? new EarlierRevision(revision, PackedPlan.Of(published, null))
                : null,
        };
    }

    private async Task WorkUnderLeaseAsync(Attempt attempt, SolveJob job, Lazy<Scenario> scenario)
    {
        attempt.Begin(job);
        using var working = CancellationTokenSource.CreateLinkedTokenSource(attempt.Cancel);
        var renewing = RenewLeaseAsync(attempt, job, working.Token);
        _ = PublishProgressAsync(attempt, working.Token);
        try
        {
            await SolveAndHandInAsync(attempt, job, scenario);
        }
        finally
        {
            await working.CancelAsync();
            await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task SolveAndHandInAsync(Attempt attempt, SolveJob job, Lazy<Scenario> scenario)
    {
        var (schedule, request) = attempt.Request;
        SolveAnswer answer;
        try
        {
            var result = await engine.SolveAsync(scenario.Value, job, attempt.Control);
            var wasCutShort = attempt.Control.CutShort.IsCancellationRequested;
            answer = Pack(job, scenario.Value, result) with { WasCutShort = wasCutShort };
        }
        catch (Exception error) when (!attempt.Cancel.IsCancellationRequested)
        {
            var isFinal = error is BadInputException;
            if (!isFinal) log.LogError(error, "Solve {Path} failed", attempt.Path);
            var failed = new SolveFailed(schedule, request, attempt.Id, error.Message, isFinal);
            await bus.Publish(failed, attempt.Cancel);
            return;
        }

        // Recording the answer ends the lease, which must not cancel the call that brought it.
        var stopping = lifetime.ApplicationStopping;
        await peers.SendAsync<object>(
            Service.Rescheduling, HttpMethod.Put, $"{attempt.Path}/answer", answer, stopping);
        await bus.Publish(new SolveCompleted(schedule, request), stopping);
    }

    private async Task RenewLeaseAsync(Attempt attempt, SolveJob job, CancellationToken working)
    {
        var claim = new SolveClaim(attempt.Id, Known: null);
        using var timer = new PeriodicTimer(SolveJob.Lease / 4);
        while (await timer.WaitForNextTickAsync(working))
        {
            try
            {
                var input = await peers.SendAsync<InputMark>(
                    Service.Rescheduling, HttpMethod.Post, $"{attempt.Path}/lease", claim, working);
                if (input is null) attempt.Withdraw();
                else if (input.Reports > job.Input.Reports) attempt.Overtake(long.MaxValue);
            }
            catch (HttpRequestException unreachable)
            {
                log.LogWarning(unreachable, "The lease on {Path} was not renewed", attempt.Path);
            }
        }
    }

    /// <summary>It ends with the solve, or at the first message that cannot be sent.</summary>
    private async Task PublishProgressAsync(Attempt attempt, CancellationToken working)
    {
        var (schedule, request) = attempt.Request;
        SolveProgress? published = null;
        using var timer = new PeriodicTimer(ProgressEvery);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            if (working.IsCancellationRequested) return;
            if (attempt.Progress is not { } now || now == published) continue;
            published = now;
            var message = new SolveProgressed(
                schedule, request, now.Seconds, now.Objective, now.Best, now.Bound);
            await bus.Publish(message, CancellationToken.None);
        }
    }
}
