namespace Replan.Rescheduling;

/// <summary>Gives the schedule as it stood at a version.</summary>
internal delegate Task<Schedule> ScheduleAt(long version);

/// <summary>
/// How a proposed plan becomes a revision. It may be approved for as long as it holds.
/// </summary>
internal static class ProposalDecisions
{
    private const string ChosenFromFront = "another plan was chosen from the front";

    /// <summary>
    /// The plans of a request, if they are those of the schedule's proposal or its choice.
    /// </summary>
    public static Offer? Current(Schedule schedule, long? request)
    {
        request ??= schedule.State.Shown?.Request;
        return new[] { schedule.Offer, schedule.Choice }.FirstOrDefault(offer =>
            offer?.Solve.Request == request);
    }

    /// <summary>
    /// Whether newer proposals have replaced that of a request, with no decision in between.
    /// </summary>
    public static bool IsUndecided(Schedule schedule, long request) =>
        request >= schedule.State.UndecidedSince;

    public static RefusedException NoSuchProposal(Schedule schedule, long? request)
    {
        if (schedule.State.Shown is not { } shown || request is null)
        {
            return new RefusedException(RefusalReason.NoProposal, "the schedule has no proposal");
        }

        return new RefusedException(
            RefusalReason.ProposalReplaced,
            $"proposal {request} has been replaced by {shown.Request}",
            "request");
    }

    /// <exception cref="RefusedException">The plan no longer holds.</exception>
    public static async Task<IReadOnlyList<object>> ApproveAsync(
        Schedule schedule, Offer offer, int? index, string? note, ScheduleAt history)
    {
        var request = offer.Solve.Request;
        var publishedIndex = PublishedIndexOf(schedule, request);
        var chosen = index ?? publishedIndex ?? offer.Solve.Chosen;
        if (chosen == publishedIndex) return [];

        var (basis, plan) = await PlanOfAsync(schedule, offer, chosen, history);
        await MustStillHoldAsync(schedule, offer, offer.Unpack(chosen), plan, history);
        if (SolveDecisions.BegunMeanwhile(schedule, basis.Solve, plan.Changes) is { } task)
        {
            throw new RefusedException(
                RefusalReason.ProposalOutdated,
                $"this plan would move {task}, which has begun since it was made; "
                + "wait for the next one");
        }

        var events = new List<object>();
        if (schedule.State.Solve is { } replan)
        {
            // It started from the plan that is being replaced.
            events.Add(new SolveCancelled(replan.Request, IsRepeated: true));
        }

        events.Add(new PlanApproved(request, chosen, note));
        events.Add(RevisionPacking.Publish(schedule, basis, plan));
        if (basis.Solve.Input.Reports < schedule.State.Reports)
        {
            var seconds = schedule.State.Settings.ReplanSeconds;
            events.Add(new SolveRequested(
                IsReplan: true, seconds, HoldUntil: 0, TakesUp: schedule.Found?.Request));
        }

        return events;
    }

    /// <exception cref="RefusedException">No such proposal awaits approval.</exception>
    public static IReadOnlyList<object> Reject(Schedule schedule, long? request, string? note)
    {
        var offer = Current(schedule, request) ?? throw NoSuchProposal(schedule, request);
        if (PublishedIndexOf(schedule, offer.Solve.Request) is not null)
        {
            throw new RefusedException(
                RefusalReason.AlreadyPublished, "the proposal is already published");
        }

        return [new PlanRejected(offer.Solve.Request, note)];
    }

