namespace Replan.WebConsole.Tests;

/// <summary>Learning lives from history, and accepting a recommendation.</summary>
public sealed class LearnTests(Stage stage) : Journey(stage)
{
    [Fact]
    public async Task A_recommendation_is_tried_and_becomes_ordinary_reports()
    {
        var id = await Fleets.WithWornBrakesAsync(Api);
        Today = "2027-06-01T12:00:00Z";
        await VisitAsync($"/schedules/{id}/learn");
        await Expect(Region("oil")).ToContainTextAsync("Too few data");
        await FillAsync("A failure costs, on top of its repair=2000");
        await Expect(Region("brakes")).ToContainTextAsync("Service it every");
        await AssertUsableAsync();

        await FillAsync("Interval, in days=45");
        await PressAsync("Accept");
        await PressAsync("See what it changes");
        await PressAsync("Send report");

        var reports = await ReportsAsync(id, "task-changed", 8);
        Assert.All(reports, report => Assert.Equal(45, report.At("task.everyDays").GetInt32()));
    }

    [Fact]
    public async Task A_history_in_spreadsheets_is_fitted_on_a_phone()
    {
        await VisitVansAsync("/learn", onPhone: true);

        await Field("From spreadsheets")
            .SetInputFilesAsync(Directory.GetFiles(Checkout.Sample("vans-history")));

        await Expect(Region("Bulbs")).ToContainTextAsync("Preventive work does not pay");
        await Expect(Region("Real and planned durations")).ToContainTextAsync("Takes longer");
        await AssertUsableAsync();
    }
}
