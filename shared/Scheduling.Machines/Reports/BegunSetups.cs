namespace Replan.Scheduling.Machines;

/// <summary>
/// Fits the setups of begun parts, of which no report speaks, to their machines and to the crews
/// at work.
/// </summary>
internal sealed class BegunSetups(Brief<MachinesProblem> brief, MachinesLookup lookup)
{
    /// <summary>Published times are rounded, so they may overlap by this much.</summary>
    private const double Tolerance = 10 * Assignment.Tolerance;

    /// <param name="rows">In order of their starts.</param>
    public IEnumerable<Assignment> Fit(IEnumerable<Assignment> rows) =>
        WithCrews(rows.GroupBy(row => row.Resource).SelectMany(OneAtATime));

    private static bool IsReported(Assignment row) =>
        row.State is WorkState.Started or WorkState.Done;

    private List<Assignment> OneAtATime(IEnumerable<Assignment> queue)
    {
        var kept = new List<Assignment>();
        foreach (var row in queue)
        {
            // A part completed on today's date had ended by the time that the next one started.
            if (kept is [.., { State: WorkState.Done } before]
                && before.End > Math.Max(brief.Now, row.Start))
            {
                kept[^1] = before with { End = row.Start };
            }

            var free = Math.Min(row.Start, kept.Count > 0 ? kept[^1].End : 0);
            kept.Add(free > row.BeginsAt + Tolerance ? row with { SetupStart = free } : row);
        }

        return kept;
    }

    /// <summary>
    /// Leaves out the presumed parts whose crew went absent in mid-setup: the latest setups to
    /// begin.
    /// </summary>
    private IEnumerable<Assignment> WithCrews(IEnumerable<Assignment> rows)
    {
        var absences = brief.OutagesOf(MachinesProblem.CrewPool).ToList();
        var absentFrom = absences.Select(absence => absence.From).DefaultIfEmpty(brief.Now).Min();
        var absentUntil = Math.Min(
            absences.Select(absence => absence.Until).DefaultIfEmpty(brief.Now).Max(),
            brief.BegunBefore + MachinesCalendar.Of(brief).Day);
        var crews = CrewRoster.AtWork(brief, Math.Min(absentFrom, absentUntil), absentUntil);
        var setups = new List<(double From, double To)>();
        foreach (var (row, setup) in lookup.WithSetups(rows).OrderBy(part => part.Row.BeginsAt))
        {
            var from = row.BeginsAt;
            var to = Math.Min(row.Start, from + setup);
            var lostItsCrew = absences.Where(absence => absence.Overlaps(from, to))
                .Select(absence => Math.Max(from, absence.From))
                .Any(time => CrewsBusyAt(time) >= crews.At(time));
            if (lostItsCrew && !IsReported(row)) continue;
            setups.Add((from, to));
            yield return row;
        }

        int CrewsBusyAt(double time) =>
            setups.Count(other => other.From <= time && time < other.To - Tolerance);
    }
}
