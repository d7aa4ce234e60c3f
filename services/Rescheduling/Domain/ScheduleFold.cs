using Replan.Scheduling.Kinds;

namespace Replan.Rescheduling;

/// <summary>
/// What each event does to a schedule. It is pure, and it judges nothing: an event is a fact.
/// </summary>
internal static class ScheduleFold
{
    public static Schedule Fold(Guid id, Schedule? before, StoredEvent stored, object happened)
    {
        var after = before is null
            ? Open(id, stored, (ScheduleOpened)happened)
            : After(before, stored, happened);
        return WithHead(after, stored);
    }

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
        if (RetractsOneOf(checkpoint.Reports, scenario))
        {
            checkpoint = checkpoint with { IsOutdated = true };
        }

        var after = before with
        {
            State = state,
            Scenario = scenario,
            InputHashes = before.InputHashes.Add(stored.Hash),
            LastCheckpoint = checkpoint,
        };
        return WithHead(after, stored);
    }

    /// <summary>Whether the newest report takes back one of the first so many.</summary>
    private static bool RetractsOneOf(int firstReports, Scenario scenario)
    {
        if (scenario.Reports[^1] is not { Type: ReportType.Retracted } retraction) return false;
        var mistake = retraction.TextOf("report");
        return scenario.ReportsAfter(firstReports).All(report => report.Id != mistake);
    }

    private static Schedule WithHead(Schedule schedule, StoredEvent stored)
    {
        var head = new Anchor(stored.Version, stored.Hash);
        return schedule.With(schedule.State with { Head = head, UpdatedAt = stored.Time });
    }

    private static Schedule With(this Schedule schedule, ScheduleState state) =>
        schedule with { State = state };

    private static Schedule Open(Guid id, StoredEvent stored, ScheduleOpened opened)
    {
        var scenario = AllKinds.Registry.ReadAccepted(Json.Parse(opened.Problem));
        var kind = scenario.Kind.Name;
        var state = new ScheduleState(id, opened.Name, kind, opened.Settings, stored.Time)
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
            ReportReceived(var report, var meaning) =>
                FoldReport(schedule, stored, schedule.Scenario.Replay(report, meaning)),
            ScheduleChanged changed => Change(schedule, stored, changed),
            ExportApplied(var instance, var version, _) => schedule.With(
                schedule.State with { Instance = instance, InstanceVersion = version }),
            SolveRequested requested => SolveFold.Request(schedule, stored, requested),
            SolveCompleted completed => SolveFold.Complete(schedule, stored, completed),
            SolveFailed failed => SolveFold.Fail(schedule, stored, failed),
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

        var state = schedule.State;
        if (state.Proposal is not { } proposal || proposal.Request != approved.Request)
        {
            // An older proposal was approved, so the newer one starts from the wrong plan.
            return schedule with { State = state with { Proposal = null }, Offer = null };
        }

        var decided = proposal with { IsPending = false, Chosen = approved.Plan };
        return schedule.With(state with { Proposal = decided });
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

        state = state with
        {
            Proposal = null,
            UndecidedSince = null,
            Outcome = ScheduleStatus.Rejected,
        };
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
