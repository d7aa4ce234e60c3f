using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

/// <summary>
/// Metropolis moves on one solution, with a part of this class for each kind. Most are turned down
/// on their change in cost alone, which needs no outage removed. Only the rest are carried out,
/// priced with their harm, and taken back if need be.
/// </summary>
internal sealed partial class Neighbourhoods(
    GeneratorsSolution solution,
    Rng rng,
    Candidate best,
    GeneratorsSearchSettings settings,
    (int, int)[] pairs)
{
    private const int MostMoved = 8;

    /// <summary>A move looks at so many other outages, so its time does not grow.</summary>
    private const int MostLookedAt = 48;

    /// <summary>Among more outages a plain swap mends most, and dearer moves seldom pay.</summary>
    private const double FewOutages = 32;
    private const double LeastCompoundShare = 0.05;

    /// <summary>One far start in this many is the published one.</summary>
    private const int DrawsPerReturn = 4;

    private const int Quantiles = 2048;

    /// <summary>Of the exponential distribution: a threshold then needs no logarithm.</summary>
    private static readonly double[] ExponentialQuantiles =
        [.. Enumerable.Range(0, Quantiles).Select(i => -Math.Log((i + 0.5) / Quantiles))];

    private readonly SearchOutage[] _outages = solution.Model.Outages;
    private readonly int[] _starts = solution.Starts;

    /// <summary>An instance field, since a static one costs a check in optimised code.</summary>
    private readonly double[] _quantiles = ExponentialQuantiles;

    /// <summary>The share of batches that have exchanges and ejections.</summary>
    private readonly double _compoundShare =
        Math.Clamp(Math.Pow(FewOutages / solution.Starts.Length, 2), LeastCompoundShare, 1);

    // The move in hand.
    private readonly int[] _moved = new int[MostMoved];
    private readonly int[] _from = new int[MostMoved];
    private readonly int[] _to = new int[MostMoved];
    private int _count;

    public double Temperature { get; set; }

    public double HarmPrice { get; set; }

    /// <summary>Some moves of each kind. Keeping them apart keeps branches predictable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Batch()
    {
        var relocations = settings.Relocations;
        for (var i = 0; i < relocations; i++) Relocate(isNear: i < relocations / 3);
        for (var i = 0; i < settings.Swaps; i++) Swap();
        solution.CountSteps(2 * (relocations + settings.Swaps));
        if (!rng.Chance(_compoundShare)) return;
        for (var i = 0; i < settings.Exchanges; i++) ExchangeSpans();
        for (var i = 0; i < settings.Ejections; i++) Eject(rng.Next(_outages.Length));
    }

    /// <summary>
    /// What two relocations cost together beyond what each costs alone, over the product of their
    /// megawatts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Interaction(int aFrom, int aTo, int aLength, int bFrom, int bTo, int bLength)
    {
        var alike = Overlap(aFrom, aLength, bFrom, bLength) + Overlap(aTo, aLength, bTo, bLength);
        var crossed = Overlap(aFrom, aLength, bTo, bLength) + Overlap(aTo, aLength, bFrom, bLength);
        return 2 * (alike - crossed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Overlap(int a, int aLength, int b, int bLength) =>
        Math.Max(0, Math.Min(a + aLength, b + bLength) - Math.Max(a, b));

    /// <summary>The Metropolis rule drawn beforehand: the most that this move may add.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DrawThreshold() => Temperature * _quantiles[rng.Next(_quantiles.Length)];

    /// <summary>Whether a move is too dear even if it mends every breach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsHopeless(double cost, double threshold) =>
        cost - (HarmPrice * solution.Harm) > threshold;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawFarStart(SearchOutage outage)
    {
        var returns = outage.PublishedStart != SearchOutage.Never && rng.Next(DrawsPerReturn) == 0;
        return returns ? outage.PublishedStart : rng.Between(outage.First, outage.Last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void BeginMove(int outage, int to)
    {
        _count = 0;
        AddToMove(outage, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToMove(int outage, int to)
    {
        _moved[_count] = outage;
        _from[_count] = _starts[outage];
        _to[_count] = to;
        _count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int After(int outage) => outage + 1 == _outages.Length ? 0 : outage + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryMove(double threshold)
    {
        var cost = solution.Cost;
        var harm = solution.Harm;
        for (var i = 0; i < _count; i++) solution.Remove(_moved[i]);
        for (var i = 0; i < _count; i++) solution.Place(_moved[i], _to[i]);
        KeepOrUndo(cost, harm, threshold);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepOrUndo(double costBefore, double harmBefore, double threshold)
    {
        var added = solution.Cost - costBefore + (HarmPrice * (solution.Harm - harmBefore));
        if (added <= threshold)
        {
            best.Offer(solution);
            return;
        }

        for (var i = 0; i < _count; i++) solution.Remove(_moved[i]);
        for (var i = 0; i < _count; i++) solution.Place(_moved[i], _from[i]);
    }
}
