namespace Replan.Scheduling.Routes;

/// <summary>What trying every plan has shown.</summary>
/// <param name="Costs">
/// For each set of jobs, the least cost of doing just those; infinite where no plan does.
/// </param>
internal sealed record Proof(Snapshot Best, double[] Costs)
{
    public static bool Holds(int set, int job) => ((set >> job) & 1) != 0;

    /// <summary>Of a plan that does a set of jobs at a cost, and leaves out the others.</summary>
    public static Score ScoreOf(RoutesSearchModel model, int set, double cost)
    {
        var score = new Score(0, cost);
        for (var index = 0; index < model.Jobs.Length; index++)
        {
            var job = model.Jobs[index];
            if (!Holds(set, index)) score += new Score(job.Harm, job.SkipCost);
        }

        return score;
    }

    /// <summary>Whether some plan does all of these jobs.</summary>
    public bool CanDo(int wanted) =>
        Costs.Where((cost, set) => (set & wanted) == wanted && double.IsFinite(cost)).Any();
}
