namespace Replan.Scheduling.Shop;

/// <summary>What begun work and pins have fixed in a brief.</summary>
internal sealed class ShopCommitments
{
    private ShopCommitments(Brief<ShopProblem> brief)
    {
        Begun = brief.Progress.Rows.ToDictionary(row => row.Task);
        Pins = brief.Pins.ToDictionary(pin => pin.Task);
        var pinnedStarts = brief.Pins.Select(pin => pin.Start).OfType<double>();
        EarliestStart =
            pinnedStarts.Where(start => start >= brief.Now).Append(brief.BegunBefore).Min();
    }

    /// <summary>By task.</summary>
    public IReadOnlyDictionary<string, Assignment> Begun { get; }

    /// <summary>By task.</summary>
    public IReadOnlyDictionary<string, Pin> Pins { get; }

    /// <summary>
    /// New work stays clear of the time that the re-plan itself takes, unless a pin asks for it.
    /// </summary>
    public double EarliestStart { get; }

    public static ShopCommitments Of(Brief<ShopProblem> brief) =>
        brief.Derive(own => new ShopCommitments(own));
}
