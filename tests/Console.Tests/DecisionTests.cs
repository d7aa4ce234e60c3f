namespace Replan.WebConsole.Tests;

public sealed class DecisionTests(Stage stage) : Journey(stage)
{
    [Fact]
    public async Task A_proposal_is_approved_and_the_next_rejected()
    {
        var id = await Api.PlanAsync(Fleets.Of(3), """ "work": 20, "approval": "manual" """);
        await VisitAsync($"/schedules/{id}");
        await PressAsync("Approve");
        await SeeRevisionAsync(1);

        await Api.ReportAsync(id, Fleets.Breakdown("r1", van: 1));
        await Link("Review it").ClickAsync();
        await Expect(Region("What would move, and why")).ToContainTextAsync("van-1/brakes");
        await FillAsync("Note=Not this week");
        await PressAsync("Reject");
        await SeeAsync("Revision 1 is still in force");
        await Link("History").ClickAsync();
        await Expect(Region("Who did what")).ToContainTextAsync("Not this week");
    }

    [Fact]
    public async Task Another_plan_is_picked_from_the_front()
    {
        var problem = await File.ReadAllTextAsync(Checkout.Sample("fleet-p1.json"));
        var id = await Api.PlanAsync(
            problem, """ "work": 200, "objectives": ["cost", "workload"] """);
        var front = (await Api.SettleAsync(id))["proposal"];
        var other = front.At("chosen").GetInt32() == 0 ? 1 : 0;
        await VisitAsync($"/schedules/{id}");
        await Link("Trade-offs").ClickAsync();
        await Field($"Plan {other + 1}").CheckAsync();
        await PressAsync("Publish this plan");
        await SeeRevisionAsync(2);
        Assert.Equal(
            front.At($"plans.{other}.objectives.cost").GetDouble(),
            (await Api.SettleAsync(id))["plan.objectives.cost"].GetDouble());
    }

    [Fact]
    public async Task Alternatives_are_asked_for_and_one_is_approved()
    {
        var problem = await File.ReadAllTextAsync(Checkout.Sample("generators-demo.json"));
        var id = await Api.PlanAsync(problem, """ "work": 60 """);
        await VisitAsync($"/schedules/{id}");
        await PressAsync("Solve again");
        await FillAsync("Seconds to search=3", "Plans to choose from=2");
        await PressAsync("Solve");
        await Link("Proposal").ClickAsync();
        await Expect(Region("Alternatives")).ToContainTextAsync("2 plans, clearly different");
        await Field("Plan 2").CheckAsync();
        await PressAsync("Approve");
        await SeeRevisionAsync(2);
    }

    [Fact]
    public async Task An_impossible_schedule_names_the_clash_and_a_retraction_ends_it()
    {
        var id = await VisitVansAsync();
        await Api.ReportAsync(id, """
            [{"id": "p1", "type": "pinned", "at": 0, "task": "van-1/brakes", "resource": "north/1", "start": 24},
             {"id": "p2", "type": "pinned", "at": 0, "task": "van-2/brakes", "resource": "north/1", "start": 24}]
            """);
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("van-2/brakes");
        await Link("Review the least harmful plan").ClickAsync();
        await SeeAsync("This one does least harm");

        await Link("History").ClickAsync();
        await Button("Undo").First.ClickAsync();
        await PressAsync("Send report");
        await SeeRevisionAsync(2);
        await Expect(Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_long_solve_shows_its_progress_and_can_be_cancelled()
    {
        var id = await Api.PlanAsync(
            await File.ReadAllTextAsync(Checkout.Sample("routes-100.json")),
            """ "seconds": 0.5 """);
        await VisitAsync($"/schedules/{id}");
        await AwaitFirstPlanAsync();
        await PressAsync("Solve again");
        await FillAsync("Seconds to search=600");
        await Page.GetByLabel("changes cost nothing").CheckAsync();
        await PressAsync("Solve");
        await Expect(Field("Solver progress")).ToContainTextAsync("so far");
        await PressAsync("Cancel");
        await SeeAsync("The last solve was cancelled");
    }

    [Fact]
    public async Task History_is_slid_through_compared_and_audited()
    {
        var id = await Api.PlanAsync(Fleets.Of(4));
        var mechanic = await Api.WithRoleAsync("operator");
        await mechanic.PlanCoveringAsync(
            id, await mechanic.ReportAsync(id, Fleets.Breakdown("r1", van: 1)));
        await mechanic.PlanCoveringAsync(
            id, await mechanic.ReportAsync(id, Fleets.Breakdown("r2", van: 2)));
        await VisitAsync($"/schedules/{id}/history");
        var changes = Region("What moved, and why");
        await Expect(changes).ToContainTextAsync("van-2/brakes");
        await Expect(changes).Not.ToContainTextAsync("van-1/brakes");
        await Expect(Region("Who did what"))
            .ToContainTextAsync((await mechanic.GetAsync("me"))["name"].Text());

        await Page.GetByLabel("Compare with").SelectOptionAsync("1");
        await Expect(changes).ToContainTextAsync("van-1/brakes");
        await Field("Revision").PressAsync("ArrowLeft");
        await SeeAsync("Revision 2 of 3");
        await Expect(changes).Not.ToContainTextAsync("van-2/brakes");

        await PressAsync("Run the audit");
        await Expect(Region("Audit")).ToContainTextAsync("3 revisions checked");
        var bundle = await Page.RunAndWaitForDownloadAsync(() => PressAsync("Bundle"));
        Assert.Equal(0, (await Child.ReplanAsync("audit", await bundle.PathAsync())).Code);
    }
}
