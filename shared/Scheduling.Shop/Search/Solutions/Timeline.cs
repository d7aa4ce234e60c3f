namespace Replan.Scheduling.Shop;

/// <summary>The gaps in which one machine or job is free. The last never ends.</summary>
internal sealed class Timeline
{
    public const long Never = long.MaxValue / 2;

    /// <summary>Looking further for a gap would make building a large shop quadratic.</summary>
    private const int MostGapsTried = 256;

    private readonly List<(long From, long Until)> _gaps = [];

    public void Reset(long ready)
    {
        _gaps.Clear();
        _gaps.Add((ready, Never));
    }

    /// <summary>The earliest start at which there is room for <paramref name="time"/>.</summary>
    public long Earliest(long from, long time)
    {
        var first = FirstEndingAfter(from);
        var end = Math.Min(_gaps.Count - 1, first + MostGapsTried);
        for (var i = first; i < end; i++)
        {
            var start = Math.Max(from, _gaps[i].From);
            if (start + time <= _gaps[i].Until) return start;
        }

        return Math.Max(from, _gaps[^1].From);
    }

    /// <summary>When the gap that holds this time ends.</summary>
    public long FreeUntil(long time) => _gaps[FirstEndingAfter(time)].Until;

    /// <summary>The span must be free.</summary>
    public void Take(long from, long until)
    {
        if (until == from) return;
        var index = FirstEndingAfter(from);
        var gap = _gaps[index];
        if (until < gap.Until) _gaps[index] = (until, gap.Until);
        else _gaps.RemoveAt(index);
        if (gap.From < from) _gaps.Insert(index, (gap.From, from));
    }

    /// <summary>The span must have been taken.</summary>
    public void Free(long from, long until)
    {
        if (until == from) return;
        var index = FirstEndingAfter(from);
        if (_gaps[index].From == until) _gaps[index] = (from, _gaps[index].Until);
        else _gaps.Insert(index, (from, until));

        var touchesPrevious = index > 0 && _gaps[index - 1].Until == from;
        if (!touchesPrevious) return;
        _gaps[index - 1] = (_gaps[index - 1].From, _gaps[index].Until);
        _gaps.RemoveAt(index);
    }

    private int FirstEndingAfter(long time)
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
