namespace Replan.Scheduling.Shop;

/// <summary>One way to do an operation.</summary>
internal readonly record struct Option(int Machine, long Time);

/// <summary>A span in which a machine is down, or reserved for the pinned operation <paramref name="Owner"/>.</summary>
internal readonly record struct Window(long From, long Until, int Owner = -1);

/// <summary>An operation still to be planned.</summary>
internal sealed class Step(string task, int job, Option[] options)
{
    public string Task => task;

    public int Job => job;

    public Option[] Options => options;

    public long Shortest { get; } = options.Min(option => option.Time);

    /// <summary>The start that it is pinned to, or -1.</summary>
    public long Pin { get; init; } = -1;

    /// <summary>Whether its only machine has a window set aside at its pin.</summary>
    public bool IsReserved { get; set; }

    /// <summary>Its published start, or -1 for new work.</summary>
    public long HomeStart { get; init; } = -1;

    /// <summary>How many moves it counts for when it leaves its published place.</summary>
    public int MoveWeight { get; init; } = 1;

    /// <summary>The index of its published option, or -1 when it has none any more.</summary>
    public int HomeChoice { get; init; } = -1;
}

/// <summary>
/// A job as the search sees it: its steps are those from <paramref name="First"/> up to <paramref name="End"/>.
/// </summary>
/// <param name="Ready">Before this, it is not released or still busy with begun work.</param>
/// <param name="SettledEnd">When its settled rows end.</param>
/// <param name="Weight">0 without a due date.</param>
internal sealed record Lot(string Id, int First, int End, bool IsOrdered, long Ready, long SettledEnd, long Due, double Weight)
{
    public double Tardiness(long end) => Weight * Math.Max(0, Math.Max(end, SettledEnd) - Due);
}

/// <summary>A machine as the search sees it. Each step of no length has one to itself, since it occupies nothing.</summary>
internal sealed class Station(string id)
{
    public string Id => id;

    /// <summary>Before this, it is busy with begun work, or down.</summary>
    public long Ready { get; set; }

    public long SettledLoad { get; set; }

    /// <summary>After <see cref="Ready"/>, in order, and never overlapping.</summary>
    public List<Window> Windows { get; } = [];

    /// <summary>The earliest start from <paramref name="start"/> on that is clear of every window but the step's own.</summary>
    public long Clear(long start, long time, int step)
    {
        for (var i = FirstEndingAfter(start); i < Windows.Count && Windows[i].From < start + time; i++)
        {
            if (Windows[i].Owner != step) start = Windows[i].Until;
        }

        return start;
    }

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
}
