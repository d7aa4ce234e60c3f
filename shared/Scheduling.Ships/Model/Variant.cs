namespace Replan.Scheduling.Ships;

/// <summary>One way to do a job: a mode, in one piece or in two with a pause between.</summary>
/// <param name="Work">The periods of work, without the pause.</param>
/// <param name="PauseAfter">The periods of work before the pause.</param>
/// <param name="Pause">Its length; 0 for work in one piece.</param>
internal readonly record struct Variant(int Mode, int Work, int PauseAfter = 0, int Pause = 0)
{
    public int Length => Work + Pause;

    /// <summary>
    /// First each mode in one piece, so that such a variant has its mode's number. Then the splits.
    /// </summary>
    /// <param name="work">A reported duration, in place of each mode's own.</param>
    public static Variant[] AllOf(Maintenance maintenance, int? work = null)
    {
        Variant[] whole =
        [
            .. maintenance.Modes.Select((mode, index) => new Variant(index, work ?? mode.Duration)),
        ];
        if (maintenance.Split is not { } terms) return whole;
        var splits =
            from pause in Enumerable.Range(1, terms.MaxPause)
            from variant in whole
            from after in Enumerable.Range(terms.MinPart, terms.PlacesIn(variant.Work))
            select variant with { PauseAfter = after, Pause = pause };

        // Only a reported duration can give more, and it then loses its longest pauses.
        return [.. whole, .. splits.Take(ShipsLimits.Splits)];
    }

    /// <summary>The variant that a sound row shows.</summary>
    public static Variant Of(Assignment row)
    {
        var pause = (int)((row.PauseEnd - row.PauseStart) ?? 0);
        var after = (int)((row.PauseStart - row.Start) ?? 0);
        return new Variant(row.Mode ?? 0, (int)(row.End - row.Start) - pause, after, pause);
    }

    /// <summary>
    /// Whether a row has this mode and pause. A longer or shorter end is no move.
    /// </summary>
    public bool IsDoneLike(Assignment row) => Of(row) with { Work = Work } == this;
}
