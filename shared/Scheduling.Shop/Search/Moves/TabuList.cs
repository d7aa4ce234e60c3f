using System.Numerics;

namespace Replan.Scheduling.Shop;

/// <summary>
/// What a tabu search may not undo yet: the order of two operations, or a change of machine.
/// </summary>
internal sealed class TabuList(int operations)
{
    private const int FewestEntries = 16;
    private const int MostEntries = 1 << 18;

    /// <summary>
    /// By pair, the turn until which it is forbidden. In a large shop several pairs share an entry,
    /// which at worst forbids a move too many.
    /// </summary>
    private readonly int[] _orders = new int[EntriesFor(operations)];
    private readonly int[] _reassignments = new int[operations];
    private int _turn;

    public void NextTurn()
    {
        _turn++;
        if (_turn > int.MaxValue / 2) Clear();
    }

    public void Clear()
    {
        Array.Clear(_orders);
        Array.Clear(_reassignments);
        _turn = 0;
    }

    public bool ForbidsOrder(int first, int second) => _orders[EntryOf(first, second)] > _turn;

    public void ForbidOrder(int first, int second, int tenure) =>
        _orders[EntryOf(first, second)] = _turn + tenure;

    public bool ForbidsReassigning(int operation) => _reassignments[operation] > _turn;

    public void ForbidReassigning(int operation, int tenure) =>
        _reassignments[operation] = _turn + tenure;

    private static uint EntriesFor(long operations) => BitOperations.RoundUpToPowerOf2(
        (uint)Math.Clamp(operations * operations, FewestEntries, MostEntries));

    private int EntryOf(int first, int second) =>
        ((first * operations) + second) & (_orders.Length - 1);
}
