namespace Replan.Scheduling.Ships;

/// <summary>One step of one ship's cycle.</summary>
internal sealed record Job(
    string Task, Maintenance Maintenance, Variant[] Variants, int Service, int Slack)
{
    public IReadOnlyList<Mode> Modes => Maintenance.Modes;

    public int Shortest { get; } = Maintenance.Modes.Min(mode => mode.Duration);

    /// <summary>With the longest pause, where it can be split.</summary>
    public int Longest { get; } = Variants.Max(variant => variant.Length);

    public bool CanSplit => Variants.Length > Modes.Count;

    /// <summary>The id of the ship that a task belongs to.</summary>
    public static string ShipOf(string task) => task[..Math.Max(0, task.LastIndexOf('/'))];

    public bool HasMode(int? mode) => (mode ?? 0) >= 0 && (mode ?? 0) < Modes.Count;

    /// <summary>
    /// Whether a row can be reasoned about at all. The checker names what is wrong with one that
    /// cannot.
    /// </summary>
    public bool IsSound(Assignment row)
    {
        const int farthest = 10 * ShipsLimits.LatestTime;
        var isWhole = double.IsInteger(row.Start) && double.IsInteger(row.End);
        var isNear = Math.Max(Math.Abs(row.BeginsAt), Math.Abs(row.End)) <= farthest;
        return HasMode(row.Mode) && isWhole && row.Start <= row.End && isNear && HasSoundPause(row);
    }

    /// <summary>Whether a row has no pause, or one on whole periods with work around it.</summary>
    public static bool HasSoundPause(Assignment row) => (row.PauseStart, row.PauseEnd) switch
    {
        (null, null) => true,
        ({ } from, { } until) => double.IsInteger(from) && double.IsInteger(until)
            && row.Start < from && from < until && until < row.End,
        _ => false,
    };
}
