using System.Text.Json.Serialization;

namespace Replan.Rescheduling;

/// <summary>A schedule as the API shows it.</summary>
/// <param name="Time">When this version was recorded.</param>
/// <param name="Problem">With every report applied that has not been retracted.</param>
internal sealed record ScheduleView(
    Guid Id,
    long Version,
    ScheduleStatus Status,
    string Name,
    string Kind,
    DateTimeOffset Time,
    string Hash,
    bool Archived,
    InstanceOfSchedule Instance,
    ScheduleSettings Settings,
    PlanCalendar? Calendar,
    DisplayUnits Units,
    int? Revision,
    long? BasedOn,
    SolveStatus? PlanStatus,
    IReadOnlyDictionary<string, double>? Bounds,
    IReadOnlyList<string> Reasons,
    IReadOnlyList<string> Queries,
    IReadOnlyList<Alert> Alerts,
    SolveInFlight? Solve,
    Proposal? Proposal,
    IReadOnlyList<Objective> Objectives,
    IReadOnlyList<Resource> Resources,
    Situation Situation,
    object? Problem,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Plan? Plan)
{
    public static ScheduleView Of(
        Schedule schedule, IReadOnlyList<Alert> alerts, bool hasNewerInstance)
    {
        var state = schedule.State;
        var scenario = schedule.Scenario;
        var problem = scenario.Problem;
        return new ScheduleView(
            Id: state.Id,
            Version: schedule.Version,
            Status: state.Status,
            Name: state.Name,
            Kind: state.Kind,
            Time: state.UpdatedAt,
            Hash: state.Head.Hash,
            Archived: state.ArchivedAt is not null,
            Instance: new(state.Instance, state.InstanceVersion, hasNewerInstance),
            Settings: state.Settings,
            Calendar: problem.Calendar,
            Units: scenario.Kind.UnitsOf(problem),
            Revision: state.Published?.Revision,
            BasedOn: state.Published?.BasedOn,
            PlanStatus: state.Published?.Status,
            Bounds: state.Published?.Bounds,
            Reasons: state.Reasons,
            Queries: scenario.Kind.QueriesOf(problem),
            Alerts: alerts,
            Solve: SolveInFlight.Of(state),
            Proposal: state.Shown,
            Objectives: scenario.Kind.ObjectivesOf(problem),
            Resources: scenario.Outline.Resources,
            Situation: scenario.Situation,
            Problem: problem,
            Plan: schedule.Plans.Plan);
    }
}

internal sealed record InstanceOfSchedule(Guid Id, int Version, bool HasNewer);

/// <param name="LastOutcome">
/// Only of a long solve, which no report waits for: how the last other solve ended.
/// </param>
internal sealed record SolveInFlight(
    long Request, DateTimeOffset Since, double Seconds, ScheduleStatus? LastOutcome)
{
    public static SolveInFlight? Of(ScheduleState state)
    {
        if (state.Solves.FirstOrDefault() is not { } solve) return null;
        ScheduleStatus? lastOutcome = solve.Requested.IsLong ? state.Outcome : null;
        return new SolveInFlight(solve.Request, solve.Since, solve.Requested.Seconds, lastOutcome);
    }
}
