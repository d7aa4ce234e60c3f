using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Contracts;

/// <summary>
/// Marks how much of a schedule's input a worker holds: the problem and so many reports.
/// </summary>
/// <param name="Hash">The hash of the last of those events, which stands for all before it.</param>
public sealed record InputMark(int Reports, string Hash);

/// <summary>A worker's bid for a solve, or its renewal of the lease.</summary>
/// <param name="Worker">New for each attempt.</param>
public sealed record SolveClaim(Guid Worker, InputMark? Known)
{
    /// <summary>
    /// The ids of the reports that a what-if retracts, which its job must reach back to.
    /// </summary>
    public IReadOnlyList<string>? Retracts { get; init; }
}

/// <summary>A schedule as a worker needs it.</summary>
/// <param name="Problem">
/// The problem's JSON text, while there are no reports and the worker does not hold it.
/// </param>
/// <param name="Reports">Those after the input that the worker holds.</param>
/// <param name="Options">For a re-plan when there is a baseline, else for a first solve.</param>
/// <param name="LongSeconds">
/// The time allowed when the options' own was too short to find any plan.
/// </param>
public sealed record SolveJob(
    long BasedOn,
    InputMark Input,
    string? Problem,
    IReadOnlyList<JsonElement> Reports,
    Baseline? Baseline,
    SolveOptions Options,
    double LongSeconds)
{
    /// <summary>How long a worker may stay silent before its solve is given to another.</summary>
    public static TimeSpan Lease { get; } = TimeSpan.FromSeconds(8);

    /// <summary>One for each of the reports.</summary>
    public IReadOnlyList<ReportMeaning?> Meanings { get; init; } = [];

    /// <summary>The whole input, where the worker cannot go on from what it holds.</summary>
    public ScenarioSnapshot? Snapshot { get; init; }

    /// <summary>
    /// Of a long solve: the revision that is its baseline. Reports do not cut such a solve short.
    /// </summary>
    public int? Improves { get; init; }

    /// <summary>Of a long solve: how many workers are to search, if more than one.</summary>
    public int? Workers { get; init; }

    /// <summary>What a long solve found, for this re-plan to take up.</summary>
    public FoundPlan? Found { get; init; }
}

/// <summary>The plan of a long solve that reports have passed.</summary>
public sealed record FoundPlan(long Request, Plan Plan)
{
    /// <summary>What that solve was to improve.</summary>
    public IReadOnlyList<string>? Objectives { get; init; }

    public double? ChangeCost { get; init; }
}

/// <summary>A revision that may no longer be the published one, packed whole.</summary>
public sealed record EarlierRevision(int Revision, PackedPlan Plan);

/// <summary>A worker's result, with its plans packed against the job's baseline.</summary>
/// <param name="Plans">The plan, the front, or the least harmful plan.</param>
/// <param name="AlreadyBegun">
/// The changed tasks that had begun before the solve: reports changed them, not the search.
/// </param>
public sealed record SolveAnswer(
    long BasedOn,
    InputMark Input,
    SolveStatus Status,
    int Chosen,
    IReadOnlyDictionary<string, double> Bounds,
    IReadOnlyList<PackedPlan> Plans,
    IReadOnlyList<string> Reasons,
    IReadOnlyList<string> AlreadyBegun,
    Run? Run)
{
    /// <summary>
    /// Of a long solve: its baseline, since other revisions may have followed by the time it ends.
    /// </summary>
    public EarlierRevision? Baseline { get; init; }

    /// <summary>Those of the recommended plan.</summary>
    public IReadOnlyList<Alert>? Alerts { get; init; }

    public bool WasCutShort { get; init; }
}
