namespace Replan.Scheduling.Ships;

/// <summary>
/// The units of each resource that a mode takes. Modes that take the same share one, and so are
/// priced together.
/// </summary>
internal sealed record Usage(int[] Limits, float[] Units)
{
    public bool IsSameAs(Usage other) =>
        Limits.SequenceEqual(other.Limits) && Units.SequenceEqual(other.Units);
}

/// <summary>
/// A <see cref="Ships.Variant"/> as a search sees it: each way to split is a mode of its own.
/// </summary>
/// <param name="Duration">In cells, with the pause.</param>
/// <param name="Rate">The cost of one period of work.</param>
/// <param name="FixedCost">Of its parts and its split.</param>
/// <param name="Usage">An index into the ship's usages.</param>
/// <param name="Parts">The pieces that it takes of each of the problem's parts.</param>
internal sealed record SearchMode(
    Variant Variant, int Duration, double Rate, double FixedCost, int Usage, int[] Parts)
{
    public double Cost { get; } = (Rate * Variant.Work) + FixedCost;

    /// <summary>The work, or its two parts and the pause. With splits a cell is a period.</summary>
    public DockingSpan[] SpansFrom(int start)
    {
        var end = start + Duration;
        if (Variant.Pause == 0) return [new(Usage, start, end)];
        var stop = start + Variant.PauseAfter;
        var resume = stop + Variant.Pause;
        return
        [
            new(Usage, start, stop),
            new(SearchShip.Waiting, stop, resume),
            new(Usage, resume, end),
        ];
    }
}

/// <summary>A ship as a search sees it.</summary>
/// <param name="Modes">By position in the cycle, then by mode.</param>
/// <param name="Services">In cells.</param>
/// <param name="StrengthLimits">The limits on ships away that it counts against.</param>
/// <param name="ReadyGroups">The readiness objectives that it counts against.</param>
/// <param name="Supplies">The limits on parts and money that it draws on.</param>
internal sealed record SearchShip(
    ShipCycle Cycle,
    SearchMode[][] Modes,
    int[] Services,
    Usage[] Usages,
    int[] StrengthLimits,
    int[] ReadyGroups,
    int[] Supplies)
{
    /// <summary>The usage of a ship that is out of service but takes nothing.</summary>
    public const int Waiting = 0;

    /// <summary>Every limit that it can touch.</summary>
    public int[] Limits { get; } =
        [.. Usages.SelectMany(usage => usage.Limits).Distinct(), .. StrengthLimits];

    /// <summary>The positions that have a choice of modes.</summary>
    public int[] Choices { get; } =
        [.. Enumerable.Range(0, Modes.Length).Where(position => Modes[position].Length > 1)];

    /// <summary>Whether some mode, or its pause, uses no resource.</summary>
    public bool MayUseNothing { get; } =
        Modes.Any(modes => modes.Any(mode => mode.Usage == Waiting || mode.Variant.Pause > 0));

    /// <summary>Whether the plan chooses its first start.</summary>
    public bool IsFree { get; } = Cycle.Ship.Start is null;

    /// <summary>The length of a cycle in these modes, in cells.</summary>
    public int Length(ReadOnlySpan<short> modes)
    {
        var length = 0;
        for (var position = 0; position < modes.Length; position++)
        {
            length += Modes[position][modes[position]].Duration + Services[position];
        }

        return length;
    }

    public double Cost(ReadOnlySpan<short> modes)
    {
        var cost = 0.0;
        for (var position = 0; position < modes.Length; position++)
        {
            cost += Modes[position][modes[position]].Cost;
        }

        return cost;
    }
}
