namespace Replan.WebConsole.Tests;

/// <summary>A manager's and a mechanic's day.</summary>
public sealed class TodayTests(Stage stage) : Journey(stage)
{
    [Theory, InlineData(false), InlineData(true)]
    public async Task A_manager_opens_on_today_and_answers_for_what_was_not_reported(bool onPhone)
    {
        var id = await VisitDepotAsync("/", onPhone);
        await SeeAsync("Tuesday 12 January");
        await Expect(JobsIn("Today’s jobs"))
            .ToContainTextAsync(["10:00 – 11:00 · Yard/1", "13:00 – 14:00 · Yard/2"]);
        await Expect(JobsIn("Overdue"))
            .ToHaveTextAsync(["Van 3 Oil changeWas booked for Thu 7 Jan, 08:004 days overdue"]);
        await Expect(JobsIn("This week")).ToContainTextAsync(["Van 10"]);
        await Expect(JobsIn("Did this happen?")).ToContainTextAsync(["Van 4", "Van 3"]);
        await AssertUsableAsync();

        await PressAsync("Yes, as planned: Van 3: Oil change", "No: Van 4: Oil change");
        await Expect(Region("Did this happen?")).ToHaveCountAsync(0);
        await Expect(Region("Overdue")).ToContainTextAsync("Nothing is overdue");
        Assert.Equal("2027-01-07", (await ReportsAsync(id, "completed", 1))[0].At("at").Text());
        Assert.Equal(
            "Van 4/Oil change", (await ReportsAsync(id, "missed", 1))[0].At("task").Text());
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task One_bays_cards_for_one_day_are_printed_and_any_span_is_exported(bool onPhone)
    {
        await VisitDepotAsync("/today", onPhone);
        await FillAsync("Show=Yard/1");
        await PressAsync("Print or export");
        await AssertUsableAsync();
        await Page.EvaluateAsync(
            "() => { window.print = () => { window.printed = "
            + "document.querySelector('.print-sheet').textContent; }; }");
        await PressAsync("Print job cards");
        await UntilAsync("'printed' in window");
        var printed = await Page.EvaluateAsync<string>("window.printed");
        Assert.Contains("Van 1Tue 12 Jan, 10:00 – 11:00Oil change", printed);
        await Expect(Page.Locator(".print-sheet article")).ToHaveCountAsync(1);

        await Page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(Page.Locator(".print-sheet")).ToBeVisibleAsync();
        await Expect(Dialog).ToBeHiddenAsync();
        await Page.EmulateMediaAsync(new() { Media = Media.Screen });

        await FillAsync("Last day=2027-01-14");
        string[] expected =
        [
            "Vehicle,Work,Done by,Start,End,Due,State,Planned cost",
            "Van 1,Oil change,Yard/1,2027-01-12 10:00,2027-01-12 11:00,2027-01-13,planned,95",
            "Van 10,Oil change,Yard/1,2027-01-14 08:00,2027-01-14 09:00,2027-01-15,planned,95",
        ];
        Assert.Equal(expected, (await DownloadAsync(Button("Download CSV"))).Split("\r\n"));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_mechanic_sees_their_own_jobs_and_starts_finishes_and_undoes_one(
        bool onPhone)
    {
        var id = await VisitDepotAsync("/", onPhone, "operator");
        await FillAsync("My bay=Yard/1");
        await Page.ReloadAsync();
        await Expect(JobsIn("My jobs today")).ToHaveCountAsync(1);
        await PressAsync("Start Van 1: Oil change");
        await Expect(Region("My jobs today")).ToContainTextAsync("Started");
        await AssertUsableAsync();

        await PressAsync("Finish Van 1: Oil change");
        await FillAsync("Odometer, miles=50310", "Cost, GBP=112.5");
        await AssertUsableAsync();
        await PressAsync("Done");
        await Expect(Region("My jobs today")).ToContainTextAsync("Done");
        var done = (await ReportsAsync(id, "completed", 1))[0];
        Assert.Equal(("50310", "112.5"), (done.At("miles").Text(), done.At("cost").Text()));

        const string words = "Work completed: Van 1/Oil change (£112.50, 50,310 miles)";
        await PressAsync("Dismiss", $"Undo “{words}”");
        await Dialog.GetByRole(AriaRole.Button, new() { Name = "Undo", Exact = true }).ClickAsync();
        await Expect(Region("My jobs today")).ToContainTextAsync("Started");
        await Link("History").ClickAsync();
        await Expect(Region("Who did what")).ToContainTextAsync($"Undid: {words}");

        await Link("Plan").ClickAsync();
        await PressAsync("Table", "Report");
        await Expect(Dialog.Locator(".tiles button")).ToHaveCountAsync(8);
        Assert.DoesNotMatch(
            @"Gap to bound|#\d|Penalties", await Page.Locator("main").InnerTextAsync());
    }

    [Fact]
    public async Task With_no_signal_a_report_waits_through_a_reload_and_is_then_stored_once()
    {
        ExpectComplaint("net::ERR");
        WorksOffline = true;
        var id = await VisitDepotAsync("/today", onPhone: true, "operator");
        await Expect(JobsIn("My jobs today")).ToHaveCountAsync(2);
        await UntilAsync("navigator.serviceWorker.controller !== null");

        await Page.Context.SetOfflineAsync(true);
        await PressAsync("Start Van 1: Oil change");
        await SeeAsync("1 report waiting for a signal");
        await Page.ReloadAsync();
        await PressAsync("Finish Van 1: Oil change", "Done");
        await SeeAsync("2 reports waiting for a signal");
        await Expect(Region("My jobs today")).ToContainTextAsync("Done");
        await AssertUsableAsync();

        // The first report arrives, but its answer is lost.
        await Page.RouteAsync("**/reports", LoseAnswerAsync, new() { Times = 1 });
        await Page.Context.SetOfflineAsync(false);
        await Expect(Page.GetByText("waiting for a signal")).ToHaveCountAsync(0);
        await ReportsAsync(id, "completed", 1);
        await ReportsAsync(id, "started", 1);

        static async Task LoseAnswerAsync(IRoute route)
        {
            await route.FetchAsync();
            await route.AbortAsync();
        }
    }

    [Fact]
    public async Task A_report_that_is_refused_after_waiting_stays_in_view_with_the_cause()
    {
        ExpectComplaint("net::ERR");
        ExpectRefusal(422);
        var id = await VisitDepotAsync("/today", onPhone: true, "operator");
        await PressAsync("Finish Van 1: Oil change");
        await FillAsync("Finished=2027-01-21T10:00");
        await PressAsync("Done");
        await Expect(Dialog).ToContainTextAsync("Thu 21 Jan, 10:00 is in the future");
        await FillAsync("Finished=2027-01-12T10:15");
        await Page.RouteAsync("**/reports", route => route.AbortAsync());
        await PressAsync("Done");
        await SeeAsync("1 report waiting for a signal");

        await Api.ReportAsync(
            id,
            """{"id": "office", "type": "completed", "at": "2027-01-12T10:10", "task": "Van 1/Oil change"}""");
        await Page.UnrouteAllAsync();
        await Expect(Page.GetByRole(AriaRole.Alert))
            .ToContainTextAsync("Not accepted: Work completed: Van 1: Oil change");
        await Expect(Page.GetByRole(AriaRole.Alert))
            .ToContainTextAsync("Van 1/Oil change was completed at");
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_driver_reports_a_fault_through_the_vehicles_link(bool onPhone)
    {
        ExpectRefusal(404);
        var id = await VisitDepotAsync("/assets/Van%202", onPhone);
        await PressAsync("Make a link");
        await Expect(Page.GetByRole(AriaRole.Img, new() { Name = "QR code" })).ToBeVisibleAsync();
        var link = await Page.GetByLabel("shown only now").InputValueAsync();
        await AssertFitsAsync();

        await OpenBrowserAsync(onPhone);
        await Page.GotoAsync(link);
        await SeeAsync("Report a fault on Van 2");
        await AssertUsableAsync();
        await FillAsync("What is wrong?=Grinding <b>noise</b> when braking");
        await PressAsync("Send: it cannot be driven");
        await SeeAsync("The workshop has your report");
        var fault = (await ReportsAsync(id, "breakdown", 1))[0];
        Assert.Equal(
            ("Van 2", "Grinding <b>noise</b> when braking"),
            (fault.At("vehicle").Text(), fault.At("description").Text()));
        Assert.False(fault.At("drivable").GetBoolean());

        var links = $"schedules/{id}/fault-links";
        (await Api.SendAsync(
            HttpMethod.Delete, $"{links}/{(await Api.GetAsync(links))["items.0.id"]}")).Expect(
            204);
        await Page.ReloadAsync();
        await SeeAsync("This link no longer works");
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Someone_signs_in_through_the_companys_provider_and_reports_under_their_own_name(
        bool onPhone)
    {
        var id = await Depot.OpenAsync(Api);
        var renewals = Provider.Renewals;
        Today = Depot.Tuesday;
        await OpenBrowserAsync(onPhone);
        await Page.GotoAsync($"{Api.Address}#/schedules/{id}/today");
        await Expect(Button("Sign in with your company account")).ToBeVisibleAsync();
        await AssertUsableAsync();

        await PressAsync("Sign in with your company account", "Start Van 1: Oil change");
        await ReportsAsync(id, "started", 1);
        Assert.Equal(
            "oidc:sam", (await Api.GetAsync($"schedules/{id}/reports"))["items.0.actor"].Text());
        Assert.Equal(renewals + 1, Provider.Renewals);
        Assert.DoesNotContain("code=", Page.Url);

        await PressAsync("Sign out");
        await UntilAsync(
            "!Object.values(localStorage).some(text => text.includes('access_token'))");
    }

    private ILocator JobsIn(string list) => Region(list).GetByRole(AriaRole.Listitem);
}
