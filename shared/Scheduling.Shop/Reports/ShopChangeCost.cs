namespace Replan.Scheduling.Shop;

/// <summary>
/// The default price of moving an operation, in the units of the first objective.
/// </summary>
internal static class ShopChangeCost
{
    /// <summary>Moving twenty operations is worth saving the length of one.</summary>
    private const double ShareOfMeanTime = 0.05;

    /// <summary>
    /// Tardiness adds up over the jobs, so the more there are, the more any shuffle gains. The
    /// price rises with them, until a move must save three tenths of a typical operation's length
    /// for a job of typical weight.
    /// </summary>
    private const double ShareForEachDueJob = 0.025;
    private const double MostShare = 0.3;

    private const int Decimals = 6;

    /// <summary>A price of 0 would free the search.</summary>
    private const double LeastPrice = 1e-6;

    public static double Of(ShopProblem problem) =>
        Of(problem, isTardiness: problem.Objectives?[0] == Measure.WeightedTardiness.Name());

    /// <summary>
    /// The brief's price, or the default for <paramref name="first"/> where options have replaced
    /// the document's objective.
    /// </summary>
    public static double For(Brief<ShopProblem> brief, Measure first)
    {
        var isDefault = brief.Problem.ChangeCost is null && brief.ChangeCost == Of(brief.Problem);
        return isDefault
            ? Of(brief.Problem, isTardiness: first == Measure.WeightedTardiness)
            : brief.ChangeCost;
    }

    private static double Of(ShopProblem problem, bool isTardiness)
    {
        var meanTime = problem.Jobs
            .SelectMany(
                job => job.Operations, (job, one) => job.Length(one, one.Times.Values.Min()))
            .DefaultIfEmpty()
            .Average();
        var share = isTardiness ? ShareForTardiness(problem) : ShareOfMeanTime;
        return Math.Max(LeastPrice, Math.Round(share * meanTime, Decimals));
    }

    private static double ShareForTardiness(ShopProblem problem)
    {
        var dueJobs = problem.Jobs.Where(job => job.Due is not null).ToList();
        if (dueJobs.Count == 0) return ShareOfMeanTime;
        var share = Math.Clamp(ShareForEachDueJob * dueJobs.Count, ShareOfMeanTime, MostShare);
        return share * dueJobs.Average(job => job.Weight ?? 1);
    }
}
