namespace Replan.Scheduling.Ships;

/// <summary>Reads what is said of single passes, in a document's log or in a report.</summary>
internal static class LogReader
{
    public static IReadOnlyList<LogEntry>? Read(Field? log, ShipsProblem problem)
    {
        // Tasks can be told only from a sound document.
        if (log is null || log.Faults.Count > 0) return null;
        var jobs = ShipCycle.JobsOf(problem).ToDictionary(job => job.Task);
        return log.List(item => item.Object(ReadEntry));

        LogEntry ReadEntry(Fields fields)
        {
            var entry = new LogEntry(
                fields["report"].Id(),
                fields["type"].OneOf(ShipsReports.Logged),
                fields["task"].Reference("task", jobs.Keys),
                fields["at"].Period(0, ShipsLimits.LatestTime));
            return ReadDetails(entry, fields, problem, jobs.GetValueOrDefault(entry.Task));
        }
    }

    /// <summary>Reads what an entry of this type may say besides its task and time.</summary>
    public static LogEntry ReadDetails(
        LogEntry entry, Fields fields, ShipsProblem problem, Job? job)
    {
        const int most = ShipsLimits.Periods;
        var firstPass = problem.Repeat ? -most : 0;
        var lastMode = (job?.Modes.Count ?? ShipsLimits.Modes) - 1;
        entry = entry with { Pass = fields.Optional("pass")?.Whole(firstPass, most) };
        return entry.Type switch
        {
            ReportType.Breakdown =>
                entry with { Duration = fields.Optional("duration")?.Whole(1, most) },
            ReportType.TaskChanged => entry with { Duration = fields["duration"].Whole(1, most) },
            ReportType.Started => entry with { Mode = fields.Optional("mode")?.Whole(0, lastMode) },
            ReportType.Pinned => entry with
            {
                Start = fields.Optional("start")?.Period(0, ShipsLimits.LatestTime),
                Mode = fields.Optional("mode")?.Whole(0, lastMode),
                Resource = ShipsReader.ReadResourceId(fields, problem),
            },
            _ => entry,
        };
    }
}
