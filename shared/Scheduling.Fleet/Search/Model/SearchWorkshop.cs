using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// A workshop as the search sees it. Its working days from now on are numbered, and are called
/// slots.
/// </summary>
internal sealed class SearchWorkshop
{
    /// <summary>
    /// Spare entries after the last slot, so that a vector may be read from any slot.
    /// </summary>
    public const int Padding = 8;

    private readonly Resolution _resolution;

    /// <param name="works">By day of the model.</param>
    public SearchWorkshop(
        Workshop source, Resolution resolution, bool[] works, IReadOnlyList<Block> blocks)
    {
        _resolution = resolution;
        Source = source;
        Teams = source.Teams;
        Hours = OpeningHours.Of(source, resolution);
        Blocks = blocks;
        Days = works.Length;
        Day = [.. Enumerable.Range(0, Days).Where(day => works[day])];
        SlotFrom = new int[Days + 1];
        for (var day = 0; day < Days; day++)
        {
            SlotFrom[day + 1] = SlotFrom[day] + (works[day] ? 1 : 0);
        }

        Capacity = new int[Slots];
        Array.Fill(Capacity, Teams * Hours.Length);
        foreach (var own in blocks.GroupBy(block => block.Team)) TakeFromCapacity(own);
    }

    public Workshop Source { get; }

    public int Teams { get; }

    public OpeningHours Hours { get; }

    public int Days { get; }

    public int Slots => Day.Length;

    public IReadOnlyList<Block> Blocks { get; }

    /// <summary>By slot.</summary>
    public int[] Day { get; }

    /// <summary>By day: the first slot on or after it.</summary>
    public int[] SlotFrom { get; }

    /// <summary>By slot: the working ticks of all teams that are not blocked.</summary>
    public int[] Capacity { get; }

    /// <summary>
    /// False where teams are interchangeable: counting them is then enough, and they are named at
    /// the end. In hours they never are.
    /// </summary>
    public required bool NamesTeams { get; init; }

    /// <summary>In a whole-day fleet: the end of a visit of so many slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EndOf(int slot, int length) => length == 0 ? Day[slot] : Day[slot + length - 1] + 1;

    /// <summary>The first slot on or after any day; past the last, the number of slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotAt(int day) => SlotFrom[Math.Max(0, Math.Min(day, Days))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OpeningOf(int slot) => _resolution.StartOf(Day[slot]) + Hours.Opens;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ClosingOf(int slot) => _resolution.StartOf(Day[slot]) + Hours.Closes;

    /// <summary>
    /// The end of work that starts within a slot's hours; <see cref="VisitTerms.Never"/> past the
    /// last slot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Finish(int slot, int start, int length, out int lastSlot)
    {
        lastSlot = slot;
        var carried = start + length - ClosingOf(slot);
        if (carried <= 0) return start + length;
        var wholeDays = (carried - 1) / Hours.Length;
        lastSlot = slot + 1 + wholeDays;
        if (lastSlot >= Slots) return VisitTerms.Never;
        return OpeningOf(lastSlot) + carried - (wholeDays * Hours.Length);
    }

    /// <summary>
    /// The first visit of a length from a tick on, with the teams all free; null past the last
    /// slot.
    /// </summary>
    public (int Start, int End)? FirstVisitFrom(int tick, int length)
    {
        var slot = SlotAt(_resolution.DayOf(tick));
        if (slot < Slots && tick >= ClosingOf(slot)) slot++;
        if (slot >= Slots) return null;
        var start = Math.Max(tick, OpeningOf(slot));
        var end = Finish(slot, start, length, out _);
        return end < VisitTerms.Never ? (start, end) : null;
    }

    /// <summary>Blocks of one team may overlap, and count once.</summary>
    private void TakeFromCapacity(IEnumerable<Block> blocks)
    {
        var counted = 0;
        foreach (var block in blocks.OrderBy(block => block.From))
        {
            var from = Math.Max(counted, block.From);
            var firstSlot = SlotAt(_resolution.DayOf(from));
            for (var slot = firstSlot; slot < Slots && OpeningOf(slot) < block.To; slot++)
            {
                Capacity[slot] -= Hours.TicksWithin(_resolution.StartOf(Day[slot]), from, block.To);
            }

            counted = Math.Max(counted, block.To);
        }
    }
}

/// <summary>
/// A team is taken by begun work or an outage during the model's ticks [From, To).
/// </summary>
internal readonly record struct Block(int Team, int From, int To);
