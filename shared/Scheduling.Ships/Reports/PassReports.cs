namespace Replan.Scheduling.Ships;

/// <summary>Tasks recur, so a report on a single pass goes into the problem's log.</summary>
internal sealed class PassReports(
    ShipsProblem problem, Report report, Fields fields, Situation situation)
{
    private IReadOnlyList<LogEntry> Log => problem.Log ?? [];

    /// <param name="details">The object that holds the pass, mode and so on.</param>
    public ShipsProblem Record(Field taskField, Fields details)
    {
        var cycles = ShipCycle.AllOf(problem);
        var jobs = cycles.SelectMany(cycle => cycle.Jobs).ToDictionary(job => job.Task);
        var task = taskField.Reference("task", jobs.Keys);
        var job = jobs.GetValueOrDefault(task);
        var entry = new LogEntry(report.Id, report.Type, task, (int)TimeOfEntry());
        entry = LogReader.ReadDetails(entry, details, problem, job);

        // Every kind takes a resource with these. Here it is only checked, as a mode uses several.
        var isActual = report.Type is ReportType.Started or ReportType.Completed;
        if (isActual) _ = ShipsReader.ReadResourceId(details, problem);
        if (job is null || taskField.Faults.Count > 0) return problem;
        if (report.Type == ReportType.Unpinned) return Unpin(entry, taskField);
        if (report.Type == ReportType.Pinned) CheckPin(entry, job);
        if (report.Type == ReportType.TaskCancelled && problem.Repeat && entry.Pass is null)
        {
            details["pass"].Fault($"is missing; {task} recurs, so give the pass to drop");
        }

        var own = cycles.First(cycle => cycle.Ship.Id == Job.ShipOf(task));
        if (OvertakenBy(entry, own) is { } later) return InsertBefore(later, entry);
        CheckAgainstLog(entry, own, taskField);
        return problem with { Log = [.. Log.Where(earlier => !EndsPin(entry, earlier)), entry] };
    }

    public void RefuseIfPast(int? start, Fields given)
    {
        if (start < situation.Now)
        {
            given["start"].Fault($"is in the past: it is now {Describe(situation.Now)}");
        }
    }

    private static bool IsPinOf(LogEntry pin, LogEntry entry)
    {
        var mayBeSamePass = entry.Pass is null || pin.Pass is null || pin.Pass == entry.Pass;
        return pin.Type == ReportType.Pinned && pin.Task == entry.Task && mayBeSamePass;
    }

    private static bool EndsPin(LogEntry entry, LogEntry earlier)
    {
        var replaces = entry.Type is ReportType.Pinned or ReportType.Breakdown
            && earlier.Pass == entry.Pass;
        return IsPinOf(earlier, entry) && (replaces || entry.Type == ReportType.TaskCancelled);
    }

    /// <summary>Two times less than half a cycle apart are taken to be of one pass.</summary>
    private static bool IsWithinOnePass(double periods, ShipCycle cycle) =>
        2 * periods < cycle.Tightest;

    /// <summary>
    /// A late report of what did or did not happen is a fact about the past; any other acts from
    /// now.
    /// </summary>
    private double TimeOfEntry() => report.Type switch
    {
        ReportType.Completed => report.EndOfPeriod(problem.Calendar) ?? report.At,
        ReportType.Started or ReportType.Missed => report.At,
        _ => situation.Now,
    };

    /// <summary>
    /// The first entry that came before this one but tells of a later stage of the same pass: the
    /// end of a late start, or the repair of a late breakdown.
    /// </summary>
    private LogEntry? OvertakenBy(LogEntry entry, ShipCycle cycle)
    {
        if (report.Rules == ReportMeaning.FirstRules) return null;
        return Log.Where(other => other.Task == entry.Task && other.At > report.At)
            .FirstOrDefault(other => IsLaterStage(other) && IsSamePass(other));

        bool IsLaterStage(LogEntry other) => (entry.Type, other.Type)
            is (ReportType.Started or ReportType.Breakdown, ReportType.Completed)
            or (ReportType.Breakdown, ReportType.Started);

        bool IsSamePass(LogEntry other) => entry.Pass is { } pass && other.Pass is not null
            ? pass == other.Pass
            : !problem.Repeat || IsWithinOnePass(other.At - report.At, cycle);
    }

    private ShipsProblem InsertBefore(LogEntry later, LogEntry entry)
    {
        var log = Log.ToList();
        log.Insert(log.IndexOf(later), entry with { At = (int)report.At });
        return problem with { Log = log };
    }

    private ShipsProblem Unpin(LogEntry entry, Field taskField)
    {
        List<LogEntry> left = [.. Log.Where(earlier => !IsPinOf(earlier, entry))];
        if (left.Count == Log.Count) taskField.Fault($"{entry.Task} is not pinned");
        return problem with { Log = left };
    }

    private void CheckPin(LogEntry pin, Job job)
    {
        RefuseIfPast(pin.Start, fields);
        if (Enumerable.Range(0, job.Modes.Count).Any(mode => pin.Allows(job, mode))) return;
        var modes = pin.Mode is null ? "any mode" : $"mode {pin.Mode}";
        fields["resource"].Fault($"{pin.Task} does not use {pin.Resource} in {modes}");
    }

    /// <summary>Refuses what contradicts an earlier report on plainly the same pass.</summary>
    private void CheckAgainstLog(LogEntry entry, ShipCycle cycle, Field taskField)
    {
        if (entry.Type == ReportType.Breakdown) return;
        var last = Log.Where(earlier => earlier.Task == entry.Task && IsSamePass(earlier))
            .LastOrDefault(earlier =>
                earlier.Type is not (ReportType.Pinned or ReportType.TaskChanged));
        if (last is null) return;

        var when = $"at {Describe(last.At)} (report {last.Report})";
        var hasStarted = last.Type == ReportType.Started;
        if (last.Type is ReportType.Completed or ReportType.TaskCancelled)
        {
            var what = last.Type == ReportType.Completed ? "completed" : "cancelled";
            var mayMeanAnother = problem.Repeat && entry.Pass is null;
            var hint = mayMeanAnother ? "; if a later pass is meant, give its pass" : "";
            taskField.Fault($"{entry.Task} was {what} {when}{hint}");
        }
        else if (hasStarted && entry.Type == ReportType.Completed && entry.At < last.At)
        {
            fields["at"].Fault($"{entry.Task} started {when}, so it cannot end before");
        }
        else if (hasStarted && entry.Type == ReportType.TaskCancelled)
        {
            taskField.Fault($"{entry.Task} started {when}; report it completed instead");
        }

        bool IsSamePass(LogEntry earlier) => (earlier.Pass, entry.Pass) switch
        {
            ({ } before, { } after) => before == after,
            _ when !problem.Repeat => true,
            (null, { }) => false,
            _ => earlier.Type != ReportType.TaskCancelled
                && IsWithinOnePass(Math.Abs((entry.Start ?? entry.At) - earlier.At), cycle),
        };
    }

    private string Describe(double time) => problem.Calendar?.Describe(time) ?? $"{time}";
}
