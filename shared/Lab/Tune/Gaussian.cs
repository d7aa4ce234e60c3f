namespace Replan.Lab;

/// <summary>The normal distribution.</summary>
internal static class Gaussian
{
    /// <summary>
    /// Abramowitz and Stegun's formula 26.2.17, highest power first; good to seven decimals.
    /// </summary>
    private static readonly double[] TailTerms =
        [1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530];

    /// <summary>By Box and Muller's transform.</summary>
    public static double Draw(Rng rng) =>
        Math.Sqrt(-2 * Math.Log(1 - rng.NextDouble())) * Math.Cos(Math.Tau * rng.NextDouble());

    /// <summary>
    /// How far below <paramref name="best"/> a normal value is expected to fall, counting a rise as
    /// 0.
    /// </summary>
    public static double ExpectedImprovement(double best, double mean, double deviation)
    {
        if (deviation < 1e-12) return Math.Max(0, best - mean);
        var z = (best - mean) / deviation;
        var density = Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau);

        var t = 1 / (1 + (0.2316419 * Math.Abs(z)));
        var tail = density * TailTerms.Aggregate(0.0, (sum, term) => (sum + term) * t);
        return Math.Max(0, deviation * ((z * (z > 0 ? 1 - tail : tail)) + density));
    }
}
