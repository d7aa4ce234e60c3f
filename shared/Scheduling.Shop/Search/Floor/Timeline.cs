namespace Replan.Scheduling.Shop;

/// <summary>The gaps in which one machine or job is free. The last never ends.</summary>
internal sealed class Timeline
{
    public const long Never = long.MaxValue / 2;

    /// <summary>Looking further for a gap would make building a very large shop quadratic.</summary>
    private const int MostGapsTried = 256;

    private readonly List<(long From, long Until)> _gaps = [];

    public void Reset(long ready)
    {
        _gaps.Clear();
        _gaps.Add((ready, Never));
    }

    /// <summary>The earliest start from <paramref name="from"/> on at which there is room for <paramref name="time"/>.</summary>
    public long Earliest(long from, long time)
    {
        var first = IndexAt(from);
        for (var i = first; i < Math.Min(_gaps.Count - 1, first + MostGapsTried); i++)
        {
            var start = Math.Max(from, _gaps[i].From);
            if (start + time <= _gaps[i].Until) return start;
        }

        return Math.Max(from, _gaps[^1].From);
    }

    /// <summary>When the gap that holds this time ends.</summary>
    public long FreeUntil(long time) => _gaps[IndexAt(time)].Until;

    /// <summary>The span must be free.</summary>
    public void Take(long from, long until)
    {
        if (until == from) return;
        var index = IndexAt(from);
        var gap = _gaps[index];
        if (until < gap.Until) _gaps[index] = (until, gap.Until);
        else _gaps.RemoveAt(index);
        if (gap.From < from) _gaps.Insert(index, (gap.From, from));
    }

    /// <summary>The span must have been taken.</summary>
    public void Free(long from, long until)
    {
        if (until == from) return;
        var index = IndexAt(from);
        if (_gaps[index].From == until) _gaps[index] = (from, _gaps[index].Until);
        else _gaps.Insert(index, (from, until));
        if (index == 0 || _gaps[index - 1].Until != from) return;
        _gaps[index - 1] = (_gaps[index - 1].From, _gaps[index].Until);
        _gaps.RemoveAt(index);
    }

    /// <summary>The first gap that ends after a time.</summary>
    private int IndexAt(long time)
    {
        var low = 0;
        var high = _gaps.Count - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_gaps[middle].Until > time) high = middle;
            else low = middle + 1;
        }

        return low;
    }
}
