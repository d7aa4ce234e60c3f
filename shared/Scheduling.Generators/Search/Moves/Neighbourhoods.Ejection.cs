using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

internal sealed partial class Neighbourhoods
{
    private const int MostEjected = 3;
    private const int MendsInBatch = 20;
    private const int LooksForHarm = 8;

    /// <summary>A batch for when only harm counts: ejections by outages that do some.</summary>
    public void Mend()
    {
        for (var i = 0; i < MendsInBatch && !solution.IsHarmless; i++) Eject(DrawHarmful());
    }

    /// <summary>An outage that does harm, or any if a few looks find none.</summary>
    private int DrawHarmful()
    {
        for (var look = 1; ; look++)
        {
            var index = rng.Next(_outages.Length);
            var harm = solution.Harm;
            solution.Remove(index);
            var isHarmful = solution.Harm < harm - GeneratorsSolution.Harmless;
            solution.Place(index, _starts[index]);
            if (isHarmful || look == LooksForHarm) return index;
        }
    }

    /// <summary>An outage goes anywhere, and a few in its way go where they fit best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eject(int index)
    {
        var outage = _outages[index];
        var to = DrawFarStart(outage);
        if (to == _starts[index] || !outage.Allows(to)) return;
        BeginMove(index, to);
        var looks = Math.Min(_outages.Length, MostLookedAt);
        var mostMoved = 2 + rng.Next(MostEjected);
        var other = rng.Next(_outages.Length);
        for (var look = 0; look < looks && _count < mostMoved; look++)
        {
            other = After(other);
            var overlap = Overlap(to, outage.Length, _starts[other], _outages[other].Length);
            if (other != index && overlap > 0) AddToMove(other, to: 0);
        }

        solution.CountSteps(looks / 2);
        var cost = solution.Cost;
        var harm = solution.Harm;
        for (var i = 0; i < _count; i++) solution.Remove(_moved[i]);
        solution.Place(index, to);
        for (var i = 1; i < _count; i++)
        {
            solution.Place(_moved[i], solution.BestStart(_moved[i], HarmPrice));
        }

        KeepOrUndo(cost, harm, DrawThreshold());
    }
}
