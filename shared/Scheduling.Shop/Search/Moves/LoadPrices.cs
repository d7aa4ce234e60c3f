using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Shop;

/// <summary>
/// What a tabu search adds to the makespan: a price on all machine time, and a higher one on a
/// machine's load above a cap.
/// </summary>
internal readonly record struct LoadPrices(
    double WorkloadPrice, long LoadCap = Timeline.Never, double OverloadPrice = 0)
{
    /// <summary>The prices guide the moves, but the best solution is simply the shortest.</summary>
    public bool OnlyGuide { get; init; }

    /// <summary>What it costs to change a machine's load by <paramref name="change"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(long load, long change)
    {
        var overload = Branchless.Max(load + change, LoadCap) - Branchless.Max(load, LoadCap);
        return (WorkloadPrice * change) + (OverloadPrice * overload);
    }
}
