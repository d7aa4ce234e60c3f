namespace Replan.Scheduling.Shop;

/// <summary>The default price of moving an operation in a re-plan, in the units of the first objective.</summary>
internal static class ChangePrice
{
    /// <summary>Moving twenty operations is worth saving the length of one.</summary>
    private const double ShareOfMeanTime = 0.05;

    /// <summary>
    /// Tardiness adds up over all jobs, so nearly any shuffle gains a little. A move must save this share of a typical
    /// operation's length for a job of typical weight.
    /// </summary>
    private const double ShareUnderTardiness = 0.4;

    public static double Of(ShopProblem problem) =>
        Of(problem, isTardiness: problem.Objectives?[0] == Measure.WeightedTardiness.Name());

    /// <summary>The brief's price, or the default for <paramref name="first"/> where options replaced the document's objective.</summary>
    public static double For(Brief<ShopProblem> brief, Measure first) =>
        brief.Problem.ChangeCost is null && brief.ChangeCost == Of(brief.Problem)
            ? Of(brief.Problem, isTardiness: first == Measure.WeightedTardiness)
            : brief.ChangeCost;

    private static double Of(ShopProblem problem, bool isTardiness)
    {
        var time = problem.Jobs.SelectMany(job => job.Operations, (_, operation) => operation.Times.Values.Min())
            .DefaultIfEmpty()
            .Average();
        var weight = problem.Jobs.Where(job => job.Due is not null).Select(job => job.Weight ?? 1).DefaultIfEmpty(1).Average();
        return Math.Max(1e-6, Math.Round(time * (isTardiness ? ShareUnderTardiness * weight : ShareOfMeanTime), 6));
    }
}
