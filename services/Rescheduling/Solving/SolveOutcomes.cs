using System.Text.Json;
using MassTransit;

namespace Replan.Rescheduling;

/// <summary>Brings the end of a solve into its schedule's stream.</summary>
internal sealed class SolveOutcomes(
    Schedules schedules, Claims claims, IBus bus, ILogger<SolveOutcomes> log)
    : IConsumer<Contracts.SolveFailed>
{
    /// <summary>For a solve that throws, as opposed to one whose worker is lost.</summary>
    private const int MostFailures = 3;

    /// <summary>
    /// Records a worker's answer and what follows from it. The first answer counts, even from a
    /// worker whose lease has run out. One that cannot be read, folded or stored would fail each
    /// time, so it ends the solve as a failure.
    /// </summary>
    public async Task CompleteAsync(Guid id, long request, byte[] json, CancellationToken cancel)
    {
        try
        {
            var answer = JsonSerializer.Deserialize<SolveAnswer>(json, Json.Options)
                ?? throw new JsonException("It is empty.");
            await EndAsync(id, request, it => SolveDecisions.Conclude(it, request, answer), cancel);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested && !Failures.IsPassing(error))
        {
            log.LogError(error, "The answer to solve {Request} of {Id} is unusable", request, id);
            var cause = error.GetBaseException().Message.Split('\n')[0];
            await FailAsync(id, request, $"the solver's answer could not be used: {cause}", cancel);
        }
    }

    public Task FailAsync(Guid id, long request, string reason, CancellationToken cancel) =>
        EndAsync(id, request, schedule => SolveDecisions.Fail(schedule, request, reason), cancel);

    public async Task Consume(ConsumeContext<Contracts.SolveFailed> context)
    {
        var (id, request, worker, reason, isFinal) = context.Message;
        var cancel = context.CancellationToken;
        var claim = await claims.FindAsync(id, request, cancel);
        if (claim is null || claim.Worker != worker) return;

        if (isFinal)
        {
            await FailAsync(id, request, reason, cancel);
        }
        else if (claim.Attempts >= MostFailures)
        {
            var repeated = $"the solver failed {claim.Attempts} times: {reason}";
            await FailAsync(id, request, repeated, cancel);
        }
        else
        {
            await RetryAsync(claim, cancel);
        }
    }

    private async Task RetryAsync(Claim claim, CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(claim.Schedule, cancel);
        if (schedule.State.FindSolve(claim.Request) is not { } solve) return;
        await claims.ReleaseAsync(claim, cancel);
        var message = new Contracts.SolveRequested(claim.Schedule, claim.Request);
        await ScheduleOutbox.RequestAsync(bus, message, solve.Requested, cancel);
    }

    /// <summary>Appends the events that end a solve, and deletes its claim with them.</summary>
    private async Task EndAsync(
        Guid id,
        long request,
        Func<Schedule, IReadOnlyList<object>> decide,
        CancellationToken cancel) =>
        await schedules.ChangeAsync(
            id,
            Actor.Replan,
            pending => pending.RecordAll(decide(pending.Schedule)),
            cancel,
            alsoStore: session => Claims.Delete(session, id, request));
}
