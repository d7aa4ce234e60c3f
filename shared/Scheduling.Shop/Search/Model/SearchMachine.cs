namespace Replan.Scheduling.Shop;

/// <summary>
/// A machine as the search sees it. Each operation of no length has one to itself, since it
/// occupies nothing.
/// </summary>
internal sealed class SearchMachine(string id)
{
    public string Id => id;

    /// <summary>Before this, it is busy with begun work, or down.</summary>
    public long Ready { get; set; }

    /// <summary>The time that it works on fixed rows.</summary>
    public long FixedLoad { get; set; }

    /// <summary>After <see cref="Ready"/>, in order, and never overlapping.</summary>
    public List<Window> Windows { get; } = [];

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
