namespace Replan.Scheduling.Shop;

/// <summary>Turns a brief into the search's model.</summary>
internal sealed class ShopSearchModelBuilder
{
    /// <summary>A hand-edited start beyond this would overflow as ticks, and is not kept.</summary>
    private const double LatestPublishedStart = 1e11;

    private readonly Brief<ShopProblem> _brief;
    private readonly ShopCommitments _commitments;
    private readonly Ticks _ticks;
    private readonly List<SearchMachine> _machines;
    private readonly Dictionary<string, int> _machineIndex;
    private readonly List<SearchJob> _jobs = [];
    private readonly List<SearchOperation> _operations = [];
    private readonly List<Assignment> _fixedRows = [];

    private ShopSearchModelBuilder(Brief<ShopProblem> brief)
    {
        _brief = brief;
        _commitments = ShopCommitments.Of(brief);
        _ticks = new Ticks(AllTimes());
        var ready = _ticks.Of(_commitments.EarliestStart);
        var ids = brief.Problem.Machines.Order(IdOrder.Instance).ToList();
        _machines = ids.ConvertAll(id => new SearchMachine(id) { Ready = ready });
        _machineIndex = ids.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    public static ShopSearchModel Build(Brief<ShopProblem> brief) =>
        new ShopSearchModelBuilder(brief).Build();

    private ShopSearchModel Build()
    {
        foreach (var job in _brief.Problem.Jobs.OrderBy(job => job.Id, IdOrder.Instance))
        {
            AddJob(job);
        }

        AddOutages();
        ReservePins();
        return new ShopSearchModel([.. _operations], [.. _jobs], [.. _machines])
        {
            Brief = _brief,
            Commitments = _commitments,
            Ticks = _ticks,
            FixedRows = _fixedRows,
        };
    }

    private IEnumerable<double> AllTimes()
    {
        var jobs = _brief.Problem.Jobs;
        var operations = jobs.SelectMany(job => job.Operations);
        return operations.SelectMany(operation => operation.Times.Values)
            .Concat(jobs.SelectMany(job => new[] { job.Release ?? 0, job.Due ?? 0 }))
            .Concat(_commitments.Begun.Values.SelectMany(row => new[] { row.Start, row.End }))
            .Concat(_brief.Published?.Assignments.Select(row => row.Start) ?? [])
            .Concat(_brief.Situation.Outages.SelectMany(down => new[] { down.From, down.Until }))
            .Concat(_brief.Pins.Select(pin => pin.Start ?? 0))
            .Append(_brief.BegunBefore);
    }

    private void AddJob(Job job)
    {
        var first = _operations.Count;
        var firstFixed = _fixedRows.Count;
        var release = Math.Max(_commitments.EarliestStart, job.Release ?? 0);
        IEnumerable<Operation> operations = job.Ordered
            ? job.Operations
            : job.Operations.OrderBy(operation => operation.Id, IdOrder.Instance);
        foreach (var operation in operations)
        {
            if (_commitments.Begun.TryGetValue(job.TaskOf(operation), out var row)) AddFixed(row);
            else AddOperation(job, operation, release);
        }

        var ready = _ticks.Of(release);
        var fixedEnd = 0L;
        foreach (var row in _fixedRows[firstFixed..])
        {
            var end = _ticks.Of(row.End);
            fixedEnd = Math.Max(fixedEnd, end);
            if (job.Ordered || end > _ticks.Of(row.Start)) ready = Math.Max(ready, end);
        }

        _jobs.Add(new SearchJob(job.Id, first, _operations.Count, job.Ordered)
        {
            Ready = ready,
            FixedEnd = fixedEnd,
            Due = _ticks.Of(job.Due ?? 0),
            Weight = job.Due is null ? 0 : job.Weight ?? 1,
        });
    }

    private void AddFixed(Assignment row)
    {
        _fixedRows.Add(row);
        var start = _ticks.Of(row.Start);
        var end = _ticks.Of(row.End);
        if (end == start || !_machineIndex.TryGetValue(row.Resource ?? "", out var index)) return;
        var machine = _machines[index];
        machine.Ready = Math.Max(machine.Ready, end);
        machine.FixedLoad += end - start;
    }

    private void AddOperation(Job job, Operation operation, double release)
    {
        var task = job.TaskOf(operation);
        var pin = _commitments.Pins.GetValueOrDefault(task);
        var published = _brief.PublishedRows(task).FirstOrDefault();
        var options = OptionsOf(operation, pin);
        var publishedChoice = Array.FindIndex(
            options, option => _machines[option.Machine].Id == published?.Resource);
        var instant = InstantChoice(options, publishedChoice);
        if (instant >= 0)
        {
            var machine = _machines[options[instant].Machine].Id;
            if (!job.Ordered)
            {
                // It waits for nothing and holds nothing up, so there is nothing to search for.
                var kept = _brief.ChangeCost > 0 ? published?.Start : null;
                var at = Math.Max(release, pin?.Start ?? kept ?? 0);
                AddFixed(new Assignment(task, machine, at, at) { Asset = job.Id });
                return;
            }

            options = [new Option(_machines.Count, 0)];
            publishedChoice = instant == publishedChoice ? 0 : -1;
            _machines.Add(new SearchMachine(machine));
        }

        var usable = published is { Start: >= 0 and <= LatestPublishedStart } ? published : null;
        _operations.Add(new SearchOperation(task, _jobs.Count, options)
        {
            Pin = pin?.Start is { } start ? _ticks.Of(start) : -1,
            PublishedStart = usable is null ? -1 : _ticks.Of(usable.Start),
            PublishedChoice = usable is null ? -1 : publishedChoice,
            MoveWeight = published is null ? 1 : _brief.MoveWeight(published),
        });
    }

    private Option[] OptionsOf(Operation operation, Pin? pin)
    {
        var isPinned = pin?.Resource is { } named && operation.Times.ContainsKey(named);
        var options = operation.Times
            .Where(time => !isPinned || time.Key == pin?.Resource)
            .Select(time => new Option(_machineIndex[time.Key], _ticks.Of(time.Value)))
            .ToArray();
        Array.Sort(options, (a, b) => a.Machine - b.Machine);
        return options;
    }

    /// <summary>An option that takes no time, the published one if it can be; or -1.</summary>
    private static int InstantChoice(Option[] options, int publishedChoice) =>
        publishedChoice >= 0 && options[publishedChoice].Time == 0
            ? publishedChoice
            : Array.FindIndex(options, option => option.Time == 0);

    private void AddOutages()
    {
        foreach (var machine in _machines.Take(_machineIndex.Count))
        {
            foreach (var outage in _brief.OutagesOf(machine.Id))
            {
                machine.AddOutage(_ticks.Of(outage.From), _ticks.Of(outage.Until));
            }
        }
    }

    /// <summary>
    /// Sets a window aside for each operation whose start and machine are both fixed.
    /// </summary>
    private void ReservePins()
    {
        foreach (var (index, operation) in _operations.Index())
        {
            if (operation is not { IsPinned: true, Options: [{ Time: > 0 } only] }) continue;
            var machine = _machines[only.Machine];
            var pin = operation.Pin;
            operation.IsReserved =
                pin >= machine.Ready && machine.FirstClearStart(pin, only.Time, index) == pin;
            if (!operation.IsReserved) continue;
            var window = new Window(pin, pin + only.Time, index);
            machine.Windows.Insert(machine.FirstEndingAfter(pin), window);
        }
    }
}
