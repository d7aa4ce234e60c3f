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

/// <summary>A mode as a search sees it.</summary>
/// <param name="Duration">In cells.</param>
/// <param name="Rate">The cost of one period.</param>
/// <param name="Usage">An index into the ship's usages.</param>
internal readonly record struct SearchMode(int Duration, double Rate, double Cost, int Usage);

/// <summary>A ship as a search sees it.</summary>
/// <param name="Modes">By position in the cycle, then by mode.</param>
/// <param name="Services">In cells.</param>
/// <param name="StrengthLimits">The limits on ships away that it counts against.</param>
/// <param name="ReadyGroups">The readiness objectives that it counts against.</param>
internal sealed record SearchShip(
    ShipCycle Cycle,
    SearchMode[][] Modes,
    int[] Services,
    Usage[] Usages,
    int[] StrengthLimits,
    int[] ReadyGroups)
{
    /// <summary>The usage of a ship that is out of service but takes nothing.</summary>
    public const int Waiting = 0;

    /// <summary>Every limit that it can touch.</summary>
    public int[] Limits { get; } =
        [.. Usages.SelectMany(usage => usage.Limits).Distinct(), .. StrengthLimits];

    /// <summary>The positions that have a choice of modes.</summary>
    public int[] Choices { get; } =
        [.. Enumerable.Range(0, Modes.Length).Where(position => Modes[position].Length > 1)];

    public bool HasModeWithoutResources { get; } =
        Modes.Any(modes => modes.Any(mode => mode.Usage == Waiting));

    /// <summary>Whether the plan chooses its first start.</summary>
    public bool IsFree { get; } = Cycle.Ship.Start is null;

    /// <summary>The length of a cycle in these modes, in cells.</summary>
    public int Length(ReadOnlySpan<byte> modes)
    {
        var length = 0;
        for (var position = 0; position < modes.Length; position++)
        {
            length += Modes[position][modes[position]].Duration + Services[position];
        }

        return length;
    }

    public double Cost(ReadOnlySpan<byte> modes)
    {
        var cost = 0.0;
        for (var position = 0; position < modes.Length; position++)
        {
            cost += Modes[position][modes[position]].Cost;
        }

        return cost;
    }
}
