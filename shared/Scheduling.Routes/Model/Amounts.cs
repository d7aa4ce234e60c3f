namespace Replan.Scheduling.Routes;

/// <summary>Loads, as a number for each dimension. A dimension that is not listed is 0.</summary>
internal static class Amounts
{
    public const int MostDimensions = 32;

    public static double At(IReadOnlyList<double>? amounts, int dimension) =>
        dimension < amounts?.Count ? amounts[dimension] : 0;
}
