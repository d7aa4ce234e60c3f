using Replan.Scheduling.Kinds;

namespace Replan.Rescheduling;

/// <summary>
/// What each event does to a schedule. It is pure, and it judges nothing: an event is a fact.
/// </summary>
internal static class ScheduleFold
{
    public static Schedule Fold(Guid id, Schedule? before, StoredEvent stored, object happened) =>
        WithHead(
            before is null
                ? Open(id, stored, (ScheduleOpened)happened)
                : After(before, stored, happened), stored);

    /// <summary>Folds a report's event, given the scenario that the report leads to.</summary>
    public static Schedule FoldReport(Schedule before, StoredEvent stored, Scenario scenario)
    {
        var state = before.State with
        {
            Reports = before.State.Reports + 1,
            LastInput = new Anchor(stored.Version, stored.Hash),
            NewsSince = before.State.NewsSince ?? stored.Time,
        };
        var checkpoint = before.LastCheckpoint;
        var spoils = scenario.Reports[^1] is { Type: ReportType.Retracted } retraction
            && scenario.ReportsAfter(checkpoint.Reports)
                .All(report => report.Id != retraction.TextOf("report"));
        var after = before with
        {
            State = state,
            Scenario = scenario,
            InputHashes = before.InputHashes.Add(stored.Hash),
            LastCheckpoint = spoils ? checkpoint with { IsOutdated = true } : checkpoint,
        };
        return WithHead(after, stored);
    }

    private static Schedule WithHead(Schedule schedule, StoredEvent stored) =>
        schedule.With(
            schedule.State with { Head = new Anchor(stored.Version, stored.Hash), UpdatedAt = stored.Time });

    private static Schedule With(this Schedule schedule, ScheduleState state) =>
        schedule with { State = state };

    private static Schedule Open(Guid id, StoredEvent stored, ScheduleOpened opened)
    {
        var scenario = AllKinds.Registry.ReadAccepted(Json.Parse(opened.Problem));
        var state = new ScheduleState(id, opened.Name, scenario.Kind.Name, opened.Settings, stored.Time)
        {
            Instance = opened.Instance,
            InstanceVersion = opened.InstanceVersion,
            Engine = Planner.EngineVersion,
            LastInput = new Anchor(stored.Version, stored.Hash),
            NewsSince = stored.Time,
        };
        return new Schedule(state, scenario, PlanChain.Empty)
        {
            InputHashes = [stored.Hash],
            TextLength = opened.Problem.Length,
        };
    }

    private static Schedule After(Schedule schedule, StoredEvent stored, object happened) =>
        happened switch
        {
            ReportReceived received =>
                FoldReport(schedule, stored, schedule.Scenario.Replay(received.Report, received.Meaning)),
            ScheduleChanged changed => Change(schedule, stored, changed),
            ExportApplied applied =>
                schedule.With(
                    schedule.State with { Instance = applied.Instance, InstanceVersion = applied.InstanceVersion }),
            SolveRequested requested => SolveFold.Start(schedule, stored, requested),
            SolveCompleted completed => SolveFold.End(schedule, stored, completed),
            SolveFailed given => SolveFold.GiveUp(schedule, stored, given),
            SolveCancelled cancelled => SolveFold.Cancel(schedule, cancelled),
            PlanApproved approved => Approve(schedule, approved),
            PlanRejected rejected => Reject(schedule, rejected),
            PlanPublished published => Publish(schedule, stored, published),
            _ => throw new InvalidOperationException(
                $"A {stored.Type} event cannot come at version {stored.Version}."),
        };

    private static Schedule Change(Schedule schedule, StoredEvent stored, ScheduleChanged changed)
    {
        var state = schedule.State;
        return schedule.With(state with
        {
            Name = changed.Name ?? state.Name,
            ArchivedAt = changed.Archived switch
            {
                true => stored.Time,
                false => null,
                null => state.ArchivedAt,
            },
            Settings = state.Settings with
            {
                Approval = changed.Approval ?? state.Settings.Approval,
                Clock = changed.Clock ?? state.Settings.Clock,
            },
            LastNotice = changed.Name is null ? state.LastNotice : stored.Version,
        });
    }

    private static Schedule Approve(Schedule schedule, PlanApproved approved)
    {
        if (schedule.State.Choice?.Request == approved.Request)
        {
            var taken = schedule.State with { Proposal = schedule.State.Choice, Choice = null };
            schedule = schedule with { State = taken, Offer = schedule.Choice, Choice = null };
        }

        return schedule.State.Proposal is { } proposal && proposal.Request == approved.Request
            ? schedule.With(
                schedule.State with { Proposal = proposal with { IsPending = false, Chosen = approved.Plan } })
            : schedule with { State = schedule.State with { Proposal = null }, Offer = null };
    }

    private static Schedule Reject(Schedule schedule, PlanRejected rejected)
    {
        var state = schedule.State;
        if (state.Choice?.Request == rejected.Request)
        {
            var isLastWord = state is
            {
                Outcome: ScheduleStatus.AwaitingApproval,
                Proposal: not { IsPending: true },
            };
            var outcome = isLastWord ? ScheduleStatus.Rejected : state.Outcome;
            return schedule with
            {
                State = state with { Choice = null, Outcome = outcome },
                Choice = null,
            };
        }

        state = state with { Proposal = null, UndecidedSince = null, Outcome = ScheduleStatus.Rejected };
        return schedule with { State = state, Offer = null };
    }

    private static Schedule Publish(Schedule schedule, StoredEvent stored, PlanPublished published)
    {
        var weight = published.Plan.Assignments is null
            ? (schedule.State.Published?.Weight ?? 0) + RevisionPacking.WeightOf(published.Plan)
            : 0;
        var state = schedule.State with
        {
            Outcome = ScheduleStatus.Published,
            Published = new Publication(
                published.Revision, published.BasedOn, published.Reports, published.Status,
                published.Bounds, weight),
            NewsSince = published.Reports < schedule.State.Reports ? stored.Time : null,
            UndecidedSince = null,
        };
        return schedule with { State = state, Plans = schedule.Plans.Then(published.Plan) };
    }
}
