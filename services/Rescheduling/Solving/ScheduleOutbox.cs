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
        IncludeType<Recorded<SolveAsked>>();
        IncludeType<Recorded<SolveEnded>>();
        IncludeType<Recorded<SolveGivenUp>>();
        IncludeType<Recorded<SolveCancelled>>();
        IncludeType<Recorded<ScheduleChanged>>();
        IncludeType<Recorded<RevisionPublished>>();
    }

    public static async Task RequestAsync(
        IBus bus, SolveRequested request, SolveAsked asked, CancellationToken cancel)
    {
        var queue = asked.IsQuick || request.IsUrgent ? SolveQueues.Replans : SolveQueues.Long;
        var workers = await bus.GetSendEndpoint(new Uri($"exchange:{queue}"));
        await workers.Send(request, cancel);
    }

    protected override IEnumerable<Task> SendAsync(IReadOnlyList<IEvent> events, CancellationToken cancel)
    {
        // Of a schedule's reports only the last matters, and none when a request follows, since that
        // solve knows them.
        var last = events.Where(it => it.Data is Recorded<ReportReceived> or Recorded<SolveAsked>)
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
            Recorded<SolveAsked> when recorded.Data.Deserialize<SolveAsked>(Json.Options) is { } asked =>
                RequestAsync(_bus, new SolveRequested(id, stored.Version), asked, cancel),
            Recorded<ReportReceived> => PublishAsync(new SolveOvertaken(id, stored.Version)),
            Recorded<SolveCancelled> =>
                PublishAsync(new SolveWithdrawn(id, recorded.Data.GetProperty("request").GetInt64())),
            Recorded<RevisionPublished> =>
                PublishAsync(new PlanPublished(id, recorded.Data.GetProperty("revision").GetInt32())),
            Recorded<SolveGivenUp> or Recorded<ScheduleChanged> =>
                PublishAsync(new NoticeRecorded(id, stored.Version)),
            Recorded<SolveEnded> when recorded.Data.TryGetProperty("notices", out _) =>
                PublishAsync(new NoticeRecorded(id, stored.Version)),
            _ => Task.CompletedTask,
        });

        Task PublishAsync<T>(T message)
            where T : class => _bus.Publish(message, context => context.MessageId = stored.Id, cancel);
    }
}
