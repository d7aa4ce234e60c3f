namespace Replan.Scheduling;

/// <summary>How the reports that all kinds share change the situation.</summary>
internal sealed class SituationReports(IKind kind, Problem problem, Outline outline, Report report, Fields fields)
{
    public Situation ApplyTo(Situation situation)
    {
        situation = situation with { Now = Math.Max(situation.Now, report.At) };
        return report.Type switch
        {
            not (ReportType.ResourceDown or ReportType.ResourceRestored) when kind.TasksRecur => situation,
            ReportType.Breakdown => BreakDown(situation),
            ReportType.ResourceDown => TakeDown(situation),
            ReportType.ResourceRestored => Restore(situation),
            ReportType.Started => Start(situation),
            ReportType.Completed => Complete(situation),
            ReportType.Pinned => Pin(situation),
            ReportType.Unpinned => Unpin(situation),
            _ => situation,
        };
    }

    /// <summary>
    /// Drops what was said of tasks that have left the problem, so that a later task of the same name starts clean.
    /// </summary>
    public static Situation Forget(Situation situation, Outline outline)
    {
        return situation with
        {
            Pins = situation.Pins.RemoveRange(Gone(situation.Pins.Keys)),
            Starts = situation.Starts.RemoveRange(Gone(situation.Starts.Keys)),
            Completions = situation.Completions.RemoveRange(Gone(situation.Completions.Keys)),
            Breakdowns = situation.Breakdowns.RemoveRange(Gone(situation.Breakdowns.Keys)),
        };

        IEnumerable<string> Gone(IEnumerable<string> tasks) => tasks.Where(task => !outline.Tasks.Contains(task));
    }

    private Situation BreakDown(Situation situation)
    {
        var task = ReadTask();
        double? duration = fields.Optional("duration") is not { } given ? null
            : kind.HasWholePeriodsIn(problem) ? given.Whole(1, kind.LatestTime) : given.Number(0, kind.LatestTime);

        // Whatever was said or done before, the task is now a repair still to be made.
        return situation with
        {
            Breakdowns = situation.Breakdowns.SetItem(task, new Failure(situation.Now, duration, report.Id)),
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
        if (until <= from) untilField.Fault($"must be after the outage begins, at {outline.Describe(from)}");
        double? units = members.Any(member => member.IsPool) ? fields.Optional("units")?.Whole(1) : null;
        from = Math.Max(from, situation.Now);
        var outages = members.Where(_ => until > from).Select(member => new Outage(member.Id, from, until, report.Id, units));
        return situation with { Outages = situation.Outages.AddRange(outages) };
    }

    private Situation Restore(Situation situation)
    {
        var name = ReadResource(fields["resource"]);
        var members = outline.MembersOf(name).Select(member => member.Id).ToHashSet();
        var open = situation.Outages.Where(outage => members.Contains(outage.Resource) && outage.Until > report.At).ToList();
        if (open.Count == 0) fields["resource"].Fault($"{name} is not down at {outline.Describe(report.At)}");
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
        var task = ReadUnfinishedTask(situation);
        return situation with { Starts = situation.Starts.SetItem(task, ReadActual()), Pins = situation.Pins.Remove(task) };
    }

    private Situation Complete(Situation situation)
    {
        var task = ReadUnfinishedTask(situation);
        if (situation.Starts.TryGetValue(task, out var start) && report.At < start.At)
        {
            fields["at"].Fault(
                $"{task} started at {outline.Describe(start.At)} (report {start.Report}), so it cannot end before");
        }

        return situation with
        {
            Completions = situation.Completions.SetItem(task, ReadActual()),
            Pins = situation.Pins.Remove(task),
        };
    }

    private Situation Pin(Situation situation)
    {
        var task = ReadUnfinishedTask(situation);
        var resource = fields.Optional("resource") is { } named ? ReadResource(named) : null;
        double? start = fields.Optional("start") is { } given ? ReadTime(given) : null;
        if (start < situation.Now) fields["start"].Fault($"is in the past: it is now {outline.Describe(situation.Now)}");
        return situation with { Pins = situation.Pins.SetItem(task, new Pin(task, resource, start, report.Id)) };
    }

    private Situation Unpin(Situation situation)
    {
        var task = ReadTask();
        if (!situation.Pins.ContainsKey(task)) fields["task"].Fault($"{task} is not pinned");
        return situation with { Pins = situation.Pins.Remove(task) };
    }

    private Actual ReadActual() =>
        new(report.At, fields.Optional("resource")?.Reference("resource", outline.ResourceIds), report.Id);

    private string ReadTask()
    {
        var named = fields["task"];
        if (report.Task is not { } meant || meant == report.TextOf("task")) return named.Reference("task", outline.Tasks);

        // A report that names no task, as of a fault that is no listed service, brings a new one with it.
        if (!named.IsNull && !outline.Tasks.Contains(meant)) named.Fault($"there is no task \"{meant}\"");
        return meant;
    }

    private string ReadUnfinishedTask(Situation situation)
    {
        var task = ReadTask();
        if (situation.Completions.TryGetValue(task, out var done))
        {
            fields["task"].Fault($"{task} was completed at {outline.Describe(done.At)} (report {done.Report})");
        }

        return task;
    }

    private string ReadResource(Field field) => field.Reference("resource", outline.ResourceNames);

    private double ReadTime(Field field) => kind.ReadTime(field, problem);
}
