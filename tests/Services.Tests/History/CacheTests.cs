using Microsoft.Extensions.Time.Testing;
using Replan.Rescheduling;

namespace Replan.Services.Tests;

public sealed class CacheTests
{
    [Fact]
    public async Task The_cache_keeps_what_was_used_last_within_its_size_and_drops_what_is_idle()
    {
        var clock = new FakeTimeProvider();
        var cache = new ScheduleCache(mostBytes: 3_000_000, clock);
        var aboutOneMegabyte = new PlayedSchedule(Fleets.Of(1)).Schedule with
        {
            TextLength = 110_000,
        };
        var ids = Enumerable.Range(0, 5).Select(_ => Guid.NewGuid()).ToArray();
        foreach (var index in (int[])[0, 1, 2, 0, 3, 4])
        {
            using var turn = await cache.TakeTurnAsync(ids[index], default);
            turn.Schedule = aboutOneMegabyte;
        }

        Assert.Equal(new[] { ids[0], ids[3], ids[4] }.Order(), cache.Held.Order());
        clock.Advance(TimeSpan.FromHours(2));
        cache.Trim();
        Assert.Empty(cache.Held);
    }
}
