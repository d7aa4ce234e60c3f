using System.Text.Json;

namespace Replan.Scheduling.Shop;

/// <summary>How reports change a shop: jobs come, change and go.</summary>
internal sealed class ShopReports(ShopProblem problem, Fields fields, Situation situation)
{
    public static IReadOnlyList<string> Types { get; } =
        [ReportType.TaskAdded, ReportType.TaskChanged, ReportType.TaskCancelled];

    public ShopProblem Apply(Report report) => report.Type switch
    {
        ReportType.TaskAdded => Add(fields["task"]),
        ReportType.TaskChanged => Change(fields["task"]),
        ReportType.TaskCancelled => Cancel(fields["task"]),
        ReportType.Pinned => CheckPin(report),
        _ => problem,
    };

    /// <summary>A job leaves once all its operations were completed before the cutoff.</summary>
    public static ShopProblem WithoutOldJobs(
        ShopProblem problem, Situation situation, double cutoff)
    {
        var old = situation.Completions.Where(done => done.Value.At < cutoff)
            .Select(done => done.Key)
            .ToHashSet();
        if (old.Count == 0) return problem;
        List<Job> staying =
        [
            .. problem.Jobs.Where(job => !job.Operations.All(one => old.Contains(job.TaskOf(one)))),
        ];
        return staying.Count == problem.Jobs.Count ? problem : problem with { Jobs = staying };
    }

    private ShopProblem Add(Field task)
    {
        var job = task.Object(given =>
        {
            var id = given["id"].Id();
            if (problem.Jobs.Any(other => other.Id == id))
            {
                given["id"].Fault($"there is already a job \"{id}\"");
            }

            return new ShopReader(problem.Machines).ReadJob(id, given);
        });
        return ShopReader.Vet(problem with { Jobs = [.. problem.Jobs, job] }, task);
    }

    private ShopProblem Change(Field task) => ShopReader.Vet(
        task.Value.ValueKind == JsonValueKind.String
            ? Change(task, fields)
            : task.Object(given => Change(given["id"], given)),
        task);

    private ShopProblem Change(Field subject, Fields given)
    {
        var reader = new ShopReader(problem.Machines);
        var (job, operation) = Find(subject);
        if (job is null)
        {
            given.IgnoreRest();
            return problem;
        }

        if (operation is null) return Replace(job, reader.ReadJob(job.Id, given, job));
        var changed = operation with { Times = reader.ReadTimes(given["times"]) };
        var operations = job.Operations.Select(one => one == operation ? changed : one);
        return Replace(job, job with { Operations = [.. operations] });
    }

    /// <summary>What was reported completed has happened, and stays in the plan.</summary>
    private ShopProblem Cancel(Field task)
    {
        var (job, operation) = Find(task);
        if (job is null) return problem;
        List<Operation> left = [.. job.Operations.Where(Stays)];
        if (left.Count == job.Operations.Count) task.Fault($"{task.Text()} is already completed");
        if (left.Count == 0) return Replace(job, null);
        var due = operation is null ? null : job.Due;
        return Replace(job, job with { Operations = left, Due = due });

        bool Stays(Operation one) => (operation is not null && one != operation)
            || situation.Completions.ContainsKey(job.TaskOf(one));
    }

    private ShopProblem CheckPin(Report report)
    {
        if (fields.Owner.Faults.Count > 0 || report.Resource is not { } machine) return problem;
        var times = problem.Tasks.First(task => task.Task == report.Task).Operation.Times;
        if (times.ContainsKey(machine)) return problem;
        var able = string.Join(", ", times.Keys.Order(IdOrder.Instance));
        fields["resource"].Fault($"{machine} cannot do {report.Task}; {able} can");
        return problem;
    }

    private (Job? Job, Operation? Operation) Find(Field subject)
    {
        var id = subject.Id();
        if (problem.Jobs.FirstOrDefault(job => job.Id == id) is { } whole) return (whole, null);
        if (problem.Tasks.FirstOrDefault(task => task.Task == id) is { Job: not null } part)
        {
            return (part.Job, part.Operation);
        }

        var known = problem.Jobs.Select(job => job.Id)
            .Concat(problem.Tasks.Select(task => task.Task));
        subject.Fault($"there is no job or operation \"{id}\"{Spelling.Hint(id, known)}");
        return default;
    }

    private ShopProblem Replace(Job job, Job? with) =>
        problem with
        {
            Jobs =
            [
                .. problem.Jobs.Select(one => ReferenceEquals(one, job) ? with : one).OfType<Job>(),
            ],
        };
}
