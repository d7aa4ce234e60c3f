using System.Diagnostics;
using System.Text.Json;
using JasperFx.Events;
using MassTransit;

namespace Replan.Rescheduling;

internal sealed class ScheduleOutbox : Outbox
{
    private readonly IBus _bus;

    public ScheduleOutbox(IBus bus)
    {
        _bus = bus;
        IncludeType<Recorded<ReportReceived>>();
        IncludeType<Recorded<SolveRequested>>();
        IncludeType<Recorded<SolveCompleted>>();
        IncludeType<Recorded<SolveFailed>>();
        IncludeType<Recorded<SolveCancelled>>();
        IncludeType<Recorded<ScheduleChanged>>();
        IncludeType<Recorded<PlanPublished>>();
    }

    public static async Task RequestAsync(
        IBus bus, Contracts.SolveRequested request, SolveRequested requested, CancellationToken cancel)
    {
        var queue = requested.IsQuick || request.IsUrgent ? SolveQueues.Replans : SolveQueues.Long;
        var workers = await bus.GetSendEndpoint(new Uri($"exchange:{queue}"));
        await workers.Send(request, cancel);
    }

    protected override IEnumerable<Task> SendAsync(IReadOnlyList<IEvent> events, CancellationToken cancel)
    {
        // Of a schedule's reports only the last matters, and none when a request follows, since that
        // solve knows them.
        var last = events.Where(it => it.Data is Recorded<ReportReceived> or Recorded<SolveRequested>)
            .GroupBy(it => it.StreamId)
            .Select(stream => stream.Last()).ToHashSet();
        return events.Where(it => it.Data is not Recorded<ReportReceived> || last.Contains(it))
            .Select(it => SendAsync(it, cancel));
    }

    private async Task SendAsync(IEvent stored, CancellationToken cancel)
    {
        var recorded = (IRecorded)stored.Data;
        var id = stored.StreamId;
        using var activity = recorded.Trace is null
            ? null
            : Telemetry.Activities.StartActivity(
                $"outbox {stored.EventTypeName}", ActivityKind.Internal, recorded.Trace);
        await (recorded switch
        {
            Recorded<SolveRequested> when recorded.Data.Deserialize<SolveRequested>(Json.Options) is { } requested =>
                RequestAsync(_bus, new Contracts.SolveRequested(id, stored.Version), requested, cancel),
            Recorded<ReportReceived> => PublishAsync(new SolveOvertaken(id, stored.Version)),
            Recorded<SolveCancelled> =>
                PublishAsync(new SolveWithdrawn(id, recorded.Data.GetProperty("request").GetInt64())),
            Recorded<PlanPublished> =>
                PublishAsync(new Contracts.PlanPublished(id, recorded.Data.GetProperty("revision").GetInt32())),
            Recorded<SolveFailed> or Recorded<ScheduleChanged> =>
                PublishAsync(new NoticeRecorded(id, stored.Version)),
            Recorded<SolveCompleted> when recorded.Data.TryGetProperty("notices", out _) =>
                PublishAsync(new NoticeRecorded(id, stored.Version)),
            _ => Task.CompletedTask,
        });

        Task PublishAsync<T>(T message)
            where T : class => _bus.Publish(message, context => context.MessageId = stored.Id, cancel);
    }
}
