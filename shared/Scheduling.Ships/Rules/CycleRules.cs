namespace Replan.Scheduling.Ships;

/// <summary>The rules of a first plan: each ship follows its cycle unbroken, and every pass is like pass 0.</summary>
internal static class CycleRules
{
    public static Findings Check(Brief<ShipsProblem> brief, Plan plan)
    {
        var found = new Findings(brief);
        var rotas = Rota.AllOf(brief.Problem);
        var rows = found.Index(plan.Assignments, rotas);
        var otherPasses = rows.Values.OfType<Assignment>().Where(row => row.Pass is not (null or 0)).ToLookup(row => row.Task);
        var pins = Pins.OnCycles(brief).ToLookup(pin => pin.Task);
        foreach (var rota in rotas)
        {
            var own = new List<(Job Job, Assignment Row)>();
            foreach (var job in rota.Jobs)
            {
                if (!rows.TryGetValue((job.Task, 0), out var row))
                {
                    found.Add("each-task-once", $"{job.Task} is missing from the plan");
                }
                else if (row is not null)
                {
                    own.Add((job, row));
                }
            }

            var length = own.Count < rota.Jobs.Count
                ? rota.LongestCycle
                : own.Sum(entry => ModeOf(entry).Duration + entry.Job.Service);
            if (own.Count == rota.Jobs.Count) CheckOrder(brief, rota.Ship, own, length, found);
            foreach (var (job, row) in own)
            {
                found.Rows.Add((rota.Ship, job, row));
                found.CheckDuration(row, ModeOf((job, row)).Duration);
                found.Stays.AddRange(Stays(brief.Problem, rota.Ship, job, row, length));
                foreach (var other in otherPasses[job.Task]) CheckPass(brief, row, other, length, found);
                foreach (var pin in pins[job.Task])
                {
                    var pass =
                        pin.Pass ?? (brief.Problem.Repeat ? Math.Round(((pin.Start ?? row.Start) - row.Start) / length) : 0);
                    var meant = row with { Start = row.Start + (pass * length) };
                    if (!pin.IsKeptBy(job, meant)) found.BreakPin(pin, meant);
                }
            }
        }

        return found;
    }

    private static Mode ModeOf((Job Job, Assignment Row) entry) => entry.Job.Modes[entry.Row.Mode ?? 0];

    private static void CheckOrder(Brief brief, Ship ship, List<(Job Job, Assignment Row)> own, int length, Findings found)
    {
        var first = own[0].Row;
        if (ship.Start is { } start ? first.Start != start : first.Start < 0 || first.Start >= length)
        {
            var due = Window.Span(brief, ship.Start ?? 0, ship.Start ?? length - 1);
            found.Add("first-start", $"{first.Task} must start {due}, not at {brief.Describe(first.Start)}");
        }

        foreach (var ((job, before), (_, row)) in own.Zip(own.Skip(1)))
        {
            if (row.Start == before.End + job.Service) continue;
            found.Add("service", $"{row.Task} must start {job.Service} periods after {before.Task} ends, "
                + $"at {brief.Describe(before.End + job.Service)}, not at {brief.Describe(row.Start)}");
        }
    }

    private static void CheckPass(Brief<ShipsProblem> brief, Assignment first, Assignment other, int length, Findings found)
    {
        var shift = (double)length * (other.Pass ?? 0);
        if (!brief.Problem.Repeat)
        {
            found.Add("known-task", $"there is no {Findings.NameOf(other)}: the cycle does not repeat");
        }
        else if (other.Start != first.Start + shift || other.End != first.End + shift || (other.Mode ?? 0) != (first.Mode ?? 0))
        {
            found.Add("steady-state", $"{Findings.NameOf(other)} must repeat pass 0: "
                + $"from {brief.Describe(first.Start + shift)} until {brief.Describe(first.End + shift)} "
                + $"in mode {first.Mode ?? 0}");
        }
    }

    private static IEnumerable<Stay> Stays(ShipsProblem problem, Ship ship, Job job, Assignment row, int length)
    {
        var mode = ModeOf((job, row));
        var (least, most) = problem.Repeat
            ? ((int)Math.Floor(-row.Start / length), (int)Math.Floor((problem.Horizon - row.Start) / length))
            : (0, 0);
        for (var pass = least; pass <= most; pass++)
        {
            var start = (int)row.Start + (pass * length);
            yield return new Stay(ship, Docking.NameOf(job.Task, pass), start, start + mode.Duration, mode.Uses);
        }
    }
}
