namespace Replan.Scheduling.Ships;

/// <summary>The pauses of work that has begun.</summary>
internal static class Pauses
{
    /// <summary>
    /// Whether some of the row's work, and not only its pause, lies in that span.
    /// </summary>
    public static bool WorksDuring(this Assignment row, double from, double until)
    {
        var first = Math.Max(from, row.Start);
        var last = Math.Min(until, row.End);
        return first < last && !(row.PauseStart <= first && last <= row.PauseEnd);
    }

    /// <summary>The row without its pause if reports have left no work on one side of it.</summary>
    public static Assignment WithoutOuterPause(this Assignment row) =>
        row.PauseStart <= row.Start || row.PauseEnd >= row.End
            ? row with { PauseStart = null, PauseEnd = null }
            : row;

    /// <summary>
    /// The published pause of begun work, if it still applies. One that a closure forced goes when
    /// that report is retracted.
    /// </summary>
    public static Variant WithPublishedPause(
        Brief<ShipsProblem> brief, Docking docking, Variant work)
    {
        if (docking.Published is not { PauseStart: { } from } row) return work;
        var published = Variant.Of(row);
        var uses = docking.Job.Modes[published.Mode].Uses;
        var wasMistaken = brief.Mistakes.Any(mistake =>
            mistake.Type == ReportType.ResourceDown
            && uses.ContainsKey(mistake.Resource ?? "")
            && Math.Max(mistake.At, BeginningOf(mistake, brief.Problem.Calendar)) == from);
        var applies = published.Mode == work.Mode && published.PauseAfter < work.Work;
        return applies && !wasMistaken ? published with { Work = work.Work } : work;
    }

    /// <summary>
    /// Begun work that waits for a closure to end and then goes on, however little is done or left.
    /// That takes the place of a pause that is not over. Null where the maintenance cannot be
    /// split, cannot pause for so long, or has had its pause.
    /// </summary>
    public static Assignment? Around(Outage closure, Assignment row, SplitTerms? terms)
    {
        if (terms is null || row.PauseEnd < closure.From) return null;
        var stop = Math.Min(closure.From, row.PauseStart ?? closure.From);
        var pause = closure.Until - stop;
        var work = Variant.Of(row).Work;
        if (pause > terms.MaxPause || stop <= row.Start || stop >= row.Start + work) return null;
        return row with
        {
            PauseStart = stop,
            PauseEnd = closure.Until,
            End = row.Start + work + pause,
        };
    }

    private static int BeginningOf(Report closure, PlanCalendar? calendar) =>
        new Field(closure.Document, new Faults(), calendar)
            .Object(fields => fields.Optional("from")?.Period() ?? 0);
}
