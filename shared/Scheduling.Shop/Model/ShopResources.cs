namespace Replan.Scheduling.Shop;

/// <summary>One way to do an operation: a machine, perhaps a worker, and their time.</summary>
/// <param name="Time">As the document gives it, which may be for one piece.</param>
internal readonly record struct Way(string Machine, string? Worker, double Time);

/// <summary>A shop's machines, workers, skills and families, by name.</summary>
internal sealed class ShopResources
{
    private readonly SetupTimes? _sharedSetups;

    public ShopResources(ShopProblem problem)
    {
        _sharedSetups = problem.Setups;
        foreach (var id in problem.Machines) Machines[id] = new ShopMachine(id);
        foreach (var machine in problem.MachineDetails ?? []) Machines[machine.Id] = machine;
        foreach (var worker in problem.Workers ?? []) Workers[worker.Id] = worker;
        WorkersBySkill = Workers.Values
            .SelectMany(worker => worker.Skills ?? [], (worker, skill) => (skill, worker.Id))
            .ToLookup(entry => entry.skill, entry => entry.Id);
        var ownTables = Machines.Values.Select(machine => machine.Setups);
        SetupTables = [.. ownTables.Append(_sharedSetups).OfType<SetupTimes>()];
        foreach (var (family, time) in SetupTables.SelectMany(table => table.Entries))
        {
            Families.Add(family);
            LongestChangeover = Math.Max(LongestChangeover, time);
        }
    }

    public Dictionary<string, ShopMachine> Machines { get; } = [];

    public Dictionary<string, ShopWorker> Workers { get; } = [];

    public ILookup<string, string> WorkersBySkill { get; }

    public IReadOnlyList<SetupTimes> SetupTables { get; }

    /// <summary>Those that some table of setups names.</summary>
    public HashSet<string> Families { get; } = [];

    public double LongestChangeover { get; }

    public ShopResource? Find(string? id) =>
        Machines.GetValueOrDefault(id ?? "") ?? (ShopResource?)Workers.GetValueOrDefault(id ?? "");

    public SetupTimes? SetupsOf(string? machine) =>
        Machines.GetValueOrDefault(machine ?? "")?.Setups ?? _sharedSetups;

    public IEnumerable<Way> WaysOf(Operation operation) => Workers.Count == 0
        ? operation.Times.Select(time => new Way(time.Key, null, time.Value))
        : operation.Times.Keys.SelectMany(machine => WaysOf(operation, machine));

    /// <summary>None when the machine cannot do the operation.</summary>
    public IEnumerable<Way> WaysOf(Operation operation, string? machine)
    {
        if (machine is null || !operation.Times.TryGetValue(machine, out var time)) yield break;
        var named = operation.WorkerTimes?.GetValueOrDefault(machine);
        if (named is null && operation.Skill is null) yield return new Way(machine, null, time);
        foreach (var own in named?.AsEnumerable() ?? [])
        {
            yield return new Way(machine, own.Key, own.Value);
        }

        foreach (var worker in operation.Skill is { } skill ? WorkersBySkill[skill] : [])
        {
            if (named?.ContainsKey(worker) != true) yield return new Way(machine, worker, time);
        }
    }

    /// <summary>Null when that machine and worker cannot do the operation.</summary>
    public double? TimeOf(Operation operation, string? machine, string? worker)
    {
        if (machine is null || !operation.Times.TryGetValue(machine, out var time)) return null;
        var named = operation.WorkerTimes?.GetValueOrDefault(machine);
        if (worker is null) return named is null && operation.Skill is null ? time : null;
        if (named is not null && named.TryGetValue(worker, out var own)) return own;
        var skills = Workers.GetValueOrDefault(worker)?.Skills;
        return skills?.Contains(operation.Skill) == true ? time : null;
    }

    /// <summary>The fastest of some ways, and of equals the first by its ids.</summary>
    public static Way Fastest(IEnumerable<Way> ways) => ways
        .OrderBy(way => way.Time)
        .ThenBy(way => way.Machine, IdOrder.Instance)
        .ThenBy(way => way.Worker, IdOrder.Instance)
        .FirstOrDefault();
}
