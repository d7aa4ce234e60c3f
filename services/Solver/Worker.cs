using MassTransit;

namespace Replan.Solver;

/// <summary>
/// Takes a request from a queue, claims its job, solves it and hands in the answer.
/// </summary>
internal sealed class Worker(
    Inputs inputs, Engine engine, Interruptions interruptions, Peers peers, IBus bus,
    IHostApplicationLifetime lifetime, ILogger<Worker> log)
    : IConsumer<SolveRequested>, IConsumer<SolveHelpRequested>
{
    private static readonly TimeSpan ProgressEvery = TimeSpan.FromMilliseconds(300);

    public Task Consume(ConsumeContext<SolveRequested> context) =>
        AttemptAsync(context.Message, "claim", WorkUnderLeaseAsync);

    public Task Consume(ConsumeContext<SolveHelpRequested> context)
    {
        var asked = context.Message;
        if (SharedSolve.IsTooLate(asked)) return Task.CompletedTask;
        return AttemptAsync(
            new SolveRequested(asked.Schedule, asked.Request),
            $"help?basedOn={asked.BasedOn}",
            (attempt, job, scenario) => HelpAsync(asked, attempt, job, scenario));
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

    /// <param name="jobPath">Where to fetch the job, below the path of the solve.</param>
    private async Task AttemptAsync(
        SolveRequested request, string jobPath, Func<Attempt, SolveJob, Lazy<Scenario>, Task> work)
    {
        // A solve outlives its connection to the broker: the lease says who has it.
        using var attempt = new Attempt(request, lifetime.ApplicationStopping);
        interruptions.Enrol(attempt);
        try
        {
            var claim = new SolveClaim(attempt.Id, Known: null);
            var claimed = await inputs.FetchAsync(
                request.Schedule, $"{attempt.Path}/{jobPath}", claim, attempt.Cancel);
            if (claimed is var (job, scenario)) await work(attempt, job, scenario);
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
        SharedSolve? shared = null;
        var asking = Task.CompletedTask;
        if (job is { Workers: > 1, Options.Seconds: { } seconds })
        {
            var until = DateTimeOffset.UtcNow.AddSeconds(seconds);
            shared = new SharedSolve(attempt, job, helper: 0, until, bus, log);
            asking = shared.AskForHelpAsync();
        }

        SolveAnswer answer;
        try
        {
            answer = await SolveAsync(attempt, job, scenario.Value, shared);
            await asking;
        }
        catch (Exception error) when (!attempt.Cancel.IsCancellationRequested)
        {
            var isFinal = error is BadInputException;
            if (!isFinal) log.LogError(error, "Solve {Path} failed", attempt.Path);
            var (schedule, request) = attempt.Request;
            var failed = new SolveFailed(schedule, request, attempt.Id, error.Message, isFinal);
            await bus.Publish(failed, attempt.Cancel);
            return;
        }

        await HandInAsync(attempt, job, answer);
    }

    /// <summary>A helper has no lease, and its failure is not that of the solve.</summary>
    private async Task HelpAsync(
        SolveHelpRequested asked, Attempt attempt, SolveJob job, Lazy<Scenario> scenario)
    {
        var shared = new SharedSolve(attempt, job, asked.Helper, asked.Until, bus, log);
        SolveAnswer answer;
        try
        {
            var read = scenario.Value;
            answer = await SolveAsync(attempt, SharedSolve.JobOfHelper(job, asked), read, shared);
        }
        catch (Exception error) when (!attempt.Cancel.IsCancellationRequested)
        {
            log.LogError(error, "The help with solve {Path} failed", attempt.Path);
            return;
        }

        if (answer.Plans.Count > 0) await HandInAsync(attempt, job, answer);
    }

    private async Task<SolveAnswer> SolveAsync(
        Attempt attempt, SolveJob job, Scenario scenario, SharedSolve? shared)
    {
        var result = await engine.SolveAsync(scenario, job, attempt.Control);
        var wasCutShort = attempt.Control.CutShort.IsCancellationRequested;
        var answer = Pack(job, scenario, result) with { WasCutShort = wasCutShort };
        if (shared is null) return answer;

        var rank = result.Recommended is { } plan
            ? PlanRank.Of(scenario, job.Baseline, job.Options, plan)
            : null;
        return await shared.ChooseAnswerAsync(answer, rank);
    }

    private async Task HandInAsync(Attempt attempt, SolveJob job, SolveAnswer answer)
    {
        // Recording the answer ends the lease, which must not cancel the call that brought it.
        var stopping = lifetime.ApplicationStopping;
        var (schedule, request) = attempt.Request;
        await peers.SendAsync<object>(
            Service.Rescheduling, HttpMethod.Put, $"{attempt.Path}/answer", answer, stopping);
        await bus.Publish(new SolveCompleted(schedule, request), stopping);
        if (job.Workers > 1) await bus.Publish(new SolveWithdrawn(schedule, request), stopping);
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
