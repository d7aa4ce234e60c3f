namespace Replan.Scheduling.Fleet;

/// <summary>The alerts about services' due days and deadlines.</summary>
internal sealed class FleetAlerts(Brief<FleetProblem> brief)
{
    /// <summary>
    /// So many days before a deadline, work that is unconfirmed or within the margin puts it at
    /// risk.
    /// </summary>
    private const int NoticeDays = 14;

    /// <summary>
    /// The same for work that is planned to end on the deadline itself, in a fleet with no margin.
    /// </summary>
    private const int ShortNoticeDays = 3;

    private readonly FleetCommitments _commitments = FleetCommitments.Of(brief);

    private int Today => _commitments.Today;

    public IEnumerable<Alert> Of(Plan plan)
    {
        var rows = plan.Assignments.DistinctBy(row => row.Task).ToDictionary(row => row.Task);
        foreach (var task in _commitments.Tasks.All)
        {
            if (task.Deadline is null && task.Due >= Today) continue;
            if (AlertOf(task, rows.GetValueOrDefault(task.Id)) is { } alert) yield return alert;
        }
    }

    private Alert? AlertOf(FleetTask task, Assignment? row)
    {
        if (task.State == TaskState.Done) return DoneLate(task);
        var isToDo = _commitments.Open.ContainsKey(task.Id)
            || _commitments.Kept.ContainsKey(task.Id);
        return isToDo ? Deadline(task, row) ?? Overdue(task, row) : null;
    }

    private Alert? DoneLate(FleetTask task) => task.Deadline is { } deadline
        ? new(AlertType.DeadlineMissed, task.Id,
            $"{task.Id} had to be done by {On(deadline)}, and was completed after that.")
        : null;

    private Alert? Deadline(FleetTask task, Assignment? row)
    {
        if (task.Deadline is not { } deadline) return null;
        var must = Today > deadline ? "had to" : "must";
        var mustBeDone = $"{task.Id} {must} be done by {On(deadline)}";
        if (row is null)
        {
            if (Today > deadline) return Missed("is not planned");
            return deadline - Today <= NoticeDays ? AtRisk("is not planned") : null;
        }

        var resolution = _commitments.Resolution;
        var lastWork = Math.Max(resolution.Nearest(row.Start), resolution.Nearest(row.End) - 1);
        var lastDay = resolution.DayOf(lastWork);
        var when = row.State == WorkState.Started
            ? $"started on {On((int)row.Start)}"
            : $"is planned until {On(lastDay)}";
        if (lastDay > deadline) return Today > deadline ? Missed(when) : AtRisk(when);
        var isUnconfirmed = row.State == WorkState.Unconfirmed
            || (row.State == WorkState.Started && row.End < brief.Now);
        if (isUnconfirmed || row.Overrunning == true)
        {
            return deadline - Today <= NoticeDays
                ? AtRisk("has not been reported completed")
                : null;
        }

        var margin = brief.Problem.DeadlineMargin ?? 0;
        var isTight = deadline - lastDay < Math.Max(1, margin)
            && deadline - Today <= (margin > 0 ? NoticeDays : ShortNoticeDays);
        return isTight && row.State is null ? AtRisk($"{when}, with little time to spare") : null;

        Alert Missed(string fact) =>
            new(AlertType.DeadlineMissed, task.Id, $"{mustBeDone}, but {fact}.");

        Alert AtRisk(string fact) =>
            new(AlertType.DeadlineAtRisk, task.Id, $"{mustBeDone}, and {fact}.");
    }

    private Alert? Overdue(FleetTask task, Assignment? row)
    {
        if (task.Due >= Today || row?.State is not null) return null;
        var when = row is null ? "is not planned" : $"is planned for {brief.Describe(row.Start)}";
        return new(AlertType.Overdue, task.Id, $"{task.Id} was due on {On(task.Due)}, and {when}.");
    }

    private string On(int day) =>
        brief.Problem.Calendar is null ? $"day {day}" : brief.Describe(day);
}
