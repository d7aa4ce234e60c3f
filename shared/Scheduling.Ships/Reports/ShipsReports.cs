using System.Text.Json;

namespace Replan.Scheduling.Ships;

/// <summary>How reports change a ships problem. Tasks recur, so what is said of a single pass goes into its log.</summary>
internal sealed class ShipsReports(ShipsProblem problem, Report report, Fields fields, Situation situation)
{
    public static IReadOnlyList<string> Types { get; } =
    [
        ReportType.Breakdown, ReportType.DemandAdded, ReportType.DemandChanged,
        ReportType.TaskAdded, ReportType.TaskChanged, ReportType.TaskCancelled,
    ];

    public static IReadOnlyList<string> Logged { get; } =
    [
        ReportType.Breakdown, ReportType.Started, ReportType.Completed, ReportType.Missed,
        ReportType.Pinned, ReportType.TaskChanged, ReportType.TaskCancelled,
    ];

    private IReadOnlyList<LogEntry> Log => problem.Log ?? [];

    public ShipsProblem Apply() => report.Type switch
    {
        ReportType.DemandAdded or ReportType.DemandChanged => fields["demand"].Object(SetDemand),
        ReportType.TaskAdded => fields["task"].Object(AddShip),
        ReportType.TaskCancelled when fields.Optional("ship") is { } ship => RemoveShip(ship),
        ReportType.TaskChanged when fields["task"].Value.ValueKind == JsonValueKind.Object =>
            fields["task"].Object(task => Record(task["id"], task)),
        ReportType.Unpinned => Record(fields["task"], fields),
        var type when Logged.Contains(type) => Record(fields["task"], fields),
        _ => problem,
    };

    private ShipsProblem SetDemand(Fields given)
    {
        var demand = ShipsReader.ReadDemand(given["id"].Id(), given, problem, problem.Horizon);
        if (report.Type == ReportType.DemandChanged)
        {
            given["id"].Reference("demand", [.. problem.Demands.Select(known => known.Id)]);
        }
        else if (problem.Demands.Any(known => known.Id == demand.Id))
        {
            given["id"].Fault($"there is already a demand \"{demand.Id}\"");
        }
        else if (problem.Demands.Count == ShipsLimits.Demands)
        {
            given.Owner.Fault($"the limit is {ShipsLimits.Demands} demands");
        }

        return problem with { Demands = [.. problem.Demands.Where(known => known.Id != demand.Id), demand] };
    }

    private ShipsProblem AddShip(Fields given)
    {
        var ship = ShipsReader.ReadShip(given["id"].Id(), given, problem);
        if (problem.Ships.Any(known => known.Id == ship.Id)) given["id"].Fault($"there is already a ship \"{ship.Id}\"");
        if (problem.Ships.Count == ShipsLimits.Ships) given.Owner.Fault($"the limit is {ShipsLimits.Ships} ships");
        RefuseIfPast(ship.Start, given);
        if (ship.Start is null) ship = ship with { Joined = (int)situation.Now };
        var larger = problem with { Ships = [.. problem.Ships, ship] };
        if (given.Owner.Faults.Count == 0) ShipsLimits.Check(larger, given.Owner);
        return larger;
    }

    private ShipsProblem RemoveShip(Field field)
    {
        var id = field.Reference("ship", [.. problem.Ships.Select(ship => ship.Id)]);
        if (problem.Ships.Count == 1) field.Fault($"{id} is the last ship");
        return problem with
        {
            Ships = [.. problem.Ships.Where(ship => ship.Id != id)],
            Log = problem.Log?.Where(entry => entry.Task[..entry.Task.LastIndexOf('/')] != id).ToList(),
        };
    }

    private ShipsProblem Record(Field taskField, Fields details)
    {
        var rotas = Rota.AllOf(problem);
        var task = taskField.Reference("task", rotas.SelectMany(rota => rota.Jobs).Select(job => job.Task).ToHashSet());
        var rota = rotas.FirstOrDefault(rota => rota.Jobs.Any(job => job.Task == task));
        var job = rota?.Jobs.First(job => job.Task == task);

        var isActual = report.Type is ReportType.Started or ReportType.Completed;
        var entry = new LogEntry(report.Id, report.Type, task, (int)TimeOfEntry());
        entry = ShipsReader.ReadDetails(entry, details, problem, job);
        if (isActual) _ = details.Optional("resource")?.Reference("resource", [.. problem.Resources.Select(known => known.Id)]);
        if (rota is null || job is null || taskField.Faults.Count > 0) return problem;
        if (report.Type == ReportType.Unpinned) return Unpin(entry, taskField);
        if (report.Type == ReportType.Pinned) CheckPin(entry, job);
        if (report.Type == ReportType.TaskCancelled && problem.Repeat && entry.Pass is null)
        {
            details["pass"].Fault($"is missing; {task} recurs, so give the pass to drop");
        }

        if (OvertakenBy(entry, rota) is { } later)
        {
            var before = Log.TakeWhile(earlier => earlier != later).ToList();
            return problem with { Log = [.. before, entry with { At = (int)report.At }, .. Log.Skip(before.Count)] };
        }

        CheckAgainstLog(entry, rota, taskField);
        return problem with { Log = [.. Log.Where(earlier => !IsEnded(earlier)), entry] };

        bool IsEnded(LogEntry earlier) => IsPinOf(earlier, entry) && (report.Type == ReportType.TaskCancelled
            || (report.Type is ReportType.Pinned or ReportType.Breakdown && earlier.Pass == entry.Pass));
    }

