namespace Replan.Scheduling.Shop;

/// <summary>
/// Plain proofs that no plan keeps every rule. Only pins and reported starts can clash, since all
/// else can wait.
/// </summary>
internal sealed class ShopClashes(ShopSearchModel model)
{
    private const int MostPinsNamed = 20;

    private readonly Brief<ShopProblem> _brief = model.Brief;
    private readonly IReadOnlyDictionary<string, Assignment> _begun = model.Commitments.Begun;
    private readonly IReadOnlyDictionary<string, Pin> _pins = model.Commitments.Pins;

    private IEnumerable<SearchOperation> PinnedOperations =>
        model.Operations.Where(operation => operation.IsPinned);

    public List<string> Find()
    {
        if (_pins.Count == 0 && _begun.Count == 0) return [];
        return
        [
            .. RunningTogether(row => row.Resource),
            .. RunningTogether(row => row.Asset),
            .. BegunAgainstPins(),
            .. PinnedToUnableMachines(),
            .. model.Jobs.SelectMany(PinnedTooEarly),
            .. OverlappingPins(),
            .. BlockedPins(),
        ];
    }

    /// <summary>For a clash that only a solver has proved.</summary>
    public string AllTogether()
    {
        var pins = PinnedOperations.Take(MostPinsNamed).Select(Pinned);
        return $"These pins cannot all be kept: {string.Join("; ", pins)}";
    }

    private IEnumerable<string> RunningTogether(Func<Assignment, string?> holderOf)
    {
        var running = _begun.Values
            .Where(row => row.End > _brief.Now)
            .OrderBy(row => row.Task, IdOrder.Instance)
            .Select(
                row => (holderOf(row) ?? "", row.Task, Math.Max(row.Start, _brief.Now), row.End));
        return SharedRules.OneAtATime(_brief, "", running).Select(overlap =>
            $"{overlap.Message}, and both have begun; report one completed, or retract a start");
    }

    private IEnumerable<string> BegunAgainstPins() => SharedRules.Pins(_brief, _begun.Values)
        .Select(broken => $"{broken.Message}, and it has begun");

    private IEnumerable<string> PinnedToUnableMachines()
    {
        foreach (var (task, _, operation) in _brief.Problem.Tasks)
        {
            if (_begun.ContainsKey(task) || !_pins.TryGetValue(task, out var pin)) continue;
            if (pin.Resource is null || operation.Times.ContainsKey(pin.Resource)) continue;
            yield return SharedClashes.PinnedToUnable(pin, "can no longer do it");
        }
    }

    private IEnumerable<string> PinnedTooEarly(SearchJob job)
    {
        var ready = job.Ready;
        SearchOperation? earlierPin = null;
        foreach (var operation in model.Operations[job.First..job.End])
        {
            if (operation.IsPinned && operation.Pin < ready)
            {
                yield return $"{Pinned(operation)}, but cannot start before {When(ready)}: {Why()}";
            }

            if (!job.IsOrdered) continue;
            if (operation.Pin >= ready)
            {
                ready = operation.Pin;
                earlierPin = operation;
            }

            ready += operation.Shortest;
        }

        string Why()
        {
            if (earlierPin is not null) return $"{Pinned(earlierPin)} and comes first";
            return ready > job.Ready
                ? $"the operations before it in {job.Id} come first"
                : $"{job.Id} is not ready sooner";
        }
    }

    private IEnumerable<string> OverlappingPins()
    {
        var pinned = PinnedOperations
            .Where(operation => operation.Shortest > 0)
            .OrderBy(operation => operation.Pin)
            .ToList();
        var byMachine = pinned
            .Where(operation => operation.Options.Length == 1)
            .GroupBy(operation => model.Machines[operation.Options[0].Machine].Id);
        var byOpenJob = pinned
            .Where(operation => !model.Jobs[operation.Job].IsOrdered)
            .GroupBy(operation => model.Jobs[operation.Job].Id);
        var overlaps = SharedClashes.Overlaps(
            byMachine.Concat(byOpenJob),
            operation => operation.Pin,
            operation => operation.Pin + operation.Shortest);
        foreach (var (holder, first, second) in overlaps)
        {
            var end = When(first.Pin + first.Shortest);
            yield return $"{Pinned(first)} and needs {holder} until {end}, "
                + $"but {Pinned(second)} and needs it too";
        }
    }

    /// <summary>Pins at which something stands in the way on every machine.</summary>
    private IEnumerable<string> BlockedPins() =>
        from operation in PinnedOperations
        where operation is { Shortest: > 0, IsReserved: false }
        where operation.Pin >= model.Jobs[operation.Job].Ready
        let obstacles = operation.Options.Select(option => Obstacle(operation, option)).ToList()
        where !obstacles.Contains(null)
        select $"{Pinned(operation)}, but {string.Join(", and ", obstacles)}";

    private string? Obstacle(SearchOperation operation, Option option)
    {
        var machine = model.Machines[option.Machine];
        var start = operation.Pin;
        var end = start + option.Time;
        var row = new Assignment(
            operation.Task, machine.Id, model.Ticks.ToTime(start), model.Ticks.ToTime(end));
        if (_brief.OutageUnder(row) is { } outage) return _brief.Describe(outage);
        if (start < machine.Ready)
        {
            return $"{machine.Id} is busy with begun work until {When(machine.Ready)}";
        }

        // Two pins that have only this machine are named as overlapping.
        var next = machine.FirstEndingAfter(start);
        if (operation.Options.Length == 1 || next == machine.Windows.Count) return null;
        var window = machine.Windows[next];
        return !window.IsOutage && window.From < end
            ? $"{Pinned(model.Operations[window.Owner])} on {machine.Id}"
            : null;
    }

    private string Pinned(SearchOperation operation)
    {
        var report = _pins[operation.Task].Report;
        return $"{operation.Task} is pinned to {When(operation.Pin)} (report {report})";
    }

    private string When(long ticks) => _brief.Describe(model.Ticks.ToTime(ticks));
}
