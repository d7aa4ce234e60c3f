namespace Replan.WebConsole.Tests;

public sealed class SharingTests(Stage stage) : Journey(stage)
{
    [Fact]
    public async Task A_plan_is_downloaded_and_a_calendar_link_works_until_it_is_revoked()
    {
        await VisitVansAsync("/share");
        var file = await Page.RunAndWaitForDownloadAsync(
            () => Page.GetByRole(AriaRole.Button, new() { Name = "CSV" }).ClickAsync());
        Assert.Equal("fleet-plan-revision-1.csv", file.SuggestedFilename);
        Assert.Contains("van-1/brakes", await File.ReadAllTextAsync(await file.PathAsync()));

        await FillAsync("Vehicles=van-2");
        await PressAsync("Make a link");
        var feed = new Uri(await Page.GetByLabel("Subscribe").InputValueAsync()).AbsolutePath;
        var calendar = (await Api.As(null).GetAsync(feed)).Expect(200).Text;
        Assert.True(calendar.Contains("van-2") && !calendar.Contains("van-1"), calendar);

        await PressAsync("Revoke the link for van-2", "Revoke");
        await Expect(Page.GetByLabel("Subscribe")).ToBeHiddenAsync();
        Assert.Equal(404, (await Api.As(null).GetAsync(feed)).Status);
    }

    [Fact]
    public async Task A_webhook_logs_its_delivery_and_sends_it_again()
    {
        var received = 0;
        await using var receiver = await Mock.StartAsync(_ =>
        {
            Interlocked.Increment(ref received);
            return Task.CompletedTask;
        });
        var id = await Api.PlanAsync(Fleets.Of(2));
        await VisitAsync("/webhooks");
        await FillAsync($"Address={receiver.Urls.Single()}/hook", $"Schedule={id}");
        await Page.GetByLabel("private network").CheckAsync();
        await PressAsync("Add webhook", "Deliveries");
        Assert.StartsWith("whsec_", await Page.GetByLabel("secret").InputValueAsync());

        await Api.ReportAsync(id, Fleets.Breakdown("r1", van: 1));
        await SeeAsync("Delivered");
        await PressAsync("Send again");
        await Expect(Page.GetByText("answered 200")).ToHaveCountAsync(2);
        Assert.Equal(2, received);
    }

    [Fact]
    public async Task A_new_key_signs_in_by_its_link_and_is_signed_out_when_revoked()
    {
        ExpectRefusal(401);
        var id = await Api.PlanAsync(Fleets.Of(2));
        await VisitAsync("/keys");
        await FillAsync("Name=Night shift", "Role=operator", $"Schedule={id}");
        await PressAsync("Make a key");
        await Page.GotoAsync(await Page.GetByLabel("signs in").InputValueAsync());
        await Expect(Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("Night shift");
        Assert.DoesNotContain("key", Page.Url);
        await Expect(Region("My jobs today")).ToBeVisibleAsync();
        await Link("Schedules").ClickAsync();
        await Expect(Page.Locator("main").GetByRole(AriaRole.Link)).ToHaveCountAsync(1);

        var key = (await Api.GetAsync("keys"))["items"].EnumerateArray()
            .Single(key => key.At("name").Text() == "Night shift");
        await Api.SendAsync(HttpMethod.Delete, $"keys/{key.At("id")}");
        await Page.ReloadAsync();
        await SeeAsync("has been revoked");
        await FillAsync($"Key={Api.Key}");
        await PressAsync("Sign in");
        await Expect(Link("Keys")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task Revoking_a_key_shows_its_calendar_links_and_can_end_them()
    {
        var id = await Api.PlanAsync(Fleets.Of(2));
        await Api.PlanCoveringAsync(id, 1);
        var key = await Api.PostAsync("keys", new { Name = "Leaver", Role = "planner" });
        var leaver = Api.As(key["key"].Text());
        var feed = await leaver.PostAsync($"plans/{id}/feeds", new { Asset = "van-2" });
        await VisitAsync("/keys");

        await PressAsync("Revoke Leaver");
        await SeeAsync("goes on working, unless you revoke that too");
        await Page.GetByLabel("Revoke its calendar links (Vans: van-2)").CheckAsync();
        await PressAsync("Revoke");

        await Expect(Page.GetByRole(AriaRole.Dialog)).ToBeHiddenAsync();
        Assert.Equal(401, (await leaver.GetAsync("me")).Status);
        Assert.Equal(404, (await leaver.GetAsync(feed["path"].Text())).Status);
    }

    [Theory]
    [InlineData("viewer", "")]
    [InlineData("operator", "Report,Broke down")]
    [InlineData("planner", "Report,Broke down,Pin,Solve again,Newer export,Webhooks")]
    public async Task Each_role_is_shown_only_what_it_may_use(string role, string expected)
    {
        await VisitAsync(
            $"/schedules/{await Api.PlanAsync(Fleets.Of(2))}", await Api.WithRoleAsync(role));
        await Gantt.PressAsync("ArrowRight");
        await Expect(SelectedTask).ToBeVisibleAsync();
        var shown = (await Page.Locator("a, button").AllInnerTextsAsync()).Select(
            text => text.Trim());
        string[] guarded =
            ["Report", "Broke down", "Pin", "Solve again", "Newer export", "Webhooks", "Keys"];
        Assert.Equal(expected, string.Join(',', guarded.Intersect(shown)));
    }

    [Fact]
    public async Task The_theme_follows_the_system_until_one_is_chosen()
    {
        await VisitAsync("/new");
        await Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await Expect(Page.Locator("html")).ToHaveCSSAsync("color-scheme", "dark");
        await PressAsync("Light theme");
        await Page.ReloadAsync();
        await Expect(Page.Locator("html")).ToHaveCSSAsync("color-scheme", "light");
    }

    [Fact]
    public async Task A_lost_connection_is_told_and_what_was_missed_is_caught_up()
    {
        ExpectComplaint("ERR_FAILED");
        var id = await Api.PlanAsync(Fleets.Of(2));
        await VisitAsync("/new");
        await Page.RouteAsync("**/stream", route => route.AbortAsync());
        await GoAsync($"/schedules/{id}");
        await SeeAsync("The connection is lost");

        await Api.PlanCoveringAsync(id, await Api.ReportAsync(id, Fleets.Breakdown("r1", van: 1)));
        await Page.UnrouteAllAsync();
        await SeeRevisionAsync(2);
        await Expect(Page.GetByText("The connection is lost")).ToBeHiddenAsync();
    }
}
