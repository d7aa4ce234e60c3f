namespace Replan.Reliability;

internal sealed record Advice(
    FitVerdict Verdict, string Words, Recommendation? Recommendation = null);

/// <summary>Decides whether a group's lives support an interval, and says why.</summary>
/// <param name="isRepairAlone">Nobody has said what a failure costs on top of its repair.</param>
internal sealed class IntervalAdvice(
    LifeGroup group,
    long failures,
    WeibullEstimate? estimate,
    AgeReplacement? costs,
    bool isRepairAlone)
{
    /// <summary>With fewer, the interval of the shape covers much less than it claims.</summary>
    private const int LeastFailures = 5;

    /// <summary>A smaller saving is lost among the errors of the costs themselves.</summary>
    private const double LeastSaving = 0.02;

    /// <summary>Up to this shape, age adds too little to the risk to plan by.</summary>
    private const double SlightWear = 1.4;

    public Advice Decide()
    {
        if (failures < LeastFailures)
        {
            var seen = failures == 1 ? "1 failure" : $"{failures} failures";
            return new(
                FitVerdict.TooFewFailures,
                $"Too few data: {seen}, and advice needs at least {LeastFailures}. "
                + "Keep the present interval.");
        }

        if (estimate is null)
        {
            return new(
                FitVerdict.TooFewFailures,
                "Too few data: the ages at failure fit no Weibull life, "
                + "as when they are all the same.");
        }

        return WithoutWear(estimate) ?? Price(estimate);
    }

    private static Advice? WithoutWear(WeibullEstimate estimate)
    {
        var (low, high) = estimate.ShapeRange;
        if (low > 1) return null;
        if (high < 1)
        {
            return new(
                FitVerdict.DoesNotPay,
                "Preventive work does not pay: new parts fail more often than old ones. "
                + "Look into the parts or how they are fitted.");
        }

        var range = $"the shape may be anything from {low:0.00} to {high:0.00}";
        if (high <= SlightWear)
        {
            return new(
                FitVerdict.DoesNotPay,
                $"Preventive work does not pay: it fails at random, or nearly so; {range}.");
        }

        return new(
            FitVerdict.WearUnproven,
            $"Too few data to tell whether preventive work pays: {range}, "
            + "and it pays only above 1.");
    }

    private static string Percent(double share) => $"{100 * share:0.#}%";

    private Advice Price(WeibullEstimate wearing)
    {
        if (costs is null)
        {
            return new(
                FitVerdict.NeedsCosts,
                "It wears out. To find the best interval, give the cost of a planned service "
                + "and what a failure costs on top of its repair.");
        }

        var life = wearing.Life;
        var prices =
            $"{costs.Planned:#,0.##} for a service and {costs.Failure:#,0.##} for a failure";
        var toFailure = costs.RateRunningToFailure(life);
        if (costs.BestInterval(life) is not { } best
            || costs.RateAt(best, life) > (1 - LeastSaving) * toFailure)
        {
            if (isRepairAlone)
            {
                return new(
                    FitVerdict.NeedsCosts,
                    "It wears out, but the repairs alone do not justify preventive work. "
                    + "Give what a failure costs on top of its repair, even if that is 0.");
            }

            return new(
                FitVerdict.DoesNotPay,
                $"Preventive work does not pay: it wears out, but at {prices}, "
                + $"no interval saves {Percent(LeastSaving)} against running to failure.");
        }

        var recommendation = new Recommendation(
            best,
            wearing.RangeOf(costs.BestInterval),
            life.ShareFailedBy(best),
            costs.RateAt(best, life),
            toFailure,
            group.CurrentInterval is { } current ? costs.RateAt(current, life) : null);
        return new(FitVerdict.Recommended, Explain(recommendation, prices), recommendation);
    }

    private string Explain(Recommendation best, string prices)
    {
        var saving = Percent(1 - (best.Rate / best.RateRunningToFailure));
        var words = $"Service it every {Age(best.Interval)}. At {prices}, "
            + $"that costs {saving} less than running to failure";
        if (group.CurrentInterval is { } current && best.CurrentRate is { } rate)
        {
            words += $", and {Percent(1 - (best.Rate / rate))} less than every {Age(current)}";
        }

        words += $". {Percent(best.ShareFailing)} would still fail first.";
        var oldest = group.Lives.Max(life => life.Age);
        if (best.Interval <= oldest) return words;
        return $"{words} None has been seen beyond {Age(oldest)}, so lengthen it in steps.";
    }

    private string Age(double age) => $"{Figures.Rounded(age)} {group.Unit}".TrimEnd();
}
