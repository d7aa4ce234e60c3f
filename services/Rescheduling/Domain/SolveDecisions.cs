namespace Replan.Rescheduling;

/// <summary>When a schedule is solved, and what becomes of the answer.</summary>
internal static class SolveDecisions
{
    /// <summary>The solve that a schedule is due: there is none in flight, and a report has had no answer.</summary>
    public static SolveAsked? Next(Schedule schedule) =>
        schedule.Standing is { Solve: null } standing && standing.Reports > standing.ReportsAnswered ? Ask(schedule) : null;

    public static SolveAsked Ask(Schedule schedule, SolveOptions? options = null)
    {
        var (standing, isReplan) = (schedule.Standing, schedule.Standing.Published is not null);
        var seconds = options?.Seconds
            ?? (isReplan && options is null ? standing.Settings.ReplanSeconds : standing.Settings.Seconds);
        return new SolveAsked(isReplan, seconds, standing.HoldUntil, options);
    }

    /// <summary>Nothing, when the answer is to a request that is no longer in flight.</summary>
    public static IReadOnlyList<object> Conclude(Schedule schedule, long request, SolveAnswer answer)
    {
        if (schedule.Standing.Solve?.Request != request) return [];
        var ended = new SolveEnded(
            request, answer.BasedOn, answer.Input, answer.Status, Disposition.Proposed, answer.Bounds, answer.Reasons,
            answer.Chosen, answer.Plans, answer.AlreadyBegun, answer.Run);
        if (answer.Plans.Count == 0) return [ended with { Disposition = Disposition.NoPlan }];
        var offer = Offer.Of(schedule, ended);
        var plan = offer.Unpack(answer.Chosen);
        if (BegunMeanwhile(schedule, ended, plan.Changes) is { } task)
        {
            return
            [
                ended with
                {
                    Disposition = Disposition.Discarded,
                    Reasons = [$"the plan would move {task}, which began while it was being made"],
                    Plans = [],
                    AlreadyBegun = [],
                    HoldNextUntil = NextHold(schedule, ended),
                },
            ];
        }

        if (NeedsApproval(schedule, plan)) return [ended];
        var published = ended with { Disposition = Disposition.Published };
        return [answer.Plans.Count > 1 ? published : published with { Plans = [], AlreadyBegun = [] },
            ProposalDecisions.Publish(schedule, offer, plan)];
    }

    /// <summary>A task that the changes would move or drop, and that has begun since their solve read the schedule.</summary>
    public static string? BegunMeanwhile(Schedule schedule, SolveEnded solve, IReadOnlyList<Change> changes)
    {
        if (solve.Input.Reports == schedule.Standing.Reports || changes.Count == 0) return null;
        var (kind, excused) = (schedule.Scenario.Kind, solve.AlreadyBegun.ToHashSet());
        var brief = kind.Prepare(schedule.Scenario, schedule.BaselineHolding(0));
        return changes.FirstOrDefault(change =>
            change.Before is { } before && (change.IsMove || (change.After is null && brief.Outline.Tasks.Contains(change.Task)))
            && !excused.Contains(change.Task) && kind.HasBegun(brief, before))?.Task;
    }

    /// <summary>
    /// Twice as far ahead with each discard, counted in the time that passed during the solve, so that however fast time
    /// runs, some plan stays clear of it.
    /// </summary>
    private static double NextHold(Schedule schedule, SolveEnded solve)
    {
        var (scenario, now) = (schedule.Scenario, schedule.Scenario.Situation.Now);
        var then = scenario.Reports.Take(solve.Input.Reports).Select(report => report.At).DefaultIfEmpty().Max();
        return Math.Min(
            scenario.Kind.LatestTime, now + (Math.Max(1, now - then) * Math.Pow(2, Math.Min(schedule.Standing.Discards, 40))));
    }

    /// <summary>A planner is not asked again for the plan they have, nor for a breach that they have already accepted.</summary>
    private static bool NeedsApproval(Schedule schedule, Plan plan)
    {
        var published = schedule.Plans.Plan;
        if (schedule.Standing.Settings.Approval == Approval.Manual && (published is null || plan.Changes.Count > 0)) return true;
        if (plan.Violations is not { } breaches) return false;
        if (published?.Violations is not { } accepted) return true;
        var leavesMoreOut = plan.Unassigned.Select(left => left.Task).Except(published.Unassigned.Select(left => left.Task))
            .Any();
        return breaches.Where(breach => !accepted.Any(breach.Continues))
            .Any(breach => breach.Rule != Violation.RequiredWork || leavesMoreOut);
    }
}
