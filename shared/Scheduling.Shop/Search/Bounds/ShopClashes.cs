namespace Replan.Scheduling.Shop;

/// <summary>
/// Plain proofs that no plan keeps every rule. Only pins, reported starts and work that is too long
/// for a shift can clash, since all else can wait.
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
        var ofShifts = new ShiftClashes(model).Find();
        if (_pins.Count == 0 && _begun.Count == 0) return [.. ofShifts];
        return
        [
            .. ofShifts,
            .. RunningTogether(row => row.Resource),
            .. RunningTogether(row => row.Asset),
            .. BegunAgainstPins(),
            .. PinnedToUnableMachines(),
            .. model.Jobs.SelectMany(PinnedTooEarly),
            .. PinnedBeforeAwaitedJobs(),
            .. OverlappingPins(),
            .. BlockedPins(),
        ];
    }

    /// <summary>For a clash that only a solver has proved.</summary>
    public string AllTogether()
    {
        var inOvertime = model.Operations
            .Where(operation => operation.NeedsOvertime)
            .Select(operation => $"{operation.Task} fits no shift but overtime")
            .ToList();
        var demands = PinnedOperations.Select(Pinned).Concat(inOvertime).Take(MostPinsNamed);
        var what = inOvertime.Count == 0 ? "These pins" : "These demands";
        return $"{what} cannot all be kept: {string.Join("; ", demands)}";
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

            ready += operation.Shortest + operation.Wait;
        }

        string Why()
        {
            if (earlierPin is not null) return $"{Pinned(earlierPin)} and comes first";
            return ready > job.Ready
                ? $"the operations before it in {job.Id} come first"
                : $"{job.Id} is not ready sooner";
        }
    }

    private IEnumerable<string> PinnedBeforeAwaitedJobs()
    {
        if (!model.HasLinks || !model.HasPins) return [];
        var ends = new HeadsAndTails(model).JobEnds;
        return
            from operation in PinnedOperations
            let job = model.Jobs[operation.Job]
            from earlier in job.Predecessors
            where operation.Pin < ends[earlier]
            select $"{Pinned(operation)}, but {job.Id} comes after {model.Jobs[earlier].Id}, "
                + $"which cannot end before {When(ends[earlier])}";
    }

    private IEnumerable<string> OverlappingPins()
    {
        var pinned = PinnedOperations
            .Where(operation => operation.Shortest > 0)
            .OrderBy(operation => operation.Pin)
            .ToList();
        var byMachine = pinned
            .Where(operation => operation.HasOneMachine)
            .GroupBy(operation => model.Machines[operation.Options[0].Machine].Id);
        var byWorker = pinned
            .Where(operation => operation.Options[0].Worker >= 0)
            .Where(one => one.Options.All(option => option.Worker == one.Options[0].Worker))
            .GroupBy(operation => model.Workers[operation.Options[0].Worker].Id);
        var byOpenJob = pinned
            .Where(operation => !model.Jobs[operation.Job].IsOrdered)
            .GroupBy(operation => model.Jobs[operation.Job].Id);
        var overlaps = SharedClashes.Overlaps(
            byMachine.Concat(byWorker).Concat(byOpenJob),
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
        select $"{Pinned(operation)}, but {string.Join(", and ", obstacles.Distinct())}";

    private string? Obstacle(SearchOperation operation, Option option)
    {
        var machine = model.Machines[option.Machine];
        var start = operation.Pin;
        var end = model.EndOf(option, start);
        var worker = option.Worker < 0 ? null : model.Workers[option.Worker];
        var row = new Assignment(
            operation.Task, machine.Id, model.Ticks.ToTime(start), model.Ticks.ToTime(end))
        {
            Worker = worker?.Id,
        };
        if (ShopHours.Of(_brief).OutageUnder(row) is { } outage) return _brief.Describe(outage);
        if (new[] { machine, worker }.FirstOrDefault(one => start < one?.Ready) is { } busy)
        {
            return $"{busy.Id} is busy with begun work until {When(busy.Ready)}";
        }

        if (machine.HoursOf(option)?.Place(start, option.Time, operation.MayPause) is { } placed
            && (placed.Start > start || !placed.KeepsShifts))
        {
            var whose = worker is null ? machine.Id : $"{machine.Id} with {worker.Id}";
            return $"no shift of {whose} has room for it then";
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
