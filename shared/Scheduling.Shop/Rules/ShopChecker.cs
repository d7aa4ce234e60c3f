namespace Replan.Scheduling.Shop;

/// <summary>The rules of a shop, and its objectives. What has already happened is not held against a plan.</summary>
internal sealed class ShopChecker
{
    private const double Slack = 1e-4;

    private readonly Brief<ShopProblem> _brief;
    private readonly Plan _plan;
    private readonly IReadOnlyDictionary<string, Assignment> _begun;
    private readonly List<(Job Job, Operation Operation, Assignment Row)> _rows;

    public ShopChecker(Brief<ShopProblem> brief, Plan plan)
    {
        _brief = brief;
        _plan = plan;
        _begun = ShopWork.BegunIn(brief);
        var byTask = plan.Assignments.ToLookup(row => row.Task);
        _rows = [.. brief.Problem.Tasks.SelectMany(
            task => byTask[task.Task].Take(1), (task, row) => (task.Job, task.Operation, row))];
    }

    public Verdict Check()
    {
        List<Violation> violations =
        [
            .. SharedRules.EachTaskOnce(_brief, _plan),
            .. _rows.SelectMany(entry => MachineAndTime(entry.Job, entry.Operation, entry.Row)),
            .. JobOrder(),
            .. OneAtATime("machine-one-at-a-time", (_, row) => row.Resource ?? ""),
            .. OneAtATime("job-one-at-a-time", (job, _) => job.Id),
            .. SharedRules.Outages(_brief, _plan.Assignments.Where(row => !_begun.ContainsKey(row.Task))),
            .. SharedRules.Pins(_brief, _plan.Assignments),
            .. SharedRules.BegunWork(_brief, _plan.Assignments, _begun.Values),
        ];
        var loads =
            _rows.GroupBy(entry => entry.Row.Resource, entry => entry.Row.End - entry.Row.Start).Select(Enumerable.Sum).ToList();
        var tardiness = _rows.Where(entry => entry.Job.Due is not null).GroupBy(entry => entry.Job.Id)
            .ToDictionary(job => job.Key, job => job.Max(entry => Tardiness(entry.Job, entry.Row.End)));
        var objectives = new Dictionary<string, double>
        {
            [Measure.Makespan.Name()] = _rows.Select(entry => entry.Row.End).DefaultIfEmpty().Max(),
            [Measure.TotalWorkload.Name()] = loads.Sum(),
            [Measure.CriticalWorkload.Name()] = loads.DefaultIfEmpty().Max(),
            [Measure.WeightedTardiness.Name()] = tardiness.Values.Sum(),
        };
        return new Verdict(violations, objectives, tardiness.Count > 0 ? Split(tardiness) : null);
    }

    private static double Tardiness(Job job, double end) => (job.Weight ?? 1) * Math.Max(0, end - (job.Due ?? end));

    private static CostBreakdown Split(Dictionary<string, double> tardiness) => new(
        Measure.WeightedTardiness.Name(),
        new Dictionary<string, double> { ["due-date"] = tardiness.Values.Sum() },
        tardiness.Where(job => job.Value > 0).OrderBy(job => job.Key, IdOrder.Instance).ToDictionary());

    private IEnumerable<Violation> MachineAndTime(Job job, Operation operation, Assignment row)
    {
        if (_begun.TryGetValue(row.Task, out var begun))
        {
            if (Math.Abs(row.End - begun.End) > Slack && Math.Abs(row.Start - begun.Start) <= Slack)
            {
                yield return new("begun-work", $"{row.Task} has begun, so it must end at {_brief.Describe(begun.End)}");
            }

            yield break;
        }

        if (!operation.Times.TryGetValue(row.Resource ?? "", out var time))
        {
            var able = string.Join(", ", operation.Times.Keys.Order(IdOrder.Instance));
            yield return new("able-machine", $"{row.Task} is on {row.Resource ?? "no machine"}, but only {able} can do it");
        }
        else if (Math.Abs(row.End - row.Start - time) > Slack)
        {
            yield return new("duration", $"{row.Task} takes {time:0.####} on {row.Resource}, not {row.End - row.Start:0.####}");
        }

        if (job.Release is { } release && row.Start < release - Slack)
        {
            yield return new(
                "release",
                $"{row.Task} starts at {_brief.Describe(row.Start)}, but {job.Id} is released at {_brief.Describe(release)}");
        }
    }

    private IEnumerable<Violation> JobOrder() =>
        from pair in _rows.Zip(_rows.Skip(1))
        let before = pair.First.Row
        let after = pair.Second.Row
        where pair.First.Job.Ordered && pair.First.Job.Id == pair.Second.Job.Id
        where after.Start < before.End - Slack && !_begun.ContainsKey(after.Task)
        select new Violation(
            "job-order",
            $"{after.Task} starts at {_brief.Describe(after.Start)}, before {before.Task} ends at {_brief.Describe(before.End)}");

    private IEnumerable<Violation> OneAtATime(string rule, Func<Job, Assignment, string> ownerOf) => SharedRules.OneAtATime(
        _brief,
        rule,
        from entry in _rows
        let row = entry.Row
        let start = _begun.ContainsKey(row.Task) ? Math.Max(row.Start, _brief.Now) : row.Start
        select (ownerOf(entry.Job, row), row.Task, start, row.End));
}
