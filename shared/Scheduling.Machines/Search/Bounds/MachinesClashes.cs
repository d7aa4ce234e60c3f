namespace Replan.Scheduling.Machines;

/// <summary>
/// Proofs that no plan keeps every rule. Only pins, and jobs that no machine can run, can make it
/// so.
/// </summary>
internal sealed class MachinesClashes(Brief<MachinesProblem> brief)
{
    private readonly MachinesCommitments _commitments = MachinesCommitments.Of(brief);

    private MachinesLookup Lookup => _commitments.Lookup;

    public static List<string> Find(Brief<MachinesProblem> brief)
    {
        var finder = new MachinesClashes(brief);
        return [.. finder.ImpossibleJobs(), .. finder.PinsInThePast(), .. finder.PinsOnMachines()];
    }

    private IEnumerable<string> ImpossibleJobs() =>
        from job in brief.Problem.Jobs.Select(job => job.Id).Order(IdOrder.Instance)
        where _commitments.ShareLeft(job) > 0 && !Lookup.HasMachineFor(job)
        select $"No machine can run {job}.";

    private IEnumerable<string> PinsInThePast() =>
        from pin in _commitments.Pins
        let past = brief.Now - Tolerances.Rule
        where pin.Start < past || pin.Parts.Any(part => part.Start < past)
        select $"{pin.Job} is pinned to a time that has passed (report {pin.Report}), "
            + "and has not begun.";

    private IEnumerable<string> PinsOnMachines() => _commitments.Pins
        .SelectMany(PartsFixedBy)
        .OrderBy(part => part.Row.Start)
        .GroupBy(part => part.Row.Resource)
        .SelectMany(PinsOnMachine);

    private IEnumerable<string> PinsOnMachine(IGrouping<string?, PinnedPart> queue)
    {
        var begun = _commitments.Begun.Where(row => row.Resource == queue.Key)
            .MaxBy(row => row.End);
        var busyUntil = begun?.End ?? 0;
        var blocker = $"{begun?.Task} has begun there";
        foreach (var (row, report) in queue)
        {
            var place = $"{row.Resource} at {brief.Describe(row.Start)}";
            var pinned = $"{row.Task} is pinned to {place} (report {report})";
            if (Lookup.Time(row.Resource, row.Task) is null)
            {
                yield return $"{pinned}, which cannot run it.";
            }

            if (row.Start < busyUntil - Tolerances.Rule)
            {
                yield return $"{pinned}, but {blocker} and runs until {brief.Describe(busyUntil)}.";
            }

            if (brief.OutageUnder(row) is { } outage)
            {
                var span = MachinesCauses.Span(brief, outage);
                yield return $"{pinned}, but the machine is down {span}.";
            }

            if (row.End <= busyUntil) continue;
            busyUntil = row.End;
            blocker = pinned;
        }
    }

    /// <summary>The work, without its setups, that a pin fixes in both machine and time.</summary>
    private IEnumerable<PinnedPart> PartsFixedBy(JobPin pin)
    {
        return pin is { Machine: { } pinnedMachine, Start: { } pinnedStart }
            ? [PartAt(pinnedMachine, pinnedStart, _commitments.ShareLeft(pin.Job))]
            : pin.Parts.Select(part => PartAt(part.Resource, part.Start, part.Share ?? 1));

        PinnedPart PartAt(string? machine, double start, double share)
        {
            var end = start + (share * Lookup.Time(machine, pin.Job) ?? 0);
            return new PinnedPart(new Assignment(pin.Job, machine, start, end), pin.Report);
        }
    }

    private sealed record PinnedPart(Assignment Row, string Report);
}
