namespace Replan.Services.Tests;

/// <summary>
/// The tests play a trusted proxy. The clients that they name are only text in a header.
/// </summary>
public sealed class KeyTests(RunningSystem system)
{
    private readonly Api _admin = system.Admin;

    [Fact]
    public async Task Guessing_is_stopped_for_that_client_alone_and_real_keys_still_get_in()
    {
        var viewer = await _admin.WithRoleAsync("viewer");

        // What stands before the last stranger in the list is the client's own claim.
        var guesses = await Task.WhenAll(Enumerable.Range(0, 100).Select(
            guess => MeAsync(
                _admin.As($"rpl_guess{guess}"), $"198.51.100.{guess}, 192.0.2.1, 192.0.2.200")));

        Assert.Equal([401, 429], guesses.Select(answer => answer.Status).Distinct().Order());
        Assert.Contains(
            "from 192.0.2.1;", guesses.First(answer => answer.Status == 429)["detail"].Text());
        (await MeAsync(viewer, "192.0.2.1")).Expect(200);
        (await MeAsync(_admin.As("rpl_mistyped"), "192.0.2.2")).Expect(401);
    }

    [Fact]
    public async Task The_addresses_of_one_ipv6_subscriber_count_together()
    {
        var guesses = await Task.WhenAll(Enumerable.Range(1, 100).Select(
            guess => MeAsync(_admin.As($"rpl_other{guess}"), $"2001:db8::{guess}")));

        Assert.Contains(429, guesses.Select(answer => answer.Status));
    }

    [Fact]
    public async Task Revoking_says_what_becomes_of_feeds_and_webhooks_and_can_end_them()
    {
        var schedule = await _admin.PlanAsync(Fleets.Of(2));
        await _admin.PlanCoveringAsync(schedule, 1);
        var name = $"leaver-{Guid.NewGuid():N}";
        var first = await KeyWithSubscriptionsAsync(name, schedule);

        var kept = (await _admin.PostAsync($"keys/{first.Id}/revoke")).Expect(200);

        Assert.Equal(["False"], kept["feeds"].Each("revoked"));
        Assert.Equal(["False"], kept["webhooks"].Each("revoked"));
        (await first.Api.GetAsync("me")).Expect(401);
        (await first.Api.GetAsync(first.Feed)).Expect(200);

        var namesake = await KeyWithSubscriptionsAsync(name, schedule);
        var ended = await _admin.PostAsync(
            $"keys/{first.Id}/revoke", new { Feeds = true, Webhooks = true });

        Assert.Equal(["True"], ended["feeds"].Each("revoked"));
        Assert.Equal([first.Webhook], ended["webhooks"].Each("id"));
        (await first.Api.GetAsync(first.Feed)).Expect(404);
        (await _admin.GetAsync($"webhooks/{first.Webhook}/deliveries")).Expect(404);
        (await namesake.Api.GetAsync(namesake.Feed)).Expect(200);
        Assert.Equal(
            [namesake.Webhook],
            (await _admin.GetAsync($"keys/{namesake.Id}/subscriptions"))["webhooks"].Each("id"));
    }

    private static Task<Answer> MeAsync(Api api, string forwardedFor) =>
        api.SendAsync(HttpMethod.Get, "me", null, ("X-Forwarded-For", forwardedFor));

    /// <summary>
    /// The webhook is for a schedule that does not exist, so nothing is ever sent to it.
    /// </summary>
    private async Task<(string Id, Api Api, string Feed, string Webhook)> KeyWithSubscriptionsAsync(
        string name, string schedule)
    {
        var key =
            (await _admin.PostAsync("keys", new { Name = name, Role = "administrator" })).Expect(
                201);
        var api = _admin.As(key["key"].Text());
        var feed = (await api.PostAsync($"plans/{schedule}/feeds", "{}")).Expect(201);
        var webhook = await api.PostAsync(
            "webhooks",
            new { Url = system.Identity.Issuer, Schedule = Guid.NewGuid(), AllowPrivate = true });
        return (key["id"].Text(), api, feed["path"].Text(), webhook.Expect(201)["id"].Text());
    }
}
