using System.Text.Json;

namespace Replan.Scheduling.Machines;

/// <summary>The <c>task</c> of a report that adds or changes an order, and what it does to the machines' tables.</summary>
internal sealed class OrderForm(MachinesProblem problem, Fields task)
{
    private readonly List<string> _ids = [.. problem.Jobs.Select(job => job.Id)];

    public MachinesProblem Apply(bool isNew)
    {
        var id = isNew ? task["id"].Id() : task["id"].Reference("task", [.. _ids.Where((_, j) => !problem.Jobs[j].IsCancelled)]);
        var index = _ids.IndexOf(id);
        if (isNew && index >= 0 && !problem.Jobs[index].IsCancelled) task["id"].Fault($"there is already a job \"{id}\"");
        if (index < 0
            && (_ids.Count >= MachinesReader.MostJobs || (_ids.Count + 1) * problem.Machines.Count > MachinesReader.MostPairs))
        {
            task.Owner.Fault(
                $"a problem holds at most {MachinesReader.MostJobs} jobs, and {MachinesReader.MostPairs} jobs x machines");
        }

        // What the form leaves unsaid comes from this job: the one it is like, or itself as it was.
        var model = task.Optional("like") is { } like ? _ids.IndexOf(like.Reference("job", _ids)) : index;
        var job = model < 0 ? new Job(id) : problem.Jobs[model] with { Id = id, CancelledAt = null };
        job = MachinesReader.ReadJob(job, task, problem.Families);
        var times = PerMachine(model < 0 ? task["times"] : task.Optional("times"));
        var first = SetupField("firstSetups");
        var into = SetupField("setupsInto");
        var outOf = SetupField("setupsOutOf");
        if (index < 0) index = _ids.Count;
        List<Machine> machines = [.. problem.Machines.Select((machine, m) =>
            Rewrite(machine, index, model, new(times[m], first[m], into[m], outOf[m])))];
        return problem with { Jobs = Put(problem.Jobs, index, job), Machines = machines };
    }

    private static T[] Put<T>(IReadOnlyList<T> items, int index, T item) =>
        [.. items.Take(index), item, .. items.Skip(index + 1)];

    private Machine Rewrite(Machine machine, int index, int model, Entries given)
    {
        var time = given.Time is { } field ? (field.IsNull ? null : Duration(field)) : model < 0 ? null : machine.Times[model];
        var rewritten = machine with { Times = Put(machine.Times, index, time) };
        if (problem.Families is not null) return rewritten;
        if (model < 0 && time is not null && machine.Setups is not null && given is { First: null, Into: null })
        {
            task.Owner.Fault(
                $"says nothing of its setups on {machine.Id}; give firstSetups or setupsInto, or a job that it is like");
        }

        var zeros = new double[_ids.Count];
        var firsts = machine.FirstSetups ?? zeros;
        var setups = machine.Setups ?? [.. _ids.Select(_ => zeros)];
        var into = PerJob(given.Into);
        var first = Duration(given.First) ?? (model < 0 ? into?.Max() ?? 0 : firsts[model]);
        rewritten = rewritten with { FirstSetups = Put(firsts, index, first) };
        var hasMatrix = machine.Setups is not null || given.Into is not null || given.OutOf is not null;
        if (!hasMatrix || (model == index && given is { Into: null, OutOf: null })) return rewritten;

        // With nothing better to go by, a change of job takes as long as setting up an empty machine.
        into ??= [.. setups.Select(row => model < 0 ? first : row[model])];
        var outOf = PerJob(given.OutOf) ?? (model < 0 ? firsts : setups[model]);
        return rewritten with
        { Setups = Put([.. setups.Select((row, j) => Put(row, index, into[j]))], index, Put(outOf, index, 0)) };
    }

    private static double? Duration(Field? field) => field?.Number(0, MachinesReader.LongestTime);

    private Field?[] SetupField(string name)
    {
        var field = task.Optional(name);
        if (problem.Families is not null) field?.Fault("cannot be given: this problem's setups follow from each job's family");
        return PerMachine(field);
    }

    /// <summary>One value for all machines, a list in their order, or an object by their ids.</summary>
    private Field?[] PerMachine(Field? field)
    {
        var count = problem.Machines.Count;
        if (field?.Value.ValueKind == JsonValueKind.Array)
        {
            return field.List(item => item, count, count) is [_, ..] all ? [.. all] : new Field?[count];
        }

        if (field?.Value.ValueKind == JsonValueKind.Undefined)
        {
            field.Fault("is missing; give a time for each machine that can run it");
        }

        if (field?.Value.ValueKind != JsonValueKind.Object) return [.. Enumerable.Repeat(field, count)];
        List<string> known = [.. problem.Machines.Select(machine => machine.Id)];
        var byId = field.Map((id, value) =>
        {
            if (!known.Contains(id)) value.Fault($"there is no machine \"{id}\"{Spelling.Hint(id, known)}");
            return value;
        });
        return [.. known.Select(id => byId.GetValueOrDefault(id))];
    }

    /// <summary>One value for all of the jobs so far, or a list in their order.</summary>
    private double[]? PerJob(Field? field)
    {
        if (field is null) return null;
        if (field.Value.ValueKind != JsonValueKind.Array) return [.. Enumerable.Repeat(Duration(field) ?? 0, _ids.Count)];
        return field.Numbers(0, MachinesReader.LongestTime, _ids.Count) is [_, ..] all ? all : null;
    }

    /// <summary>What the form says of one machine.</summary>
    private sealed record Entries(Field? Time, Field? First, Field? Into, Field? OutOf);
}
