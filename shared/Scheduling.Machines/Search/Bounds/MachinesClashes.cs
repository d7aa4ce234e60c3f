namespace Replan.Scheduling.Machines;

/// <summary>
/// Proofs that no plan keeps every rule: pins, and jobs that no machine can run or no shift can
/// hold.
/// </summary>
internal sealed class MachinesClashes(Brief<MachinesProblem> brief)
{
    private readonly MachinesCommitments _commitments = MachinesCommitments.Of(brief);

    private readonly MachinesCalendar _calendar = MachinesCalendar.Of(brief);

    private MachinesLookup Lookup => _commitments.Lookup;

    public static List<string> Find(Brief<MachinesProblem> brief)
    {
        var finder = new MachinesClashes(brief);
        return
        [
            .. finder.ImpossibleJobs(), .. finder.PinsInThePast(), .. finder.PinsOutsideShifts(),
            .. finder.PinsOnMachines(),
        ];
    }

    private IEnumerable<string> ImpossibleJobs() =>
        from job in brief.Problem.Jobs.Select(job => job.Id).Order(IdOrder.Instance)
        where _commitments.ShareLeft(job) > 0
        let obstacle = _commitments.WhyImpossible(job)
        where obstacle is not null
        select Lookup.HasMachineFor(job)
            ? $"{job} cannot be planned, because {obstacle}."
            : $"No machine can run {job}.";

    /// <summary>The pins that fix a machine or a start, but not both.</summary>
    private IEnumerable<string> PinsOutsideShifts()
    {
        if (_commitments.Limits is null) yield break;
        foreach (var pin in _commitments.Pins.Where(pin => !pin.FixesEverything))
        {
            var job = pin.Job;
            if (pin.Machine is { } machine
                && Lookup.Time(machine, job) is not null
                && !_commitments.CanTake(machine, job, _commitments.ShareLeft(job)))
            {
                yield return $"{job} is pinned to {machine} (report {pin.Report}), "
                    + "which has no shift that is long enough.";
            }

            if (pin.Start is { } start
                && !brief.Problem.Machines.Any(m => CanStart(m.Id, job, start)))
            {
                yield return $"{job} is pinned to {brief.Describe(start)} (report {pin.Report}), "
                    + "when no machine that can run it has a shift with room for it.";
            }
        }
    }

    /// <summary>A job that may be split can start with a part of any length.</summary>
    private bool CanStart(string machine, string job, double start)
    {
        if (Lookup.Time(machine, job) is not { } time) return false;
        if (time == 0) return true;
        var least = brief.Problem.Splitting ? 0 : _commitments.ShareLeft(job) * time;
        return FitsShift(new Assignment(job, machine, start, start + least));
    }

    private bool FitsShift(Assignment row)
    {
        var unbrokenEnd = brief.Problem.IsPausable(Lookup.Job(row.Task)) ? row.Start : row.End;
        var hours = _calendar.HoursOf(row.Resource, row.Start, unbrokenEnd);
        return hours.Covers(row.Start, unbrokenEnd);
    }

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

            if (row.End > row.Start && !FitsShift(row))
            {
                yield return $"{pinned}, but the machine has no shift with room for it then.";
            }

            var outage = brief.OutagesOf(row.Resource)
                .FirstOrDefault(each => _calendar.TakesWorkingTime(each, row.Start, row.End));
            if (outage is not null)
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
            var work = share * Lookup.Time(machine, pin.Job) ?? 0;
            var end = brief.Problem.IsPausable(Lookup.Job(pin.Job))
                ? _calendar.EndOfWork(machine, start, work)
                : start + work;
            return new PinnedPart(new Assignment(pin.Job, machine, start, end), pin.Report);
        }
    }

    private sealed record PinnedPart(Assignment Row, string Report);
}
