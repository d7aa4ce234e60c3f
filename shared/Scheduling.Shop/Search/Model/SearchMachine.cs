namespace Replan.Scheduling.Shop;

/// <summary>
/// A machine as the search sees it. Each operation of no length has one to itself, since it
/// occupies nothing.
/// </summary>
internal sealed class SearchMachine(string id) : SearchResource(id)
{
    /// <summary>The time that it works on fixed rows.</summary>
    public long FixedLoad { get; set; }

    /// <summary>Null when it never needs a changeover.</summary>
    public Changeovers? Changeovers { get; init; }

    /// <summary>What it is set up for once its begun work is over.</summary>
    public int Family { get; init; }

    /// <summary>The operation whose changeover is under way on it, or -1.</summary>
    public int Prepared { get; set; } = -1;

    public long PreparedFrom { get; set; }

    /// <summary>
    /// The hours that it shares with each worker, at the worker's index plus one. Empty in a shop
    /// where nothing closes.
    /// </summary>
    public OpenHours?[] HoursWith { get; init; } = [];

    /// <summary>The hours in which it and the option's worker both work; null for all.</summary>
    public OpenHours? HoursOf(Option option) =>
        HoursWith.Length == 0 ? null : HoursWith[option.Worker + 1];

    public long Changeover(int from, int to) => Changeovers?.Between(from, to) ?? 0;

    /// <summary>When its changeover may begin, for the operation that it does first.</summary>
    public long ReadyFor(int operation) => operation == Prepared ? PreparedFrom : Ready;
}
