using MathNet.Numerics.RootFinding;

namespace Replan.Reliability;

/// <summary>
/// The age-replacement policy of Barlow and Hunter: a part is renewed when it reaches the interval
/// or fails, whichever comes first. Rates are long-run costs for each unit of age.
/// </summary>
/// <param name="Failure">The whole cost of a failure, with its repair.</param>
public sealed record AgeReplacement(double Planned, double Failure)
{
    /// <summary>An interval that only one part in a billion reaches is no interval.</summary>
    private const double NearlyAll = 1 - 1e-9;

    /// <summary>As shares of the scale.</summary>
    private const double ShortestInterval = 1e-12;
    private const double Accuracy = 1e-9;

    public double RateAt(double interval, WeibullLife life)
    {
        var meanCost = Planned + ((Failure - Planned) * life.ShareFailedBy(interval));
        return meanCost / life.MeanUseUpTo(interval);
    }

    public double RateRunningToFailure(WeibullLife life) => Failure / life.Mean;

    /// <summary>Null when no interval costs less than running to failure.</summary>
    public double? BestInterval(WeibullLife life)
    {
        if (life.Shape <= 1 || Failure <= Planned) return null;
        var unit = life with { Scale = 1 };
        var longest = unit.Quantile(NearlyAll);
        if (GainFromShortening(longest) <= 0) return null;
        if (GainFromShortening(ShortestInterval) >= 0) return life.Scale * ShortestInterval;
        var best = Bisection.FindRoot(GainFromShortening, ShortestInterval, longest, Accuracy);
        return life.Scale * best;

        // It has the sign of the rate's derivative, and rises with the interval.
        double GainFromShortening(double interval) =>
            (unit.Hazard(interval) * unit.MeanUseUpTo(interval))
            - unit.ShareFailedBy(interval)
            - (Planned / (Failure - Planned));
    }
}
