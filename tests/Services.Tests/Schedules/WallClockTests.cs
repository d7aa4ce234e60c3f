using Microsoft.Extensions.Time.Testing;
using Replan.Cli;
using Replan.Publishing;

namespace Replan.Services.Tests;

/// <summary>A system of its own, whose clock moves only when a test moves it.</summary>
public sealed class SystemOnFakeClock : IAsyncLifetime
{
    private readonly Scratch _folder = new();
    private (Server Postgres, LocalSystem System)? _running;

    /// <summary>It starts far ahead of the database's own clock.</summary>
    public FakeTimeProvider Clock { get; } =
        new(new DateTimeOffset(2127, 1, 6, 9, 30, 0, TimeSpan.Zero));

    internal LocalSystem System =>
        _running?.System ?? throw new InvalidOperationException("Not started.");

    public async ValueTask InitializeAsync()
    {
        var postgres = await Server.PostgresAsync();
        var settings = new Dictionary<string, string> { ["POSTGRES"] = postgres.Address };
        var options = new LocalOptions(new DataFolder(_folder.Path), 0, settings) { Clock = Clock };
        _running = (postgres, await LocalSystem.StartAsync(options, CancellationToken.None));
    }

    public async ValueTask DisposeAsync()
    {
        if (_running is not var (postgres, system)) return;
        await system.DisposeAsync();
        await postgres.DisposeAsync();
        _folder.Dispose();
    }
}

public sealed class WallClockTests(SystemOnFakeClock running) : IClassFixture<SystemOnFakeClock>
{
    private const string Wall = """ "work": 20, "clock": "wall" """;

    private readonly Api _api = new(running.System.Address, running.System.Key);

    [Fact]
    public async Task A_schedule_moves_on_at_its_own_midnight_through_a_stored_report_and_refuses_the_future()
    {
        var today = GoToNextMorning();
        var fleet = Fleets.Of(3).Replace("2027-01-04", $"{today.AddDays(-2):yyyy-MM-dd}");
        var id = await _api.PlanAsync(fleet, Wall);
        var unmoved = await _api.PlanAsync(fleet);
        Assert.Equal(2, await NowAsync(id));

        var tomorrow = Fleets.Breakdown("r1", van: 1, at: 3);
        Assert.Contains(
            "in the future",
            (await _api.PostAsync($"schedules/{id}/reports", tomorrow)).Expect(422).Text);
        await _api.ReportAsync(id, Fleets.Breakdown("late", van: 2, at: 1));

        // In Amsterdam the day ends at 23:00 UTC in winter, and at 22:00 in summer.
        running.Clock.SetUtcNow(today.AddHours(23).AddMinutes(30));
        await Eventually.GetAsync("the day has changed", () => NowAsync(id), now => now == 3);
        await _api.PlanCoveringAsync(id, await _api.ReportAsync(id, tomorrow));

        var ticks = (await _api.EventsAsync(id)).Where(it => it.At("data.type").Text() == "clock");
        Assert.Equal(
            [("replan", 2), ("replan", 3)],
            ticks.Select(it => (it.At("actor").Text(), it.At("data.at").GetInt32())));
        Assert.Equal(0, await NowAsync(unmoved));
        await _api.MustAuditAsync(id);
    }

    [Fact]
    public async Task In_minutes_a_report_brings_now_up_to_the_clock()
    {
        var today = GoToNextMorning();
        var shop = $$"""
            {"kind": "shop", "calendar": {"start": "{{today:yyyy-MM-dd}}T09:00", "unit": "minute"}, "machines": ["saw"],
             "jobs": [{"id": "a", "operations": [{"id": "cut", "times": {"saw": 20} }]}]}
            """;
        var id = await _api.PlanAsync(shop, Wall);
        running.Clock.Advance(TimeSpan.FromMinutes(10));
        await _api.ReportAsync(id, new { Id = "r1", Type = "started", At = 32, Task = "a/cut" });
        Assert.Equal(40, await NowAsync(id));
        var early = new { Id = "r2", Type = "completed", At = 50, Task = "a/cut" };
        (await _api.PostAsync($"schedules/{id}/reports", early)).Expect(422);
    }

    [Fact]
    public async Task A_problem_without_dates_cannot_follow_the_wall_clock()
    {
        var instance = await _api.ImportAsync(
            File.ReadAllText(Checkout.Sample("shop-mixed-3x3.json")));
        var refused = await _api.PostAsync(
            "schedules", new { Instance = instance, Clock = "wall" });
        Assert.Equal("clock", refused.Expect(422)["errors.0.path"].Text());
    }

    [Fact]
    public async Task Deliveries_that_ended_long_ago_are_pruned()
    {
        await using var receiver = await Mock.StartAsync(_ => Task.CompletedTask);
        var id = await _api.PlanAsync(Fleets.Of(1));
        var hook = await _api.PostAsync(
            "webhooks", new { Url = receiver.Urls.Single(), AllowPrivate = true, Schedule = id });
        await _api.ReportAsync(id, Fleets.Clock("r1", 1));
        var log = $"webhooks/{hook.Expect(201)["id"]}/deliveries";
        await Eventually.GetAsync("it is delivered", () => _api.GetAsync(log), page =>
            page["items"].Each("status") is [_, ..] statuses
                && statuses.TrueForAll(status => status == "delivered"));

        await Eventually.GetAsync(
            "the log is empty", PruneAsync, page => page["total"].GetInt32() == 0);

        Task<Answer> PruneAsync()
        {
            running.System.PartOf<DeliveryPruner>().Wake();
            return _api.GetAsync(log);
        }
    }

    /// <summary>
    /// Sets the clock to 09:30 UTC on the next day, and gives that day's midnight.
    /// </summary>
    private DateTimeOffset GoToNextMorning()
    {
        var midnight = new DateTimeOffset(running.Clock.GetUtcNow().Date.AddDays(1), TimeSpan.Zero);
        running.Clock.SetUtcNow(midnight.AddHours(9.5));
        return midnight;
    }

    private async Task<double> NowAsync(string id) =>
        (await _api.GetAsync($"schedules/{id}"))["situation.now"].GetDouble();
}
