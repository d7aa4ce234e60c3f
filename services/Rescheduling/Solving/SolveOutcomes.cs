using MassTransit;

namespace Replan.Rescheduling;

/// <summary>Brings the end of a solve into its schedule's stream.</summary>
internal sealed class SolveOutcomes(
    Schedules schedules, Claims claims, IBus bus, ILogger<SolveOutcomes> log)
    : IConsumer<Contracts.SolveCompleted>, IConsumer<Contracts.SolveFailed>
{
    /// <summary>For a solve that throws, as opposed to one whose worker is lost.</summary>
    private const int MostFailures = 3;

    public Task Consume(ConsumeContext<Contracts.SolveCompleted> context) =>
        ConcludeAsync(context.Message.Schedule, context.Message.Request, context.CancellationToken);

    public async Task Consume(ConsumeContext<Contracts.SolveFailed> context)
    {
        var (schedule, request, worker, reason, isFinal) = context.Message;
        var cancel = context.CancellationToken;
        if (await claims.FindAsync(schedule, request, cancel) is not { HasAnswer: false } claim
            || claim.Worker != worker)
        {
            return;
        }

        if (isFinal || claim.Attempts >= MostFailures)
        {
            await FailAsync(
                schedule, request,
                isFinal ? reason : $"the solver failed {claim.Attempts} times: {reason}", cancel);
        }
        else if ((await schedules.LoadAsync(schedule, cancel)).State.FindSolve(request) is { } solve)
        {
            await claims.ReleaseAsync(schedule, request, worker, cancel);
            await ScheduleOutbox.RequestAsync(
                bus, new Contracts.SolveRequested(schedule, request), solve.Requested, cancel);
        }
    }

    /// <summary>
    /// An answer that cannot be read, folded or stored would fail each time, so it ends the solve as
    /// a failure.
    /// </summary>
    public async Task ConcludeAsync(Guid schedule, long request, CancellationToken cancel)
    {
        try
        {
            if (await claims.ReadAnswerAsync(schedule, request, cancel) is not { } answer) return;
            await schedules.ChangeAsync(
                schedule,
                Actor.Replan,
                pending => pending.RecordAll(SolveDecisions.Conclude(pending.Schedule, request, answer)),
                cancel,
                session => Claims.Delete(session, schedule, request));
        }
        catch (Exception error) when (!cancel.IsCancellationRequested && !Failures.IsPassing(error))
        {
            log.LogError(
                error, "The answer to solve {Request} of {Schedule} could not be used", request,
                schedule);
            var cause = error.GetBaseException().Message.Split('\n')[0];
            await FailAsync(
                schedule, request, $"the solver's answer could not be used: {cause}", cancel);
        }
    }

    public Task FailAsync(Guid schedule, long request, string reason, CancellationToken cancel)
    {
        return schedules.ChangeAsync(
            schedule, Actor.Replan, GiveUp, cancel,
            session => Claims.Delete(session, schedule, request));

        void GiveUp(PendingEvents pending)
        {
            if (pending.Schedule.State.FindSolve(request) is null) return;
            pending.Record(new SolveFailed(request, reason.Replace('\0', ' ')));
        }
    }
}
