namespace Replan.WebConsole.Tests;

/// <summary>Keeping a fleet's vehicles, readings and workshops, and answering for them.</summary>
public sealed class FleetTests(Stage stage) : Journey(stage)
{
    private const string OilChanged = """
        {"id": "oil", "type": "completed", "at": "2027-01-07", "task": "Van 3/Oil change", "miles": 50120, "cost": 130}
        """;

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_vehicles_page_has_its_services_and_history_and_edits_an_interval_in_place(
        bool onPhone)
    {
        var id = await VisitDepotAsync("/assets", onPhone);
        await Api.ReportAsync(id, OilChanged);
        await FillAsync("Find=Van 1");
        await Expect(Page.Locator("tbody a")).ToHaveTextAsync(["Van 1"]);
        await FillAsync("Find=");
        await AssertUsableAsync();

        await Link("Van 3").ClickAsync();
        await Expect(Region("History").Locator("tbody tr").First)
            .ToContainTextAsync("Thu 7 Jan 202750,120 miles£130 £95 planned");
        await Expect(Region("Services")).ToContainTextAsync("Wed 7 Jul 2027");
        await PressAsync("Every 6 months: edit the interval of Oil change");
        await FillAsync("months=3", "miles=9000");
        await AssertUsableAsync();
        await PressAsync("Save");
        await Expect(Region("Services")).ToContainTextAsync("Every 3 months or 9,000 miles");
        await Expect(Region("Services")).ToContainTextAsync("Wed 7 Apr 2027 or at 59,120 miles");
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Readings_are_pasted_or_taken_from_a_file_and_a_queried_one_is_settled(
        bool onPhone)
    {
        var id = await VisitDepotAsync("/readings", onPhone);
        await Field("Reading of Van 1").EvaluateAsync("""
            input => {
              const clipboardData = new DataTransfer();
              clipboardData.setData('text', '50,300\n50.310\n');
              input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
            }
            """);
        await Field("From a file").SetInputFilesAsync(
            Csv("fuel.csv", "Van,Miles\nvan 10,\"50,330\"\nVan 4,503400\nVan 99,1\n"));
        await SeeAsync("Line 4: there is no vehicle “Van 99”");
        await PressAsync("Send 4 readings");
        var sent = (await ReportsAsync(id, "meter-read", 4)).Select(
            report => $"{report.At("vehicle")} {report.At("miles")}");
        Assert.Equal(["Van 1 50300", "Van 2 50310", "Van 10 50330", "Van 4 503400"], sent);

        await Expect(Region("Queried readings")).ToContainTextAsync("Van 4 503,400 miles");
        await AssertUsableAsync();
        await PressAsync(onPhone ? "It is wrong: Van 4" : "It is right: Van 4");
        await Expect(Region("Queried readings")).ToHaveCountAsync(0);
        await Expect(Page.GetByRole(AriaRole.Row, new() { Name = "Van 4" }))
            .ToContainTextAsync(onPhone ? "50,000" : "503,400");
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_small_fleet_is_started_without_a_spreadsheet_and_grows_by_forms(
        bool onPhone)
    {
        await VisitAsync("/new/fleet", onPhone: onPhone);
        await FillAsync("Name of the fleet=Bakery", "Currency=eur");
        await Region("Services").GetByLabel("Every, in km").First.FillAsync("15000");
        await Region(
            "Vehicles").GetByLabel("Vehicle", new() { Exact = true }).First.FillAsync("AB/12 100%");
        await Region("Vehicles").GetByLabel("Odometer, km").First.FillAsync("80000");
        await Page.GetByLabel("Follow the real clock").UncheckAsync();
        await AssertUsableAsync();
        await PressAsync("Make the plan");
        await AwaitFirstPlanAsync();
        var id = Page.Url.Split('/')[^1];

        await Link("Vehicles").ClickAsync();
        await PressAsync("Add a vehicle");
        await FillAsync(
            "Name=Bread van", "Same services as=AB/12 100%", "Odometer, km=1200", "Km a day=90");
        await AssertUsableAsync();
        await PressAsync("Send");
        await Link("AB/12 100%").ClickAsync();
        await PressAsync("Add a service");
        await FillAsync(
            "Service=Tail lift", "Every, in months=6", "Takes, in hours=1.5", "Cost, EUR=70");
        await PressAsync("Send");
        await Expect(Region("Services")).ToContainTextAsync("Tail lift");

        await Link("Workshops").ClickAsync();
        await PressAsync("Add a holiday");
        await FillAsync("First day=2027-03-26");
        await PressAsync("Send");
        await Expect(Field("Sent"))
            .ToContainTextAsync("Holidays changed: Workshop (Fri 26 Mar 2027)");
        await PressAsync("Edit Workshop");
        await FillAsync("Bays=2", "Closes=18:00");
        await PressAsync("Sat", "Send");
        await Expect(Region("Workshop"))
            .ToContainTextAsync("2 bays · Mon, Tue, Wed, Thu, Fri, Sat · 08:00 – 18:00");
        await Expect(Field("Holidays")).ToContainTextAsync("Fri 26 Mar 2027");
        await AssertUsableAsync();

        var added = (await Api.GetAsync($"schedules/{id}"))["problem.vehicles.1"];
        Assert.Equal(["Oil change", "Annual inspection"], added.At("components").Each("id"));
        Assert.Equal("15000", added.At("components.0.dueKm").Text());
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Figures_show_the_planned_beside_the_actual(bool onPhone)
    {
        var id = await VisitDepotAsync("/today", onPhone);
        await Api.PlanCoveringAsync(id, await Api.ReportAsync(id, OilChanged));
        await Link("Figures").ClickAsync();
        await FillAsync("Month=2027-01");
        await Expect(Field("Totals").Locator("dd"))
            .ToHaveTextAsync(
                ["15 planned", "100%100% planned", "1 h5 h planned", "£130£475 planned"]);
        await AssertUsableAsync();
        Assert.Contains("Van 3,1,1,100,100,", await DownloadAsync(Button("CSV by vehicle")));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task An_auditor_finds_a_days_plan_filters_the_history_and_exports_a_revision(
        bool onPhone)
    {
        ExpectRefusal(404);
        var id = await VisitDepotAsync("/history", onPhone, "viewer");
        var mechanic = await Api.WithRoleAsync("operator");
        await Api.PlanCoveringAsync(id, await mechanic.ReportAsync(id, OilChanged));
        await SeeAsync("Revision 3 of 3");

        var reports = Field("Reports").GetByRole(AriaRole.Listitem);
        await FillAsync("Vehicle=Van 3");
        await Expect(reports).ToContainTextAsync(["Work completed", "Pin Van 3"]);
        await FillAsync("Up to=2027-01-06");
        await Expect(reports).ToContainTextAsync(["Pin Van 3"]);
        await Expect(reports).ToHaveCountAsync(1);
        await FillAsync("Up to=2027-01-07", $"Person={(await mechanic.GetAsync("me"))["name"]}");
        await Expect(reports).ToContainTextAsync(["Work completed"]);
        await Expect(reports).ToHaveCountAsync(1);
        await AssertUsableAsync();

        await PressAsync("Earlier revision");
        var export = Field("Download this revision")
            .GetByRole(AriaRole.Button, new() { Name = "CSV" });
        Assert.Equal(
            (await Api.GetAsync($"plans/{id}/export?format=csv&revision=2")).Text,
            await DownloadAsync(export));

        // Revisions are stamped by the service's own clock, whatever the day on which this runs.
        await FillAsync("The plan on=2001-01-01");
        await SeeAsync("No plan had been published by then");
        await FillAsync("The plan on=2999-01-01");
        await SeeAsync("Revision 3 of 3");
    }

    [Fact]
    public async Task A_schedule_is_renamed_archived_and_restored()
    {
        var id = await VisitDepotAsync("/today", onPhone: false);
        await PressAsync("Settings");
        await FillAsync("Name=Old depot");
        await PressAsync("Save");
        await Expect(Page.GetByRole(AriaRole.Heading, new() { Level = 1 }))
            .ToHaveTextAsync("Old depot");
        await PressAsync("Settings", "Archive");
        await SeeAsync("This schedule is archived");
        await Expect(Button("Report")).ToHaveCountAsync(0);

        await Link("Schedules").ClickAsync();
        await SeeAsync("No open schedules");
        await Field("Show archived").CheckAsync();
        await Page.GetByRole(AriaRole.Link, new() { Name = "Old depot" }).ClickAsync();
        await PressAsync("Restore it");
        await Expect(Button("Report")).ToBeVisibleAsync();
        Assert.False((await Api.GetAsync($"schedules/{id}"))["archived"].GetBoolean());
    }
}
