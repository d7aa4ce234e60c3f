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
    public static SolveAsked? Next(Schedule schedule) =>
        schedule.State is { Solve: null, ArchivedAt: null } state
        && (state.Reports > state.ReportsAnswered || schedule.Found is not null)
            ? Ask(schedule)
            : null;

    public static SolveAsked Ask(Schedule schedule, SolveOptions? options = null)
    {
        var state = schedule.State;
        var isReplan = state.Published is not null;
        var isQuick = isReplan && options is null;
        var seconds = options?.Seconds
            ?? (isQuick ? state.Settings.ReplanSeconds : state.Settings.Seconds);
        return new SolveAsked(
            isReplan, seconds, state.HoldUntil, options, isQuick ? schedule.Found?.Request : null);
    }

    /// <summary>A planner's solve replaces a first solve or a long one. A re-plan goes on.</summary>
    public static IReadOnlyList<object> AskAgain(Schedule schedule, SolveOptions options)
    {
        schedule.State.MustBeOpen();
        var asked = Ask(schedule, options);
        _ = new SearchSettings(schedule.Scenario, schedule.State.Settings.OptionsFor(asked));
        var replaced = asked.IsLong ? schedule.State.LongSolve : schedule.State.Solve;
        return replaced is null ? [asked] : [new SolveCancelled(replaced.Request), asked];
    }

    /// <summary>Nothing, when the answer is to a request that is no longer in flight.</summary>
    public static IReadOnlyList<object> Conclude(Schedule schedule, long request, SolveAnswer answer)
    {
        if (schedule.State.FindSolve(request) is not { } solve) return [];
        var ended = new SolveEnded(
            request, answer.BasedOn, answer.Input, answer.Status, Disposition.Proposed, answer.Bounds,
            answer.Reasons, answer.Chosen, answer.Plans, answer.AlreadyBegun, answer.Run)
        {
            Baseline = answer.Baseline?.Revision == schedule.Revision ? null : answer.Baseline,
        };
        if (solve.Asked.IsLong && ConcludeAside(schedule, ended) is { } aside) return [aside];
        if (answer.Plans.Count == 0)
        {
            return [Notices.Add(schedule, ended with { Disposition = Disposition.NoPlan })];
        }

        var offer = Offer.Of(schedule, ended);
        var plan = offer.Unpack(answer.Chosen);
        if (BegunMeanwhile(schedule, ended, plan.Changes) is { } task)
        {
            return [Discard(schedule, solve, ended, task)];
        }

        if (Approvals.IsNeeded(schedule.State.Settings.Approval, schedule.Plans.Plan, plan))
        {
            // The next re-plan would propose an answer to reports again, but not what a long solve
            // has found.
            var isImprovement = (solve.Asked.IsLong || solve.Asked.TakesUp is not null)
                && !Approvals.NewBreaches(schedule.Plans.Plan, plan).Any();
            if (isImprovement) ended = ended with { Disposition = Disposition.Offered };
            return [Notices.Add(schedule, ended)];
        }

        ended = ended with { Disposition = Disposition.Published };
        if (answer.Plans.Count == 1) ended = ended with { Plans = [], AlreadyBegun = [] };
        var alerts = answer.Input.Reports == schedule.State.Reports && answer.Alerts is { } known
            ? known
            : Planner.AlertsOf(schedule.Scenario, new Baseline(plan, answer.Input.Reports));
        List<object> events =
            [Notices.Add(schedule, ended, alerts), RevisionPacking.Publish(schedule, offer, plan)];
        if (RestOfFirstSolve(schedule, solve.Asked, answer) is { } rest) events.Add(rest);
        return events;
    }

    /// <summary>
    /// A task that the changes would move or drop, and that has begun since their solve read the
    /// schedule.
    /// </summary>
    public static string? BegunMeanwhile(
        Schedule schedule, SolveEnded solve, IReadOnlyList<Change> changes)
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
    private static SolveEnded? ConcludeAside(Schedule schedule, SolveEnded ended)
    {
        var hasTradeOffs = ended.Run?.Objectives.Count > 1
            && ended.Status is SolveStatus.Optimal or SolveStatus.Feasible;
        if (hasTradeOffs) return Notices.Add(schedule, ended with { Disposition = Disposition.Offered });

        var isCurrent = schedule.State.Solve is null && ended.Baseline is null
            && ended.Input.Reports == schedule.State.Reports;
        if (isCurrent) return null;
        ended = ended with { Disposition = Disposition.Overtaken, AlreadyBegun = [] };
        return ended.Plans is [{ Changes.Count: > 0 }]
            ? ended
            : ended with { Plans = [], Baseline = null };
    }

    /// <summary>
    /// The next solve holds work still twice as far ahead with each discard, counted in the time that
    /// passed during the solve. However fast time runs, some plan then stays clear of it.
    /// </summary>
    private static SolveEnded Discard(Schedule schedule, ActiveSolve solve, SolveEnded ended, string task)
    {
        var now = schedule.Scenario.Situation.Now;
        var ahead = Math.Max(1, now - solve.Now) * Math.Pow(2, Math.Min(schedule.State.Discards, 40));
        return ended with
        {
            Disposition = Disposition.Discarded,
            Reasons = [$"the plan would move {task}, which began while it was being made"],
            Plans = [],
            AlreadyBegun = [],
            HoldNextUntil = Math.Min(schedule.Scenario.Kind.LatestTime, now + ahead),
        };
    }

    private static SolveAsked? RestOfFirstSolve(Schedule schedule, SolveAsked asked, SolveAnswer answer)
    {
        if (asked.IsReplan || !answer.WasCutShort || answer.Status == SolveStatus.Optimal) return null;
        if (answer.Run is not { Method: Method.DefaultName, Objectives.Count: 1 } run) return null;
        var left = Math.Floor(asked.Seconds - run.Seconds);
        if (left < LeastSecondsLeft || schedule.State.Settings.OptionsFor(asked).Work is not null)
        {
            return null;
        }

        return new SolveAsked(
            IsReplan: true, left, HoldUntil: 0,
            (asked.Options ?? new SolveOptions()) with { Seconds = left });
    }
}
