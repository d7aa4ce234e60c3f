using Marten;

namespace Replan.Rescheduling;

/// <summary>
/// Loads and changes schedules. Each is kept folded, and caught up from its stream before every
/// use.
/// </summary>
internal sealed class Schedules(
    IDocumentStore store, EventReader reader, HistoryReader history, ReadModels models,
    ScheduleCache cache, LiveUpdates updates, Signing signing, TimeProvider clock)
{
    private const int MostAttempts = 50;

    /// <summary>
    /// After so many conflicts that no event explains, the stream has lost its end.
    /// </summary>
    private const int MostStalls = 3;

    /// <exception cref="RefusedException">There is no such schedule.</exception>
    public async Task<Schedule> LoadAsync(Guid id, CancellationToken cancel) =>
        (await ChangeAsync(id, Actor.Replan, _ => { }, cancel)).Schedule;

    public Task<PendingEvents> ChangeAsync(
        Guid id, Actor actor, Action<PendingEvents> decide, CancellationToken cancel,
        Action<IDocumentSession>? alsoStore = null)
    {
        return ChangeAsync(id, actor, DecideAsync, cancel, alsoStore);

        Task DecideAsync(PendingEvents pending)
        {
            decide(pending);
            return Task.CompletedTask;
        }
    }

    /// <summary>
    /// Decides on the newest state and appends the events, deciding again if another copy got there
    /// first.
    /// </summary>
    /// <param name="decide">
    /// It has the schedule's turn, so it must not load that schedule from here.
    /// </param>
    /// <param name="alsoStore">
    /// What else belongs in the same transaction, if there are events.
    /// </param>
    public async Task<PendingEvents> ChangeAsync(
        Guid id, Actor actor, Func<PendingEvents, Task> decide, CancellationToken cancel,
        Action<IDocumentSession>? alsoStore = null)
    {
        using var turn = await cache.TakeTurnAsync(id, cancel);
        var stalls = 0;
        for (var attempt = 1; ; attempt++)
        {
            var known = turn.Schedule;
            turn.Schedule = await CatchUpAsync(id, known, cancel);

            // A conflict with nothing to catch up on means that the store was restored to an
            // earlier state.
            if (attempt > 1 && known?.Version == turn.Schedule?.Version)
            {
                turn.Schedule = await CatchUpAsync(id, null, cancel);
                stalls++;
                if (stalls == MostStalls) throw Damaged(turn.Schedule);
            }

            var now = clock.GetUtcNow();
            var pending = new PendingEvents(id, turn.Schedule, actor, now, signing.Signer);
            await decide(pending);
            pending.Close();
            if (pending.Events.Count == 0) return pending;
            try
            {
                turn.Schedule = (await AppendAsync(id, pending, alsoStore)).WithoutOldReports();
                updates.Changed(id);
                return pending;
            }
            catch (Exception error) when (WriteRace.WasLost(error))
            {
                if (attempt == MostAttempts)
                {
                    throw new TimeoutException(
                        $"Schedule {id} keeps changing under this request.", error);
                }
            }
        }
    }

    private static RefusedException Damaged(Schedule? schedule) => RefusedException.Damaged(
        $"the events after {schedule?.Version ?? 0} are missing from the stream; run the audit");

    private async Task<Schedule?> CatchUpAsync(Guid id, Schedule? known, CancellationToken cancel)
    {
        if (known is null) return (await models.LoadAsync(id, cancel))?.WithoutOldReports();
        var schedule = known;
        await foreach (var stored in reader.ReadAsync(id, known.Version, cancel: cancel))
        {
            schedule = await history.AdvanceAsync(id, schedule, stored, cancel);
        }

        if (schedule.Version == known.Version) return known;

        // The copy that appended these events has stored the checkpoint that they call for.
        if (Checkpoint.IsDue(schedule)) schedule = Checkpoint.Note(schedule);
        return schedule.WithoutOldReports();
    }

    /// <summary>
    /// Takes no token: once begun, an append runs to its end, so that what is kept here matches
    /// what is stored.
    /// </summary>
    private async Task<Schedule> AppendAsync(
        Guid id, PendingEvents pending, Action<IDocumentSession>? alsoStore)
    {
        await using var session = store.LightweightSession();
        var schedule = pending.Schedule;
        var events = pending.Events.Select(stored => stored.ToRecorded()).ToArray();
        if (pending.Events[0].Version == 1) session.Events.StartStream(id, events);
        else session.Events.Append(id, schedule.Version, events);
        session.Store(schedule.State);
        if (Checkpoint.IsDue(schedule)) schedule = Checkpoint.Store(session, schedule);
        alsoStore?.Invoke(session);
        await session.SaveChangesAsync();
        return schedule;
    }
}
