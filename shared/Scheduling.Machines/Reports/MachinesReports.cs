using System.Text.Json;

namespace Replan.Scheduling.Machines;

/// <summary>How reports change a machines problem.</summary>
internal static class MachinesReports
{
    public static IReadOnlyList<string> Types { get; } =
    [
        ReportType.TaskAdded, ReportType.TaskChanged, ReportType.TaskCancelled, ReportType.Overtime,
    ];

    public static MachinesProblem Apply(
        MachinesProblem problem, Report report, Fields fields, Situation situation)
    {
        switch (report.Type)
        {
            case ReportType.TaskAdded or ReportType.TaskChanged:
                var isNew = report.Type == ReportType.TaskAdded;
                return fields["task"].Object(task => new OrderForm(problem, task).Apply(isNew));
            case ReportType.TaskCancelled:
                return Cancel(problem, fields["task"], situation);
            case ReportType.Overtime:
                return OvertimeReport.Apply(problem, report, fields);
            case ReportType.Pinned or ReportType.Started or ReportType.Completed:
                RefuseUnableMachine(problem, report, fields);
                return problem;
            default:
                return problem;
        }
    }

    /// <summary>The id of the job that a report adds or changes.</summary>
    public static string? JobOf(Report report) =>
        report.Document.TryGetProperty("task", out var task)
        && task.ValueKind == JsonValueKind.Object
            ? task.GetProperty("id").GetString()
            : null;

    private static MachinesProblem Cancel(MachinesProblem problem, Field task, Situation situation)
    {
        var open = problem.Jobs.Where(job => !job.IsCancelled).Select(job => job.Id);
        var id = task.Reference("task", [.. open]);
        if (situation.Completions.TryGetValue(id, out var done))
        {
            task.Fault($"{id} is already completed (report {done.Report})");
        }

        var jobs = problem.Jobs.Select(
            job => job.Id == id ? job with { CancelledAt = situation.Now } : job);
        return problem with { Jobs = [.. jobs] };
    }

    private static void RefuseUnableMachine(MachinesProblem problem, Report report, Fields fields)
    {
        if (fields.Owner.Faults.Count > 0) return;
        if (report is not { Resource: { } machine, Task: { } job }) return;
        if (new MachinesLookup(problem).Time(machine, job) is not null) return;
        fields["resource"].Fault($"{machine} cannot run {job}");
    }
}
