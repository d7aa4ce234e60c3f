namespace Replan.Rescheduling;

/// <summary>When a schedule is solved, and what becomes of the answer.</summary>
internal static class SolveDecisions
{
    /// <summary>
    /// A first solve that reports cut short is taken up again, if it had this much time left.
    /// </summary>
    private const double LeastSecondsLeft = 5;

    /// <summary>
    /// The solve that a schedule is due: a report has had no answer, or a long solve's plan waits.
    /// </summary>
    public static SolveRequested? Next(Schedule schedule)
    {
        var state = schedule.State;
        if (state.Solve is not null || state.ArchivedAt is not null) return null;
        var isDue = state.Reports > state.ReportsAnswered || schedule.Found is not null;
        return isDue ? Request(schedule) : null;
    }

    public static SolveRequested Request(Schedule schedule, SolveOptions? options = null)
    {
        var state = schedule.State;
        var isReplan = state.Published is not null;
        var isQuick = isReplan && options is null;
        var usualSeconds = isQuick ? state.Settings.ReplanSeconds : state.Settings.Seconds;
        var takesUp = isQuick ? schedule.Found?.Request : null;
        return new SolveRequested(
            isReplan, options?.Seconds ?? usualSeconds, state.HoldUntil, options, takesUp);
    }

    /// <summary>
    /// A planner's solve replaces a first solve or a long one. A re-plan goes on.
    /// </summary>
    public static IReadOnlyList<object> RequestAgain(
        Schedule schedule, SolveOptions options, int workers = 1)
    {
        schedule.State.MustBeOpen();
        var requested = Request(schedule, options);
        var allOptions = schedule.State.Settings.OptionsFor(requested);
        var search = new SearchSettings(schedule.Scenario, allOptions);
        if (workers > 1)
        {
            if (WhyNotShared(requested, allOptions, search) is { } reason)
            {
                throw new BadInputException("workers", $"must be 1 {reason}");
            }

            requested = requested with { Workers = workers };
        }

        var replaced = requested.IsLong ? schedule.State.LongSolve : schedule.State.Solve;
        return replaced is null ? [requested] : [new SolveCancelled(replaced.Request), requested];
    }

    /// <summary>Nothing, when the answer is to a request that is no longer in flight.</summary>
    public static IReadOnlyList<object> Conclude(
        Schedule schedule, long request, SolveAnswer answer)
    {
        if (schedule.State.FindSolve(request) is not { } solve) return [];
        var completed = new SolveCompleted(
            request, answer.BasedOn, answer.Input, answer.Status, Disposition.Proposed,
            answer.Bounds, answer.Reasons, answer.Chosen, answer.Plans, answer.AlreadyBegun,
            answer.Run)
        {
            Baseline = answer.Baseline?.Revision == schedule.Revision ? null : answer.Baseline,
        };
        if (SetAside(schedule, solve.Requested, completed) is { } aside) return [aside];
        if (answer.Plans.Count == 0)
        {
            return [Notices.Add(schedule, completed with { Disposition = Disposition.NoPlan })];
        }

        var offer = Offer.Of(schedule, completed);
        var plan = offer.Unpack(answer.Chosen);
        if (BegunMeanwhile(schedule, completed, plan.Changes) is { } task)
        {
            return [Discard(schedule, solve, completed, task)];
        }

        if (Approvals.IsNeeded(schedule.State.Settings.Approval, schedule.Plans.Plan, plan))
        {
            return [Propose(schedule, solve.Requested, completed, plan)];
        }

        List<object> events =
        [
            MarkPublished(schedule, completed, answer, plan),
            RevisionPacking.Publish(schedule, offer, plan),
        ];
        if (RestOfFirstSolve(schedule, solve.Requested, answer) is { } rest) events.Add(rest);
        return events;
    }

    /// <summary>Nothing, when the solve has already ended.</summary>
    public static IReadOnlyList<object> Fail(Schedule schedule, long request, string reason)
    {
        if (schedule.State.FindSolve(request) is null) return [];

        // PostgreSQL's JSON cannot hold a zero character.
        return [new SolveFailed(request, reason.Replace('\0', ' '))];
    }

    /// <summary>
    /// A task that the changes would move or drop, and that has begun since their solve read the
    /// schedule.
    /// </summary>
    public static string? BegunMeanwhile(
        Schedule schedule, SolveCompleted solve, IReadOnlyList<Change> changes)
    {
        if (solve.Input.Reports == schedule.State.Reports || changes.Count == 0) return null;
        var kind = schedule.Scenario.Kind;
        var excused = solve.AlreadyBegun.ToHashSet();
        var brief = kind.Prepare(schedule.Scenario, schedule.BaselineHolding(0));
        return changes.FirstOrDefault(DisturbsBegunWork)?.Task;

        bool DisturbsBegunWork(Change change)
        {
            if (change.Before is not { } before || excused.Contains(change.Task)) return false;
            var isDropped = change.After is null && brief.Outline.Tasks.Contains(change.Task);
            return (change.IsMove || isDropped) && kind.HasBegun(brief, before);
        }
    }

