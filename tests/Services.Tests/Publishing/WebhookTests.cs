using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Replan.Publishing;

namespace Replan.Services.Tests;

public sealed class WebhookTests(RunningSystem system)
{
    private readonly Api _api = system.Admin;
    private readonly ConcurrentQueue<(string Path, string Id, string Timestamp, string Signature, string Body)> _received =
        [];

    [Theory]
    [InlineData(
        "127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 172.31.255.255 192.168.1.1 169.254.1.1 100.64.0.1 224.0.0.1 255.255.255.255",
        false)]
    [InlineData(
        ":: ::1 fe80::1 fc00::1 fd12::1 ff02::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1:: 2001::1",
        false)]
    [InlineData(
        "172.15.255.255 172.32.0.0 100.128.0.0 11.0.0.1 2a00::1 ::ffff:11.0.0.1 64:ff9b::b00:1",
        true)]
    public void Only_public_addresses_are_targets_by_default(string addresses, bool isPublic) =>
        Assert.All(
            addresses.Split(' '),
            address => Assert.Equal(isPublic, TargetPolicy.IsPublic(IPAddress.Parse(address))));

    [Theory, InlineData(
        "http://localhost/x"), InlineData("http://2130706433/"), InlineData("http://[::1]/"),
        InlineData("http://0x0a.0.0.1/")]
    [InlineData("ftp://example.com/"), InlineData(
        "https://user:secret@example.com/"), InlineData("/relative")]
    public void A_url_that_cannot_be_a_target_is_refused_as_it_is_written(string url) =>
        Assert.NotNull(TargetPolicy.Refuse(url, allowPrivate: false));

    [Fact]
    public void Retries_come_ever_later_and_end_as_a_failure()
    {
        var now = DateTimeOffset.UnixEpoch;
        var waits = new List<long>();
        var delivery = new Delivery(
            Guid.Empty,
            Guid.Empty,
            Guid.Empty,
            1,
            "{}",
            DeliveryStatus.Pending,
            now.UtcTicks,
            0,
            []);
        while ((delivery = delivery.After(
            new DeliveryAttempt(now, 500, null), jitter: 0)).DueTicks is { } due)
        {
            waits.Add(due - now.UtcTicks);
        }

        Assert.Equal(waits.Distinct().Order(), waits);
        Assert.InRange(TimeSpan.FromTicks(waits.Sum()).TotalDays, 3, 4);
        Assert.Equal(DeliveryStatus.Failed, delivery.Status);
    }

    [Fact]
    public async Task The_address_is_checked_when_connecting()
    {
        await using var receiver = await ReceiveAsync(204);
        using var sender = new WebhookSender(TimeProvider.System);
        var webhook = new Webhook(
            Guid.Empty,
            new Uri(receiver.Urls.Single()),
            Webhook.NewSecret(),
            null,
            AllowPrivate: true,
            "test",
            default);
        var delivery = new Delivery(
            Guid.Empty, Guid.Empty, Guid.Empty, 1, "{}", DeliveryStatus.Pending, 0, 0, []);
        Assert.Equal(204, (await sender.SendAsync(webhook, delivery, default)).Status);
        Assert.Contains(
            "private",
            (await sender.SendAsync(
                webhook with { AllowPrivate = false }, delivery, default)).Error);
        Assert.Single(_received);
    }

    [Fact]
    public async Task A_private_target_needs_an_administrator()
    {
        await using var receiver = await ReceiveAsync(204);
        var planner = await _api.WithRoleAsync("planner");
        var url = receiver.Urls.Single();
        Assert.Equal(
            "url",
            (await _api.PostAsync("webhooks", new { Url = url })).Expect(
                422)["errors.0.path"].Text());
        Assert.Equal(
            403,
            (await planner.PostAsync("webhooks", new { Url = url, AllowPrivate = true })).Status);
    }

