using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>A set of small numbers with constant-time changes and random picks.</summary>
internal sealed class IndexSet(int size)
{
    private readonly int[] _items = new int[size];
    private readonly int[] _positions = new int[size];

    public int Count { get; private set; }

    public Span<int> Items => _items.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int item) => _positions[item] < Count && _items[_positions[item]] == item;

    public int Pick(Rng rng) => _items[rng.Next(Count)];

    public void Clear() => Count = 0;

    /// <summary>False when it was there already.</summary>
    public bool Add(int item)
    {
        if (Has(item)) return false;
        _positions[item] = Count;
        _items[Count] = item;
        Count++;
        return true;
    }

    public void Set(int item, bool isIn)
    {
        if (isIn)
        {
            Add(item);
        }
        else if (Has(item))
        {
            Count--;
            var last = _items[Count];
            _items[_positions[item]] = last;
            _positions[last] = _positions[item];
        }
    }
}
