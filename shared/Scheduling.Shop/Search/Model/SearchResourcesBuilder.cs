namespace Replan.Scheduling.Shop;

/// <summary>
/// Makes the machines and workers of the search's model, with their hours and setups.
/// </summary>
internal sealed class SearchResourcesBuilder
{
    private readonly Brief<ShopProblem> _brief;
    private readonly ShopCommitments _commitments;
    private readonly ShopHours _hours;
    private readonly Ticks _ticks;
    private readonly Dictionary<string, int> _machineIndex;
    private readonly Dictionary<string, int> _workerIndex;

    /// <summary>By index, with null for none.</summary>
    private readonly string?[] _families;
    private readonly Dictionary<string, int> _familyIndex;

    // Resources that are alike share what is worked out for them.
    private readonly Dictionary<SetupTimes, Changeovers> _changeovers = [];
    private readonly Dictionary<(string?, string?), OpenHours> _openHours = [];
    private readonly Dictionary<string, OpenHours?[]> _hoursWithWorkers = [];

    public SearchResourcesBuilder(Brief<ShopProblem> brief, Ticks ticks)
    {
        _brief = brief;
        _commitments = ShopCommitments.Of(brief);
        _hours = ShopHours.Of(brief);
        _ticks = ticks;
        var resources = brief.Problem.Resources;
        _families = [null, .. resources.Families.Order(IdOrder.Instance)];
        _familyIndex = IndexOf(_families.OfType<string>());
        Workers = [.. resources.Workers.Keys.Order(IdOrder.Instance).Select(NewWorker)];
        Machines = [.. resources.Machines.Keys.Order(IdOrder.Instance).Select(NewMachine)];
        _workerIndex = IndexOf(Workers.Select(worker => worker.Id));
        _machineIndex = IndexOf(Machines.Select(machine => machine.Id));
    }

    /// <summary>The problem's own come first.</summary>
    public List<SearchMachine> Machines { get; }

    public SearchResource[] Workers { get; }

    public int FamilyOf(string? family) => family is null ? 0 : _familyIndex[family] + 1;

    public Option OptionOf(Way way, double length)
    {
        var worker = way.Worker is null ? -1 : _workerIndex[way.Worker];
        var machine = _machineIndex[way.Machine];
        if (Machines[machine].HoursWith is { Length: > 0 } shared)
        {
            shared[worker + 1] ??= HoursOf(way.Machine, way.Worker);
        }

        return new Option(machine, _ticks.Of(length), worker);
    }

    /// <summary>The same option on a machine of its own, for an operation of no length.</summary>
    public Option Isolate(Option option)
    {
        Machines.Add(new SearchMachine(Machines[option.Machine].Id));
        return new Option(Machines.Count - 1, 0, option.Worker);
    }

    /// <summary>Keeps a begun row's machine and worker busy until it ends.</summary>
    public void Occupy(Assignment row, Operation operation)
    {
        var start = _ticks.Of(row.Start);
        var end = _ticks.Of(row.End);
        if (end == start) return;
        if (_workerIndex.TryGetValue(row.Worker ?? "", out var worker))
        {
            Workers[worker].Ready = Math.Max(Workers[worker].Ready, end);
        }

        if (!_machineIndex.TryGetValue(row.Resource ?? "", out var index)) return;
        var machine = Machines[index];
        machine.Ready = Math.Max(machine.Ready, end);
        machine.FixedLoad +=
            operation.Pausable == true ? _ticks.Of(_hours.WorkedOn(row, operation)) : end - start;
    }

    /// <summary>To be called once all begun work is known.</summary>
    public void AddOutages()
    {
        foreach (var resource in Machines.Take(_machineIndex.Count).Concat(Workers))
        {
            foreach (var outage in _brief.OutagesOf(resource.Id).Where(_hours.TakesWorkingTime))
            {
                resource.AddOutage(_ticks.Of(outage.From), _ticks.Of(outage.Until));
            }
        }
    }

    public void AddChangeoversUnderWay(List<SearchOperation> operations)
    {
        if (_familyIndex.Count == 0) return;
        var indexOfTask = IndexOf(operations.Select(operation => operation.Task));
        foreach (var machine in Machines.Take(_machineIndex.Count))
        {
            if (_commitments.ChangeoverOn(machine.Id) is not { } underWay) continue;
            machine.Prepared = indexOfTask.GetValueOrDefault(underWay.Task, -1);
            machine.PreparedFrom = _ticks.Of(underWay.From);
        }
    }

    private static Dictionary<string, int> IndexOf(IEnumerable<string> ids) =>
        ids.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    private SearchResource NewWorker(string id) => new(id)
    {
        Ready = _ticks.Of(_commitments.EarliestStart),
        Hours = HoursOf(null, id),
    };

    private SearchMachine NewMachine(string id) => new(id)
    {
        Ready = _ticks.Of(_commitments.EarliestStart),
        Hours = HoursOf(id, null),
        HoursWith = _hours.AnyCloses ? RoomForHoursWithWorkers(id) : [],
        Changeovers = ChangeoversOf(_brief.Problem.Resources.SetupsOf(id)),
        Family = FamilyOf(_commitments.FamilyOn(id)),
    };

    private OpenHours?[] RoomForHoursWithWorkers(string machine)
    {
        var pattern = _hours.PatternOf(machine)?.Id ?? "";
        _hoursWithWorkers.TryAdd(pattern, new OpenHours?[Workers.Length + 1]);
        return _hoursWithWorkers[pattern];
    }

    private OpenHours? HoursOf(string? machine, string? worker)
    {
        var key = (Machine: _hours.PatternOf(machine)?.Id, Worker: _hours.PatternOf(worker)?.Id);
        if (key is (null, null)) return null;
        if (_openHours.TryGetValue(key, out var known)) return known;
        var hours = new OpenHours(_hours, key.Machine, key.Worker, _ticks);
        _openHours.Add(key, hours);
        return hours;
    }

    private Changeovers? ChangeoversOf(SetupTimes? times)
    {
        if (times is null) return null;
        if (_changeovers.TryGetValue(times, out var known)) return known;
        var changeovers = new Changeovers(times, _families, _ticks);
        _changeovers.Add(times, changeovers);
        return changeovers;
    }
}
