using Microsoft.Extensions.Caching.Memory;

namespace Replan.Rescheduling;

/// <summary>
/// Keeps the work logs that were read lately. The first reading folds the whole stream, and later
/// ones only what is new.
/// </summary>
internal sealed class WorkLogs(EventReader reader, HistoryReader history) : IDisposable
{
    private const int MostKept = 16;
    private static readonly TimeSpan KeptFor = TimeSpan.FromHours(12);

    private readonly MemoryCache _folds =
        new(new MemoryCacheOptions { SizeLimit = MostKept, CompactionPercentage = 0.25 });

    /// <summary>Oldest first.</summary>
    public Task<IReadOnlyList<LogEntry>> ReadAsync(Guid id, CancellationToken cancel) =>
        ReadAsync<IReadOnlyList<LogEntry>>(id, fold => [.. fold.Log.Entries], cancel);

    public Task<MaintenanceHistory> ReadHistoryAsync(
        Guid id, FitOptions options, CancellationToken cancel)
    {
        return ReadAsync(id, HistoryOf, cancel);

        MaintenanceHistory HistoryOf(Fold fold) => fold.Schedule is { } schedule
            ? fold.Log.History(schedule.Scenario, options)
            : throw RefusedException.NotFound($"schedule {id}");
    }

    public void Dispose() => _folds.Dispose();

    private async Task<T> ReadAsync<T>(Guid id, Func<Fold, T> read, CancellationToken cancel)
    {
        var fold = FoldOf(id);
        await fold.Gate.WaitAsync(cancel);
        try
        {
            var folded = fold.Schedule?.Version ?? 0;
            await foreach (var stored in reader.ReadAsync(id, after: folded, cancel: cancel))
            {
                var after = await history.AdvanceAsync(id, fold.Schedule, stored, cancel);
                if (fold.Schedule is { } before) fold.Log.Add(before, stored, after);
                fold.Schedule = after.WithoutOldReports();
            }

            return read(fold);
        }
        finally
        {
            fold.Gate.Release();
        }
    }

    private Fold FoldOf(Guid id)
    {
        lock (_folds)
        {
            var lifetime = new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = KeptFor };
            return _folds.Get<Fold>(id) ?? _folds.Set(id, new Fold(), lifetime);
        }
    }

    private sealed class Fold
    {
        public SemaphoreSlim Gate { get; } = new(1);

        public WorkLog Log { get; } = new();

        public Schedule? Schedule { get; set; }
    }
}
