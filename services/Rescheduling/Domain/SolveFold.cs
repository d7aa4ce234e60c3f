namespace Replan.Rescheduling;

/// <summary>What the events of a solve do to a schedule.</summary>
internal static class SolveFold
{
    public static Schedule Request(Schedule schedule, StoredEvent stored, SolveRequested requested)
    {
        var state = schedule.State;
        var solve = new ActiveSolve(
            stored.Version, stored.Time, state.Reports, requested, schedule.Scenario.Situation.Now,
            stored.Trace);
        if (!requested.IsLong) return schedule with { State = state with { Solve = solve } };
        return schedule with
        {
            State = state with { LongSolve = solve, Choice = null },
            Choice = null,
            Found = null,
        };
    }

    public static Schedule Complete(Schedule schedule, StoredEvent stored, SolveCompleted completed)
    {
        var after = completed.Disposition switch
        {
            Disposition.Overtaken => KeepFound(schedule, completed),
            Disposition.Offered => OfferChoice(schedule, completed),
            _ => Answer(schedule, completed),
        };
        var raised = (completed.AlertsRaised ?? []).Select(Notices.KeyOf);
        return after with
        {
            State = completed.Notices is null
                ? after.State
                : after.State with { LastNotice = stored.Version },
            OpenAlerts = after.OpenAlerts.Except(completed.AlertsCleared ?? []).Union(raised),
        };
    }

    public static Schedule Fail(Schedule schedule, StoredEvent stored, SolveFailed failed)
    {
        var answered = schedule.State.FindSolve(failed.Request)?.Reports ?? 0;
        string[] reasons = [failed.Reason];
        var after = Stop(schedule, failed.Request, answered, ScheduleStatus.Failed, reasons);
        return after with { State = after.State with { LastNotice = stored.Version } };
    }

    public static Schedule Cancel(Schedule schedule, SolveCancelled cancelled)
    {
        var after = Stop(
            schedule, cancelled.Request, schedule.State.Reports, ScheduleStatus.Cancelled, []);
        return cancelled.IsRepeated == true ? after with { Found = schedule.Found } : after;
    }

    /// <summary>Ends a solve that has no plan to show.</summary>
    private static Schedule Stop(
        Schedule schedule, long request, int answered, ScheduleStatus outcome,
        IReadOnlyList<string> reasons)
    {
        var state = schedule.State;
        if (state.LongSolve is { } aside && aside.Request == request
            && (state.Solve is not null || state.HasProposalAfter(aside)))
        {
            return schedule with { State = state with { LongSolve = null } };
        }

        return EndSolve(schedule, request, answered, outcome, reasons);
    }

    private static Schedule EndSolve(
        Schedule schedule, long request, int answered, ScheduleStatus outcome,
        IReadOnlyList<string> reasons)
    {
        var state = schedule.State;
        var tookUp = state.FindSolve(request)?.Requested.TakesUp;
        state = state.LongSolve?.Request == request
            ? state with { LongSolve = null }
            : state with { Solve = null };
        return schedule with
        {
            State = state with
            {
                ReportsAnswered = Math.Max(answered, state.ReportsAnswered),
                Outcome = outcome,
                Reasons = reasons,
            },
            Found = schedule.Found?.Request == tookUp ? null : schedule.Found,
        };
    }

    private static Schedule Answer(Schedule schedule, SolveCompleted completed)
    {
        var outcome = completed switch
        {
            { Disposition: Disposition.Published } => ScheduleStatus.Published,
            { Status: SolveStatus.Infeasible } => ScheduleStatus.Infeasible,
            { Status: SolveStatus.Unknown } => ScheduleStatus.Unknown,
            _ => ScheduleStatus.AwaitingApproval,
        };
        var answered = completed.Input.Reports;
        var after = EndSolve(schedule, completed.Request, answered, outcome, completed.Reasons);
        var isDiscarded = completed.Disposition == Disposition.Discarded;
        var isPending = completed.Disposition == Disposition.Proposed;
        var state = after.State with
        {
            Discards = isDiscarded ? after.State.Discards + 1 : 0,
            HoldUntil = completed.HoldNextUntil ?? 0,
            Proposal = completed.Plans.Count == 0 ? null : Summarise(completed, isPending),
            UndecidedSince = after.State.UndecidedSince ?? (isPending ? completed.Request : null),
        };
        return after with
        {
            State = state,
            Offer = completed.Plans.Count == 0 ? null : Offer.Of(schedule, completed),
            Found = isDiscarded ? schedule.Found : after.Found,
        };
    }

    private static Schedule KeepFound(Schedule schedule, SolveCompleted completed)
    {
        var options = schedule.State.LongSolve?.Requested.Options;
        var plan = completed.Plans.Count == 0 ? null : Offer.Of(schedule, completed).Unpack(0);
        var found = plan is null
            ? null
            : new FoundPlan(completed.Request, plan with { Changes = [] })
            {
                Objectives = completed.Run?.Objectives,
                ChangeCost = options?.ChangeCost ?? schedule.State.Settings.Options.ChangeCost,
            };
        return schedule with { State = schedule.State with { LongSolve = null }, Found = found };
    }

    private static Schedule OfferChoice(Schedule schedule, SolveCompleted completed)
    {
        var state = schedule.State;
        var after = schedule with { State = state with { LongSolve = null } };

        // A re-plan or a proposal that knows reports which these plans do not know still comes
        // first.
        var hasNewer = state.Proposal is { IsPending: true } waiting
            && waiting.BasedOn > completed.BasedOn;
        var isOvertaken = state.LongSolve?.Request == completed.Request
            && (state.Solve is not null || hasNewer);
        if (!isOvertaken)
        {
            after = EndSolve(
                schedule, completed.Request, completed.Input.Reports,
                ScheduleStatus.AwaitingApproval, completed.Reasons);
            after = after with
            {
                State = after.State with { Proposal = null, Discards = 0, HoldUntil = 0 },
                Offer = null,
            };
        }

        var choice = Summarise(completed, isPending: true);
        return after with
        {
            State = after.State with { Choice = choice },
            Choice = Offer.Of(schedule, completed),
        };
    }

    private static Proposal Summarise(SolveCompleted completed, bool isPending)
    {
        var candidates = completed.Plans.Select(plan => new Candidate(
            plan.Objectives, plan.Changes.Count(change => change.IsMove), plan.Unassigned.Count,
            plan.Violations));
        return new Proposal(
            completed.Request, completed.BasedOn, completed.Status, isPending, completed.Chosen,
            completed.Run?.Objectives ?? [], [.. candidates]);
    }
}
