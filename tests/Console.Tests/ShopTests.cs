namespace Replan.WebConsole.Tests;

/// <summary>A shop with shifts and workers.</summary>
public sealed class ShopTests(Stage stage) : Journey(stage)
{
    private const string Shop = """
        {"kind": "shop", "calendar": {"start": "2027-01-04T08:00", "unit": "hour"},
         "machines": [{"id": "lathe", "shifts": [{"from": "08:00", "to": "16:00"}]}, "saw"],
         "workers": [{"id": "ann", "skills": ["turning"]}, {"id": "bob", "skills": ["turning"]}],
         "jobs": [{"id": "shaft", "quantity": 20, "operations": [
           {"id": "cut", "times": {"saw": 0.1}},
           {"id": "turn", "times": {"lathe": 0.5}, "skill": "turning", "pausable": true,
            "workerTimes": {"lathe": {"ann": 0.4}}}]}]}
        """;

    [Fact]
    public async Task Workers_have_lanes_and_absence_and_overtime_are_reported()
    {
        Today = "2027-01-04T08:00:00Z";
        var id = await Api.PlanAsync(Shop);
        await VisitAsync($"/schedules/{id}");
        await SeeAsync("No shift");
        await PressAsync("Workers");
        await Expect(Gantt).ToBeVisibleAsync();
        await PressAsync("Table");
        await SeeAsync("lathe with ann");

        await PressAsync("Report", "Worker absent");
        await FillAsync("Worker=ann", "Back at work=2027-01-08T08:00");
        await PressAsync("Send");
        await SeeRevisionAsync(2);
        await SeeAsync("lathe with bob");

        await PressAsync("Report", "Overtime");
        await FillAsync("Machine or worker=lathe", "Until=2027-01-04T22:00");
        await PressAsync("Send");
        await SeeRevisionAsync(3);
        Assert.Equal("12", (await Api.SettleAsync(id))["plan.objectives.makespan"].Text());
    }
}
