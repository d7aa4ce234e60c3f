using Marten;

namespace Replan.Rescheduling;

/// <summary>
/// Moves each schedule on the wall clock on after its midnight, by storing a <c>clock</c> report.
/// </summary>
internal sealed class WallClock(
    IDocumentStore store, Schedules schedules, TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ILogger<WallClock> log)
    : PeriodicService(TimeSpan.FromSeconds(2), lifetime, log)
{
    private Dictionary<Guid, DateTimeOffset> _due = [];

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        await using var session = store.QuerySession();
        var ids = await session.Query<ScheduleState>().Where(state => state.FollowsWallClock)
            .Select(state => state.Id)
            .ToListAsync(stopping);
        var due = new Dictionary<Guid, DateTimeOffset>();
        foreach (var id in ids)
        {
            var now = clock.GetUtcNow();
            due[id] = _due.TryGetValue(id, out var next) && next > now
                ? next
                : await MoveOnAsync(id, now, stopping);
        }

        _due = due;
    }

    /// <summary>Gives the time at which to look at the schedule again.</summary>
    private async Task<DateTimeOffset> MoveOnAsync(
        Guid id, DateTimeOffset now, CancellationToken stopping)
    {
        try
        {
            var moved = await schedules.ChangeAsync(id, Actor.Replan, MoveOn, stopping);
            var calendar = WallTime.CalendarOf(moved.Schedule);
            return calendar is null ? now : WallTime.EndOfDay(calendar, now);
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            log.LogWarning(error, "Schedule {Schedule} could not be moved on", id);
            return now.AddMinutes(1);
        }

        // Another copy of the service, or a report, may have brought it into this day already.
        void MoveOn(PendingEvents pending)
        {
            if (WallTime.CalendarOf(pending.Schedule) is not { } calendar) return;
            var planTime = pending.Schedule.Scenario.Situation.Now;
            var reached = calendar.ToMoment(planTime).ToDateTimeOffset();
            if (WallTime.EndOfDay(calendar, reached) <= now) pending.FollowWallClock();
        }
    }
}
