using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

internal sealed partial class Neighbourhoods
{
    /// <summary>Spans up to this many lengths apart may also be taken to touch.</summary>
    private const int NearLengths = 3;

    /// <summary>
    /// Two spans of time trade the outages within them, or trade their order if they touch. A large
    /// outage can so change places with several small ones, which no chain of single moves could
    /// afford.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ExchangeSpans()
    {
        var index = rng.Next(_outages.Length);
        var outage = _outages[index];
        var spare = rng.Next(2) * rng.Next(outage.Length + 2);
        var first = _starts[index] - rng.Next(spare + 1);
        var shift = rng.Between(outage.First, outage.Last) - _starts[index];
        if (shift == 0) return;
        var here = new ShiftedSpan(first, outage.Length + spare, shift);
        var there = DrawCounterpart(here);

        BeginMove(index, _starts[index] + shift);
        var looks = Math.Min(_outages.Length, MostLookedAt);
        solution.CountSteps(looks);
        var other = index;
        for (var look = 1; look < looks && _count < MostMoved; look++)
        {
            // An outage belongs to the span that holds its middle.
            other = After(other);
            var middle = _starts[other] + (_outages[other].Length >> 1);
            var isHere = here.Holds(middle);
            if (!(isHere | there.Holds(middle))) continue;
            var to = _starts[other] + (isHere ? here.Shift : there.Shift);
            if (_outages[other].Allows(to)) AddToMove(other, to);
        }

        var threshold = DrawThreshold();
        if (!IsHopeless(CostOfMove(), threshold)) TryMove(threshold);
    }

    /// <summary>The span that makes way: the one it lands on, or all that it passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ShiftedSpan DrawCounterpart(ShiftedSpan here)
    {
        var (first, length, shift) = here;
        var distance = Math.Abs(shift);
        var jumps = distance > length && (distance > NearLengths * length || rng.Next(2) == 0);
        if (jumps) return new(first + shift, length, -shift);
        if (shift > 0) return new(first + length, distance, -length);
        return new(first + shift, distance, length);
    }

    /// <summary>The change in cost; minus infinity when only making the move can tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CostOfMove()
    {
        var cost = 0.0;
        for (var i = 0; i < _count; i++)
        {
            var a = _outages[_moved[i]];
            if (a.SteadyLoss is not { } loss) return double.NegativeInfinity;
            cost += solution.RelocationCost(a, loss, _from[i], _to[i]);
            for (var j = 0; j < i; j++)
            {
                var b = _outages[_moved[j]];
                var periods = Interaction(_from[i], _to[i], a.Length, _from[j], _to[j], b.Length);
                cost += loss[0] * b.Loss[b.First] * periods;
            }
        }

        solution.CountSteps(_count * _count);
        return cost;
    }

    /// <summary>A span of periods whose outages all move by the same shift.</summary>
    private readonly record struct ShiftedSpan(int First, int Length, int Shift)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Holds(int period) => (uint)(period - First) < (uint)Length;
    }
}
