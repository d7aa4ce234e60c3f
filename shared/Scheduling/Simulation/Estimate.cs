namespace Replan.Scheduling;

/// <summary>A figure that a simulation has measured, with its 95% confidence interval.</summary>
public sealed record Estimate(double Value, double Low, double High)
{
    /// <summary>The 97.5th percentile of the standard normal distribution.</summary>
    private const double Z = 1.959964;

    /// <summary>The 97.5th percentile of Student's t, for 1 to 5 degrees of freedom.</summary>
    private static readonly double[] FirstStudentT = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706];

    /// <summary>A mean, with Student's interval. One value alone gives no interval.</summary>
    public static Estimate OfMean(IReadOnlyList<double> values)
    {
        var mean = values.Average();
        if (values.Count == 1) return new Estimate(mean, mean, mean);

        var freedom = values.Count - 1;
        var variance = values.Sum(value => (value - mean) * (value - mean)) / freedom;
        var margin = StudentT(freedom) * Math.Sqrt(variance / values.Count);
        return new Estimate(mean, mean - margin, mean + margin);
    }

    /// <summary>A chance, with Wilson's interval, which holds near 0 and 1 too.</summary>
    public static Estimate OfShare(int hits, int runs)
    {
        var share = (double)hits / runs;
        var weight = Z * Z / runs;
        var centre = (share + (weight / 2)) / (1 + weight);
        var margin = Z * Math.Sqrt(((share * (1 - share)) + (weight / 4)) / runs) / (1 + weight);
        var low = hits == 0 ? 0 : centre - margin;
        var high = hits == runs ? 1 : centre + margin;
        return new Estimate(share, low, high);
    }

    /// <summary>
    /// A percentile, between two order statistics, which assumes no distribution.
    /// </summary>
    /// <param name="sorted">In rising order.</param>
    /// <param name="share">0.5 for the median.</param>
    public static Estimate OfQuantile(IReadOnlyList<double> sorted, double share)
    {
        var rank = share * sorted.Count;
        var margin = Z * Math.Sqrt(rank * (1 - share));
        return new Estimate(At(rank), At(rank - margin), At(rank + margin + 1));

        double At(double place) =>
            sorted[Math.Clamp((int)Math.Ceiling(place), 1, sorted.Count) - 1];
    }

    /// <summary>Beyond the table, Fisher's expansion is right to within 0.1%.</summary>
    private static double StudentT(int freedom)
    {
        if (freedom <= FirstStudentT.Length) return FirstStudentT[freedom - 1];
        var first = (Math.Pow(Z, 3) + Z) / 4;
        var second = ((5 * Math.Pow(Z, 5)) + (16 * Math.Pow(Z, 3)) + (3 * Z)) / 96;
        var third =
            ((3 * Math.Pow(Z, 7)) + (19 * Math.Pow(Z, 5)) + (17 * Math.Pow(Z, 3)) - (15 * Z)) / 384;
        return Z + ((first + ((second + (third / freedom)) / freedom)) / freedom);
    }
}
