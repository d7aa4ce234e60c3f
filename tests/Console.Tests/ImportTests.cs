namespace Replan.WebConsole.Tests;

public sealed class ImportTests(Stage stage) : Journey(stage)
{
    private const string Services =
        "Vehicle,Service,Due date,Last done\nVan 1,Brakes,2027-01-29,2026-10-14\n";
    private static readonly FilePayload Workshops =
        Csv("workshops.csv", "Workshop,Teams,Service,Days,Cost\nNorth,2,Brakes,2,95\n");

    [Theory, InlineData(false), InlineData(true)]
    public async Task Columns_are_shown_corrected_and_remembered_before_anything_is_stored(
        bool onPhone)
    {
        var name = $"{Guid.NewGuid():N}";
        FilePayload[] files =
        [
            Csv(
                "services.csv",
                "Vehicle,Service,Due date,Last done,Hof\nVan "
                + "1,Brakes,2027-01-29,2026-10-14,East\n"),
            Csv("settings.csv", $"Setting,Value\nName,{name}\n"),
            Workshops,
        ];
        await VisitAsync("/new", onPhone: onPhone);
        await Field("Files").SetInputFilesAsync(files);
        await Expect(Field("Due date in services.csv").Locator("option:checked"))
            .ToContainTextAsync("Due");
        await Expect(Field("Hof in services.csv").Locator("option:checked"))
            .ToHaveTextAsync("Not read");
        await Expect(Region("What was assumed")).ToContainTextAsync("Hof");
        await Expect(Region("Due first")).ToContainTextAsync("Van 1: Brakes Fri 29 Jan 2027");
        await AssertUsableAsync();
        await FillAsync("Hof in services.csv=Site");

        await Page.ReloadAsync();
        await Field("Files").SetInputFilesAsync(files);
        await Expect(Field("Hof in services.csv")).ToHaveValueAsync("Site");
        Assert.DoesNotContain(name, (await Api.GetAsync("instances?limit=1000")).Text);

        await Page.GetByLabel("Follow the real clock").UncheckAsync();
        await PressAsync("Make the plan");
        await Expect(Button("Report")).ToBeVisibleAsync();
        Assert.Equal(
            "East",
            (await Api.GetAsync(
                $"schedules/{Page.Url.Split('/')[^1]}"))["problem.vehicles.0.site"].Text());
    }

    [Fact]
    public async Task A_newer_export_lists_what_it_removes_first_and_leaves_out_what_is_unticked()
    {
        await VisitAsync("/new");
        await Field("Files").SetInputFilesAsync([Csv("services.csv", Services), Workshops]);
        await Page.GetByLabel("Follow the real clock").UncheckAsync();
        await PressAsync("Make the plan");
        await AwaitFirstPlanAsync();
        var id = Page.Url.Split('/')[^1];
        await Api.ReportAsync(
            id,
            """{"id": "r1", "type": "vehicle-added", "at": 0, "vehicle": {"id": "Hire van"}}""");

        // An upload that is given up leaves a banner, which can be closed.
        await PressAsync("Newer export");
        var newer = Csv("services.csv", $"{Services}Van 2,Brakes,2027-02-01,2026-10-14\n");
        await Field("Files").SetInputFilesAsync([newer, Workshops]);
        await PressAsync("Show what it changes");
        await Expect(Dialog.GetByRole(AriaRole.Listitem))
            .ToContainTextAsync(["Vehicle retires: Hire van", "New vehicle: Van 2"]);
        await Eventually.GetAsync(
            "the schedule knows of the export",
            () => Api.GetAsync($"schedules/{id}"),
            it => it["instance.hasNewer"].GetBoolean());
        await PressAsync("Close", "Dismiss the export");
        await Expect(Page.GetByText("A newer export has been imported")).ToHaveCountAsync(0);

        await PressAsync("Newer export");
        await Field("Vehicle retires: Hire van").UncheckAsync();
        await AssertUsableAsync();
        await PressAsync("Apply");
        await ReportsAsync(id, "vehicle-added", 2);
        await ReportsAsync(id, "vehicle-retired", 0);
        Assert.False((await Api.GetAsync($"schedules/{id}"))["instance.hasNewer"].GetBoolean());
    }
}
