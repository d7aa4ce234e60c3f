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
    public static SolveRequested? Next(Schedule schedule) =>
        schedule.State is { Solve: null, ArchivedAt: null } state
        && (state.Reports > state.ReportsAnswered || schedule.Found is not null)
            ? Request(schedule)
            : null;

    public static SolveRequested Request(Schedule schedule, SolveOptions? options = null)
    {
        var state = schedule.State;
        var isReplan = state.Published is not null;
        var isQuick = isReplan && options is null;
        var seconds = options?.Seconds
            ?? (isQuick ? state.Settings.ReplanSeconds : state.Settings.Seconds);
        return new SolveRequested(
            isReplan, seconds, state.HoldUntil, options, isQuick ? schedule.Found?.Request : null);
    }

    /// <summary>A planner's solve replaces a first solve or a long one. A re-plan goes on.</summary>
    public static IReadOnlyList<object> RequestAgain(Schedule schedule, SolveOptions options)
    {
        schedule.State.MustBeOpen();
        var requested = Request(schedule, options);
        _ = new SearchSettings(schedule.Scenario, schedule.State.Settings.OptionsFor(requested));
        var replaced = requested.IsLong ? schedule.State.LongSolve : schedule.State.Solve;
        return replaced is null ? [requested] : [new SolveCancelled(replaced.Request), requested];
    }

    /// <summary>Nothing, when the answer is to a request that is no longer in flight.</summary>
    public static IReadOnlyList<object> Conclude(Schedule schedule, long request, SolveAnswer answer)
    {
        if (schedule.State.FindSolve(request) is not { } solve) return [];
        var completed = new SolveCompleted(
            request, answer.BasedOn, answer.Input, answer.Status, Disposition.Proposed, answer.Bounds,
            answer.Reasons, answer.Chosen, answer.Plans, answer.AlreadyBegun, answer.Run)
        {
            Baseline = answer.Baseline?.Revision == schedule.Revision ? null : answer.Baseline,
        };
        if (solve.Requested.IsLong && ConcludeAside(schedule, completed) is { } aside) return [aside];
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
            // The next re-plan would propose an answer to reports again, but not what a long solve
            // has found.
            var isImprovement = (solve.Requested.IsLong || solve.Requested.TakesUp is not null)
                && !Approvals.NewBreaches(schedule.Plans.Plan, plan).Any();
            if (isImprovement) completed = completed with { Disposition = Disposition.Offered };
            return [Notices.Add(schedule, completed)];
        }

        completed = completed with { Disposition = Disposition.Published };
        if (answer.Plans.Count == 1) completed = completed with { Plans = [], AlreadyBegun = [] };
        var alerts = answer.Input.Reports == schedule.State.Reports && answer.Alerts is { } known
            ? known
            : Planner.AlertsOf(schedule.Scenario, new Baseline(plan, answer.Input.Reports));
        List<object> events =
            [Notices.Add(schedule, completed, alerts), RevisionPacking.Publish(schedule, offer, plan)];
        if (RestOfFirstSolve(schedule, solve.Requested, answer) is { } rest) events.Add(rest);
        return events;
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
        return changes.FirstOrDefault(change =>
            change.Before is { } before
                && (change.IsMove || (change.After is null && brief.Outline.Tasks.Contains(change.Task)))
            && !excused.Contains(change.Task) && kind.HasBegun(brief, before))?.Task;
    }

    /// <summary>
    /// The end of a long solve whose answer cannot be published as it is; null when it can.
    /// </summary>
    private static SolveCompleted? ConcludeAside(Schedule schedule, SolveCompleted completed)
    {
        var hasTradeOffs = completed.Run?.Objectives.Count > 1
            && completed.Status is SolveStatus.Optimal or SolveStatus.Feasible;
        if (hasTradeOffs) return Notices.Add(schedule, completed with { Disposition = Disposition.Offered });

        var isCurrent = schedule.State.Solve is null && completed.Baseline is null
            && completed.Input.Reports == schedule.State.Reports;
        if (isCurrent) return null;
        completed = completed with { Disposition = Disposition.Overtaken, AlreadyBegun = [] };
        return completed.Plans is [{ Changes.Count: > 0 }]
            ? completed
            : completed with { Plans = [], Baseline = null };
    }

    /// <summary>
    /// The next solve holds work still twice as far ahead with each discard, counted in the time that
    /// passed during the solve. However fast time runs, some plan then stays clear of it.
    /// </summary>
    private static SolveCompleted Discard(Schedule schedule, ActiveSolve solve, SolveCompleted completed, string task)
    {
        var now = schedule.Scenario.Situation.Now;
        var ahead = Math.Max(1, now - solve.Now) * Math.Pow(2, Math.Min(schedule.State.Discards, 40));
        return completed with
        {
            Disposition = Disposition.Discarded,
            Reasons = [$"the plan would move {task}, which began while it was being made"],
            Plans = [],
            AlreadyBegun = [],
            HoldNextUntil = Math.Min(schedule.Scenario.Kind.LatestTime, now + ahead),
        };
    }

    private static SolveRequested? RestOfFirstSolve(Schedule schedule, SolveRequested requested, SolveAnswer answer)
    {
        if (requested.IsReplan || !answer.WasCutShort || answer.Status == SolveStatus.Optimal) return null;
        if (answer.Run is not { Method: Method.DefaultName, Objectives.Count: 1 } run) return null;
        var left = Math.Floor(requested.Seconds - run.Seconds);
        if (left < LeastSecondsLeft || schedule.State.Settings.OptionsFor(requested).Work is not null)
        {
            return null;
        }

        return new SolveRequested(
            IsReplan: true, left, HoldUntil: 0,
            (requested.Options ?? new SolveOptions()) with { Seconds = left });
    }
}
