namespace Replan.Contracts;

// Every message may arrive twice, late or out of order. All but SolvePlanShared name a document
// rather than holding it.

/// <summary>The catalog has stored a version of an instance.</summary>
public sealed record InstanceRegistered(Guid Instance, int Version);

/// <summary>A schedule needs a plan. It is sent to one of the <see cref="SolveQueues"/>.</summary>
/// <param name="Request">The stream version of the request's event, which names the solve.</param>
public sealed record SolveRequested(Guid Schedule, long Request)
{
    /// <summary>
    /// It is a first solve that reports are waiting for, so any valid plan will do for now.
    /// </summary>
    public bool IsUrgent { get; init; }
}

/// <summary>
/// The worker that has a long solve asks another to search too. It is sent to the long queue.
/// </summary>
/// <param name="BasedOn">The version of the schedule that all the workers solve.</param>
/// <param name="Helper">From 1, and different for each worker that is asked.</param>
/// <param name="Until">When all the searches end.</param>
public sealed record SolveHelpRequested(
    Guid Schedule, long Request, long BasedOn, int Helper, DateTimeOffset Until);

/// <summary>One of the workers of a long solve has ended its search with this plan.</summary>
/// <param name="Helper">0 for the worker that has the lease.</param>
/// <param name="Answer">A <see cref="SolveAnswer"/> as JSON, compressed with gzip.</param>
public sealed record SolvePlanShared(
    Guid Schedule, long Request, long BasedOn, int Helper, Scheduling.PlanRank Rank, byte[] Answer);

/// <summary>
/// A report has arrived that any solve based on an earlier version does not know.
/// </summary>
public sealed record SolveOvertaken(Guid Schedule, long Version);

/// <summary>The outcome of a solve is no longer wanted.</summary>
public sealed record SolveWithdrawn(Guid Schedule, long Request);

/// <summary>The best value and the proved bound of a running solve's first objective.</summary>
public sealed record SolveProgressed(
    Guid Schedule, long Request, double Seconds, string Objective, double? Best, double? Bound);

/// <summary>
/// A worker has handed in its <see cref="SolveAnswer"/>. That call has already recorded the answer,
/// so this message is only for other programs that listen on the bus.
/// </summary>
public sealed record SolveCompleted(Guid Schedule, long Request);

/// <param name="IsFinal">Another attempt would fail in the same way.</param>
public sealed record SolveFailed(
    Guid Schedule, long Request, Guid Worker, string Reason, bool IsFinal);

public sealed record PlanPublished(Guid Schedule, int Revision);

/// <summary>
/// The event of this version has a <see cref="Notice"/>, or gives the schedule another name.
/// </summary>
public sealed record NoticeRecorded(Guid Schedule, long Version);

/// <summary>
/// Re-plans have a queue of their own, so that they never wait behind a long solve.
/// </summary>
public static class SolveQueues
{
    public const string Long = "solver-long";
    public const string Replans = "solver-replans";
}
