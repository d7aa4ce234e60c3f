namespace Replan.WebConsole.Tests;

public sealed class RiskTests(Stage stage) : Journey(stage)
{
    [Fact]
    public async Task A_risky_deadline_is_shown_and_a_safer_plan_is_approved()
    {
        var id = await Api.PlanAsync(Fleets.OnItsDeadline);
        await VisitAsync($"/schedules/{id}", onPhone: true);
        await Link("Risk").ClickAsync();
        await Expect(Region("At risk")).ToContainTextAsync("van-1/test");
        await Expect(Region("How the runs came out").Locator("canvas")).ToBeVisibleAsync();

        await FillAsync("Durations vary by (%)=25");
        await PressAsync("Simulate");
        await Expect(Region("What this assumes")).ToContainTextAsync("deviation of 25%");
        await AssertUsableAsync();

        await PressAsync("Find a safer plan");
        await SeeAsync("90% was asked for");
        await Link("Review it").ClickAsync();
        await PressAsync("Approve");
        await SeeRevisionAsync(2);

        await Link("Risk").ClickAsync();
        await PressAsync("A whole year");
        await FillAsync("Runs=2");
        await PressAsync("Simulate a year");
        await Expect(Region("What Replan saves")).ToContainTextAsync("Run to failure");
        await AssertUsableAsync();
    }
}
