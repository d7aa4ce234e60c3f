using Replan.Scheduling;

namespace Replan.Contracts;

/// <summary>What a webhook can subscribe to.</summary>
public static class NoticeType
{
    public const string PlanPublished = "plan.published";
    public const string AlertRaised = "alert.raised";
    public const string ScheduleInfeasible = "schedule.infeasible";
    public const string SolveFailed = "solve.failed";
    public const string ProposalWaiting = "proposal.waiting";

    public static IReadOnlyList<string> All { get; } =
        [PlanPublished, AlertRaised, ScheduleInfeasible, SolveFailed, ProposalWaiting];
}

/// <summary>Consecutive notices of a schedule, other than its revisions.</summary>
/// <param name="Through">The version up to which the stream has been searched.</param>
public sealed record NoticePage(
    string Name, string Kind, int Revision, long Through, IReadOnlyList<Notice> Notices);

/// <param name="Type">One of <see cref="NoticeType"/>.</param>
/// <param name="Head">The event that it tells of.</param>
/// <param name="Request">The solve that ended.</param>
/// <param name="Alerts">Those that are new.</param>
public sealed record Notice(
    string Type, Anchor Head, DateTimeOffset Time, long Request, SolveStatus? Status,
    IReadOnlyList<string>? Reasons, IReadOnlyList<Alert>? Alerts);
