namespace Replan.Scheduling.Routes;

/// <summary>A solution at rest: the jobs of each team in order.</summary>
internal sealed record Snapshot(int[][] Tours, Score Score)
{
    /// <summary>For each of the model's grouped jobs.</summary>
    public StartLimits[] Limits { get; init; } = [];

    /// <summary>Of equals, the first.</summary>
    public static Snapshot BestOf(IEnumerable<Snapshot> snapshots) =>
        snapshots.Aggregate((best, next) => next.Score.Beats(best.Score) ? next : best);
}

/// <summary>The teams, and the jobs on no route, that one thread may change.</summary>
internal sealed record Region(IReadOnlyList<int> Teams, IReadOnlyList<int> Unplaced);
