using System.Text.Json;

namespace Replan.Scheduling.Shop;

/// <summary>
/// How reports change a shop: jobs come, change, advance and go, and hours are added.
/// </summary>
internal sealed class ShopReports(
    ShopProblem problem, Report report, Fields fields, Situation situation)
{
    public static IReadOnlyList<string> Types { get; } =
    [
        ReportType.TaskAdded,
        ReportType.TaskChanged,
        ReportType.TaskCancelled,
        ReportType.Progress,
        ReportType.Overtime,
    ];

    public ShopProblem Apply() => report.Type switch
    {
        ReportType.TaskAdded => WithJobRead(Add),
        ReportType.TaskChanged => WithJobRead(Change),
        ReportType.TaskCancelled => Cancel(fields["task"]),
        ReportType.Progress => RecordProgress(fields["task"]),
        ReportType.Overtime => OvertimeReports.Apply(problem, report, fields, situation),
        ReportType.Started or ReportType.Completed => RecordWorker(),
        ReportType.Pinned => CheckPin(),
        _ => problem,
    };

    /// <summary>A job leaves once all its operations were completed before the cutoff.</summary>
    public static ShopProblem WithoutOldJobs(
        ShopProblem problem, Situation situation, double cutoff)
    {
        var hasOldCompletions = situation.Completions.Values.Any(done => done.At < cutoff);
        var old = problem.Jobs
            .Where(job => hasOldCompletions || job.Quantity is not null)
            .Where(job => job.Operations.All(one => CompletedAt(situation, job, one) < cutoff))
            .Select(job => job.Id)
            .ToHashSet();
        return old.Count == 0 ? problem : Without(problem, old);
    }

    private static double? CompletedAt(Situation situation, Job job, Operation operation)
    {
        if (situation.Completions.TryGetValue(job.TaskOf(operation), out var done)) return done.At;
        return job.HasMadeAll(operation) ? operation.ReportedProgress?.At : null;
    }

    /// <summary>No job goes on waiting for one that has left.</summary>
    private static ShopProblem Without(ShopProblem problem, HashSet<string> gone)
    {
        var staying = problem.Jobs.Where(job => !gone.Contains(job.Id));
        return problem with { Jobs = [.. staying.Select(Released)] };

        Job Released(Job job)
        {
            if (job.After?.Any(gone.Contains) != true) return job;
            List<string> awaited = [.. job.After.Except(gone)];
            return job with { After = awaited.Count > 0 ? awaited : null };
        }
    }

    private ShopProblem WithJobRead(Func<Field, JobReader, ShopProblem> read)
    {
        var task = fields["task"];
        var reader = new JobReader(problem.Resources);
        var changed = read(task, reader);
        reader.CheckAwaitedJobs(changed);
        ShopLimits.Check(changed, task);
        return changed;
    }

    private ShopProblem Add(Field task, JobReader reader) => task.Object(given =>
    {
        var id = given["id"].Id();
        if (problem.Jobs.Any(other => other.Id == id))
        {
            given["id"].Fault($"there is already a job \"{id}\"");
        }

        return problem with { Jobs = [.. problem.Jobs, reader.ReadJob(id, given)] };
    });

    /// <summary>The new fields stand in the report itself, or in an object with an id.</summary>
    private ShopProblem Change(Field task, JobReader reader) =>
        task.Value.ValueKind == JsonValueKind.String
            ? Change(task, fields, reader)
            : task.Object(given => Change(given["id"], given, reader));

    private ShopProblem Change(Field subject, Fields given, JobReader reader)
    {
        var (job, operation) = Find(subject);
        if (job is null)
        {
            given.IgnoreRest();
            return problem;
        }

        if (operation is null) return Replace(job, reader.ReadJob(job.Id, given, job));
        var changed = reader.ReadOperation(operation.Id, given, operation);
        if (job.Quantity is null && changed.Done > 0) given["done"].Fault(HasNoQuantity(job));
        return Replace(job, changed);
    }

    /// <summary>What was reported completed has happened, and stays in the plan.</summary>
    private ShopProblem Cancel(Field task)
    {
        var (job, operation) = Find(task);
        if (job is null) return problem;
        List<Operation> left = [.. job.Operations.Where(Stays)];
        if (left.Count == job.Operations.Count) task.Fault($"{task.Text()} is already completed");
        if (left.Count == 0) return Without(problem, [job.Id]);
        var due = operation is null ? null : job.Due;
        return Replace(job, job with { Operations = left, Due = due });

        bool Stays(Operation one) => (operation is not null && one != operation)
            || CompletedAt(situation, job, one) is not null;
    }

    private ShopProblem RecordProgress(Field task)
    {
        var quantity = fields["quantity"].Number();
        var (job, operation) = Find(task);
        if (job is null) return problem;
        if (operation is null)
        {
            var example = job.TaskOf(job.Operations[0]);
            task.Fault($"{job.Id} is a job; name one of its operations, such as {example}");
            return problem;
        }

        if (ObjectionToProgress(job, operation) is { } objection) task.Fault(objection);

        // Word of an earlier count can come after word of a later one.
        if (report.At < operation.ReportedProgress?.At) return problem;
        var progress = new ReportedProgress(report.At, report.Id);
        return Replace(job, operation with { Done = quantity, ReportedProgress = progress });
    }

    private string? ObjectionToProgress(Job job, Operation operation)
    {
        var task = job.TaskOf(operation);
        if (job.Quantity is null) return HasNoQuantity(job);
        var done = situation.Completions.GetValueOrDefault(task);
        return report.At > (done?.Until ?? done?.At)
            ? $"{task} was completed before then (report {done?.Report})"
            : null;
    }

    private static string HasNoQuantity(Job job) =>
        $"{job.Id} has no quantity, so its pieces cannot be counted";

    private ShopProblem RecordWorker()
    {
        var workers = problem.Resources.Workers;
        if (workers.ContainsKey(report.Resource ?? ""))
        {
            fields["resource"].Fault($"{report.Resource} is a worker; give that as \"worker\"");
        }

        var worker = fields.Optional("worker")?.Reference("worker", workers.Keys);
        if (worker is null || fields.Owner.Faults.Count > 0) return problem;
        var task = problem.Tasks.First(one => one.Task == report.Task);
        var reported = new ReportedWorker(worker, report.Id);
        return Replace(task.Job, task.Operation with { ReportedWorker = reported });
    }

    private ShopProblem CheckPin()
    {
        if (fields.Owner.Faults.Count > 0 || report.Resource is not { } machine) return problem;
        var times = problem.Tasks.First(task => task.Task == report.Task).Operation.Times;
        if (times.ContainsKey(machine)) return problem;
        var able = string.Join(", ", times.Keys.Order(IdOrder.Instance));
        fields["resource"].Fault(problem.Resources.Workers.ContainsKey(machine)
            ? $"{machine} is a worker, and a pin names a machine: {able}"
            : $"{machine} cannot do {report.Task}; {able} can");
        return problem;
    }

    /// <summary>A whole job, or one operation; neither, with a fault, for an unknown id.</summary>
    private (Job? Job, Operation? Operation) Find(Field subject)
    {
        var id = subject.Id();
        if (problem.Jobs.FirstOrDefault(job => job.Id == id) is { } whole) return (whole, null);
        var part = problem.Tasks.FirstOrDefault(task => task.Task == id);
        if (part.Job is not null) return (part.Job, part.Operation);
        var tasks = problem.Tasks.Select(task => task.Task);
        var known = problem.Jobs.Select(job => job.Id).Concat(tasks);
        subject.Fault($"there is no job or operation \"{id}\"{Spelling.Hint(id, known)}");
        return default;
    }

    private ShopProblem Replace(Job job, Operation changed)
    {
        var operations = job.Operations.Select(one => one.Id == changed.Id ? changed : one);
        return Replace(job, job with { Operations = [.. operations] });
    }

    private ShopProblem Replace(Job job, Job changed) => problem with
    {
        Jobs = [.. problem.Jobs.Select(one => ReferenceEquals(one, job) ? changed : one)],
    };
}
