namespace Replan.Scheduling.Machines;

/// <summary>Reads a problem's tables by name.</summary>
internal sealed class MachinesLookup(MachinesProblem problem)
{
    private readonly Dictionary<string, int> _jobs =
        problem.Jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);

    private readonly Dictionary<string, int>? _families =
        problem.Families?.Index().ToDictionary(family => family.Item, family => family.Index);

    private readonly Dictionary<string, Machine> _machines =
        problem.Machines.ToDictionary(machine => machine.Id);

    public bool Knows(Assignment row) =>
        _jobs.ContainsKey(row.Task) && row.Resource is { } id && _machines.ContainsKey(id);

    public Job Job(string id) => problem.Jobs[_jobs[id]];

    public int IndexOf(string job) => _jobs[job];

    /// <summary>The job's row and column in a setup table.</summary>
    public int SetupIndexOf(string job) =>
        _families is null ? _jobs[job] : _families[Job(job).Family!];

    /// <summary>The time for the whole job; null where the machine cannot run it.</summary>
    public double? Time(string? machine, string job) =>
        _machines.GetValueOrDefault(machine ?? "")?.Times[_jobs[job]];

    public bool HasMachineFor(string job)
    {
        var index = _jobs[job];
        return problem.Machines.Any(machine => machine.Times[index] is not null);
    }

    /// <summary>
    /// The setup for a job after another, or as the first. A job that carries on after a stop needs
    /// none.
    /// </summary>
    public double Setup(string machineId, string? before, string job)
    {
        if (before == job) return 0;
        var machine = _machines[machineId];
        var setups = before is null
            ? machine.FirstSetups ?? problem.FirstSetups
            : (machine.Setups ?? problem.Setups)?[SetupIndexOf(before)];
        return setups?[SetupIndexOf(job)] ?? 0;
    }

    /// <summary>No setup for the job on the machine is shorter, whatever came before.</summary>
    public double LeastSetup(string machineId, string job)
    {
        if ((_machines[machineId].Setups ?? problem.Setups) is not { } setups) return 0;
        var column = SetupIndexOf(job);
        var least = Setup(machineId, null, job);
        for (var before = 0; before < setups.Length; before++)
        {
            // A job never follows itself, though it may follow another of its family.
            if (before == column && _families is null) continue;
            least = Math.Min(least, setups[before][column]);
        }

        return least;
    }

    /// <summary>
    /// The rows of known jobs and machines, queue by queue, each with the setup that it needs.
    /// </summary>
    public IEnumerable<(Assignment Row, double Setup)> WithSetups(IEnumerable<Assignment> rows)
    {
        foreach (var queue in rows.Where(Knows).GroupBy(row => row.Resource!))
        {
            string? before = null;
            foreach (var row in queue.OrderBy(row => row.Start).ThenBy(row => row.End))
            {
                yield return (row, Setup(queue.Key, before, row.Task));
                before = row.Task;
            }
        }
    }
}
