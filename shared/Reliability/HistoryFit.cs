namespace Replan.Reliability;

/// <summary>Learns lives, intervals and durations from a history.</summary>
public static class HistoryFit
{
    private const double Tenth = 0.1;

    private const string RepairAlone = "A failure is priced at its repair alone. Give what it "
        + "costs on top, such as towing and lost work, or preventive work will seem to pay less.";

    /// <exception cref="BadInputException">An option is out of its range.</exception>
    public static FitResult Of(MaintenanceHistory history, FitOptions? options = null)
    {
        options ??= new FitOptions();
        options.Validate();
        var groups = history.Groups
            .OrderBy(group => group.Service ?? "", IdOrder.Instance)
            .ThenBy(group => group.Class ?? "", IdOrder.Instance)
            .Select(group => Fit(group, options));
        var isRepairAlone = options.FailureCost is null
            && history.Groups.Any(group => group is { RepairCost: not null, FailureCost: null });
        var notes = isRepairAlone ? [.. history.Notes, RepairAlone] : history.Notes;
        return new FitResult([.. groups], DurationComparison.Of(history.Durations), notes);
    }

    private static GroupFit Fit(LifeGroup group, FitOptions options)
    {
        var estimate = WeibullEstimate.Of(group.Lives);
        var costs = CostsOf(group, options);
        var failures = Count(life => life.Failed);
        var isRepairAlone = (options.FailureCost ?? group.FailureCost) is null;
        var advice = new IntervalAdvice(group, failures, estimate, costs, isRepairAlone).Decide();
        return new GroupFit(
            group.Class,
            group.Service,
            group.Unit,
            Lives: Count(_ => true),
            failures,
            LateEntries: Count(life => life.Entry > 0),
            advice.Verdict,
            advice.Words)
        {
            Life = estimate is null ? null : Describe(estimate),
            Costs = costs,
            CurrentInterval = group.CurrentInterval,
            Recommendation = advice.Recommendation,
            Observed = KaplanMeier.Of(group.Lives),
        };

        long Count(Func<ObservedLife, bool> counts) =>
            group.Lives.Where(counts).Sum(life => (long)life.Count);
    }

    /// <summary>Null unless both a planned service and a failure have a known cost.</summary>
    private static AgeReplacement? CostsOf(LifeGroup group, FitOptions options)
    {
        if ((options.Cost ?? group.PlannedCost) is not (> 0 and var planned)) return null;
        var onTop = options.FailureCost ?? group.FailureCost;
        if (onTop is null && group.RepairCost is null) return null;
        return new AgeReplacement(planned, (group.RepairCost ?? planned) + (onTop ?? 0));
    }

    private static FittedLife Describe(WeibullEstimate estimate) => new(
        estimate.Life.Shape,
        estimate.ShapeRange,
        estimate.Life.Scale,
        estimate.RangeOf(life => life.Scale),
        estimate.Life.Quantile(Tenth),
        estimate.RangeOf(life => life.Quantile(Tenth)),
        estimate.Life.Mean,
        estimate.LogLikelihood);
}
