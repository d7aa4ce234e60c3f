using System.Text.Json;

namespace Replan.Scheduling.Generators;

/// <summary>
/// How one report changes the units. News of demand and crew is in <see cref="ForecastReports"/>.
/// </summary>
internal sealed class GeneratorsReports(
    GeneratorsProblem problem, Report report, Fields fields, Situation situation)
{
    public const string CrewChanged = "crew-changed";

    private readonly UnitReader _reader = new(problem.Periods);

    public static IReadOnlyList<string> Types { get; } =
    [
        ReportType.Breakdown, ReportType.DemandAdded, ReportType.DemandChanged, CrewChanged,
        ReportType.TaskAdded, ReportType.TaskChanged, ReportType.TaskCancelled,
    ];

    public GeneratorsProblem Apply() => report.Type switch
    {
        ReportType.Breakdown => BreakDown(),
        ReportType.DemandAdded => ForecastReports.AddDemand(problem, fields),
        ReportType.DemandChanged => ForecastReports.ChangeDemand(problem, fields),
        CrewChanged => ForecastReports.ChangeCrew(problem, fields, situation.Now),
        ReportType.TaskAdded => fields["task"].Object(Add),
        ReportType.TaskChanged when report.Task is null =>
            fields["task"].Object(unit => Change(unit["id"], unit)),
        ReportType.TaskChanged => Change(fields["task"], fields),
        ReportType.TaskCancelled => Cancel(),
        ReportType.Pinned or ReportType.Started or ReportType.Completed => RefuseOtherResource(),
        _ => problem,
    };

    /// <summary>The unit that a report names, by id or as an object.</summary>
    public static string? UnitOf(Report report) =>
        report.Document.TryGetProperty("task", out var task)
            && task.ValueKind == JsonValueKind.Object
            ? task.GetProperty("id").GetString()
            : report.Task;

    /// <summary>
    /// The unit's outage becomes its repair, which may start at once and may run past the horizon.
    /// </summary>
    private GeneratorsProblem BreakDown()
    {
        if (situation.Now >= problem.Periods)
        {
            fields["at"].Fault($"the plan ended with period {problem.Periods - 1}");
        }

        if (fields.Owner.Faults.Count > 0 || Find(report.Task) is not { } unit) return problem;
        var failure = situation.Breakdowns[unit.Id];
        var length = (int)Math.Min(failure.Duration ?? unit.Length, problem.Periods);
        return With(unit with
        {
            FailedAt = (int)failure.At,
            Earliest = (int)failure.At,
            Latest = problem.Periods - 1,
            Crew = UnitReader.Stretched(unit, length),
        });
    }

    private GeneratorsProblem Add(Fields given)
    {
        var id = given["id"].Id();
        var known = Find(id);
        if (known is { HasOutage: true })
        {
            given["id"].Fault($"{id} already has an outage; send {ReportType.TaskChanged}");
        }

        var unit = known is null ? _reader.Read(id, given) : _reader.Change(known, given, now: 0);
        if (given.Optional("availableFrom")?.Period(0, problem.Periods - 1) is { } from)
        {
            unit = AvailableFrom(unit, from);
            if (unit.Latest < unit.Earliest)
            {
                given["latest"].Fault("must not be before the unit is available");
            }
        }

        var next = known is null ? problem with { Units = [.. problem.Units, unit] } : With(unit);
        GeneratorsReader.CheckSize(next, given.Owner);
        return given.Optional("exclusions") is { } sets ? Join(next, id, sets) : next;
    }

    /// <summary>The unit with no supply, and no outage, before that period.</summary>
    private Unit AvailableFrom(Unit unit, int from)
    {
        var capacity = unit.Capacity.ToArray(problem.Periods);
        capacity.AsSpan(0, from).Clear();
        var lastStart = problem.Periods - unit.Length;
        var earliest = unit.Earliest < from ? Math.Min(from, lastStart) : unit.Earliest;
        return unit with { Capacity = new PerPeriod(capacity), Earliest = earliest };
    }

    private static GeneratorsProblem Join(GeneratorsProblem next, string unit, Field sets)
    {
        var known = next.Exclusions.Select(set => set.Id).ToHashSet();
        var joined = sets.List(set => set.Reference("exclusion set", known));
        return next with { Exclusions = [.. next.Exclusions.Select(WithUnitIfJoined)] };

        Exclusion WithUnitIfJoined(Exclusion set) =>
            joined.Contains(set.Id) ? set with { Units = [.. set.Units.Union([unit])] } : set;
    }

    private GeneratorsProblem Change(Field id, Fields given)
    {
        var known = problem.Units.Select(unit => unit.Id).ToHashSet();
        if (Find(id.Reference("unit", known)) is not { } unit)
        {
            given.IgnoreRest();
            return problem;
        }

        string[] changeable = ["capacity", "earliest", "latest", "crew", "duration"];
        if (changeable.All(name => given.Optional(name) is null))
        {
            id.Fault($"nothing is changed; give {string.Join(", ", changeable)} or several");
        }

        var changed = _reader.Change(unit, given, situation.Now);
        if (changed.Length != unit.Length) RefuseIfCompleted(id, unit);
        return With(changed);
    }

    private GeneratorsProblem Cancel()
    {
        var field = fields["task"];
        var tasks = problem.Units.Where(unit => unit.HasOutage).Select(unit => unit.Id);
        var id = field.Reference("task", [.. tasks]);
        if (Find(id) is not { } unit) return problem;

        RefuseIfCompleted(field, unit);
        if (situation.Starts.TryGetValue(unit.Id, out var start))
        {
            field.Fault(
                $"{unit.Id} has started (report {start.Report}); report it completed when the "
                + "unit is back");
        }

        if (unit.FailedAt is not null)
        {
            field.Fault($"{unit.Id} has failed; report it completed when the unit is back");
        }

        return With(new Unit(unit.Id, unit.Capacity, null, null, null));
    }

    private void RefuseIfCompleted(Field field, Unit unit)
    {
        if (situation.Completions.TryGetValue(unit.Id, out var done))
        {
            field.Fault($"{unit.Id} is completed (report {done.Report})");
        }
    }

    private GeneratorsProblem RefuseOtherResource()
    {
        if (report.Resource is not (null or GeneratorsProblem.CrewName))
        {
            fields["resource"].Fault(
                $"every outage is done by \"{GeneratorsProblem.CrewName}\"; leave the "
                + "resource out");
        }

        return problem;
    }

    private Unit? Find(string? id) => problem.Units.FirstOrDefault(unit => unit.Id == id);

    private GeneratorsProblem With(Unit changed)
    {
        var units = problem.Units.Select(unit => unit.Id == changed.Id ? changed : unit);
        return problem with { Units = [.. units] };
    }
}
