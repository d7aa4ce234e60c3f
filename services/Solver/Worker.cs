using MassTransit;

namespace Replan.Solver;

/// <summary>Takes a request from a queue, claims its job, solves it and hands in the answer.</summary>
internal sealed class Worker(
    Inputs inputs, Engine engine, Interruptions interruptions, Peers peers, IBus bus,
    IHostApplicationLifetime lifetime, ILogger<Worker> log)
    : IConsumer<SolveRequested>
{
    private static readonly TimeSpan ProgressEvery = TimeSpan.FromMilliseconds(300);

    public async Task Consume(ConsumeContext<SolveRequested> context)
    {
        // A solve outlives its connection to the broker: the lease, not the message, says who has it.
        using var attempt = new Attempt(context.Message, lifetime.ApplicationStopping);
        interruptions.Enrol(attempt);
        try
        {
            var claim = new SolveClaim(attempt.Id, null);
            var claimed = await inputs.FetchAsync(
                attempt.Request.Schedule, $"{attempt.Path}/claim", claim, attempt.Cancel);
            if (claimed is not var (job, scenario)) return;

            attempt.Begin(job);
            using var working = CancellationTokenSource.CreateLinkedTokenSource(attempt.Cancel);
            var renewing = RenewAsync(attempt, job, working.Token);
            try
            {
                await SolveAsync(attempt, job, scenario, working.Token);
            }
            finally
            {
                await working.CancelAsync();
                await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        catch (OperationCanceledException) when (attempt.Cancel.IsCancellationRequested)
        {
            // Withdrawn, or this worker is stopping and the lease will run out.
        }
        catch (HttpRequestException unreachable)
        {
            log.LogWarning(
                "Solve {Path} is left to be requested again: {Error}", attempt.Path,
                unreachable.Message);
        }
        finally
        {
            interruptions.Release(attempt);
        }
    }

    public static SolveAnswer Pack(SolveJob job, Scenario scenario, Result result)
    {
        var plans = result.Plans.Count > 0
            ? result.Plans : result.LeastHarmful is { } offer ? [offer]
            : [];
        var brief = scenario.Kind.Prepare(scenario, job.Baseline);
        var begun = plans.SelectMany(plan => plan.Changes)
            .Where(change => change.Before is { } before && scenario.Kind.HasBegun(brief, before));
        return new SolveAnswer(
            job.BasedOn, job.Input, result.Status, result.Chosen, result.Bounds,
            [.. plans.Select(plan => PackedPlan.Of(plan, job.Baseline?.Plan))],
            result.Reasons, [.. begun.Select(change => change.Task).Distinct()], result.Run)
        {
            Alerts = result.Alerts,
            Baseline = job is { Improves: { } revision, Baseline.Plan: var published }
                ? new EarlierRevision(revision, PackedPlan.Of(published, null))
                : null,
        };
    }

    private async Task SolveAsync(
        Attempt attempt, SolveJob job, Lazy<Scenario> scenario, CancellationToken working)
    {
        var (schedule, request) = attempt.Request;
        SolveAnswer answer;
        try
        {
            SolveProgress? progress = null;
            _ = TellProgressAsync(attempt.Request, () => progress, working);
            var control = new SolveControl
            {
                Cancel = attempt.Cancel,
                CutShort = attempt.CutShort,
                OnProgress = now => progress = now,
            };
            var result = await engine.SolveAsync(scenario.Value, job, control);
            answer = Pack(job, scenario.Value, result) with
            {
                WasCutShort = attempt.CutShort.IsCancellationRequested,
            };
        }
        catch (Exception error) when (!attempt.Cancel.IsCancellationRequested)
        {
            if (error is not BadInputException) log.LogError(error, "Solve {Path} failed", attempt.Path);
            await bus.Publish(
                new SolveFailed(
                    schedule, request, attempt.Id, error.Message, IsFinal: error is BadInputException),
                attempt.Cancel);
            return;
        }

        await peers.SendAsync<object>(
            Service.Rescheduling, HttpMethod.Put, $"{attempt.Path}/answer", answer, attempt.Cancel);
        await bus.Publish(new SolveCompleted(schedule, request), lifetime.ApplicationStopping);
    }

    private async Task RenewAsync(Attempt attempt, SolveJob job, CancellationToken working)
    {
        using var timer = new PeriodicTimer(SolveJob.Lease / 4);
        while (await timer.WaitForNextTickAsync(working))
        {
            try
            {
                var now = await peers.SendAsync<InputMark>(
                    Service.Rescheduling, HttpMethod.Post, $"{attempt.Path}/lease",
                    new SolveClaim(attempt.Id, null), working);
                if (now is null) attempt.Withdraw();
                else if (now.Reports > job.Input.Reports) attempt.Overtake(long.MaxValue);
            }
            catch (HttpRequestException unreachable)
            {
                log.LogWarning(
                    "The lease on {Path} could not be renewed: {Error}", attempt.Path,
                    unreachable.Message);
            }
        }
    }

    /// <summary>
    /// Progress is a courtesy: it ends with the solve, or at the first message that cannot be sent.
    /// </summary>
    private async Task TellProgressAsync(
        SolveRequested solve, Func<SolveProgress?> latest, CancellationToken working)
    {
        using var timer = new PeriodicTimer(ProgressEvery);
        for (SolveProgress? told = null; await timer.WaitForNextTickAsync(CancellationToken.None)
            && !working.IsCancellationRequested;)
        {
            if (latest() is not { } now || now == told) continue;
            told = now;
            await bus.Publish(
                new SolveProgressed(
                    solve.Schedule, solve.Request, now.Seconds, now.Objective, now.Best, now.Bound),
                CancellationToken.None);
        }
    }
}
