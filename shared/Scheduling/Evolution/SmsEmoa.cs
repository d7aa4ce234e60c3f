namespace Replan.Scheduling;

/// <summary>
/// SMS-EMOA: one child at a time, after which the worst rank loses the point that adds least
/// hypervolume.
/// </summary>
public sealed class SmsEmoa : ISelection
{
    /// <summary>
    /// The reference point on each axis, where the rank runs from 0 to 1. Beyond 1, it gives the
    /// extremes a share.
    /// </summary>
    private const double Reference = 1.1;

    public int BroodSize(IReadOnlyList<double[]> population) => 1;

    public IReadOnlyList<int> Survivors(IReadOnlyList<double[]> points, int count, Rng rng)
    {
        var (safe, contested) = NonDominated.Cut(points, count);
        var reference = Array.ConvertAll(points[0], _ => Reference);
        while (safe.Count + contested.Count > count)
        {
            var scaled = UnitBox.Scale(contested.Select(index => points[index]));
            var shares = Hypervolume.Contributions(scaled, reference);
            contested.RemoveAt(Array.IndexOf(shares, shares.Min()));
        }

        return [.. safe, .. contested];
    }
}