    /// <summary>
    /// A late report of what did or did not happen is a fact about the past; any other acts from now.
    /// </summary>
    private double TimeOfEntry() => report.Type switch
    {
        ReportType.Completed => report.EndOfPeriod(problem.Calendar) ?? report.At,
        ReportType.Started or ReportType.Missed => report.At,
        _ => situation.Now,
    };

    /// <summary>
    /// The first entry that came before this one but tells of a later stage of the same pass: the end of a late start,
    /// or the repair of a late breakdown.
    /// </summary>
    private LogEntry? OvertakenBy(LogEntry entry, Rota rota)
    {
        if (report.Rules == ReportMeaning.FirstRules) return null;
        return Log.FirstOrDefault(other =>
            other.Task == entry.Task && other.At > report.At && IsLaterStage(other) && IsSamePass(other));

        bool IsLaterStage(LogEntry other) => (entry.Type, other.Type)
            is (ReportType.Started or ReportType.Breakdown, ReportType.Completed)
            or (ReportType.Breakdown, ReportType.Started);

        bool IsSamePass(LogEntry other) => entry.Pass is { } pass && other.Pass is not null
            ? pass == other.Pass
            : !problem.Repeat || 2 * (other.At - report.At) < rota.TightestCycle;
    }

    private ShipsProblem Unpin(LogEntry entry, Field taskField)
    {
        List<LogEntry> left = [.. Log.Where(earlier => !IsPinOf(earlier, entry))];
        if (left.Count == Log.Count) taskField.Fault($"{entry.Task} is not pinned");
        return problem with { Log = left };
    }

    private static bool IsPinOf(LogEntry pin, LogEntry entry) =>
        pin.Type == ReportType.Pinned && pin.Task == entry.Task
            && (entry.Pass is null || pin.Pass is null || pin.Pass == entry.Pass);

    private void CheckPin(LogEntry pin, Job job)
    {
        RefuseIfPast(pin.Start, fields);
        if (Enumerable.Range(0, job.Modes.Count).Any(mode => pin.Allows(job, mode))) return;
        fields["resource"]
            .Fault($"{pin.Task} does not use {pin.Resource} in {(pin.Mode is { } mode ? $"mode {mode}" : "any mode")}");
    }

    private void RefuseIfPast(int? start, Fields given)
    {
        if (start < situation.Now) given["start"].Fault($"is in the past: it is now {Describe(situation.Now)}");
    }

    /// <summary>Refuses what contradicts an earlier report on what is plainly the same pass.</summary>
    private void CheckAgainstLog(LogEntry entry, Rota rota, Field taskField)
    {
        if (entry.Type == ReportType.Breakdown) return;
        var last = Log.LastOrDefault(earlier => earlier.Task == entry.Task && IsSamePass(earlier)
            && earlier.Type is not (ReportType.Pinned or ReportType.TaskChanged));
        if (last?.Type is ReportType.Completed or ReportType.TaskCancelled)
        {
            var what = last.Type == ReportType.Completed ? "completed" : "cancelled";
            var hint = problem.Repeat && entry.Pass is null ? "; if a later pass is meant, give its pass" : "";
            taskField.Fault($"{entry.Task} was {what} at {Describe(last.At)} (report {last.Report}){hint}");
        }
        else if (last?.Type == ReportType.Started && entry.Type == ReportType.Completed && entry.At < last.At)
        {
            fields["at"].Fault($"{entry.Task} started at {Describe(last.At)} (report {last.Report}), so it cannot end before");
        }
        else if (last?.Type == ReportType.Started && entry.Type == ReportType.TaskCancelled)
        {
            taskField.Fault($"{entry.Task} started at {Describe(last.At)} (report {last.Report}); report it completed instead");
        }

        bool IsSamePass(LogEntry earlier) => (earlier.Pass, entry.Pass) switch
        {
            ({ } before, { } after) => before == after,
            _ when !problem.Repeat => true,
            (null, { }) => false,
            _ => earlier.Type != ReportType.TaskCancelled
                && 2 * Math.Abs((entry.Start ?? entry.At) - earlier.At) < rota.TightestCycle,
        };
    }

    private string Describe(double time) => problem.Calendar?.Describe(time) ?? $"{time}";
}
