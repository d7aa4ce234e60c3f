using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

internal sealed partial class Neighbourhoods
{
    /// <summary>
    /// Two outages trade places, the shorter anywhere within the span of the longer. Neighbours
    /// trade their order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap()
    {
        var (i, j) = pairs[rng.Next(pairs.Length)];
        var a = _outages[i];
        var b = _outages[j];
        var aFrom = _starts[i];
        var bFrom = _starts[j];
        var longer = a.Length - b.Length;
        var offset = rng.Next(Math.Max(longer, -longer) + 1) + Math.Min(longer, 0);
        var gap = bFrom - aFrom - a.Length;
        var areNeighbours = gap is >= -1 and <= 1;
        var aTo = bFrom - (areNeighbours ? longer : offset);
        var bTo = aFrom + (areNeighbours ? 0 : offset);

        // One branch for all four, since each alone is hard to predict.
        if (!a.Allows(aTo) | !b.Allows(bTo) | aTo == aFrom | i == j) return;
        var threshold = DrawThreshold();
        if (a.SteadyLoss is { } aLoss && b.SteadyLoss is { } bLoss)
        {
            var alone = solution.RelocationCost(a, aLoss, aFrom, aTo)
                + solution.RelocationCost(b, bLoss, bFrom, bTo);
            var interaction = Interaction(aFrom, aTo, a.Length, bFrom, bTo, b.Length);
            if (IsHopeless(alone + (aLoss[0] * bLoss[0] * interaction), threshold)) return;
        }

        BeginMove(i, aTo);
        AddToMove(j, bTo);
        TryMove(threshold);
    }
}
