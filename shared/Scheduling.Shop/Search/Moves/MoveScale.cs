namespace Replan.Scheduling.Shop;

/// <summary>About how much one move changes a measure. Temperatures are set against it.</summary>
internal static class MoveScale
{
    /// <summary>For the makespan and the workloads.</summary>
    public const double InMeanTimes = 0.2;

    /// <summary>A move delays several jobs, each by about an operation.</summary>
    private const int JobsDelayed = 4;

    public static double Of(Measure measure, ShopSearchModel model)
    {
        var isTardiness = measure == Measure.WeightedTardiness && model.HasDueDates;
        if (!isTardiness) return model.MeanTime * InMeanTimes;
        var meanWeight = model.Jobs.Where(job => job.Weight > 0).Average(job => job.Weight);
        return JobsDelayed * model.MeanTime * meanWeight;
    }
}
