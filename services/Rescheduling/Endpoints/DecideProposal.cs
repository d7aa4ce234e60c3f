namespace Replan.Rescheduling;

internal static class DecideProposal
{
    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.MapGet("/{scheduleId:guid}/proposal", ShowAsync)
            .Needs(Role.Viewer)
            .WithSummary("Read a proposed plan, or one from the front")
            .WithDescription(
                "`plan` is an index into the schedule's `proposal.plans`; "
                + "the default is the recommended one. "
                + "`request` names a proposal that newer ones have replaced.");
        schedules.MapPost("/{scheduleId:guid}/approve", ApproveAsync)
            .Needs(Role.Planner)
            .WithSummary("Publish a proposed plan, or another from the front");
        schedules.MapPost("/{scheduleId:guid}/reject", RejectAsync)
            .Needs(Role.Planner)
            .WithSummary("Reject the proposal; the published plan stays");
    }

    private static async Task<ProposedPlan> ShowAsync(
        Guid scheduleId,
        int? plan,
        long? request,
        Schedules schedules,
        OfferFinder offers,
        CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        var offer = await offers.FindAsync(schedule, request, cancel)
            ?? throw Refusal.NotFound("proposal");
        var solve = offer.Solve;
        var proposal = schedule.State.Proposal;
        var recommended = proposal?.Request == solve.Request ? proposal.Chosen : solve.Chosen;
        var (_, shown) = await ProposalDecisions.PlanOfAsync(
            schedule, offer, plan ?? recommended, offers.HistoryOf(scheduleId, cancel));
        var charts = ReadSchedule.ChartsOf(schedule, shown);
        return new ProposedPlan(
            solve.Request, solve.BasedOn, solve.Status, solve.Bounds, solve.Reasons, shown, charts);
    }

    private static async Task<Decided> ApproveAsync(
        Guid scheduleId,
        ApproveBody body,
        Caller caller,
        Schedules schedules,
        OfferFinder offers,
        CancellationToken cancel)
    {
        var actor = Actor.Of(caller);
        return Decided.Of(await schedules.ChangeAsync(scheduleId, actor, DecideAsync, cancel));

        async Task DecideAsync(PendingEvents pending)
        {
            var schedule = pending.Schedule;
            schedule.State.MustBeOpen();
            var offer = await offers.FindAsync(schedule, body.Request, cancel)
                ?? throw ProposalDecisions.NoSuchProposal(schedule, body.Request);
            var history = offers.HistoryOf(scheduleId, cancel);
            var events = await ProposalDecisions.ApproveAsync(
                schedule, offer, body.Plan, body.Note, history);
            pending.RecordAll(events);
        }
    }

    private static async Task<Decided> RejectAsync(
        Guid scheduleId,
        RejectBody body,
        Caller caller,
        Schedules schedules,
        CancellationToken cancel)
    {
        var actor = Actor.Of(caller);
        return Decided.Of(await schedules.ChangeAsync(scheduleId, actor, Decide, cancel));

        void Decide(PendingEvents pending) =>
            pending.RecordAll(ProposalDecisions.Reject(pending.Schedule, body.Request, body.Note));
    }

    private sealed record ApproveBody(long? Request = null, int? Plan = null, string? Note = null)
        : IRequestBody<ApproveBody>
    {
        public static ApproveBody Read(Fields fields) => new(
            fields.Optional("request")?.Whole(1),
            fields.Optional("plan")?.Whole(),
            fields.Optional("note")?.Text());
    }

    private sealed record RejectBody(long? Request = null, string? Note = null)
        : IRequestBody<RejectBody>
    {
        public static RejectBody Read(Fields fields) =>
            new(fields.Optional("request")?.Whole(1), fields.Optional("note")?.Text());
    }

    private sealed record ProposedPlan(
        long Request,
        long BasedOn,
        SolveStatus Status,
        IReadOnlyDictionary<string, double> Bounds,
        IReadOnlyList<string> Reasons,
        Plan Plan,
        IReadOnlyList<Chart> Charts);

    private sealed record Decided(long Version, int? Revision)
    {
        public static Decided Of(PendingEvents pending) =>
            new(pending.Schedule.Version, pending.Schedule.State.Published?.Revision);
    }
}
