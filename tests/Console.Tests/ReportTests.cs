namespace Replan.WebConsole.Tests;

public sealed class ReportTests(Stage stage) : Journey(stage)
{
    [Fact]
    public async Task On_a_phone_a_breakdown_is_previewed_and_sent_and_shows_what_moved_and_why()
    {
        var id = await VisitVansAsync(onPhone: true);
        await PressAsync("Report", "Breakdown");
        await FillAsync("What failed=van-2/brakes", "As of=2027-01-06");
        await PressAsync("Preview");
        await Expect(Region("What would move, and why")).ToContainTextAsync("van-2/brakes");
        await AssertFitsAsync();
        Assert.DoesNotContain(
            "report-received", (await Api.EventsAsync(id)).Select(it => it.At("type").Text()));

        await PressAsync("Send report");
        await SeeAsync("Wed 6 Jan 2027 is in the future");
        await PressAsync("Send it anyway");
        await SeeRevisionAsync(2);
        await SeeAsync("Now: Wed 6 Jan 2027");
        var change = Region("What moved, and why").GetByRole(AriaRole.Listitem).First;
        await Expect(change).ToContainTextAsync("6 – 8 Jan 2027");
        await Expect(change).ToContainTextAsync("The breakdown of van-2/brakes");
        foreach (var (tab, text) in new[]
        {
            ("History", "Who did what"),
            ("Share", "Calendar links"),
        })
        {
            await Link(tab).ClickAsync();
            await SeeAsync(text);
            await AssertFitsAsync();
        }
    }

    [Fact]
    public async Task A_fault_shows_beside_its_field_and_a_demand_includes_its_last_day()
    {
        ExpectRefusal(422);
        var id = await VisitVansAsync();
        await PressAsync("Report", "New demand");
        await FillAsync("Name=fair", "Vehicles needed=3", "From=2027-01-14", "Last day=2027-01-10");
        await PressAsync("Send");
        await Expect(Field("Last day")).ToHaveAttributeAsync("aria-invalid", "true");

        await FillAsync("Last day=2027-01-15");
        await PressAsync("Send");
        await SeeRevisionAsync(2);
        var demand = (await Api.GetAsync($"schedules/{id}"))["problem.demands.0"];
        Assert.Equal(
            ("10", "12", "3"),
            (demand.At("from").Text(), demand.At("to").Text(), demand.At("vehicles").Text()));
    }

    [Fact]
    public async Task On_a_phone_new_work_is_offered_ranked_slots_and_pinned_to_the_one_taken()
    {
        var id = await VisitVansAsync(onPhone: true);
        await Api.ReportAsync(
            id, """{"id": "r1", "type": "vehicle-added", "at": 0, "vehicle": {"id": "van-9"}}""");
        await SeeRevisionAsync(2);
        await PressAsync("Report", "New service");
        await FillAsync("Vehicle=van-9", "Service=oil", "Due=2027-02-10", "Last done=2026-11-01");
        await PressAsync("Find slots");
        await Expect(Button("Take it").First).ToBeInViewportAsync();
        await Button("Take it").First.ClickAsync();
        await PressAsync("Send report");
        await SeeRevisionAsync(3);
        Assert.Equal(
            "van-9/oil",
            (await Api.GetAsync($"schedules/{id}"))["situation.pins.van-9/oil.task"].Text());
    }

    [Fact]
    public async Task On_a_phone_a_tapped_row_stays_in_view_and_a_number_finds_one_van()
    {
        await VisitAsync($"/schedules/{await Api.PlanAsync(Fleets.Of(12))}", onPhone: true);
        await PressAsync("Table", "van-9/brakes");
        await Expect(SelectedTask).ToBeInViewportAsync(new() { Ratio = 1 });

        await FillAsync("Find=van-1");
        await Expect(Region("Timeline").Locator("tbody button"))
            .ToHaveTextAsync(["van-1/brakes", "van-1/oil"]);
    }

    [Fact]
    public async Task A_task_dragged_to_another_team_is_pinned_there()
    {
        var id = await VisitVansAsync();
        await PressAsync("Table", "van-1/brakes", "Teams");
        var before = await RowAsync(id, "van-1/brakes");
        var bar = await Page.Locator(".gantt-handle").BoundingBoxAsync()
            ?? throw new InvalidOperationException("No bar is selected.");
        var chart = await Gantt.BoundingBoxAsync()
            ?? throw new InvalidOperationException("No chart is shown.");
        await Page.Mouse.MoveAsync(bar.X + 5, bar.Y + 5);
        await Page.Mouse.DownAsync();
        var day = bar.Width / (before.End - before.Start);
        await Page.Mouse.MoveAsync(
            bar.X + 5 + day, chart.Y + chart.Height - 10, new() { Steps = 4 });
        await Page.Mouse.UpAsync();
        await PressAsync("Pin it");
        await SeeRevisionAsync(2);

        var after = await RowAsync(id, "van-1/brakes");
        Assert.Equal(("south/2", before.Start + 1), (after.Resource, after.Start));
        await Expect(SelectedTask).ToContainTextAsync("Pinned");
    }

    [Fact]
    public async Task Keys_alone_select_a_task_move_it_and_zoom()
    {
        var id = await VisitVansAsync();
        var before = await RowAsync(id, "van-2/brakes");
        foreach (var key in new[] { "ArrowRight", "ArrowDown" }) await Gantt.PressAsync(key);
        await Expect(SelectedTask).ToContainTextAsync("van-2/brakes");

        Task<double> WidthAsync() =>
            Page.Locator(".gantt-handle").EvaluateAsync<double>("bar => bar.offsetWidth");
        var width = await WidthAsync();
        await Gantt.PressAsync("+");
        await Eventually.GetAsync("the bar is wider", WidthAsync, zoomed => zoomed > 1.4 * width);

        foreach (var key in new[] { "Shift+ArrowLeft", "Shift+ArrowLeft", "Enter" })
        {
            await Gantt.PressAsync(key);
        }

        await Expect(Button("Pin it")).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("Enter");
        await SeeRevisionAsync(2);
        Assert.Equal(before.Start - 2, (await RowAsync(id, "van-2/brakes")).Start);
    }

    [Fact]
    public async Task Times_are_shown_in_the_calendars_zone_across_a_change_of_the_clocks()
    {
        var id = await Api.PlanAsync("""
            {"kind": "shop", "calendar": {"start": "2027-03-28T01:00", "unit": "minute", "timeZone": "Europe/Rome"},
             "machines": ["saw"], "jobs": [{"id": "shaft", "operations": [{"id": "cut", "times": {"saw": 90}}]}]}
            """);
        await VisitAsync($"/schedules/{id}");
        await Gantt.PressAsync("ArrowRight");
        await Expect(SelectedTask).ToContainTextAsync("28 Mar 01:00 – 03:30 · 1 h 30 min");
    }

    private async Task<(string Resource, int Start, int End)> RowAsync(string id, string task)
    {
        var row = (await Api.SettleAsync(id))["plan.assignments"].EnumerateArray()
            .Single(row => row.At("task").Text() == task);
        return (row.At("resource").Text(), row.At("start").GetInt32(), row.At("end").GetInt32());
    }
}
