namespace Replan.Scheduling.Routes;

/// <summary>Loads, as a number for each dimension. A dimension that is not listed is 0.</summary>
internal static class Amounts
{
    public const int MostDimensions = 32;

    public static double At(IReadOnlyList<double>? amounts, int dimension) =>
        dimension < amounts?.Count ? amounts[dimension] : 0;

    public static double[] Sum(IReadOnlyList<double>? one, IReadOnlyList<double>? other)
    {
        var sum = new double[Math.Max(one?.Count ?? 0, other?.Count ?? 0)];
        for (var at = 0; at < sum.Length; at++) sum[at] = At(one, at) + At(other, at);
        return sum;
    }
}
