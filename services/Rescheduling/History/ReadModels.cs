using Marten;

namespace Replan.Rescheduling;

/// <summary>
/// Folds a stream to its end, and stores what is derived from it on the way: checkpoints and the
/// places of reports. A first load, an upgrade and a rebuild all use it. It is safe while the
/// service runs.
/// </summary>
internal sealed class ReadModels(IDocumentStore store, EventReader reader, HistoryReader history)
{
    private const int MostPlacesAtOnce = 2000;

    /// <summary>
    /// Reads the present from the last checkpoint. Null when there is no such schedule.
    /// </summary>
    public async Task<Schedule?> LoadAsync(Guid id, CancellationToken cancel) =>
        await FoldAsync(id, await history.ResumeAsync(id, cancel), isRebuild: false, cancel);

    /// <summary>
    /// Trusts nothing but the events. The schedule that it gives holds every report.
    /// </summary>
    /// <exception cref="RefusedException">The stream is damaged.</exception>
    public async Task<Schedule?> RebuildAsync(Guid id, CancellationToken cancel)
    {
        await using var session = store.LightweightSession();
        session.DeleteWhere<Checkpoint>(checkpoint => checkpoint.Schedule == id);
        await session.SaveChangesAsync(cancel);
        return await FoldAsync(id, null, isRebuild: true, cancel);
    }

    /// <summary>
    /// Stores a schedule's entry in the list, and again for as long as an append may have stored a
    /// newer one.
    /// </summary>
    public async Task ListAsync(Schedule schedule, CancellationToken cancel)
    {
        await using var session = store.LightweightSession();
        for (long stored = 0; stored < schedule.Version;)
        {
            session.Store(schedule.State);
            await session.SaveChangesAsync(cancel);
            stored = schedule.Version;
            var newest = await FoldAsync(schedule.State.Id, schedule, isRebuild: false, cancel);
            schedule = newest ?? schedule;
        }
    }

    private async Task<Schedule?> FoldAsync(
        Guid id, Schedule? schedule, bool isRebuild, CancellationToken cancel)
    {
        await using var session = store.LightweightSession();
        var places = 0;
        await foreach (var stored in reader.ReadAsync(id, schedule?.Version ?? 0, cancel: cancel))
        {
            schedule = await history.AdvanceAsync(id, schedule, stored, cancel);

            // Release 0.1.0 stored neither meanings nor places. A checkpoint vouches for the places
            // before it.
            if (stored.Type == EventTypes.ReportReceived && (isRebuild || stored.Meaning is null))
            {
                session.Store(ReportPlace.Of(id, stored.Data, stored.Version));
                places++;
            }

            var isDue = Checkpoint.IsDue(schedule);
            if (isDue) schedule = Checkpoint.Store(session, schedule);
            if (!isDue && places < MostPlacesAtOnce) continue;
            await session.SaveChangesAsync(cancel);
            places = 0;
        }

        await session.SaveChangesAsync(cancel);
        return schedule;
    }
}
