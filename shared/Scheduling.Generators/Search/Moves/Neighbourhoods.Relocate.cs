using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

internal sealed partial class Neighbourhoods
{
    /// <summary>One outage goes anywhere, or by up to a quarter of its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relocate(bool isNear)
    {
        var index = rng.Next(_outages.Length);
        var outage = _outages[index];
        var from = _starts[index];
        var to = isNear ? from + DrawNearShift(outage) : DrawFarStart(outage);
        if (to == from || !outage.Allows(to)) return;
        var threshold = DrawThreshold();
        if (outage.SteadyLoss is { } loss)
        {
            if (IsHopeless(solution.RelocationCost(outage, loss, from, to), threshold)) return;
        }

        BeginMove(index, to);
        TryMove(threshold);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawNearShift(SearchOutage outage)
    {
        var quarter = (outage.Length + 3) >> 2;
        var sign = (2 * rng.Next(2)) - 1;
        return sign * (1 + rng.Next(quarter));
    }
}
