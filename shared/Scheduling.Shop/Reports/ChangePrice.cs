namespace Replan.Scheduling.Shop;

/// <summary>The default price of moving an operation in a re-plan, in the units of the first objective.</summary>
internal static class ChangePrice
{
    /// <summary>Moving twenty operations is worth saving the length of one.</summary>
    private const double ShareOfMeanTime = 0.05;

    /// <summary>
    /// Tardiness adds up over the jobs, so the more there are, the more any shuffle gains. The price rises with them, until a
    /// move must save three tenths of a typical operation's length for a job of typical weight.
    /// </summary>
    private const double ShareForEachDueJob = 0.025;

    private const double MostShare = 0.3;

    public static double Of(ShopProblem problem) =>
        Of(problem, isTardiness: problem.Objectives?[0] == Measure.WeightedTardiness.Name());

    /// <summary>
    /// The brief's price, or the default for <paramref name="first"/> where options replaced the document's objective.
    /// </summary>
    public static double For(Brief<ShopProblem> brief, Measure first) =>
        brief.Problem.ChangeCost is null && brief.ChangeCost == Of(brief.Problem)
            ? Of(brief.Problem, isTardiness: first == Measure.WeightedTardiness)
            : brief.ChangeCost;

    private static double Of(ShopProblem problem, bool isTardiness)
    {
        var time = problem.Jobs.SelectMany(job => job.Operations, (_, operation) => operation.Times.Values.Min())
            .DefaultIfEmpty()
            .Average();
        var weights = problem.Jobs.Where(job => job.Due is not null).Select(job => job.Weight ?? 1).ToList();
        var share = isTardiness && weights.Count > 0
            ? Math.Clamp(ShareForEachDueJob * weights.Count, ShareOfMeanTime, MostShare) * weights.Average()
            : ShareOfMeanTime;
        return Math.Max(1e-6, Math.Round(share * time, 6));
    }
}
