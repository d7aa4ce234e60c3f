namespace Replan.Rescheduling;

/// <summary>
/// The work whose start and end were both reported. Without a start, its length in the log is only
/// the planned one.
/// </summary>
internal static class ReportedDurations
{
    public const string Note = "A duration counts where both the start and the completion were "
        + "reported. It is the time that passed, closed hours included.";

    public static IEnumerable<ObservedDuration> In(IEnumerable<LogEntry> log)
    {
        var started = new HashSet<string>();
        foreach (var entry in log)
        {
            if (entry is not { IsRetracted: null, Task: { } task }) continue;
            if (entry.Type == ReportType.Started) started.Add(task);
            if (entry.Type == ReportType.Missed) started.Remove(task);
            if (entry.Work is not { Planned: { } planned, Actual: var actual }) continue;
            if (!started.Remove(task)) continue;
            yield return new ObservedDuration(
                entry.Name ?? task, planned.End - planned.Start, actual.End - actual.Start);
        }
    }
}
