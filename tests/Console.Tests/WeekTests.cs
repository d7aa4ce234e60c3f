namespace Replan.WebConsole.Tests;

/// <summary>A dispatcher's week.</summary>
public sealed class WeekTests(Stage stage) : Journey(stage)
{
    /// <summary>Only one of the jobs fits into a day.</summary>
    private const string TwoDays = """
        {"kind": "routes", "lateCostPerDay": 50,
         "calendar": {"start": "2027-01-04", "unit": "minute", "timeZone": "Europe/Rome"},
         "locations": [{"id": "Depot", "lat": 38, "lon": 13}],
         "teams": [{"id": "North", "base": "Depot",
                    "shifts": [{"days": ["mon", "wed"], "from": "08:00", "to": "16:00"}]}],
         "jobs": [{"id": "j1", "location": "Depot", "duration": 300, "due": "2027-01-04"},
                  {"id": "j2", "location": "Depot", "duration": 300, "description": "Pump"}]}
        """;

    [Theory, InlineData(false), InlineData(true)]
    public async Task The_week_shows_each_teams_days_and_their_stops(bool onPhone)
    {
        var id = await Api.PlanAsync(TwoDays);
        await VisitAsync($"/schedules/{id}/week", onPhone: onPhone);
        var days = Page.Locator(".week td button");
        await Expect(days).ToHaveTextAsync(
            ["Mon 4 Jan1 job08:00 – 13:00", "Wed 6 Jan1 job08:00 – 13:00"]);
        await AssertUsableAsync();

        await days.Last.ClickAsync();
        await Expect(Dialog).ToContainTextAsync("j2: Pump");
        await AssertUsableAsync();
    }

    [Fact]
    public async Task Jobs_are_tied_together_and_the_plan_is_saved_for_vroom()
    {
        var id = await Api.PlanAsync(TwoDays);
        await VisitAsync($"/schedules/{id}/share");
        var saved = await DownloadAsync(Page.GetByText("VROOM solution"));
        Assert.Contains("\"description\":\"j2: Pump\"", saved);

        await PressAsync("Report", "Tie jobs together");
        await FillAsync("Job=j2", "Not before the end of=j1");
        await PressAsync("Send");
        Assert.Equal("j1", (await ReportsAsync(id, "task-changed", 1))[0].At("task.after").Text());
    }
}
