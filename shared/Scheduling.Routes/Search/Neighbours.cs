using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// For each visit, those that could most easily come just before or after it. A list is made when first asked for.
/// </summary>
internal sealed class Neighbours(Day day)
{
    private const int Listed = 64;

    /// <summary>What a period of waiting and one of lateness count for, against one of driving.</summary>
    private const double Waiting = 0.1;
    private const double Lateness = 0.5;

    private readonly int[]?[] _lists = new int[day.Visits.Length][];

    /// <summary>Nearest first, beginning with the visit itself. Threads that race make the same list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Of(int visit) => _lists[visit] ??= day.Roads.HasMatrix
        ? Find(visit, day.Roads.MatrixAround(day.Visits[visit].Place))
        : Find(visit, new SphereSpokes(day.Roads, day.Visits[visit].Place));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Apart(Visit first, Visit second, double drive) =>
        drive + (Waiting * double.MaxNative(0, second.Open - first.Close - first.Duration - drive))
        + (Lateness * double.MaxNative(0, first.Open + first.Duration + drive - second.Close));

    private int[] Find<TSpokes>(int index, TSpokes spokes)
        where TSpokes : struct, ISpokes
    {
        var visits = day.Visits;
        var hub = day.Visits[index];
        var list = new int[Math.Min(Listed, visits.Length)];
        Span<double> gaps = stackalloc double[list.Length];
        list[0] = index;
        gaps[0] = -1;
        var count = 1;

        // Starting from the visit itself spreads the ties, as among many jobs at one site.
        for (var step = 1; step < visits.Length; step++)
        {
            var other = index + step < visits.Length ? index + step : index + step - visits.Length;
            var visit = visits[other];
            var there = double.MinNative(spokes.To(visit.Place).Time, Field.Largest);
            var back = double.MinNative(spokes.From(visit.Place).Time, Field.Largest);
            if (count == list.Length && double.MinNative(there, back) >= gaps[^1]) continue;
            var gap = double.MinNative(Apart(hub, visit, there), Apart(visit, hub, back));
            if (count == list.Length && gap >= gaps[^1]) continue;
            var at = count < list.Length ? count++ : count - 1;
            for (; gaps[at - 1] > gap; at--)
            {
                gaps[at] = gaps[at - 1];
                list[at] = list[at - 1];
            }

            gaps[at] = gap;
            list[at] = other;
        }

        return list;
    }
}
