using Ical.Net;
using Ical.Net.CalendarComponents;

namespace Replan.Services.Tests;

public sealed class FeedTests(RunningSystem system)
{
    private readonly Api _api = system.Admin;

    [Fact]
    public async Task A_feed_keeps_its_uids_raises_sequences_shows_cancellations_and_can_be_revoked()
    {
        var id = await _api.PlanAsync(Fleets.Of(4));
        var feed = (await _api.PostAsync($"plans/{id}/feeds", new { Asset = "van-2" })).Expect(201);
        var before = await ReadAsync(feed);
        object[] reports = [Fleets.Breakdown("r1", van: 2),
            new { Id = "r2", Type = "task-cancelled", At = 1, Task = "van-2/oil" }];
        await _api.PlanCoveringAsync(id, await _api.ReportAsync(id, reports));
        var after = await ReadAsync(feed);

        Assert.Equal(2, before.Count);
        Assert.Equal(before.Keys.Order(), after.Keys.Order());
        Assert.All(after, entry => Assert.True(entry.Value.Sequence > before[entry.Key].Sequence));
        Assert.Equal(
            "CANCELLED: van-2/oil",
            Assert.Single(after.Values, entry => entry.Status == EventStatus.Cancelled).Summary);
        Assert.Equal(
            new DateOnly(2027, 1, 5),
            Assert.Single(
                after.Values, entry => entry.Status != EventStatus.Cancelled).Start?.Date);

        (await _api.SendAsync(HttpMethod.Delete, $"plans/{id}/feeds/{feed["id"]}")).Expect(204);
        (await _api.As(null).GetAsync(feed["path"].Text())).Expect(404);
    }

    [Theory, InlineData("north"), InlineData("north/1")]
    public async Task A_feed_of_a_workshop_or_team_holds_its_work_alone(string resource)
    {
        var id = await _api.PlanAsync(Fleets.Of(18));
        var rows = (await _api.PlanCoveringAsync(id, 1))["plan.assignments"].Each("resource")
            .Count(team => team.StartsWith(resource, StringComparison.Ordinal));
        Assert.InRange(rows, 1, 36);
        Assert.Equal(
            rows,
            (await ReadAsync(
                (await _api.PostAsync($"plans/{id}/feeds", new { Resource = resource })).Expect(
                    201))).Count);
        Assert.Contains(
            "north",
            (await _api.PostAsync($"plans/{id}/feeds", new { Resource = "nort" })).Expect(
                422)["detail"].Text());
    }

    [Fact]
    public async Task Times_of_day_take_the_link_s_zone_or_are_warned_of()
    {
        var id = await _api.PlanAsync("""
            {"kind": "shop", "calendar": {"start": "2027-01-04T08:00", "unit": "minute"}, "machines": ["m"],
             "jobs": [{"id": "a", "operations": [{"id": "o", "times": {"m": 30}}]}]}
            """);

        var zoned =
            (await _api.PostAsync($"plans/{id}/feeds", new { TimeZone = "Europe/Rome" })).Expect(
                201);
        var floating = (await _api.PostAsync($"plans/{id}/feeds", "{}")).Expect(201);

        Assert.Contains(
            "DTSTART:20270104T070000Z", (await _api.As(null).GetAsync(zoned["path"].Text())).Text);
        Assert.DoesNotContain("warning", zoned.Text);
        Assert.Contains("timeZone", floating["warning"].Text());
        (await _api.PostAsync($"plans/{id}/feeds", new { TimeZone = "Europe/Rom" })).Expect(422);
    }

    [Fact]
    public async Task A_feed_answers_a_head_request_without_a_body()
    {
        var id = await _api.PlanAsync(Fleets.Of(2));
        var path = (await _api.PostAsync($"plans/{id}/feeds", "{}")).Expect(201)["path"].Text();

        Assert.Equal("", (await _api.As(null).SendAsync(HttpMethod.Head, path)).Expect(200).Text);
        (await _api.As(null).SendAsync(HttpMethod.Head, "/feeds/unknown.ics")).Expect(404);
    }

    [Fact]
    public async Task An_export_shows_the_schedule_s_alerts()
    {
        var id = await _api.PlanAsync(Fleets.Of(2));
        await _api.PlanCoveringAsync(
            id, await _api.ReportAsync(id, new { Id = "r1", Type = "clock", At = 200 }));

        var page = (await _api.GetAsync($"plans/{id}/export?format=html")).Expect(200).Text;

        Assert.Contains("Needs attention", page);
        Assert.Contains("<td>Unconfirmed</td>", page);
    }

    private async Task<Dictionary<string, CalendarEvent>> ReadAsync(Answer feed) =>
        Calendar.Load(
            (await _api.As(null).GetAsync(feed["path"].Text())).Expect(
                200).Text)?.Events.ToDictionary(
            entry => entry.Uid ?? "") ?? [];
}
