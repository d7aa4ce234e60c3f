namespace Replan.Scheduling.Ships;

/// <summary>What a planner's pins mean for ships.</summary>
internal static class Pins
{
    /// <summary>A pin on a resource leaves the modes that use it.</summary>
    public static bool Allows(this LogEntry pin, Job job, int mode)
    {
        if ((pin.Mode ?? mode) != mode) return false;
        return pin.Resource is null || job.Modes[mode].Uses.GetValueOrDefault(pin.Resource) > 0;
    }

    /// <summary>A pin that names nothing holds the row where and as it is published.</summary>
    public static LogEntry Holding(this LogEntry pin, Assignment? published) =>
        pin is { Start: null, Mode: null, Resource: null } && published is not null
            ? pin with { Start = (int)published.Start, Mode = published.Mode ?? 0 }
            : pin;

    /// <summary>
    /// The pins as they bear on unbroken cycles, where any pass may meet a pin that names none.
    /// </summary>
    public static IEnumerable<LogEntry> OnCycles(Brief<ShipsProblem> brief) =>
        from pin in brief.Problem.Log ?? []
        where pin.Type == ReportType.Pinned
        let rows = brief.PublishedRows(pin.Task).Where(row => MayMean(pin, row))
        select pin.Holding(rows.MinBy(row => row.Start));

    public static bool IsKeptBy(this LogEntry pin, Job job, Assignment row) =>
        pin.Allows(job, row.Mode ?? 0) && (pin.Start ?? row.Start) == row.Start;

    public static string Describe(this LogEntry pin, Brief brief)
    {
        var terms = new List<string>();
        if (pin.Start is { } start) terms.Add(brief.Describe(start));
        if (pin.Mode is { } mode) terms.Add($"mode {mode}");
        if (pin.Resource is { } resource) terms.Add(resource);
        return $"{pin.Task} is pinned to {string.Join(", ", terms)} (report {pin.Report})";
    }

    private static bool MayMean(LogEntry pin, Assignment row) =>
        pin.Pass is null ? row.Start >= pin.At : (row.Pass ?? 0) == pin.Pass;
}
