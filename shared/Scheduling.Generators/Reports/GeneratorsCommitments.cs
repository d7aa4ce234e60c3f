namespace Replan.Scheduling.Generators;

/// <summary>What begun work, pins and the passing of time have fixed in a brief.</summary>
internal sealed class GeneratorsCommitments(Brief<GeneratorsProblem> brief)
{
    /// <summary>The starts of the pins that are still to come.</summary>
    private readonly Dictionary<string, double> _pinnedStarts = brief.Pins
        .Where(pin => pin.Start >= (int)brief.Now)
        .ToDictionary(pin => pin.Task, pin => pin.Start ?? 0);

    /// <summary>Null for an outage that is still to be planned.</summary>
    public static Assignment? BegunRow(Brief brief, string unit) =>
        brief.Progress.RowsOf(unit).FirstOrDefault();

    /// <summary>The row of an outage that has begun or is pinned; null for any other.</summary>
    public Assignment? RowOf(Unit unit)
    {
        if (BegunRow(brief, unit.Id) is { } begun) return begun;
        return _pinnedStarts.TryGetValue(unit.Id, out var start) ? unit.RowAt(start) : null;
    }

    /// <summary>The starts from now that keep window and horizon. There may be none.</summary>
    /// <param name="widening">By how many periods the window is wider on each side.</param>
    public (int First, int Last) StartsOf(Unit unit, int widening = 0)
    {
        // A repair may run past the horizon.
        var soonest = Math.Max((int)brief.Now, unit.FailedAt ?? 0);
        var latest = brief.Problem.Periods - (unit.FailedAt is null ? unit.Length : 1);
        var first = Math.Max(soonest, (unit.Earliest ?? 0) - widening);
        var last = Math.Min(latest, (unit.Latest ?? 0) + widening);
        return (first, last);
    }
}
