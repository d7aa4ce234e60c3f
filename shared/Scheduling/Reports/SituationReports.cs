namespace Replan.Scheduling;

/// <summary>How the reports that all kinds share change the situation.</summary>
internal sealed class SituationReports(
    IKind kind, Problem problem, Outline outline, Report report, Fields fields)
{
    public Situation ApplyTo(Situation situation)
    {
        situation = situation with { Now = Math.Max(situation.Now, report.At) };
        return report.Type switch
        {
            not (ReportType.ResourceDown or ReportType.ResourceRestored)
                when kind.TasksRecur => situation,
            ReportType.Breakdown => BreakDown(situation),
            ReportType.ResourceDown => TakeDown(situation),
            ReportType.ResourceRestored => Restore(situation),
            ReportType.Started => Start(situation),
            ReportType.Completed => Complete(situation),
            ReportType.Missed => Miss(situation),
            ReportType.Pinned => Pin(situation),
            ReportType.Unpinned => Unpin(situation),
            _ => situation,
        };
    }

    /// <summary>
    /// Drops what was said of tasks that have left the problem, so that a later task of the same
    /// name starts clean.
    /// </summary>
    public static Situation Forget(Situation situation, Outline outline)
    {
        return situation with
        {
            Pins = situation.Pins.RemoveRange(Gone(situation.Pins.Keys)),
            Starts = situation.Starts.RemoveRange(Gone(situation.Starts.Keys)),
            Completions = situation.Completions.RemoveRange(Gone(situation.Completions.Keys)),
            Breakdowns = situation.Breakdowns.RemoveRange(Gone(situation.Breakdowns.Keys)),
            Misses = situation.Misses.RemoveRange(Gone(situation.Misses.Keys)),
            Withdrawn = situation.Withdrawn.RemoveRange(Gone(situation.Withdrawn.Keys)),
        };

        IEnumerable<string> Gone(IEnumerable<string> tasks) =>
            tasks.Where(task => !outline.Tasks.Contains(task));
    }

    private Situation BreakDown(Situation situation)
    {
        var task = ReadTask();
        var duration = ReadDuration();

        // Word of a failure can come after word of its repair, and then calls for no second one.
        var repair = situation.Starts.GetValueOrDefault(task)
            ?? situation.Completions.GetValueOrDefault(task);
        var repaired = situation.Completions.GetValueOrDefault(task);
        if (report.Rules > ReportMeaning.FirstRules && report.At < (repaired ?? repair)?.At)
        {
            var brokeAt = Math.Min(report.At, repair?.At ?? report.At);
            var failure = new Failure(brokeAt, duration, report.Id);
            return situation with { Breakdowns = situation.Breakdowns.SetItem(task, failure) };
        }

        // Whatever was said or done before, the task is now a repair still to be made.
        return situation with
        {
            Breakdowns = situation.Breakdowns.SetItem(
                task, new Failure(situation.Now, duration, report.Id)),
            Pins = situation.Pins.Remove(task),
            Starts = situation.Starts.Remove(task),
            Completions = situation.Completions.Remove(task),
        };
    }

    private Situation TakeDown(Situation situation)
    {
        var members = outline.MembersOf(ReadResource(fields["resource"]));
        var from = fields.Optional("from") is { } given ? ReadTime(given) : report.At;
        var untilField = fields["until"];
        var until = kind.HasWholePeriodsIn(problem)
            ? untilField.PeriodEnd(0, kind.LatestTime)
            : untilField.Time(0, kind.LatestTime);
        if (until <= from)
        {
            untilField.Fault($"must be after the outage begins, at {outline.Describe(from)}");
        }

        double? units = members.Any(member => member.IsPool)
            ? fields.Optional("units")?.Whole(1)
            : null;
        return situation with
        {
            Outages = situation.Outages.AddRange(During(Math.Max(from, situation.Now), until)),
            LateOutages =
                situation.LateOutages.AddRange(During(from, Math.Min(until, situation.Now))),
        };

        IEnumerable<Outage> During(double start, double end) =>
            members.Where(_ => end > start)
                .Select(member => new Outage(member.Id, start, end, report.Id, units));
    }

    private Situation Restore(Situation situation)
    {
        var name = ReadResource(fields["resource"]);
        var members = outline.MembersOf(name).Select(member => member.Id).ToHashSet();
        var open = situation.Outages.Where(IsEndedByReport).ToList();
        var late = situation.LateOutages.FindAll(
            outage => IsEndedByReport(outage) && outage.From <= report.At);

        bool IsEndedByReport(Outage outage) =>
            members.Contains(outage.Resource) && outage.Until > report.At;
        if (open.Count + late.Count == 0)
        {
            fields["resource"].Fault($"{name} is not down at {outline.Describe(report.At)}");
        }

        var shortened = late.Where(outage => outage.From < report.At)
            .Select(outage => outage with { Until = report.At });
        var lateOutages = situation.LateOutages.RemoveRange(late).AddRange(shortened);
        situation = situation with { LateOutages = lateOutages };
        if (open.Count == 0) return situation;

        // A closure announced for later stands, unless it is the only one that the report can mean.
        var begunBy = Math.Max(situation.Now, open.Min(outage => outage.From));
        var ended = open.Where(outage => outage.From <= begunBy).ToList();
        var served = ended.Where(outage => outage.From < situation.Now)
            .Select(outage => outage with { Until = Math.Min(outage.Until, situation.Now) });
        return situation with { Outages = situation.Outages.RemoveRange(ended).AddRange(served) };
    }

    private Situation Start(Situation situation)
    {
        // Word of a start can come after word of the end.
        var task = ReadTask();
        var done = situation.Completions.GetValueOrDefault(task);
        if (done is not null && !IsBeforeEnd(report.At, done)) Refuse(task, done);
        return situation with
        {
            Starts = situation.Starts.SetItem(task, ReadActual(until: EndOfDay())),
            Pins = situation.Pins.Remove(task),
            Misses = situation.Misses.Remove(task),
        };
    }

    private Situation Complete(Situation situation)
    {
        var task = ReadUnfinishedTask(situation);
        var completion = ReadActual(until: kind.HasWholePeriodsIn(problem)
            ? report.EndOfPeriod(problem.Calendar)
            : report.EndOfDay(problem.Calendar));
        if (situation.Starts.TryGetValue(task, out var start) && !IsBeforeEnd(start.At, completion))
        {
            fields["at"].Fault(
                $"{task} started at {outline.Describe(start.At)} (report {start.Report}), "
                + "so it cannot end before");
        }

        return situation with
        {
            Completions = situation.Completions.SetItem(task, completion),
            Pins = situation.Pins.Remove(task),
            Misses = situation.Misses.Remove(task),
        };
    }

    private Situation Miss(Situation situation)
    {
        var task = ReadUnfinishedTask(situation);

        // A start after the time that was missed is another attempt, and stands.
        if (report.At < situation.Starts.GetValueOrDefault(task)?.At) return situation;
        var isPinSpent = situation.Pins.GetValueOrDefault(task)?.Start <= report.At;
        return situation with
        {
            Misses = situation.Misses.SetItem(
                task, new Actual(report.At, null, report.Id) { Until = EndOfDay() }),
            Starts = situation.Starts.Remove(task),
            Pins = isPinSpent ? situation.Pins.Remove(task) : situation.Pins,
        };
    }

    private Situation Pin(Situation situation)
    {
        var task = ReadUnfinishedTask(situation);
        var resource = fields.Optional("resource") is { } named ? ReadResource(named) : null;
        double? start = fields.Optional("start") is { } given ? ReadTime(given) : null;
        if (start < situation.Now)
        {
            fields["start"].Fault($"is in the past: it is now {outline.Describe(situation.Now)}");
        }

        var pin = new Pin(task, resource, start, report.Id);
        return situation with { Pins = situation.Pins.SetItem(task, pin) };
    }

    private Situation Unpin(Situation situation)
    {
        var task = ReadTask();
        if (!situation.Pins.ContainsKey(task)) fields["task"].Fault($"{task} is not pinned");
        return situation with { Pins = situation.Pins.Remove(task) };
    }

    private static bool IsBeforeEnd(double time, Actual completion) =>
        time <= completion.At || time < completion.Until;

    private Actual ReadActual(double? until) =>
        new(report.At, fields.Optional("resource")?.Reference("resource", outline.ResourceIds),
            report.Id)
        { Until = until };

    private double? EndOfDay() =>
        kind.HasWholePeriodsIn(problem) ? null : report.EndOfDay(problem.Calendar);

    private double? ReadDuration()
    {
        if (fields.Optional("duration") is not { } given) return null;
        return kind.HasWholePeriodsIn(problem)
            ? given.Whole(1, kind.LatestTime)
            : given.Number(0, kind.LatestTime);
    }

    private void Refuse(string task, Actual done) =>
        fields["task"].Fault(
            $"{task} was completed at {outline.Describe(done.At)} (report {done.Report})");

    private string ReadTask()
    {
        var named = fields["task"];
        if (report.Task is not { } meant || meant == report.TextOf("task"))
        {
            return named.Reference("task", outline.Tasks);
        }

        // A report that names no task, as of a fault that is no listed service, brings a new one
        // with it.
        if (!named.IsNull && !outline.Tasks.Contains(meant))
        {
            named.Fault($"there is no task \"{meant}\"");
        }

        return meant;
    }

    private string ReadUnfinishedTask(Situation situation)
    {
        var task = ReadTask();
        if (situation.Completions.TryGetValue(task, out var done)) Refuse(task, done);
        return task;
    }

    private string ReadResource(Field field) => field.Reference("resource", outline.ResourceNames);

    private double ReadTime(Field field) => kind.ReadTime(field, problem);
}
