using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Shop;

internal static class Branchless
{
    /// <summary>
    /// In a loop <see cref="Math.Max(long, long)"/> compiles to a branch that is hard to predict.
    /// Here the sign of the difference masks it instead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long a, long b) => a - ((a - b) & ((a - b) >> 63));
}
