using System.Collections.Concurrent;

namespace Replan.Rescheduling;

/// <summary>
/// Holds folded schedules up to a size, and drops the least recently used. It also lets the callers
/// of one schedule take turns, which spares them races; the stream's version is what makes an
/// append safe.
/// </summary>
internal sealed class ScheduleCache(long mostBytes, TimeProvider clock)
{
    /// <summary>
    /// Estimates. A problem and its plan take a few times the room of the problem's text.
    /// </summary>
    private const long BytesPerCharacter = 8;
    private const long BytesPerReport = 1500;
    private const long BytesPerSchedule = 50_000;

    private static readonly TimeSpan KeptFor = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<Guid, Entry> _entries = [];
    private long _uses;

    public IEnumerable<Guid> Held => _entries.Keys;

    public async Task<Turn> TakeTurnAsync(Guid id, CancellationToken cancel)
    {
        var entry = _entries.GetOrAdd(id, _ => new Entry());
        entry.UsedAt = clock.GetUtcNow();
        entry.LastUse = Interlocked.Increment(ref _uses);
        await entry.Gate.WaitAsync(cancel);
        return new Turn(this, id, entry);
    }

    public void Drop(Guid id) => _entries.TryRemove(id, out _);

    /// <summary>
    /// Drops the idle schedules, and those beyond the size. The one used last always stays.
    /// </summary>
    public void Trim()
    {
        var idleSince = clock.GetUtcNow() - KeptFor;
        long bytes = 0;
        var newestFirst = _entries.ToArray().OrderByDescending(held => held.Value.LastUse);
        foreach (var (id, entry) in newestFirst)
        {
            var isFirst = bytes == 0;
            bytes += SizeOf(entry.Schedule);
            var isSurplus = entry.UsedAt < idleSince || (bytes > mostBytes && !isFirst);
            if (isSurplus && entry.Gate.CurrentCount > 0)
            {
                _entries.TryRemove(KeyValuePair.Create(id, entry));
            }
        }
    }

    private static long SizeOf(Schedule? schedule) => schedule is null
        ? 0
        : BytesPerSchedule + (BytesPerCharacter * schedule.TextLength)
            + (BytesPerReport * schedule.Scenario.Reports.Count);

    /// <summary>One caller's hold on a schedule.</summary>
    public sealed class Turn(ScheduleCache cache, Guid id, Entry entry) : IDisposable
    {
        private readonly bool _wasCold = entry.Schedule is null;

        /// <summary>Null while it is not loaded.</summary>
        public Schedule? Schedule
        {
            get => entry.Schedule;
            set => entry.Schedule = value;
        }

        public void Dispose()
        {
            if (entry.Schedule is null) cache._entries.TryRemove(KeyValuePair.Create(id, entry));
            entry.Gate.Release();
            if (_wasCold && entry.Schedule is not null) cache.Trim();
        }
    }

    public sealed class Entry
    {
        public SemaphoreSlim Gate { get; } = new(1);

        public Schedule? Schedule { get; set; }

        public DateTimeOffset UsedAt { get; set; }

        public long LastUse { get; set; }
    }
}
