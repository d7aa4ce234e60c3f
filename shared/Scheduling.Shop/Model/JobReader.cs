using System.Text.Json;
using Times = System.Collections.Generic.IReadOnlyDictionary<string, double>;

namespace Replan.Scheduling.Shop;

/// <summary>Reads the jobs of a document, and the jobs and changes that reports carry.</summary>
internal sealed class JobReader(ShopResources resources)
{
    private const int LatestTime = ShopReader.LatestTime;
    private const int MostOperationsOfJob = 2_000;
    private const double MostWeight = 1e6;

    /// <summary>
    /// The entries of <c>after</c> lists, which may name jobs that are read later.
    /// </summary>
    private readonly List<Field> _awaited = [];

    /// <param name="before">
    /// The job as it was, which supplies whatever the fields leave out.
    /// </param>
    public Job ReadJob(string id, Fields fields, Job? before = null)
    {
        var operations = before is not null && fields.Optional("operations") is null
            ? before.Operations
            : ReadOperations(fields["operations"], before);
        var job = new Job(id, operations)
        {
            Ordered = fields.Optional("ordered")?.Flag() ?? before?.Ordered ?? true,
            Release = Read(fields, "release", before?.Release, time => time.Time(0, LatestTime)),
            Due = Read(fields, "due", before?.Due, time => time.Time(-LatestTime, LatestTime)),
            Weight = Read(fields, "weight", before?.Weight, weight => weight.Number(0, MostWeight)),
            Quantity = Read(fields, "quantity", before?.Quantity, ReadQuantity),
            After = Read(fields, "after", before?.After, ReadAwaited),
        };
        if (job.Quantity is null && operations.FirstOrDefault(one => one.Done > 0) is { } counted)
        {
            fields["quantity"].Fault($"is needed, since {counted.Id} has pieces done");
        }

        return job;
    }

    /// <param name="before">The operation as it was, which supplies what is left out.</param>
    public Operation ReadOperation(string id, Fields fields, Operation? before = null)
    {
        var workerTimes = Read(fields, "workerTimes", before?.WorkerTimes, ReadWorkerTimes);
        var skill = Read(fields, "skill", before?.Skill, ReadSkill);
        var times = ReadMachineTimes(fields, before, skill);
        if (workerTimes is not null) times = WithMachinesOf(workerTimes, times);
        if (times.Count == 0)
        {
            fields["times"].Fault("must name at least one machine that can do the operation");
        }

        var progress = fields.Optional("done") is null ? before?.ReportedProgress : null;
        return new Operation(id, times)
        {
            PerPiece = Read(fields, "perPiece", before?.PerPiece, flag => flag.Flag()),
            Setup = Read(fields, "setup", before?.Setup, time => time.Number()),
            Family = Read(fields, "family", before?.Family, ReadFamily),
            Pausable = Read(fields, "pausable", before?.Pausable, flag => flag.Flag()),
            Wait = Read(fields, "wait", before?.Wait, time => time.Number()),
            Skill = skill,
            WorkerTimes = workerTimes,
            Done = Read(fields, "done", before?.Done, pieces => pieces.Number()),
            ReportedProgress = Read(fields, "reportedProgress", progress, ReadProgress),
            ReportedWorker = Read(fields, "reportedWorker", before?.ReportedWorker, ReadWorker),
        };
    }

    /// <summary>To be called once the problem holds every job that was read.</summary>
    public void CheckAwaitedJobs(ShopProblem problem)
    {
        if (_awaited.Count == 0) return;
        var ids = problem.Jobs.Select(job => job.Id).ToHashSet();
        foreach (var field in _awaited) field.Reference("job", ids);
    }

    /// <summary>A field that is left out stays as it was, and an explicit null clears it.</summary>
    private static T? Read<T>(Fields fields, string name, T? was, Func<Field, T?> read)
    {
        if (fields.Optional(name) is { } given) return read(given);
        return was is not null && IsLeftOut(fields[name]) ? was : default;
    }

