namespace Replan.WebConsole.Tests;

public sealed class StartTests(Stage stage) : Journey(stage)
{
    private const string Services =
        "Vehicle,Service,Due date,Last done\nVan 1,Brakes,2027-01-29,2026-10-14\n";
    private static readonly FilePayload Workshops =
        Csv("workshops.csv", "Workshop,Teams,Service,Days,Cost\nNorth,2,Brakes,2,95\n");

    [Theory]
    [InlineData("Fleet maintenance", "on the road", "Breakdown", "What failed=Van 03/brakes")]
    [InlineData(
        "Generator outages",
        "Supply and demand",
        "New demand",
        "From=2027-08-16|Last day=2027-08-29|Extra load, MW=20")]
    [InlineData("Crew routes", "Routes", "New job", "Job=Meter|Site=Carini|Takes, in minutes=20")]
    [InlineData("Job shop", "Machine workload", "New job", "Job=Rush|Same operations as=Shaft 101")]
    [InlineData("Parallel machines", "Machine time", "New order", "Order=Rush|Like order=W-101")]
    [InlineData("Ship cycles", "Ships available", "Breakdown", "Ship and step=Petrel/0")]
    public async Task A_sample_is_drawn_with_its_own_picture_and_takes_a_report(
        string kind, string picture, string form, string entries)
    {
        await VisitAsync("/new");
        await Page.GetByRole(AriaRole.Button, new() { Name = kind }).ClickAsync();
        await AwaitFirstPlanAsync();
        await Expect(Page.GetByRole(AriaRole.Img, new() { Name = picture }).Locator("canvas"))
            .ToBeVisibleAsync();
        await Gantt.PressAsync("ArrowRight");
        await Expect(SelectedTask).ToBeVisibleAsync();

        await PressAsync("Report");
        await Expect(Dialog).ToContainTextAsync("try one of this sample’s");
        await PressAsync(form);
        await FillAsync(entries.Split('|'));
        await PressAsync("Send");
        await Expect(Dialog).ToBeHiddenAsync();
        await Link("History").ClickAsync();
        await Expect(Region("Who did what")).ToContainTextAsync(form);
    }

    [Fact]
    public async Task A_spreadsheet_shows_its_faults_by_row_and_once_mended_is_planned_and_updated()
    {
        await VisitAsync("/new");
        await DropAsync($"{Services}Van 2,Braks,2027-02-01,2026-10-14\n");
        await Expect(Region("Faults").Locator("tbody td"))
            .ToContainTextAsync(["services.csv", "3", "Service", "did you mean \"Brakes\""]);

        await DropAsync(Services);
        await FillAsync("Name=Depot", "Seconds for the first plan=120");
        await Page.GetByLabel("Follow the real clock").UncheckAsync();
        await PressAsync("Make the plan");
        await AwaitFirstPlanAsync();

        await PressAsync("Newer export");
        await DropAsync($"{Services}Van 2,Brakes,2027-02-01,2026-10-14\n");
        await PressAsync("Show what it changes");
        await Expect(Region("Added or updated")).ToContainTextAsync("New vehicle: Van 2");
        await PressAsync("Apply");
        await Expect(Region("What moved, and why")).ToContainTextAsync("Van 2/Brakes");
    }

    [Fact]
    public async Task Markup_in_names_stays_text()
    {
        const string markup = "<img src=x onerror=alert(1)>";
        var id = await Api.PlanAsync(Fleets.Of(1, markup).Replace("van-1", markup));
        await VisitAsync($"/schedules/{id}");
        await PressAsync("Table", $"{markup}/brakes");
        await Expect(Page.GetByRole(AriaRole.Heading, new() { Level = 1 })).ToHaveTextAsync(markup);
        await Expect(SelectedTask).ToContainTextAsync(markup);
        await Expect(Page.Locator("main img")).ToHaveCountAsync(0);
    }

    private Task DropAsync(string services) =>
        Field("Files").SetInputFilesAsync([Csv("services.csv", services), Workshops]);
}
