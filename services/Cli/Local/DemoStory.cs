using Replan.Rescheduling;

namespace Replan.Cli;

/// <summary>A bad Monday in a made-up fleet of vans, told through the public API alone.</summary>
internal sealed class DemoStory(GatewayClient client)
{
    private const string Start = "2027-01-04";
    private const int FirstRowsShown = 10;
    private const int ChangesShown = 24;

    /// <summary>
    /// The demand is for a day at least so far ahead, which leaves room to move work.
    /// </summary>
    private const int DaysOfNotice = 14;

    private Guid _schedule;

    public async Task TellAsync(CancellationToken stop)
    {
        Terminal.Say(
            "\n1. Import the spreadsheets of 25 made-up vans and two bays, and plan their services "
            + "in hours.");
        await ImportAsync(stop);
        var first = await ShowRevisionAsync(stop);
        var calendar = first.Calendar ?? throw new CommandFailure("the sample has no dates");

        await BreakWindscreenAsync(first.Plan, stop);
        var second = await ShowRevisionAsync(stop);

        await AddDemandAsync(second.Plan, calendar, stop);
        await ShowRevisionAsync(stop);

        Terminal.Say("\n4. The history, and its audit.");
        HistoryCommand.Show(
            await HistoryCommand.ReadAsync(client, _schedule, 0, isBrief: true, stop));
        var audit = await client.GetAsync<AuditReport>($"schedules/{_schedule}/audit", stop);
        AuditCommand.Show(audit);
        if (!audit.Valid) throw new CommandFailure("the demo's history did not pass its audit");
    }

    private async Task ImportAsync(CancellationToken stop)
    {
        using var upload = new MultipartFormDataContent();
        var assembly = typeof(DemoStory).Assembly;
        var sheets = assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(".csv", StringComparison.Ordinal));
        foreach (var name in sheets)
        {
            upload.Add(
                new StreamContent(assembly.GetManifestResourceStream(name) ?? Stream.Null),
                "file",
                name);
        }

        var instance = await client.PostAsync<RemoteId>($"instances?start={Start}", upload, stop);
        var opening = new { Instance = instance.Id, Seconds = 2 };
        _schedule = (await client.PostAsync<RemoteId>("schedules", opening, stop)).Id;
    }

    /// <summary>
    /// It happens while both bays are at work on the backlog, to the van whose own visit is
    /// furthest off.
    /// </summary>
    private Task<JsonElement> BreakWindscreenAsync(Plan plan, CancellationToken stop)
    {
        var van = plan.Assignments.DistinctBy(row => row.Asset).Last().Asset;
        Terminal.Say($"\n2. At 08:20 on {Start}, {van} has a broken windscreen.");
        Terminal.Say("It cannot drive, and the repair takes two hours.");
        var report = new
        {
            Id = "breakdown-1",
            Type = ReportType.Breakdown,
            At = $"{Start}T08:20",
            Vehicle = van,
            Description = "Windscreen",
            RepairHours = 2,
            Cost = 320,
        };
        return ReportAsync(report, stop);
    }

    /// <summary>It falls on the day with the most visits.</summary>
    private Task<JsonElement> AddDemandAsync(
        Plan plan, PlanCalendar calendar, CancellationToken stop)
    {
        var vans = plan.Assignments.DistinctBy(row => row.Asset).Count();
        var day = plan.Assignments.Where(
            row => row.Start > DaysOfNotice).DistinctBy(row => (row.Asset, row.Start))
            .CountBy(row => (int)row.Start)
            .MaxBy(visits => visits.Value).Key;
        Terminal.Say($"\n3. A new demand: all {vans} vans are needed on {calendar.Describe(day)}.");
        var demand = new { Id = "Rush order", From = day, To = day + 1, Vehicles = vans };
        return ReportAsync(
            new
            {
                Id = "demand-1",
                Type = ReportType.DemandAdded,
                At = $"{Start}T08:45",
                Demand = demand,
            },
            stop);
    }

    private Task<JsonElement> ReportAsync(object report, CancellationToken stop) =>
        client.PostAsync<JsonElement>($"schedules/{_schedule}/reports", report, stop);

    private async Task<RemoteRevision> ShowRevisionAsync(CancellationToken stop)
    {
        var schedule = await client.SettleAsync(_schedule, stop);
        if (schedule.Status != "published")
        {
            throw new CommandFailure(
                $"the schedule is {schedule.Status}: {string.Join("; ", schedule.Reasons)}");
        }

        var revision = await client.GetAsync<RemoteRevision>(
            $"plans/{_schedule}?revision={schedule.Revision}", stop);
        PlanCommand.Show(
            revision, changesOnly: true, revision.Revision == 1 ? FirstRowsShown : ChangesShown);
        return revision;
    }
}
