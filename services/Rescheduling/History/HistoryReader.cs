using System.Text.Json;
using Marten;

namespace Replan.Rescheduling;

/// <summary>
/// Folds schedules from their checkpoints and events. History is replayed, never solved again.
/// </summary>
internal sealed class HistoryReader(IDocumentStore store, EventReader reader)
{
    /// <summary>Folds a stored event, which must follow on from the state.</summary>
    /// <exception cref="RefusedException">The stream is damaged.</exception>
    public static Schedule Replay(Guid id, Schedule? before, StoredEvent stored)
    {
        try
        {
            if (stored.Version != (before?.Version ?? 0) + 1)
            {
                throw new JsonException("the event before it is missing");
            }

            return ScheduleFold.Fold(id, before, stored, stored.Decode());
        }
        catch (Exception error) when (error is BadInputException or JsonException
            or InvalidOperationException or InvalidCastException or KeyNotFoundException)
        {
            throw RefusedException.Damaged(
                $"event {stored.Version} cannot be replayed ({error.Message}); run the audit");
        }
    }

    /// <exception cref="RefusedException">There is no such schedule or version.</exception>
    public async Task<Schedule> AtAsync(Guid id, long version, CancellationToken cancel)
    {
        var found = await ReadAsync(id, new Limit(version), start: version, cancel);
        if (found?.Version == version) return found;

        var newest = await reader.VersionOfAsync(id, cancel);
        if (newest is null) throw RefusedException.NotFound($"schedule {id}");
        throw RefusedException.NotFound(
            $"version {version}; the schedule has 1 to {newest}", "version");
    }

    /// <exception cref="RefusedException">No such schedule was open at that time.</exception>
    public async Task<Schedule> AsOfAsync(Guid id, DateTimeOffset time, CancellationToken cancel)
    {
        var limit = new Limit(long.MaxValue, time.UtcTicks);
        if (await ReadAsync(id, limit, start: long.MaxValue, cancel) is { } found) return found;

        var newest = await reader.VersionOfAsync(id, cancel);
        if (newest is null) throw RefusedException.NotFound($"schedule {id}");
        throw RefusedException.NotFound("version so early: the schedule was opened later", "asOf");
    }

    /// <summary>
    /// The same version of a schedule, read from far enough back that these reports can be
    /// retracted.
    /// </summary>
    public async Task<Schedule> ReachAsync(
        Schedule schedule, IEnumerable<string> reports, CancellationToken cancel)
    {
        var id = schedule.State.Id;
        var wanted = reports.Distinct().ToList();
        if (wanted.TrueForAll(schedule.Scenario.Reaches)) return schedule;
        var versions = await ReportPlace.FindAsync(store, id, wanted, cancel);
        if (versions.Keys.All(schedule.Scenario.Reaches)) return schedule;
        var beforeOldest = versions.Values.Min() - 1;
        var deeper = await ReadAsync(id, new Limit(schedule.Version), beforeOldest, cancel);
        return deeper is null ? schedule : deeper with { LastCheckpoint = schedule.LastCheckpoint };
    }

    /// <summary>The newest trusted checkpoint; null when there is none.</summary>
    public Task<Schedule?> ResumeAsync(Guid id, CancellationToken cancel) =>
        ResumeAsync(id, new Limit(long.MaxValue), cancel);

    /// <summary>
    /// Folds the next event, reading further back if it retracts a report that is no longer held.
    /// </summary>
    public async ValueTask<Schedule> AdvanceAsync(
        Guid id, Schedule? before, StoredEvent stored, CancellationToken cancel)
    {
        if (before is not null && Unreached(before, stored) is { } mistake)
        {
            before = await ReachAsync(before, [mistake], cancel);
        }

        return Replay(id, before, stored);
    }

    /// <summary>
    /// The report that an event retracts, if the schedule does not hold enough to take it back.
    /// </summary>
    private static string? Unreached(Schedule schedule, StoredEvent stored)
    {
        if (stored.Type != EventTypes.ReportReceived) return null;
        var mistake = ReportIds.RetractedBy(stored.Data);
        return mistake is null || schedule.Scenario.Reaches(mistake) ? null : mistake;
    }

    /// <summary>
    /// Folds from a checkpoint, and starts again from an earlier one whenever it meets the
    /// retraction of a report that the checkpoint no longer holds.
    /// </summary>
    /// <param name="start">The latest version that the fold may start from.</param>
    private async Task<Schedule?> ReadAsync(
        Guid id, Limit limit, long start, CancellationToken cancel)
    {
        while (true)
        {
            var schedule = await ResumeAsync(id, limit with { Version = start }, cancel);
            var from = schedule?.Version ?? 0;
            var count = Math.Max(0, limit.Version) - from;
            string? mistake = null;
            await foreach (var stored in reader.ReadAsync(id, from, count, cancel: cancel))
            {
                if (stored.Time.UtcTicks > limit.Ticks) break;
                if (from > 0 && schedule is not null) mistake = Unreached(schedule, stored);
                if (mistake is not null) break;
                schedule = Replay(id, schedule, stored);
            }

            if (mistake is null) return schedule;
            var versions = await ReportPlace.FindAsync(store, id, [mistake], cancel);
            start = Math.Min(from, versions.GetValueOrDefault(mistake)) - 1;
        }
    }

    private async Task<Schedule?> ResumeAsync(Guid id, Limit limit, CancellationToken cancel)
    {
        var engine = Planner.EngineVersion;
        await using var session = store.QuerySession();
        var checkpoint = await session.Query<Checkpoint>()
            .Where(it => it.Schedule == id && it.Engine == engine)
            .Where(it => it.Version <= limit.Version && it.Ticks <= limit.Ticks)
            .OrderByDescending(it => it.Version)
            .FirstOrDefaultAsync(cancel);
        if (checkpoint?.TryResume() is not { } schedule) return null;
        return schedule.State.Id == id && limit.Allows(schedule) ? schedule : null;
    }

    /// <summary>How far to read: up to a version, and up to a time of recording.</summary>
    private sealed record Limit(long Version, long Ticks = long.MaxValue)
    {
        public bool Allows(Schedule schedule) =>
            schedule.Version <= Version && schedule.State.UpdatedAt.UtcTicks <= Ticks;
    }
}
