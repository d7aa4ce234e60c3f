namespace Replan.Scheduling.Routes;

/// <summary>What trying every plan has shown.</summary>
/// <param name="Costs">
/// For each set of jobs, the least cost of doing just those; infinite where no plan does.
/// </param>
internal sealed record Proof(Snapshot Best, double[] Costs)
{
    public static bool Holds(int set, int job) => ((set >> job) & 1) != 0;

    /// <summary>Whether some plan does all of these jobs.</summary>
    public bool CanDo(int wanted) =>
        Costs.Where((cost, set) => (set & wanted) == wanted && double.IsFinite(cost)).Any();
}