    /// <summary>
    /// A machine that has only times by worker takes the least of them as its own.
    /// </summary>
    private static Dictionary<string, double> WithMachinesOf(
        IReadOnlyDictionary<string, Times> workerTimes, Times times)
    {
        var all = times.ToDictionary();
        foreach (var (machine, byWorker) in workerTimes)
        {
            all.TryAdd(machine, byWorker.Values.DefaultIfEmpty().Min());
        }

        return all;
    }

    private static bool IsLeftOut(Field field) => field.Value.ValueKind == JsonValueKind.Undefined;

    private static double? ReadQuantity(Field field)
    {
        var quantity = field.Number();
        if (quantity == 0 && field.IsSound) field.Fault("must be more than 0");
        return quantity;
    }

    private static ReportedProgress ReadProgress(Field field) => field.Object(
        fields => new ReportedProgress(fields["at"].Time(0, LatestTime), fields["report"].Id()));

    private ReportedWorker ReadWorker(Field field) => field.Object(fields => new ReportedWorker(
        fields["worker"].Reference("worker", resources.Workers.Keys), fields["report"].Id()));

    private IReadOnlyList<string> ReadAwaited(Field field)
    {
        _awaited.AddRange(field.List(item => item));
        return field.Ids();
    }

    /// <summary>A new list of operations keeps what reports have said of those that stay.</summary>
    private IReadOnlyList<Operation> ReadOperations(Field field, Job? before) => field.Entities(
        (id, fields) =>
        {
            var operation = ReadOperation(id, fields);
            var was = before?.Operations.FirstOrDefault(old => old.Id == id);
            if (was is null) return operation;
            operation = operation with { ReportedWorker = was.ReportedWorker };
            return IsLeftOut(fields["done"])
                ? operation with { Done = was.Done, ReportedProgress = was.ReportedProgress }
                : operation;
        },
        min: 1,
        max: MostOperationsOfJob);

    /// <summary>The times by machine, apart from those that times by worker supply.</summary>
    private Times ReadMachineTimes(Fields fields, Operation? before, string? skill)
    {
        var hasNewWorkerTimes = fields.Optional("workerTimes") is not null;
        if (fields.Optional("times") is null && (before is not null || hasNewWorkerTimes))
        {
            // A machine that only the old times by worker named must not stay without a worker.
            var gone = hasNewWorkerTimes && skill is null ? before?.WorkerTimes : null;
            var kept = before?.Times.Where(time => gone?.ContainsKey(time.Key) != true);
            return (kept ?? []).ToDictionary();
        }

        if (before?.WorkerTimes is not null && IsLeftOut(fields["workerTimes"]))
        {
            fields["workerTimes"].Fault(
                $"is needed with new times, since {before.Id} has times by worker; "
                + "null clears them");
        }

        return fields["times"].Map((machine, time) =>
        {
            CheckName("machine", machine, resources.Machines.Keys, time);
            return time.Number();
        });
    }

    private IReadOnlyDictionary<string, Times> ReadWorkerTimes(Field field) =>
        field.Map((machine, workers) =>
        {
            CheckName("machine", machine, resources.Machines.Keys, workers);
            var times = workers.Map((worker, time) =>
            {
                CheckName("worker", worker, resources.Workers.Keys, time);
                return time.Number();
            });
            if (times.Count == 0) workers.Fault("must name at least one worker");
            return times;
        });

    private string ReadSkill(Field field)
    {
        var skill = field.Id();
        if (!field.IsSound || resources.WorkersBySkill.Contains(skill)) return skill;
        var known = resources.WorkersBySkill.Select(workers => workers.Key);
        field.Fault($"no worker has the skill \"{skill}\"{Spelling.Hint(skill, known)}");
        return skill;
    }

    private string ReadFamily(Field field)
    {
        var family = field.Id();
        if (!field.IsSound || resources.Families.Contains(family)) return family;
        var hint = Spelling.Hint(family, resources.Families);
        field.Fault($"no setups name the family \"{family}\"{hint}");
        return family;
    }

    private static void CheckName(string noun, string id, ICollection<string> known, Field field)
    {
        if (known.Contains(id)) return;
        field.Fault($"there is no {noun} \"{id}\"{Spelling.Hint(id, known)}");
    }
}
