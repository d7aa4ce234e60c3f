namespace Replan.WebConsole.Tests;

public sealed class AlertTests(Stage stage) : Journey(stage)
{
    private const string OneVan = """
        {"kind": "fleet", "calendar": {"start": "2027-01-04", "unit": "day"},
         "workshops": [{"id": "yard", "teams": 1, "repairs": {"oil": {"time": 1, "cost": 90}}}],
         "vehicles": [{"id": "van", "components": [{"id": "oil", "due": 10, "lastRepair": -190}]}]}
        """;

    [Fact]
    public async Task On_a_phone_unconfirmed_work_is_shown_and_planned_again_once_it_is_reported_missed()
    {
        var id = await VisitTwoDaysLateAsync(onPhone: true);
        await Expect(Region("Alerts")).ToContainTextAsync(
            "van/oil was planned for Thu 14 Jan 2027 and has not been reported");
        await PressAsync("Table");
        await Expect(Page.GetByRole(AriaRole.Row).Last).ToContainTextAsync("Unconfirmed");
        await AssertFitsAsync();

        await PressAsync("van/oil was missed", "Send");
        await SeeRevisionAsync(3);
        await Expect(Region("Alerts")).Not.ToContainTextAsync("Unconfirmed");
        Assert.Equal("12", (await Api.SettleAsync(id))["plan.assignments.0.start"].Text());
    }

    [Fact]
    public async Task Work_confirmed_late_is_proposed_as_done_on_its_planned_day()
    {
        var id = await VisitTwoDaysLateAsync(onPhone: false);
        await PressAsync("van/oil was completed");
        await Expect(Field("As of")).ToHaveValueAsync("2027-01-14");
        await PressAsync("Send");
        await SeeRevisionAsync(3);

        var row = (await Api.SettleAsync(id))["plan.assignments.0"];
        Assert.Equal(
            ("10", "11", "done"),
            (row.At("start").Text(), row.At("end").Text(), row.At("state").Text()));
        await Expect(Region("Alerts")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Retracting_a_mistyped_year_brings_now_back()
    {
        var id = await Api.PlanAsync(OneVan);
        await Api.ReportAsync(id, """{"id": "typo", "type": "clock", "at": "2028-01-05"}""");
        await Api.SettleAsync(id);
        await VisitAsync($"/schedules/{id}/history");
        await PressAsync("Undo", "Send report");
        await SeeAsync("Now: Mon 4 Jan 2027");
    }

    [Fact]
    public async Task A_new_schedule_plans_unconfirmed_work_again_after_the_days_that_the_form_proposes()
    {
        await VisitAsync("/new");
        var content = System.Text.Encoding.UTF8.GetBytes(OneVan);
        var file = new FilePayload
        {
            Name = "van.json",
            MimeType = "application/json",
            Buffer = content,
        };
        await Field("Files").SetInputFilesAsync(file);
        await Expect(Field("Confirm work within (days)")).ToHaveValueAsync("10");
        await PressAsync("Make the plan");
        await AwaitFirstPlanAsync();

        Assert.Equal("10",
            (await Api.GetAsync(
                $"schedules/{Page.Url.Split('/')[^1]}"))["problem.confirmWithin"].Text());
    }

    private async Task<string> VisitTwoDaysLateAsync(bool onPhone)
    {
        var id = await Api.PlanAsync(OneVan);
        await Api.ReportAsync(id, """{"id": "r1", "type": "clock", "at": 12}""");
        await VisitAsync($"/schedules/{id}", onPhone: onPhone);
        await SeeRevisionAsync(2);
        return id;
    }
}
