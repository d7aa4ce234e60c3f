namespace Replan.Rescheduling;

internal static class DecideProposal
{
    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.MapGet("/{scheduleId:guid}/proposal", ShowAsync).Needs(Role.Viewer)
            .WithSummary("Read a proposed plan, or one from the front")
            .WithDescription(
                "`plan` is an index into the schedule's `proposal.plans`; the default is the recommended one. "
                + "`request` names a proposal that newer ones have replaced.");
        schedules.MapPost("/{scheduleId:guid}/approve", ApproveAsync).Needs(Role.Planner)
            .Takes<ApproveBody>()
            .WithSummary("Publish a proposed plan, or another from the front");
        schedules.MapPost("/{scheduleId:guid}/reject", RejectAsync).Needs(Role.Planner)
            .Takes<RejectBody>()
            .WithSummary("Reject the proposal; the published plan stays");
    }

    private static async Task<ProposedPlan> ShowAsync(
        Guid scheduleId, int? plan, long? request, Schedules schedules, OfferFinder offers,
        CancellationToken cancel)
    {
        var schedule = await schedules.LoadAsync(scheduleId, cancel);
        var offer = await offers.FindAsync(schedule, request, cancel)
            ?? throw Refusal.NotFound("proposal");
        var solve = offer.Solve;
        var usual = schedule.State.Proposal is { } proposal && proposal.Request == solve.Request
            ? proposal.Chosen
            : solve.Chosen;
        var (_, shown) = await ProposalDecisions.PlanOfAsync(
            schedule, offer, plan ?? usual, offers.HistoryOf(scheduleId, cancel));
        var kind = schedule.Scenario.Kind;
        var charts = kind.Charts(kind.Prepare(schedule.Scenario, schedule.BaselineHolding(0)), shown);
        return new ProposedPlan(
            solve.Request, solve.BasedOn, solve.Status, solve.Bounds, solve.Reasons, shown, charts);
    }

    private static async Task<Decided> ApproveAsync(
        Guid scheduleId, HttpRequest http, Caller caller, Schedules schedules, OfferFinder offers,
        CancellationToken cancel)
    {
        var body = await http.ReadAsync(
            fields => new ApproveBody(
                fields.Optional("request")?.Whole(1), fields.Optional("plan")?.Whole(),
                fields.Optional("note")?.Text()));
        return Decided.Of(await schedules.ChangeAsync(scheduleId, Actor.Of(caller), DecideAsync, cancel));

        async Task DecideAsync(PendingEvents pending)
        {
            var schedule = pending.Schedule;
            schedule.State.MustBeOpen();
            var offer = await offers.FindAsync(schedule, body.Request, cancel)
                ?? throw ProposalDecisions.NoSuchProposal(schedule, body.Request);
            var history = offers.HistoryOf(scheduleId, cancel);
            pending.RecordAll(
                await ProposalDecisions.ApproveAsync(schedule, offer, body.Plan, body.Note, history));
        }
    }

    private static async Task<Decided> RejectAsync(
        Guid scheduleId, HttpRequest http, Caller caller, Schedules schedules, CancellationToken cancel)
    {
        var body = await http.ReadAsync(
            fields =>
                new RejectBody(fields.Optional("request")?.Whole(1), fields.Optional("note")?.Text()));
        return Decided.Of(await schedules.ChangeAsync(
            scheduleId, Actor.Of(caller),
            pending =>
                pending.RecordAll(ProposalDecisions.Reject(pending.Schedule, body.Request, body.Note)),
            cancel));
    }

    private sealed record ApproveBody(long? Request = null, int? Plan = null, string? Note = null);

    private sealed record RejectBody(long? Request = null, string? Note = null);

    private sealed record ProposedPlan(
        long Request, long BasedOn, SolveStatus Status, IReadOnlyDictionary<string, double> Bounds,
        IReadOnlyList<string> Reasons, Plan Plan,
        IReadOnlyList<Chart> Charts);

    private sealed record Decided(long Version, int? Revision)
    {
        public static Decided Of(PendingEvents pending) =>
            new(pending.Schedule.Version, pending.Schedule.State.Published?.Revision);
    }
}
