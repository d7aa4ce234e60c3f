using System.Collections.Concurrent;
using Replan.Hosting;

namespace Replan.Services.Tests;

public sealed class NoticeTests(RunningSystem system)
{
    private const string Clash = """
        [{"id": "p1", "type": "pinned", "at": 0, "task": "van-1/brakes", "resource": "north/1", "start": 24},
         {"id": "p2", "type": "pinned", "at": 0, "task": "van-2/brakes", "resource": "north/1", "start": 24}]
        """;

    private readonly Api _api = system.Admin;
    private readonly ConcurrentQueue<JsonElement> _received = [];

    [Fact]
    public async Task A_clash_and_its_proposal_are_told_once_and_only_to_those_who_subscribe()
    {
        await using var receiver = await StartReceiverAsync();
        var id = await _api.PlanAsync(Fleets.Of(3));
        var subscribed = await SubscribeAsync(
            receiver, id, "schedule.infeasible", "proposal.waiting");
        var plain = await SubscribeAsync(receiver, id);
        await _api.ReportAsync(id, Clash);
        await _api.SettleAsync(id);
        await _api.ReportAsync(id, Fleets.Clock("r1", 1));
        await _api.SettleAsync(id);
        (await _api.PostAsync($"schedules/{id}/approve")).Expect(200);

        Assert.Contains(
            "van-1/brakes", (await ReceivedAsync("schedule.infeasible")).At("data.reasons").Text());
        Assert.Equal(id, (await ReceivedAsync("proposal.waiting")).At("data.schedule").Text());
        await ReceivedAsync("plan.published");
        Assert.Equal(
            ["proposal.waiting", "schedule.infeasible"], (await TypesAsync(subscribed)).Order());
        Assert.Equal(["plan.published"], await TypesAsync(plain));
        Assert.Equal(
            2, (await _api.EventsAsync(id)).Sum(it =>
                it.At("data.notices") is { ValueKind: JsonValueKind.Array } all
                    ? all.GetArrayLength()
                    : 0));
    }

    [Fact]
    public async Task An_alert_is_in_the_schedule_and_is_sent_when_it_is_raised()
    {
        await using var receiver = await StartReceiverAsync();
        var id = await _api.PlanAsync(File.ReadAllText(Checkout.Sample("generators-demo.json")));
        var first = (await _api.GetAsync($"schedules/{id}"))["plan.assignments.0"];
        var hook = await SubscribeAsync(receiver, id, "alert.raised");
        foreach (var report in (string[])["r1", "r2"])
        {
            await _api.ReportAsync(id, Fleets.Clock(report, first.At("end").GetInt32() + 1));
            Assert.Contains(
                first.At("task").Text(), (await _api.SettleAsync(id))["alerts"].Each("task"));
        }

        Assert.Contains(
            first.At("task").Text(),
            (await ReceivedAsync("alert.raised")).At("data.alerts").Each("task"));
        Assert.Single(
            await _api.EventsAsync(id),
            it => it.At("data.alertsRaised").ValueKind == JsonValueKind.Array);
        Assert.Equal(["alert.raised"], await TypesAsync(hook));
    }

    [Fact]
    public async Task A_failed_solve_is_sent_and_an_unknown_subscription_is_refused()
    {
        await using var receiver = await StartReceiverAsync();
        var id = await _api.PlanAsync(File.ReadAllText(Checkout.Sample("routes-100.json")));
        await SubscribeAsync(receiver, id, "solve.failed");
        (await _api.PostAsync($"schedules/{id}/solve", new { Method = "exhaustive" })).Expect(202);
        Assert.Contains(
            "exhaustive", (await ReceivedAsync("solve.failed")).At("data.reasons").Text());

        var misspelt =
            $$"""{"url": "{{receiver.Urls.Single()}}", "allowPrivate": true, "events": ["solve.fail"]}""";
        Assert.Equal(
            "events[0]",
            (await _api.PostAsync("webhooks", misspelt)).Expect(422)["errors.0.path"].Text());
    }

    private Task<WebApplication> StartReceiverAsync() =>
        Mock.StartAsync(async context => _received.Enqueue(await context.Request.ReadJsonAsync()));

    private async Task<string> SubscribeAsync(
        WebApplication receiver, string schedule, params string[] events)
    {
        var body = new
        {
            Url = receiver.Urls.Single(),
            AllowPrivate = true,
            Schedule = schedule,
            Events = events is [] ? null : events,
        };
        return (await _api.PostAsync("webhooks", body)).Expect(201)["id"].Text();
    }

    private async Task<List<string>> TypesAsync(string webhook) =>
        (await _api.GetAsync($"webhooks/{webhook}/deliveries"))["items"].Each("type");

    private Task<JsonElement> ReceivedAsync(string type) => Eventually.GetAsync(
        $"{type} arrives",
        () => Task.FromResult(_received.FirstOrDefault(it => it.At("type").Text() == type)),
        body => body.ValueKind == JsonValueKind.Object);
}
