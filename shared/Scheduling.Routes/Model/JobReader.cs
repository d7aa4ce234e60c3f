using System.Text.Json;

namespace Replan.Scheduling.Routes;

/// <summary>Reads a job, from a document or from a report that adds or changes one.</summary>
/// <param name="hasLateCost">Whether the document has a price for a day late.</param>
internal sealed class JobReader(IReadOnlyList<Team> teams, bool hasLateCost)
{
    private const int HighestPriority = 100;
    private const int MostPredecessors = 100;

    private readonly RouteTasks _routeTasks = new(teams);

    public static JobReader For(RoutesProblem problem) =>
        new(problem.Teams, problem.LateCostPerDay is not null);

    /// <param name="old">
    /// The job as it stood, when the fields give only what has changed. A null field then clears
    /// its value.
    /// </param>
    public Job Read(string id, Fields fields, string location, Job? old = null)
    {
        if (_routeTasks.OwnerOf(id) is { } team)
        {
            var what = RouteTasks.IsBreakOf(team, id) ? "break" : "reload";
            fields["id"].Fault($"\"{id}\" is the name under which plans list that team's {what}");
        }

        var duration = old is not null && fields.Optional("duration") is null
            ? old.Duration
            : RoutesReader.ReadLength(fields["duration"]);
        var (window, windows) = RoutesReader.ReadWindows(fields, RoutesReader.ReadSpan);
        var keptWindows = Kept("window") is null ? null : Kept("windows");
        var keptLoads = Kept("load") is null ? null : Kept("loads");
        RoutesReader.RefuseBoth(fields, "load", "loads");

        // A new duration is news about the job itself, whichever vehicle goes.
        var keptDurations = Kept("duration") is null ? null : Kept("durationByType");
        var job = new Job(id, location, duration)
        {
            Skills = fields.Optional("skills")?.Ids() ?? Kept("skills")?.Skills,
            Urgent = fields.Optional("urgent")?.Flag() ?? Kept("urgent")?.Urgent ?? false,
            Window = window ?? keptWindows?.Window,
            Windows = windows ?? keptWindows?.Windows,
            Load = fields.Optional("load")?.Number() ?? keptLoads?.Load ?? 0,
            SkipCost = fields.Optional("skipCost")?.Number() ?? Kept("skipCost")?.SkipCost,
            Loads = RoutesReader.OptionalAmounts(fields, "loads") ?? keptLoads?.Loads,
            Pickup = RoutesReader.OptionalAmounts(fields, "pickup") ?? Kept("pickup")?.Pickup,
            Delivers = fields.Optional("delivers")?.Id() ?? Kept("delivers")?.Delivers,
            With = fields.Optional("with")?.Id() ?? Kept("with")?.With,
            After = ReadIds(fields.Optional("after")) ?? Kept("after")?.After,
            Priority = fields.Optional("priority")?.Whole(0, HighestPriority)
                ?? Kept("priority")?.Priority ?? 0,
            LatestEnd = Time("latestEnd") ?? Kept("latestEnd")?.LatestEnd,
            Due = fields.Optional("due")?.Time(-RoutesProblem.LatestTime, RoutesProblem.LatestTime)
                ?? Kept("due")?.Due,
            LateCostPerDay = fields.Optional("lateCostPerDay")?.Number()
                ?? Kept("lateCostPerDay")?.LateCostPerDay,
            Setup = RoutesReader.OptionalLength(fields, "setup") ?? Kept("setup")?.Setup,
            DurationByType = ByType("durationByType") ?? keptDurations?.DurationByType,
            SetupByType = ByType("setupByType") ?? Kept("setupByType")?.SetupByType,
            Description = fields.Optional("description")?.Text()
                ?? Kept("description")?.Description,
        };
        CheckDue(job, fields);
        return job;

        // The old job, if the report is silent about this field.
        Job? Kept(string name) =>
            old is not null && fields[name].Value.ValueKind == JsonValueKind.Undefined ? old : null;

        double? Time(string name) =>
            fields.Optional(name) is { } time ? RoutesReader.ReadTime(time) : null;

        IReadOnlyDictionary<string, double>? ByType(string name) =>
            fields.Optional(name)?.Map((_, length) => RoutesReader.ReadLength(length));
    }

    private static IReadOnlyList<string>? ReadIds(Field? field) =>
        field?.Value.ValueKind == JsonValueKind.String
            ? [field.Id()]
            : field?.Ids(max: MostPredecessors);

    private void CheckDue(Job job, Fields fields)
    {
        if (job.Due is null || job.LateCostPerDay is not null || hasLateCost) return;
        fields["lateCostPerDay"].Fault(
            "is missing; a due date needs a price for each day late, on the job or the document");
    }
}
