namespace Replan.Scheduling.Machines;

/// <summary>Proofs that no plan keeps every rule. Only pins, and jobs that no machine can run, can make it so.</summary>
internal static class Clashes
{
    private const double Slack = 1e-4;

    public static List<string> Find(Brief<MachinesProblem> brief)
    {
        var commitments = Commitments.Of(brief);
        var lookup = commitments.Lookup;
        List<string> clashes =
        [
            .. from job in brief.Problem.Jobs.Select(job => job.Id).Order(IdOrder.Instance)
               where commitments.Left(job) > 0 && brief.Problem.Machines.All(machine => lookup.Time(machine.Id, job) is null)
               select $"No machine can run {job}.",
            .. from pin in commitments.Pins
               where pin.Start < brief.Now - Slack || pin.Parts.Any(part => part.Start < brief.Now - Slack)
               select $"{pin.Job} is pinned to a time that has passed (report {pin.Report}), and has not begun.",
        ];
        var held = commitments.Pins.SelectMany(pin => HeldBy(pin, commitments)).OrderBy(part => part.Row.Start).ToList();
        foreach (var queue in held.GroupBy(part => part.Row.Resource))
        {
            var busy = commitments.Begun.Where(row => row.Resource == queue.Key).MaxBy(row => row.End);
            var until = busy?.End ?? 0;
            var blocker = $"{busy?.Task} has begun there";
            foreach (var (row, report) in queue)
            {
                var pinned = $"{row.Task} is pinned to {row.Resource} at {brief.Describe(row.Start)} (report {report})";
                if (lookup.Time(row.Resource, row.Task) is null) clashes.Add($"{pinned}, which cannot run it.");
                if (row.Start < until - Slack) clashes.Add($"{pinned}, but {blocker} and runs until {brief.Describe(until)}.");
                if (brief.OutageUnder(row) is { } outage)
                {
                    var span = $"from {brief.Describe(outage.From)} until {brief.Describe(outage.Until)}";
                    clashes.Add($"{pinned}, but the machine is down {span} (report {outage.Report}).");
                }

                if (row.End > until)
                {
                    until = row.End;
                    blocker = pinned;
                }
            }
        }

        return clashes;
    }

    /// <summary>The spans of work, without their setups, that a pin fixes in both machine and time.</summary>
    private static IEnumerable<(Assignment Row, string Report)> HeldBy(JobPin pin, Commitments commitments)
    {
        var places = pin is { Machine: { } machine, Start: { } start }
            ? [(machine, start, commitments.Left(pin.Job))]
            : pin.Parts.Select(part => (Machine: part.Resource!, part.Start, Share: part.Share ?? 1));
        return places.Select(place => (
            new Assignment(pin.Job, place.Machine, place.Start,
                place.Start + (place.Share * commitments.Lookup.Time(place.Machine, pin.Job) ?? 0)),
            pin.Report));
    }
}
