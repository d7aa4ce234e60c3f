using System.Text.Json;

namespace Replan.Scheduling.Shop;

/// <summary>Reads a shop document, and the jobs that reports carry.</summary>
internal sealed class ShopReader(IEnumerable<string> machines)
{
    public const int LatestTime = 2_000_000_000;

    private const int MostMachines = 5_000;
    private const int MostOperations = 100_000;
    private const int MostOperationsOfJob = 2_000;
    private const double MostWeight = 1e6;

    /// <summary>Keeps every sum of times inside a 64-bit count of the finest ticks.</summary>
    private const double MostWork = 2e10;

    private readonly HashSet<string> _machines = [.. machines];

    public static ShopProblem Read(Fields document)
    {
        var machines = document["machines"].Ids(min: 1, max: MostMachines);
        var reader = new ShopReader(machines);
        var jobs = document["jobs"].Entities(
            (id, fields) => reader.ReadJob(id, fields), max: MostOperations);
        return Vet(new ShopProblem(machines, jobs), document["jobs"]);
    }

    /// <summary>
    /// Checks what concerns all the jobs together; a fault is laid on <paramref name="field"/>.
    /// </summary>
    public static ShopProblem Vet(ShopProblem problem, Field field)
    {
        if (field.Faults.Count > 0) return problem;
        var count = 0;
        var work = 0.0;
        var hasSlash = false;
        foreach (var job in problem.Jobs)
        {
            count += job.Operations.Count;
            work += job.Operations.Sum(operation => operation.Times.Values.Max());
            hasSlash |= job.Id.Contains('/');
        }

        if (count > MostOperations)
        {
            field.Fault($"a shop may have at most {MostOperations} operations, not {count}");
        }

        if (work > MostWork)
        {
            field.Fault(
                $"the operations' longest times may add up to at most {MostWork}, not {work}");
        }

        if (hasSlash && problem.Tasks.GroupBy(task => task.Task)
            .FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            field.Fault(
                $"jobs \"{twice.First().Job.Id}\" and \"{twice.Last().Job.Id}\" both have a task "
                + $"called \"{twice.Key}\"");
        }

        return problem;
    }

    /// <param name="before">
    /// The job as it was, which supplies whatever the fields leave out.
    /// </param>
    public Job ReadJob(string id, Fields fields, Job? before = null)
    {
        var operations = before is not null && fields.Optional("operations") is null
            ? before.Operations
            : fields["operations"].Entities(
                (name, operation) => new Operation(name, ReadTimes(operation["times"])),
                min: 1,
                max: MostOperationsOfJob);
        return new Job(id, operations)
        {
            Ordered = fields.Optional("ordered")?.Flag() ?? before?.Ordered ?? true,
            Release = Optional("release", before?.Release, field => field.Time(0, LatestTime)),
            Due = Optional("due", before?.Due, field => field.Time(-LatestTime, LatestTime)),
            Weight = Optional("weight", before?.Weight, field => field.Number(0, MostWeight)),
        };

        // An explicit null clears what a change would otherwise keep.
        double? Optional(string name, double? was, Func<Field, double> read)
        {
            if (fields.Optional(name) is { } given) return read(given);
            return fields[name].Value.ValueKind == JsonValueKind.Null ? null : was;
        }
    }

    public IReadOnlyDictionary<string, double> ReadTimes(Field field)
    {
        var times = field.Map((machine, time) =>
        {
            if (!_machines.Contains(machine))
            {
                time.Fault($"there is no machine \"{machine}\"{Spelling.Hint(machine, _machines)}");
            }

            return time.Number();
        });
        if (times.Count == 0)
        {
            field.Fault("must name at least one machine that can do the operation");
        }

        return times;
    }
}
