namespace Replan.Scheduling.Shop;

/// <summary>Plain proofs that no plan keeps every rule. Only pins and reported starts can clash: all else can wait.</summary>
internal sealed class Clashes(Floor floor)
{
    private readonly Brief<ShopProblem> _brief = floor.Brief;
    private readonly IReadOnlyDictionary<string, Assignment> _begun = ShopWork.BegunIn(floor.Brief);
    private readonly Dictionary<string, Pin> _pins = floor.Brief.Pins.ToDictionary(pin => pin.Task);

    public List<string> Find() => _pins.Count == 0 && _begun.Count == 0
        ? []
        : [.. UnderWay(), .. Misplaced(), .. floor.Jobs.SelectMany(TooEarly), .. Overlapping(), .. Blocked()];

    /// <summary>For a clash that only a solver has proved.</summary>
    public string Together() =>
        $"These pins cannot all be kept: {string.Join("; ", floor.Steps.Where(step => step.Pin >= 0).Take(20).Select(Pinned))}";

    private IEnumerable<string> UnderWay()
    {
        var running = _begun.Values.Where(row => row.End > _brief.Now).OrderBy(row => row.Task, IdOrder.Instance).ToList();
        return new Func<Assignment, string?>[] { row => row.Resource, row => row.Asset }
            .SelectMany(owner => SharedRules.OneAtATime(
                _brief, "", running.Select(row => (owner(row) ?? "", row.Task, Math.Max(row.Start, _brief.Now), row.End))))
            .Select(overlap => $"{overlap.Message}, and both have begun; report one completed, or retract a start");
    }

    private IEnumerable<string> Misplaced()
    {
        foreach (var broken in SharedRules.Pins(_brief, _begun.Values)) yield return $"{broken.Message}, and it has begun";
        foreach (var (task, _, operation) in _brief.Problem.Tasks.Where(task => !_begun.ContainsKey(task.Task)))
        {
            if (_pins.GetValueOrDefault(task) is { Resource: { } machine } pin && !operation.Times.ContainsKey(machine))
            {
                yield return $"{task} is pinned to {machine} (report {pin.Report}), which can no longer do it";
            }
        }
    }

    private IEnumerable<string> TooEarly(Lot job)
    {
        var ready = job.Ready;
        var after = (Step?)null;
        foreach (var step in floor.Steps[job.First..job.End])
        {
            if (step.Pin >= 0 && step.Pin < ready)
            {
                var why = after is not null ? $"{Pinned(after)} and comes first"
                    : ready > job.Ready ? $"the operations before it in {job.Id} come first"
                    : $"{job.Id} is not ready sooner";
                yield return $"{Pinned(step)}, but cannot start before {When(ready)}: {why}";
            }

            if (!job.IsOrdered) continue;
            if (step.Pin >= ready)
            {
                ready = step.Pin;
                after = step;
            }

            ready += step.Shortest;
        }
    }

    private IEnumerable<string> Overlapping()
    {
        var pinned = floor.Steps.Where(step => step is { Pin: >= 0, Shortest: > 0 }).OrderBy(step => step.Pin).ToList();
        var owned = pinned.Where(step => step.Options.Length == 1).GroupBy(step => floor.Machines[step.Options[0].Machine].Id)
            .Concat(pinned.Where(step => !floor.Jobs[step.Job].IsOrdered).GroupBy(step => floor.Jobs[step.Job].Id));
        return
            from steps in owned
            from pair in steps.Zip(steps.Skip(1))
            let end = pair.First.Pin + pair.First.Shortest
            where pair.Second.Pin < end
            select $"{Pinned(pair.First)} and needs {steps.Key} until {When(end)}, but {Pinned(pair.Second)} and needs it too";
    }

    private IEnumerable<string> Blocked() =>
        from step in floor.Steps
        where step is { Pin: >= 0, Shortest: > 0, IsReserved: false } && step.Pin >= floor.Jobs[step.Job].Ready
        let obstacles = step.Options.Select(option => Obstacle(step, option)).ToList()
        where !obstacles.Contains(null)
        select $"{Pinned(step)}, but {string.Join(", and ", obstacles)}";

    private string? Obstacle(Step step, Option option)
    {
        var machine = floor.Machines[option.Machine];
        var row = new Assignment(step.Task, machine.Id, floor.Ticks.ToTime(step.Pin), floor.Ticks.ToTime(step.Pin + option.Time));
        if (_brief.OutageUnder(row) is { } outage)
        {
            var from = _brief.Describe(outage.From);
            var until = _brief.Describe(outage.Until);
            return $"{machine.Id} is down from {from} until {until} (report {outage.Report})";
        }

        if (step.Pin < machine.Ready) return $"{machine.Id} is busy with begun work until {When(machine.Ready)}";
        var next = machine.Windows.ElementAtOrDefault(machine.FirstEndingAfter(step.Pin));
        var isTaken = step.Options.Length > 1 && next is { Until: > 0, Owner: >= 0 } && next.From < step.Pin + option.Time;
        return isTaken ? $"{Pinned(floor.Steps[next.Owner])} on {machine.Id}" : null;
    }

    private string Pinned(Step step) => $"{step.Task} is pinned to {When(step.Pin)} (report {_pins[step.Task].Report})";

    private string When(long ticks) => _brief.Describe(floor.Ticks.ToTime(ticks));
}
