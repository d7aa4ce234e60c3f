using System.Diagnostics;
using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>
/// Events about to be appended, each hashed into the chain and folded, so that one that cannot
/// apply is never stored.
/// </summary>
/// <param name="signer">Null where no signing secret is set.</param>
internal sealed class PendingEvents(
    Guid id, Schedule? before, Actor actor, DateTimeOffset clock, HeadSigner? signer = null)
{
    private readonly List<StoredEvent> _events = [];
    private Schedule? _schedule = before;

    private readonly DateTimeOffset _time = TimeAfter(before, clock);

    public Schedule Schedule => _schedule ?? throw RefusedException.NotFound($"schedule {id}");

    public IReadOnlyList<StoredEvent> Events => _events;

    /// <summary>
    /// Goes on from the same version of the schedule, read so that it holds more of its reports.
    /// </summary>
    public void Replace(Schedule deeper)
    {
        if (_events.Count > 0 || deeper.State.Head != Schedule.State.Head)
        {
            throw new InvalidOperationException($"Schedule {id} was read at another version.");
        }

        _schedule = deeper;
    }

    public void Record(object happened, Actor? by = null)
    {
        var stored = ChainOn(happened, by ?? actor);
        _schedule = ScheduleFold.Fold(id, _schedule, stored, happened);
        _events.Add(stored);
    }

    public void RecordAll(IEnumerable<object> events)
    {
        foreach (var happened in events) Record(happened);
    }

    /// <summary>
    /// Judges a new report, once and for all, and records it with what it was taken to mean.
    /// </summary>
    /// <exception cref="BadInputException">It cannot apply.</exception>
    public Report RecordReport(JsonElement document, Actor? by = null)
    {
        Schedule.State.MustBeOpen();
        var scenario = Schedule.Scenario.Apply(document);
        var report = scenario.Reports[^1];
        WallTime.MustHaveHappened(Schedule, report, clock);
        var stored = ChainOn(new ReportReceived(document, report.Meaning), by ?? actor);
        _schedule = ScheduleFold.FoldReport(Schedule, stored, scenario);
        _events.Add(stored);
        return report;
    }

    /// <summary>Brings a schedule on the wall clock up to it.</summary>
    public void FollowWallClock()
    {
        if (WallTime.Tick(Schedule, clock) is { } tick) RecordReport(tick, Actor.Replan);
    }

    /// <summary>Asks for the solve that the new events call for.</summary>
    public void Close()
    {
        if (_events.Count > 0 && SolveDecisions.Next(Schedule) is { } next)
        {
            Record(next, Actor.Replan);
        }
    }

    /// <summary>
    /// To the microsecond, which every reader of dates keeps, and never backwards, whichever copy's
    /// clock it comes from.
    /// </summary>
    private static DateTimeOffset TimeAfter(Schedule? before, DateTimeOffset clock)
    {
        const long microsecond = TimeSpan.TicksPerMicrosecond;
        var now = clock.UtcTicks / microsecond * microsecond;
        var earliest = before is null ? 0 : before.State.UpdatedAt.UtcTicks + microsecond;
        return new DateTimeOffset(Math.Max(now, earliest), TimeSpan.Zero);
    }

    private StoredEvent ChainOn(object happened, Actor by)
    {
        var (type, data) = EventTypes.Encode(happened);
        var head = _schedule?.State.Head ?? new Anchor(0, id.ToString());
        var trace = Activity.Current is { Recorded: true } activity ? activity.Id : null;
        var stored = new StoredEvent(
            head.Version + 1, type, _time, by.Name, CauseOf(happened), trace, head.Hash, data, "")
        {
            ActorId = by.Id,
            Meaning = happened is ReportReceived { Meaning: { } meaning }
                ? Json.ToElement(meaning)
                : null,
        };
        if (happened is PlanPublished && signer is not null)
        {
            stored = stored with { Signature = signer.Sign(id, stored.UnsignedHead()) };
        }

        return stored with { Hash = stored.ComputeHash() };
    }

    private long? CauseOf(object happened) => happened switch
    {
        SolveCompleted completed => completed.Request,
        SolveFailed failed => failed.Request,
        SolveCancelled cancelled => cancelled.Request,
        PlanApproved approved => approved.Request,
        PlanRejected rejected => rejected.Request,
        PlanPublished => Schedule.Version,
        SolveRequested { Options: null } requested =>
            requested.TakesUp ?? Schedule.State.LastInput.Version,
        _ => null,
    };
}
