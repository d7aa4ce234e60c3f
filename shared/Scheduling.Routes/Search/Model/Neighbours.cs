using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// For each job, those that could most easily come just before or after it. A list is made when
/// first asked for.
/// </summary>
internal sealed class Neighbours(RoutesSearchModel model)
{
    private const int Listed = 64;

    /// <summary>What a period of waiting counts for, against one of driving.</summary>
    private const double WaitingWeight = 0.1;

    private const double LatenessWeight = 0.5;

    private readonly int[]?[] _lists = new int[model.Jobs.Length][];

    /// <summary>
    /// Nearest first, beginning with the job itself. Two threads that ask at once make equal lists.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Of(int job) => _lists[job] ?? List(job);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Distance(SearchJob first, SearchJob second, double drive)
    {
        var waiting = double.MaxNative(0, second.Open - first.Close - first.Duration - drive);
        var lateness = double.MaxNative(0, first.Open + first.Duration + drive - second.Close);
        return drive + (WaitingWeight * waiting) + (LatenessWeight * lateness);
    }

    private int[] List(int job)
    {
        var place = model.Jobs[job].Place;
        var list = model.Roads.HasMatrix
            ? Find(job, model.Roads.MatrixAround(place))
            : Find(job, new GreatCircleLegs(model.Roads, place));
        _lists[job] = list;
        return list;
    }

    private int[] Find<TLegs>(int index, TLegs legs)
        where TLegs : struct, ILegs
    {
        var jobs = model.Jobs;
        var centre = jobs[index];
        var list = new int[Math.Min(Listed, jobs.Length)];
        Span<double> distances = stackalloc double[list.Length];
        list[0] = index;
        distances[0] = -1;
        var count = 1;

        // Starting from the job itself spreads the ties, as among many jobs at one site.
        for (var step = 1; step < jobs.Length; step++)
        {
            var other = index + step < jobs.Length ? index + step : index + step - jobs.Length;
            var job = jobs[other];
            var there = double.MinNative(legs.To(job.Place).Time, Field.Largest);
            var back = double.MinNative(legs.From(job.Place).Time, Field.Largest);
            var isFull = count == list.Length;
            if (isFull && double.MinNative(there, back) >= distances[^1]) continue;
            var distance = double.MinNative(
                Distance(centre, job, there), Distance(job, centre, back));
            if (isFull && distance >= distances[^1]) continue;
            if (!isFull) count++;
            var at = count - 1;
            for (; distances[at - 1] > distance; at--)
            {
                distances[at] = distances[at - 1];
                list[at] = list[at - 1];
            }

            distances[at] = distance;
            list[at] = other;
        }

        return list;
    }
}
