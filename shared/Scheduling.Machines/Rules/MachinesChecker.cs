namespace Replan.Scheduling.Machines;

/// <summary>The named rules of a machines plan. Parts that have begun are facts: only the others can break a rule.</summary>
internal sealed class MachinesChecker
{
    public const string Makespan = "makespan";

    private const double Slack = 1e-4;
    private const double LengthSlack = 1e-3;

    private readonly Brief<MachinesProblem> _brief;
    private readonly Plan _plan;
    private readonly Commitments _commitments;
    private readonly Lookup _lookup;
    private readonly List<Part> _parts;
    private readonly ILookup<string, Part> _byJob;

    private MachinesChecker(Brief<MachinesProblem> brief, Plan plan)
    {
        _brief = brief;
        _plan = plan;
        _commitments = Commitments.Of(brief);
        _lookup = _commitments.Lookup;
        _parts =
        [
            .. _lookup.WithSetups(plan.Assignments).Select(
                part =>
                    new Part(part.Row, part.Setup, _commitments.BegunOf(part.Row.Task).Any(begun => IsSame(begun, part.Row)))),
        ];
        _byJob = _parts.ToLookup(part => part.Row.Task);
    }

    public static Verdict Check(Brief<MachinesProblem> brief, Plan plan) => new MachinesChecker(brief, plan).Judge();

    private static bool IsSame(Assignment a, Assignment b) =>
        a.Resource == b.Resource && Math.Abs(a.Start - b.Start) <= Slack && Math.Abs(a.End - b.End) <= Slack
        && Math.Abs((a.Share ?? 1) - (b.Share ?? 1)) <= Slack;

    private Verdict Judge()
    {
        var planned = _parts.Where(part => !part.HasBegun).ToList();
        var lastBegun = _parts.Where(part => part.HasBegun)
            .GroupBy(part => part.Row.Resource, (_, queue) => queue.MaxBy(part => part.Row.End)!);
        var spans = lastBegun.Concat(planned)
            .Select(part => (part.Row.Resource!, part.Row.Task, part.Row.BeginsAt, part.Row.End));
        List<Violation> violations =
        [
            .. KnownNames(), .. _brief.Problem.Jobs.SelectMany(WholeJob), .. planned.SelectMany(SoundPart),
            .. SharedRules.OneAtATime(_brief, "one-at-a-time", spans), .. SetupCrews(),
            .. SharedRules.Outages(_brief, planned.Select(part => part.Row)), .. BegunWork(),
            .. _commitments.Pins.SelectMany(Pinned),
        ];
        return new Verdict(violations, new Dictionary<string, double>
        {
            [Makespan] = _parts.Select(part => part.Row.End).DefaultIfEmpty().Max(),
            ["setupTime"] = _parts.Sum(part => part.Setup),
            ["parts"] = _parts.Count,
        });
    }

    private IEnumerable<Violation> KnownNames() => _plan.Assignments.Where(row => !_lookup.Knows(row)).Select(
        row => _brief.Outline.Tasks.Contains(row.Task)
            ? new Violation("known-resource", $"{row.Task} is on {row.Resource ?? "nothing"}, which is not a machine")
            : new Violation("known-task", $"there is no task {row.Task}"));

    private IEnumerable<Violation> WholeJob(Job job)
    {
        var planned = _byJob[job.Id].Where(part => !part.HasBegun).Select(part => part.Row).ToList();
        if (job.IsCancelled)
        {
            if (planned.Count > 0) yield return new("known-task", $"{job.Id} is cancelled");
            yield break;
        }

        var total = _byJob[job.Id].Sum(part => part.Row.Share ?? 1);
        if (total < 1 - Slack && _plan.Unassigned.FirstOrDefault(entry => entry.Task == job.Id) is { } leftOut)
        {
            yield return Violation.Of(Violation.RequiredWork, job.Id, $"{job.Id} is left out; {leftOut.Reason}");
        }
        else if (Math.Abs(total - 1) > Slack)
        {
            yield return new("whole-job", total == 0
                ? $"{job.Id} is missing from the plan"
                : $"the shares of {job.Id} add up to {total:0.####}, not 1");
        }

        if (planned.Count > 1 && !_brief.Problem.Splitting)
        {
            yield return new("no-splitting", $"{job.Id} is in {planned.Count} parts");
        }

        foreach (var (machine, count) in planned.CountBy(row => row.Resource!))
        {
            var parts = count + (_commitments.IsDoneWith(machine, job.Id) ? 1 : 0);
            if (parts > 1) yield return new("one-part-per-machine", $"{job.Id} has {parts} parts on {machine}");
        }
    }