    /// <summary>
    /// A plan of an offer as it would be published, and what it would then be based on.
    /// </summary>
    /// <exception cref="BadInputException">The offer has no such plan.</exception>
    public static async Task<(Offer Basis, Plan Plan)> PlanOfAsync(
        Schedule schedule, Offer offer, int index, ScheduleAt history)
    {
        if (index < 0 || index >= offer.Solve.Plans.Count)
        {
            throw new BadInputException(
                "plan", $"must be from 0 to {offer.Solve.Plans.Count - 1}, not {index}");
        }

        var plan = offer.Unpack(index);
        if (schedule.BaselineHolding(0) is not { } published || schedule.Revision == offer.From)
        {
            return (offer, plan);
        }

        if (offer.Solve.Disposition != Disposition.Offered)
        {
            return (offer, WithCause(plan, PlanDiff.Between(published.Plan, plan)));
        }

        // Re-plans have gone on under this choice, so the plan takes over what they have settled.
        var solve = offer.Solve with
        {
            BasedOn = Math.Max(offer.Solve.BasedOn, schedule.State.Published?.BasedOn ?? 0),
            Input = new InputMark(Math.Max(offer.Solve.Input.Reports, published.ReportsKnown), ""),
        };
        var scenario = await ScenarioOfAsync(schedule, solve, history);
        if (offer.Solve.Input.Reports < published.ReportsKnown)
        {
            plan = PlanTransfer.Merge(scenario, published.Plan, plan);
            var status = solve.Status == SolveStatus.Optimal ? SolveStatus.Feasible : solve.Status;
            solve = solve with { Status = status, Bounds = new Dictionary<string, double>() };
        }

        plan = PlanTransfer.Assess(scenario, published, plan);
        var basis = new Offer(solve, schedule.Revision, schedule.Plans, HoldUntil: 0);
        return (basis, offer.Solve.Plans.Count > 1 ? WithCause(plan, plan.Changes) : plan);
    }

    /// <summary>Which plan of a proposal is published; null while none is.</summary>
    private static int? PublishedIndexOf(Schedule schedule, long request) =>
        schedule.State.Proposal is { IsPending: false } proposal && proposal.Request == request
            ? proposal.Chosen
            : null;

    /// <param name="shown">The plan as the planner saw it.</param>
    /// <param name="plan">The plan as it would be published.</param>
    /// <exception cref="RefusedException">It has a breach that the planner never saw.</exception>
    private static async Task MustStillHoldAsync(
        Schedule schedule, Offer offer, Plan shown, Plan plan, ScheduleAt history)
    {
        var request = offer.Solve.Request;
        var unapproved = Approvals.NewBreaches(schedule.Plans.Plan, plan);
        var unseen = Approvals.NewBreaches(shown, plan).Intersect(unapproved);
        var obstacle = unseen.FirstOrDefault()?.Message;
        if (Current(schedule, request) is null)
        {
            obstacle ??= await ObstacleSinceAsync(schedule, offer, shown, history);
        }

        if (obstacle is null) return;
        throw new RefusedException(
            RefusalReason.ProposalOutdated,
            $"proposal {request} no longer holds: {obstacle}",
            "request");
    }

    /// <summary>
    /// Why a replaced plan cannot be followed, after the reports that the newest proposal knows.
    /// </summary>
    private static async Task<string?> ObstacleSinceAsync(
        Schedule schedule, Offer replaced, Plan plan, ScheduleAt history)
    {
        var since = schedule.Scenario.ReportsAfter(replaced.Solve.Input.Reports);
        if (since.FirstOrDefault(report => report.Type == ReportType.Breakdown) is { } breakdown)
        {
            return $"it does not know of {breakdown}";
        }

        var newest = schedule.Offer ?? schedule.Choice;
        if (newest is null || newest.Solve.BasedOn < replaced.Solve.BasedOn) return null;
        var scenario = await ScenarioOfAsync(schedule, newest.Solve, history);
        var current = newest.Unpack(newest.Solve.Chosen);
        var merged = PlanTransfer.Merge(scenario, current, plan);
        var checkedPlan = PlanTransfer.Assess(
            scenario, new Baseline(current, scenario.ReportCount), merged);
        return Approvals.NewBreaches(plan, checkedPlan).FirstOrDefault()?.Message;
    }

    private static async Task<Scenario> ScenarioOfAsync(
        Schedule schedule, SolveCompleted solve, ScheduleAt history) =>
        solve.Input.Reports == schedule.State.Reports
            ? schedule.Scenario
            : (await history(solve.BasedOn)).Scenario;

    private static Plan WithCause(Plan plan, IEnumerable<Change> changes) => plan with
    {
        Changes = [.. changes.Select(change => change with { Cause = ChosenFromFront })],
    };
}