    /// <summary>Why several workers cannot share a solve; null when they can.</summary>
    private static string? WhyNotShared(
        SolveRequested requested, SolveOptions options, SearchSettings search)
    {
        if (!requested.IsLong) return "until the schedule has a published plan";
        if (options.Work is not null) return "under a limit on work; give seconds instead";
        if (options.Reliability is not null) return "when reliability is asked for";
        if (options.Alternatives > 1) return "when alternatives are asked for";
        return search.Objectives.Count > 1 ? "with several objectives" : null;
    }

    /// <summary>
    /// The next re-plan would propose an answer to reports again, but not what a long solve has
    /// found. So that stays on offer.
    /// </summary>
    private static SolveCompleted Propose(
        Schedule schedule, SolveRequested requested, SolveCompleted completed, Plan plan)
    {
        var comesFromLongSolve = requested.IsLong || requested.TakesUp is not null;
        if (comesFromLongSolve && !Approvals.NewBreaches(schedule.Plans.Plan, plan).Any())
        {
            completed = completed with { Disposition = Disposition.Offered };
        }

        return Notices.Add(schedule, completed);
    }

    private static SolveCompleted MarkPublished(
        Schedule schedule, SolveCompleted completed, SolveAnswer answer, Plan plan)
    {
        completed = completed with { Disposition = Disposition.Published };

        // The revision holds the only plan, so this event need not.
        if (answer.Plans.Count == 1) completed = completed with { Plans = [], AlreadyBegun = [] };

        var knowsAllReports = answer.Input.Reports == schedule.State.Reports;
        var alerts = knowsAllReports ? answer.Alerts : null;
        alerts ??= Planner.AlertsOf(schedule.Scenario, new Baseline(plan, answer.Input.Reports));
        return Notices.Add(schedule, completed, alerts);
    }

    /// <summary>
    /// The end of a long solve whose answer cannot be published as it is; null when it can.
    /// </summary>
    private static SolveCompleted? SetAside(
        Schedule schedule, SolveRequested requested, SolveCompleted completed)
    {
        if (!requested.IsLong) return null;

        // A safer plan may cost more than the published one, which is a trade-off too.
        var hasTradeOffs =
            completed.Run?.Objectives.Count > 1 || requested.Options?.Reliability is not null;
        var isChoice = hasTradeOffs || completed.Plans.Count > 1;
        if (isChoice && completed.Status is SolveStatus.Optimal or SolveStatus.Feasible)
        {
            return Notices.Add(schedule, completed with { Disposition = Disposition.Offered });
        }

        var isCurrent = schedule.State.Solve is null
            && completed.Baseline is null
            && completed.Input.Reports == schedule.State.Reports;
        if (isCurrent) return null;

        var overtaken = completed with { Disposition = Disposition.Overtaken, AlreadyBegun = [] };
        var foundBetter = overtaken.Plans is [{ Changes.Count: > 0 }];
        return foundBetter ? overtaken : overtaken with { Plans = [], Baseline = null };
    }

    /// <summary>
    /// The next solve holds work still twice as far ahead with each discard, counted in the time
    /// that passed during the solve. However fast time runs, some plan then stays clear of it.
    /// </summary>
    private static SolveCompleted Discard(
        Schedule schedule, ActiveSolve solve, SolveCompleted completed, string task)
    {
        const int mostDoublings = 40;
        var now = schedule.Scenario.Situation.Now;
        var passed = Math.Max(1, now - solve.Now);
        var ahead = passed * Math.Pow(2, Math.Min(schedule.State.Discards, mostDoublings));
        return completed with
        {
            Disposition = Disposition.Discarded,
            Reasons = [$"the plan would move {task}, which began while it was being made"],
            Plans = [],
            AlreadyBegun = [],
            HoldNextUntil = Math.Min(schedule.Scenario.Kind.LatestTime, now + ahead),
        };
    }

    private static SolveRequested? RestOfFirstSolve(
        Schedule schedule, SolveRequested requested, SolveAnswer answer)
    {
        var couldImprove = answer.WasCutShort && answer.Status != SolveStatus.Optimal;
        if (requested.IsReplan || !couldImprove) return null;
        if (answer.Run is not { Method: Method.DefaultName, Objectives.Count: 1 } run) return null;

        var left = Math.Floor(requested.Seconds - run.Seconds);
        var isLimitedByWork = schedule.State.Settings.OptionsFor(requested).Work is not null;
        if (left < LeastSecondsLeft || isLimitedByWork) return null;

        var options = (requested.Options ?? new SolveOptions()) with { Seconds = left };
        return new SolveRequested(IsReplan: true, left, HoldUntil: 0, options);
    }
}
