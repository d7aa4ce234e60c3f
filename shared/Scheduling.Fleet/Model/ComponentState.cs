namespace Replan.Scheduling.Fleet;

/// <summary>
/// Reads what a running schedule has written into a service, so that its problem reads back as it
/// was.
/// </summary>
internal static class ComponentState
{
    private const int MostOccurrences = 1_000_000;

    public static Component Read(Fields fields, Component service)
    {
        // These are worked out again from the meters.
        _ = fields.Optional("overdueKm")?.Number();
        _ = fields.Optional("overdueHours")?.Number();
        return service with
        {
            Passed = fields.Optional("passed")?.Whole(0, MostOccurrences) ?? service.Passed,
            Since = fields.Optional("since")?.Day() ?? service.Since,
            Broken = fields.Optional("broken")?.Flag() ?? service.Broken,
            Scheduled = fields.Optional("scheduled")?.Day() ?? service.Scheduled,
            Breakdown = fields.Optional("breakdown")?.Object(ReadBreakdown) ?? service.Breakdown,
            Fault = fields.Optional("fault")?.Object(ReadFault) ?? service.Fault,
            Postponed = fields.OverRef(
                "postponed", service.Postponed, list => list.List(ReadPostponement).OrNull()),
            Done = fields.Optional("done")?.List(ReadCompletion).OrNull() ?? service.Done,
            CountedFrom = fields.Optional("countedFrom") is { } start
                ? ReadStart(start)
                : service.CountedFrom,
        };
    }

    public static IntervalStart ReadStart(Field start) => start.Object(fields => new IntervalStart
    {
        Day = fields.Optional("day")?.Whole(int.MinValue),
        DayOfMonth = fields.Optional("dayOfMonth")?.Whole(1, 31),
        Km = fields.Optional("km")?.Number(-Field.Largest),
        Hours = fields.Optional("hours")?.Number(-Field.Largest),
        EstimatedKm = fields.Optional("estimatedKm")?.Number(-Field.Largest),
        EstimatedHours = fields.Optional("estimatedHours")?.Number(-Field.Largest),
    });

    private static BreakdownRepair ReadBreakdown(Fields fields) =>
        new(
            fields.Optional("hours")?.Number(0, Limits.RepairHours),
            fields.Optional("cost")?.Number());

    private static VehicleFault ReadFault(Fields fields) =>
        new(fields["description"].Text(), fields["drivable"].Flag());

    private static Postponement ReadPostponement(Field entry) =>
        entry.Object(
            fields => new Postponement(fields["occurrence"].Whole(1), fields["until"].Day()));

    private static Completion ReadCompletion(Field done) => done.Object(fields =>
        new Completion(
            fields["occurrence"].Whole(1),
            fields["due"].Whole(int.MinValue),
            fields["life"].Whole(1),
            fields["at"].Day())
        {
            Cost = fields.Optional("cost")?.Number(),
            MissedDeadline = fields.Optional("missedDeadline")?.Whole(int.MinValue),
            DueSpread = fields.Optional("dueSpread")?.Number(0, Limits.DueSpread),
        });
}
