namespace Replan.Scheduling.Shop;

/// <summary>A worker as the search sees it, and what a machine has in common with one.</summary>
internal class SearchResource(string id)
{
    public string Id => id;

    /// <summary>Before this, it is busy with begun work, or down.</summary>
    public long Ready { get; set; }

    /// <summary>Null when it works round the clock.</summary>
    public OpenHours? Hours { get; init; }

    public bool HasClosedTimes => Hours is not null || Windows.Count > 0;

    /// <summary>After <see cref="Ready"/>, in order, and never overlapping.</summary>
    public List<Window> Windows { get; } = [];

    /// <summary>When work that pauses for its closed hours ends.</summary>
    public long Finish(long from, long work) =>
        Hours is null || work == 0 ? from + work : Hours.Finish(from, work);

    /// <summary>When such work begins, at the latest, if it must end by a time.</summary>
    public long Begin(long until, long work) =>
        Hours is null || work == 0 ? until - work : Hours.Begin(until, work);

    public long WorkBetween(long from, long until) =>
        Hours?.WorkBetween(from, until) ?? Math.Max(0, until - from);

    /// <summary>
    /// The end of the first window in a span that is not the operation's own, or -1.
    /// </summary>
    public long EndOfWindowIn(long from, long until, int operation)
    {
        for (var i = FirstEndingAfter(from); i < Windows.Count && Windows[i].From < until; i++)
        {
            if (Windows[i].Owner != operation) return Windows[i].Until;
        }

        return -1;
    }

    /// <summary>The earliest start that is clear of every window but the operation's own.</summary>
    public long FirstClearStart(long from, long time, int operation)
    {
        var start = from;
        for (var i = FirstEndingAfter(from); i < Windows.Count; i++)
        {
            if (Windows[i].From >= start + time) break;
            if (Windows[i].Owner != operation) start = Windows[i].Until;
        }

        return start;
    }

    /// <summary>The index of that window, or their number if there is none.</summary>
    public int FirstEndingAfter(long time)
    {
        var low = 0;
        var high = Windows.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Windows[middle].Until > time) high = middle;
            else low = middle + 1;
        }

        return low;
    }

    /// <summary>Outages must be added in the order of their beginnings.</summary>
    public void AddOutage(long from, long until)
    {
        if (from <= Ready)
        {
            Ready = Math.Max(Ready, until);
        }
        else if (Windows is [.., var last] && from <= last.Until)
        {
            Windows[^1] = last with { Until = Math.Max(last.Until, until) };
        }
        else
        {
            Windows.Add(new Window(from, until));
        }
    }
}
