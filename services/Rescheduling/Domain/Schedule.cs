using System.Collections.Immutable;

namespace Replan.Rescheduling;

/// <summary>A schedule as its events leave it. <see cref="ScheduleFold"/> makes it.</summary>
internal sealed record Schedule(ScheduleState State, Scenario Scenario, PlanChain Plans)
{
    /// <summary>So many can be retracted without reading the stream again.</summary>
    private const int ReportsHeld = 500;

    /// <summary>
    /// The hashes of the last input events, the opening and the reports, up to the newest.
    /// </summary>
    public ImmutableList<string> InputHashes { get; init; } = [];

    /// <summary>The plans behind <see cref="ScheduleState.Proposal"/>.</summary>
    public Offer? Offer { get; init; }

    /// <summary>The plans behind <see cref="ScheduleState.Choice"/>.</summary>
    public Offer? Choice { get; init; }

    /// <summary>What an overtaken long solve found, until a re-plan has taken it up.</summary>
    public FoundPlan? Found { get; init; }

    /// <summary>The keys of the alerts that were open when the last solve ended.</summary>
    public ImmutableSortedSet<string> OpenAlerts { get; init; } = ImmutableSortedSet.Create<string>(
        StringComparer.Ordinal);

    public CheckpointMark LastCheckpoint { get; init; } = new(0, 0);

    /// <summary>
    /// The length of the text that it was read from, as a measure of its size in memory.
    /// </summary>
    public int TextLength { get; init; }

    public long Version => State.Head.Version;

    public int Revision => State.Published?.Revision ?? 0;

    /// <summary>How many reports the published plan takes into account.</summary>
    public int ReportsKnown => State.Published?.Reports ?? 0;

    public Baseline? BaselineHolding(double until) =>
        Plans.Plan is { } plan && State.Published is { } published
            ? new(plan, published.Reports, until) { Bounds = published.Bounds }
            : null;

    /// <summary>Whether a worker's input is a beginning of this schedule's.</summary>
    public bool Continues(InputMark mark)
    {
        var reportsBehind = State.Reports - mark.Reports;
        return InputHashes.ElementAtOrDefault(InputHashes.Count - 1 - reportsBehind) == mark.Hash;
    }

    /// <summary>
    /// Lets go of the reports that are neither recent nor news to the published plan.
    /// </summary>
    public Schedule WithoutOldReports()
    {
        var scenario = Scenario.Forget(Math.Min(ReportsKnown - 1, State.Reports - ReportsHeld));
        var surplus = Math.Max(0, InputHashes.Count - 1 - scenario.Reports.Count);
        return scenario.Reports.Count == Scenario.Reports.Count
            ? this
            : this with { Scenario = scenario, InputHashes = InputHashes.RemoveRange(0, surplus) };
    }
}

/// <summary>A solve's plans, with the revision that they are packed against.</summary>
internal sealed record Offer(SolveCompleted Solve, int From, PlanChain FromPlan, double HoldUntil)
{
    public static Offer Of(Schedule solving, SolveCompleted completed)
    {
        var holdUntil = solving.State.FindSolve(completed.Request)?.Requested.HoldUntil ?? 0;
        if (completed.Baseline is not { } earlier)
        {
            return new Offer(completed, solving.Revision, solving.Plans, holdUntil);
        }

        var fromPlan = PlanChain.Empty.Then(earlier.Plan);
        return new Offer(completed with { Baseline = null }, earlier.Revision, fromPlan, holdUntil);
    }

    public Plan Unpack(int index) => PackedPlan.Unpack(FromPlan.Plan, Solve.Plans[index]);
}

/// <summary>Where a schedule's last checkpoint stands.</summary>
/// <param name="IsOutdated">A report that it holds has been retracted since.</param>
internal sealed record CheckpointMark(long Version, int Reports, bool IsOutdated = false);
