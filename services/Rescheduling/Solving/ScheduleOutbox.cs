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
        IBus bus, Contracts.SolveRequested request, SolveRequested requested,
        CancellationToken cancel)
    {
        var queue = requested.IsQuick || request.IsUrgent ? SolveQueues.Replans : SolveQueues.Long;
        var workers = await bus.GetSendEndpoint(new Uri($"exchange:{queue}"));
        await workers.Send(request, cancel);
    }

    protected override IEnumerable<Task> SendAsync(
        IReadOnlyList<IEvent> events, CancellationToken cancel)
    {
        // Of a schedule's reports only the last matters, and none when a request follows, since
        // that solve knows them.
        var lastOfEachStream = events
            .Where(it => it.Data is Recorded<ReportReceived> or Recorded<SolveRequested>)
            .GroupBy(it => it.StreamId)
            .Select(stream => stream.Last())
            .ToHashSet();
        return events
            .Where(it => it.Data is not Recorded<ReportReceived> || lastOfEachStream.Contains(it))
            .Select(it => SendAsync(it, cancel));
    }

    /// <summary>What the other services are told of an event; null for nothing.</summary>
    private static object? MessageOf(IRecorded recorded, Guid id, long version) => recorded switch
    {
        Recorded<ReportReceived> => new SolveOvertaken(id, version),
        Recorded<SolveCancelled> =>
            new SolveWithdrawn(id, recorded.Data.GetProperty("request").GetInt64()),
        Recorded<PlanPublished> =>
            new Contracts.PlanPublished(id, recorded.Data.GetProperty("revision").GetInt32()),
        Recorded<SolveFailed> or Recorded<ScheduleChanged> => new NoticeRecorded(id, version),
        Recorded<SolveCompleted> when recorded.Data.TryGetProperty("notices", out _) =>
            new NoticeRecorded(id, version),
        _ => null,
    };

    private async Task SendAsync(IEvent stored, CancellationToken cancel)
    {
        var recorded = (IRecorded)stored.Data;
        using var activity = recorded.Trace is null
            ? null
            : Telemetry.Activities.StartActivity(
                $"outbox {stored.EventTypeName}", ActivityKind.Internal, recorded.Trace);
        if (recorded is Recorded<SolveRequested>
            && recorded.Data.Deserialize<SolveRequested>(Json.Options) is { } requested)
        {
            var request = new Contracts.SolveRequested(stored.StreamId, stored.Version);
            await RequestAsync(_bus, request, requested, cancel);
        }
        else if (MessageOf(recorded, stored.StreamId, stored.Version) is { } message)
        {
            await _bus.Publish(message, context => context.MessageId = stored.Id, cancel);
        }
    }
}
