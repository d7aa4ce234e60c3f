using System.Text.Json;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The <c>task</c> of a report that adds or changes an order, and what it does to the machines'
/// tables.
/// </summary>
internal sealed class OrderForm(MachinesProblem problem, Fields task)
{
    private const int NoJob = -1;

    private readonly List<string> _ids = [.. problem.Jobs.Select(job => job.Id)];

    public MachinesProblem Apply(bool isNew)
    {
        var id = isNew ? ReadNewId() : ReadKnownId();
        var known = _ids.IndexOf(id);
        if (known == NoJob) RefuseIfFull();
        var index = known == NoJob ? _ids.Count : known;

        // What the form leaves unsaid comes from the job that it is like, or itself as it was.
        var original = task.Optional("like") is { } like
            ? _ids.IndexOf(like.Reference("job", _ids))
            : known;
        var blank = original == NoJob
            ? new Job(id)
            : problem.Jobs[original] with { Id = id, CancelledAt = null };
        var job = MachinesReader.ReadJob(blank, task, problem.Families);
        var times = PerMachine(original == NoJob ? task["times"] : task.Optional("times"));
        var first = SetupField("firstSetups");
        var into = SetupField("setupsInto");
        var outOf = SetupField("setupsOutOf");
        var machines = problem.Machines.Select((machine, m) =>
            Rewrite(machine, index, original, new Entries(times[m], first[m], into[m], outOf[m])));
        return problem with { Jobs = Put(problem.Jobs, index, job), Machines = [.. machines] };
    }

    /// <summary>The items with one replaced, or with one added at their end.</summary>
    private static T[] Put<T>(IReadOnlyList<T> items, int index, T item) =>
        [.. items.Take(index), item, .. items.Skip(index + 1)];

    private static double? Duration(Field? field) => field?.Number(0, MachinesReader.LongestTime);

    private static double? TimeOn(Machine machine, int original, Field? given)
    {
        if (given is not null) return given.IsNull ? null : Duration(given);
        return original == NoJob ? null : machine.Times[original];
    }

    private string ReadNewId()
    {
        var id = task["id"].Id();
        if (problem.Jobs.Any(job => job.Id == id && !job.IsCancelled))
        {
            task["id"].Fault($"there is already a job \"{id}\"");
        }

        return id;
    }

    private string ReadKnownId()
    {
        var open = problem.Jobs.Where(job => !job.IsCancelled).Select(job => job.Id);
        return task["id"].Reference("task", [.. open]);
    }

    private void RefuseIfFull()
    {
        const int MostJobs = MachinesReader.MostJobs;
        const int MostPairs = MachinesReader.MostPairs;
        var jobs = _ids.Count + 1;
        if (jobs <= MostJobs && jobs * problem.Machines.Count <= MostPairs) return;
        task.Owner.Fault(
            $"a problem holds at most {MostJobs} jobs, and {MostPairs} jobs x machines");
    }

    private Machine Rewrite(Machine machine, int index, int original, Entries given)
    {
        var time = TimeOn(machine, original, given.Time);
        var timed = machine with { Times = Put(machine.Times, index, time) };
        if (problem.Families is not null) return timed;
        var needsSetups = original == NoJob && time is not null && machine.Setups is not null;
        if (needsSetups && given is { First: null, Into: null })
        {
            task.Owner.Fault($"says nothing of its setups on {machine.Id}; "
                + "give firstSetups or setupsInto, or a job that it is like");
        }

        return WithSetups(timed, index, original, given);
    }

    private Machine WithSetups(Machine machine, int index, int original, Entries given)
    {
        var zeros = new double[_ids.Count];
        var firsts = machine.FirstSetups ?? zeros;
        var into = PerJob(given.Into);
        var defaultFirst = original == NoJob ? into?.Max() ?? 0 : firsts[original];
        var first = Duration(given.First) ?? defaultFirst;
        var withFirst = machine with { FirstSetups = Put(firsts, index, first) };
        var givesChanges = given.Into is not null || given.OutOf is not null;
        if (!givesChanges && (machine.Setups is null || original == index)) return withFirst;

        // With nothing better to go by, a change of job takes as long as a first setup.
        var setups = machine.Setups ?? [.. _ids.Select(_ => zeros)];
        into ??= [.. setups.Select(row => original == NoJob ? first : row[original])];
        var outOf = PerJob(given.OutOf) ?? (original == NoJob ? firsts : setups[original]);
        double[][] withColumn = [.. setups.Select((row, job) => Put(row, index, into[job]))];
        return withFirst with { Setups = Put(withColumn, index, Put(outOf, index, 0)) };
    }

    private Field?[] SetupField(string name)
    {
        var field = task.Optional(name);
        if (problem.Families is not null)
        {
            field?.Fault("cannot be given: this problem's setups follow from each job's family");
        }

        return PerMachine(field);
    }

    /// <summary>One value for all machines, a list in their order, or an object by id.</summary>
    private Field?[] PerMachine(Field? field)
    {
        var count = problem.Machines.Count;
        switch (field?.Value.ValueKind)
        {
            case JsonValueKind.Array:
                var listed = field.List(item => item, count, count);
                return listed.Count > 0 ? [.. listed] : new Field?[count];
            case JsonValueKind.Object:
                return ByMachineId(field);
            case JsonValueKind.Undefined:
                field.Fault("is missing; give a time for each machine that can run it");
                break;
        }

        return [.. Enumerable.Repeat(field, count)];
    }

    private Field?[] ByMachineId(Field field)
    {
        List<string> known = [.. problem.Machines.Select(machine => machine.Id)];
        var byId = field.Map((id, value) =>
        {
            if (known.Contains(id)) return value;
            value.Fault($"there is no machine \"{id}\"{Spelling.Hint(id, known)}");
            return value;
        });
        return [.. known.Select(id => byId.GetValueOrDefault(id))];
    }

    /// <summary>One value for all of the jobs so far, or a list in their order.</summary>
    private double[]? PerJob(Field? field)
    {
        if (field is null) return null;
        if (field.Value.ValueKind != JsonValueKind.Array)
        {
            return [.. Enumerable.Repeat(Duration(field) ?? 0, _ids.Count)];
        }

        var listed = field.Numbers(0, MachinesReader.LongestTime, _ids.Count);
        return listed.Length > 0 ? listed : null;
    }

    /// <summary>What the form says of one machine.</summary>
    private sealed record Entries(Field? Time, Field? First, Field? Into, Field? OutOf);
}
