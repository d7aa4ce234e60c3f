namespace Replan.Scheduling.Routes;

/// <summary>One shift of one team, in which it drives one route.</summary>
/// <param name="To">When overtime begins.</param>
/// <param name="LatestReturn">The end of overtime, or the start of the next shift.</param>
/// <param name="Suffix">What tells the names of its breaks and reloads from other shifts'.</param>
internal sealed record WorkShift(
    Team Team, double From, double To, double LatestReturn, string Suffix)
{
    /// <summary>In the order in which they are taken.</summary>
    public IReadOnlyList<ShiftBreak> Breaks { get; init; } = [];

    /// <param name="number">From 1.</param>
    public string ReloadTask(int number) => $"{Team.Id}{RouteTasks.Reload}{number}{Suffix}";
}

/// <summary>A break as it falls in one shift.</summary>
/// <param name="Windows">In order: each an earliest and a latest start.</param>
/// <param name="NeededAfter">A day that ends later than this needs it.</param>
internal sealed record ShiftBreak(string Task, Break Rule, TimeRange[] Windows, double NeededAfter)
{
    public double Duration { get; } = Rule.Duration;

    public double Opens { get; } = Windows[0].From;

    public double Closes { get; } = Windows.Max(window => window.To);
}
