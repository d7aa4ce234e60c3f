using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

/// <summary>What an outage takes of one pool in each of its periods.</summary>
/// <param name="Offset">Where the pool begins in <see cref="GeneratorsSearchModel.Room"/>.</param>
/// <param name="Amounts">Padded with zeros to whole vectors.</param>
/// <param name="Harm">Of each unit of overuse.</param>
internal readonly record struct Use(int Offset, double[] Amounts, double Harm);

/// <summary>
/// An outage that the search may place, at any start from <see cref="First"/> to
/// <see cref="Last"/>.
/// </summary>
internal sealed record SearchOutage
{
    public const int Never = int.MaxValue;

    public required Unit Unit { get; init; }

    public required int Length { get; init; }

    public required int First { get; init; }

    public required int Last { get; init; }

    /// <summary>MW lost in each period of the horizon, should the unit be off then.</summary>
    public required double[] Loss { get; init; }

    /// <summary>
    /// The same from its start, padded with zeros; null when the loss depends on where it starts.
    /// </summary>
    public required double[]? SteadyLoss { get; init; }

    /// <summary>The crew, and then its exclusion sets.</summary>
    public required Use[] Uses { get; init; }

    /// <summary>A failed unit is off from this period, wherever its repair is placed.</summary>
    public int WaitsFrom { get; init; } = Never;

    /// <summary>The price of each period that a failed unit waits.</summary>
    public double WaitCost { get; init; }

    public int PublishedStart { get; init; } = Never;

    public double ChangeCost { get; init; }

    /// <summary>The harm of each period outside its window; 0 when all starts are inside.</summary>
    public double WindowHarm { get; init; }

    /// <summary>Whether a start can cost or harm anything by itself.</summary>
    public bool HasStartCosts { get; init; }

    public int Choices => Last - First + 1;

    public int LatestEnd => Last + Length;

    /// <summary>The crew in each of its periods.</summary>
    public double[] Crew => Uses[0].Amounts[..Length];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(int start) => (uint)(start - First) <= (uint)(Last - First);

    public int OffFrom(int start) => Math.Min(start, WaitsFrom);

    /// <summary>What a start costs besides its squared reserve: a move, and waiting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StartCost(int start) =>
        (start == PublishedStart ? 0 : ChangeCost) + (WaitCost * (start - First));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double HarmOutsideWindow(int start)
    {
        if (WindowHarm == 0) return 0;
        var early = (Unit.Earliest ?? 0) - start;
        var late = start - (Unit.Latest ?? 0);
        return WindowHarm * Math.Max(0, Math.Max(early, late));
    }
}