    [Fact]
    public async Task A_delivery_is_signed_retried_logged_and_can_be_sent_again_and_follows_no_redirect()
    {
        await using var receiver = await ReceiveAsync(307, 204);
        var (id, hook) = await HookAsync(receiver);
        var delivery = await EndedDeliveryAsync(hook, attempts: 2);

        Assert.Equal(["307", "204"], delivery.At("attempts").Each("status"));
        (await _api.PostAsync(
            $"webhooks/{hook["id"]}/deliveries/{delivery.At("id")}/redeliver")).Expect(
            202);
        await EndedDeliveryAsync(hook, attempts: 3);
        Assert.Equal(3, _received.Count);
        Assert.All(_received, message =>
        {
            var signed = HMACSHA256.HashData(
                Convert.FromBase64String(hook["secret"].Text()["whsec_".Length..]),
                Encoding.UTF8.GetBytes($"{message.Id}.{message.Timestamp}.{message.Body}"));
            Assert.Equal(
                ("/hook", delivery.At("messageId").Text(), $"v1,{Convert.ToBase64String(signed)}"),
                (message.Path, message.Id, message.Signature));
            var body = Scheduling.Json.Parse(message.Body);
            Assert.Equal(("plan.published", id, 2),
                (
                    body.At("type").Text(),
                    body.At("data.schedule").Text(),
                    body.At("data.revision").GetInt32()));
        });
        Assert.DoesNotContain("whsec_", (await _api.GetAsync("webhooks")).Text);
    }

    [Fact]
    public async Task A_receiver_that_answers_gone_is_sent_no_more()
    {
        await using var receiver = await ReceiveAsync(410);
        var (id, hook) = await HookAsync(receiver);
        Assert.Equal("failed", (await EndedDeliveryAsync(hook, attempts: 1)).At("status").Text());
        await _api.PlanCoveringAsync(id, await _api.ReportAsync(id, Fleets.Clock("r2", 2)));
        Assert.Equal(
            1, (await _api.GetAsync($"webhooks/{hook["id"]}/deliveries"))["total"].GetInt32());
    }

    [Theory, InlineData("3600", 1), InlineData("date", 2), InlineData("99999999", 24)]
    public async Task A_receiver_is_told_who_calls_and_is_left_alone_for_as_long_as_it_asks(
        string header, int hours)
    {
        var callers = new ConcurrentQueue<string>();
        await using var receiver = await Mock.StartAsync(context =>
        {
            callers.Enqueue($"{context.Request.Headers.UserAgent}");
            context.Response.StatusCode = 429;
            context.Response.Headers.RetryAfter = header == "date"
                ? $"{DateTimeOffset.UtcNow.AddHours(hours):R}"
                : header;
            return Task.CompletedTask;
        });
        var (id, hook) = await HookAsync(receiver);
        await PutOffAsync(deliveries: 1);

        await _api.ReportAsync(id, Fleets.Breakdown("r2", van: 2));

        await PutOffAsync(deliveries: 2);
        Assert.Equal([$"Replan/{Scheduling.Planner.EngineVersion}"], callers);
        (await _api.SendAsync(HttpMethod.Delete, $"webhooks/{hook["id"]}")).Expect(204);

        Task PutOffAsync(int deliveries) => Eventually.GetAsync(
            "the deliveries are put off",
            () => _api.GetAsync($"webhooks/{hook["id"]}/deliveries"),
            log => log["items"].EnumerateArray().Count(IsPutOff) == deliveries);

        bool IsPutOff(JsonElement delivery) =>
            Math.Abs(
                (delivery.At("nextAttempt")
                    .GetDateTimeOffset() - DateTimeOffset.UtcNow).TotalHours - hours) < 0.2;
    }

    /// <summary>It answers with these statuses in turn, and then always with the last.</summary>
    private Task<WebApplication> ReceiveAsync(params int[] statuses) =>
        Mock.StartAsync(async context =>
        {
            var headers = context.Request.Headers;
            using var body = new StreamReader(context.Request.Body);
            _received.Enqueue(
                (
                    context.Request.Path,
                    $"{headers["webhook-id"]}",
                    $"{headers["webhook-timestamp"]}",
                $"{headers["webhook-signature"]}", await body.ReadToEndAsync()));
            context.Response.StatusCode = statuses[Math.Min(_received.Count, statuses.Length) - 1];
            context.Response.Headers.Location = "/elsewhere";
        });

    private async Task<(string Schedule, Answer Hook)> HookAsync(WebApplication receiver)
    {
        var id = await _api.PlanAsync(Fleets.Of(2));
        var hook = (await _api.PostAsync(
            "webhooks",
            new
            {
                Url = $"{receiver.Urls.Single()}/hook",
                Schedule = id,
                AllowPrivate = true,
            })).Expect(
                201);
        await _api.ReportAsync(id, Fleets.Breakdown("r1", van: 1));
        return (id, hook);
    }

    private async Task<JsonElement> EndedDeliveryAsync(Answer hook, int attempts) =>
        (await Eventually.GetAsync(
            "the delivery ends",
            () => _api.GetAsync($"webhooks/{hook["id"]}/deliveries"),
            log => log["items.0.status"].Text() is "delivered" or "failed"
                && log["items.0.attempts"].GetArrayLength() == attempts))["items.0"];
}