    private IEnumerable<Violation> SoundPart(Part part)
    {
        var row = part.Row;
        var share = part.Row.Share ?? 1;
        var name = $"{row.Task} on {row.Resource}";
        var smallest = Math.Min(_brief.Problem.MinShareOf(_lookup.Job(row.Task)), _commitments.Left(row.Task));
        if (share <= 0 || share < smallest - Assignment.Tolerance)
        {
            yield return new("smallest-part",
                $"{name} has a share of {share:0.####}; it must be {(smallest > 0 ? $"at least {smallest:0.####}" : "above 0")}");
        }

        if (_lookup.Time(row.Resource, row.Task) is not { } time)
        {
            yield return new("able-machine", $"{row.Resource} cannot run {row.Task}");
        }
        else if (Math.Abs(row.End - row.Start - (share * time)) > LengthSlack)
        {
            yield return new("length", $"{name} lasts {row.End - row.Start:0.###}, but its share takes {share * time:0.###}");
        }

        var allowed = row.Start - (row.SetupStart ?? row.Start);
        if (allowed < part.Setup - Slack)
        {
            yield return new("setup", $"{name} needs a setup of {part.Setup:0.###}, but has {allowed:0.###}");
        }

        if (row.BeginsAt < _brief.Now - Slack)
        {
            yield return new("not-before-now",
                $"{name} begins at {_brief.Describe(row.BeginsAt)}, but it is now {_brief.Describe(_brief.Now)}");
        }
    }

    /// <summary>A crew is busy from the setup's start for as long as the setup takes, even if the part starts later.</summary>
    private IEnumerable<Violation> SetupCrews()
    {
        var setups = _parts.Select(part => (Part: part, From: part.Row.BeginsAt + Slack, To: part.SetupEnd - Slack))
            .Where(setup => setup.To > setup.From).OrderBy(setup => setup.From).ToList();
        var moments = setups.Select(setup => setup.From)
            .Concat(_brief.OutagesOf(MachinesProblem.CrewPool).Select(outage => outage.From));
        var running = setups[..0];
        var next = 0;
        foreach (var time in moments.Distinct().Order())
        {
            while (next < setups.Count && setups[next].From <= time) running.Add(setups[next++]);
            running.RemoveAll(setup => setup.To <= time);
            var crews = Commitments.CrewsAt(_brief, time);
            if (running.Count <= crews || running.TrueForAll(setup => setup.Part.HasBegun)) continue;
            var names = string.Join(", ", running.Select(setup => $"{setup.Part.Row.Task} on {setup.Part.Row.Resource}"));
            yield return new(
                "setup-crews", $"setups need {running.Count} crews at {_brief.Describe(time)} ({names}), with {crews} at work");
        }
    }

    private IEnumerable<Violation> BegunWork() =>
        from row in _commitments.Begun
        where !_byJob[row.Task].Any(part => IsSame(part.Row, row))
        let span = $"from {_brief.Describe(row.Start)} to {_brief.Describe(row.End)}"
        select new Violation("begun-work", $"{row.Task} has begun, so it must stay on {row.Resource} {span}");

    private IEnumerable<Violation> Pinned(JobPin pin)
    {
        var rows = _byJob[pin.Job].Where(part => !part.HasBegun).Select(part => part.Row).ToList();
        if (pin.Machine is { } machine && rows.Find(row => row.Resource != machine) is { } away)
        {
            yield return Broken(machine, $"is on {away.Resource}");
        }

        if (pin.Start is { } start && rows.MinBy(row => row.Start) is { } first && Math.Abs(first.Start - start) > Slack)
        {
            yield return Broken(_brief.Describe(start), $"starts at {_brief.Describe(first.Start)}");
        }

        foreach (var part in pin.Parts)
        {
            if (rows.Exists(row => row.Resource == part.Resource && Math.Abs(row.Start - part.Start) <= Slack)) continue;
            yield return Broken($"{part.Resource} at {_brief.Describe(part.Start)}", "is not there");
        }

        Violation Broken(string place, string fact) =>
            Violation.Of("pin", pin.Job, $"{pin.Job} is pinned to {place} (report {pin.Report}) but {fact}");
    }

    private sealed record Part(Assignment Row, double Setup, bool HasBegun)
    {
        public double SetupEnd => Math.Min(Row.Start, Row.BeginsAt + Setup);
    }
}
