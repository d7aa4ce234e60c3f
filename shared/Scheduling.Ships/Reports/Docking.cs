namespace Replan.Scheduling.Ships;

/// <summary>
/// One pass of one job, which a re-plan treats as a task of its own, with all that is known of it.
/// </summary>
/// <param name="turn">Its place in the ship's endless cycle; 0 is the first step of pass 0.</param>
internal sealed class Docking(Job job, int pass, int turn, Assignment? published)
{
    /// <summary>Stands for "no limit" in a window, and can still be added to a time.</summary>
    public const int Unbounded = 1 << 24;

    /// <summary>It is first asked for once the whole log has been read.</summary>
    private Derived<Variant[]> _resizedVariants;

    public Job Job => job;

    public int Pass => pass;

    public int Turn => turn;

    public Assignment? Published => published;

    public (string Task, int Pass) Key => (job.Task, pass);

    public string Name => NameOf(job.Task, pass);

    public LogEntry? Started { get; set; }

    public LogEntry? Completed { get; set; }

    public LogEntry? Missed { get; set; }

    public LogEntry? Broken { get; set; }

    /// <summary>The last breakdown came after a reported start and before any completion.</summary>
    public bool BrokeAfterStart { get; set; }

    /// <summary>The last report that gave a duration.</summary>
    public LogEntry? Resized { get; set; }

    public LogEntry? Pin { get; set; }

    public bool IsCancelled { get; set; }

    /// <summary>The row that it must have because it has begun.</summary>
    public Assignment? Kept { get; set; }

    /// <summary>
    /// Since when the ship has been out of service and waiting for this work, after a breakdown or
    /// an interruption.
    /// </summary>
    public int? WaitsSince { get; set; }

    /// <summary>How many moves it counts for when it leaves its published place.</summary>
    public int MoveWeight { get; set; } = 1;

    /// <summary>It need not be planned if it can start after the horizon.</summary>
    public bool IsOptional { get; set; }

    /// <summary>
    /// The least service since the docking before. For a ship's first open docking: its earliest
    /// start.
    /// </summary>
    public int Least { get; set; }

    /// <summary>
    /// The most service since the docking before. For a ship's first open docking: its latest
    /// start.
    /// </summary>
    public int Most { get; set; }

    /// <summary>The published row, unless a new wait makes it a move wherever it goes.</summary>
    public Assignment? Unmoved =>
        WaitsSince is null || WaitsSince == published?.Arrive ? published : null;

    public bool IsReported => Started is not null || Completed is not null;

    public int KnownMode => Started?.Mode ?? published?.Mode ?? 0;

    public int Shortest => Resized?.Duration ?? job.Shortest;

    public int Longest => Resized is null ? job.Longest : Variants.Max(variant => variant.Length);

    /// <summary>The ways to do it, some of which <see cref="MayUse"/> may rule out.</summary>
    public Variant[] Variants => Resized?.Duration is { } work
        ? _resizedVariants.Of(job, own => Variant.AllOf(own.Maintenance, work))
        : job.Variants;

    public static string NameOf(string task, int pass) =>
        pass == 0 ? task : $"{task} (pass {pass})";

    public static string NameOf(Assignment row) => NameOf(row.Task, row.Pass ?? 0);

    public int DurationIn(int mode) => Resized?.Duration ?? job.Modes[mode].Duration;

    /// <summary>
    /// A reported duration is that of one mode, so it settles the mode too, unless a pin does.
    /// </summary>
    public bool MayUse(int mode)
    {
        if (Resized is null) return true;
        return PinAllows(KnownMode) ? mode == KnownMode : PinAllows(mode);
    }

    public bool PinAllows(int mode) => Pin?.Allows(job, mode) != false;
}
