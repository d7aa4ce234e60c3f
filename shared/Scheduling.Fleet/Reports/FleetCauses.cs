namespace Replan.Scheduling.Fleet;

/// <summary>The causes of a change that only the fleet kind can know.</summary>
internal static class FleetCauses
{
    public static string? Of(Brief<FleetProblem> brief, Change change)
    {
        var tasks = brief.Problem.Tasks;
        var task = tasks.Find(change.Task);
        var vehicle = task?.Vehicle.Id ?? change.Before?.Asset;
        if (change.After is null && task?.IncludedIn is { } larger) return $"is done as part of {larger}";
        if (change.After is null && task?.State == TaskState.Done) return "is done as part of a larger service";
        if (change is { After: null, Before.State: WorkState.Done } && task is null) return null;
        if (change.After is null && FleetCommitments.Of(brief).Superseded.TryGetValue(change.Task, out var delayed))
        {
            return $"is not needed, as {delayed.Id} is done so late";
        }

        if (brief.StandingNews.Any(report => report.Task == change.Task)) return null;
        if (change.Before is { } was && brief.OutageUnder(was) is not null) return null;
        foreach (var report in brief.StandingNews.Reverse()
            .Where(report => vehicle is not null && FleetReports.VehicleIn(report, tasks) == vehicle))
        {
            var service = FleetReports.ServiceIn(report);
            var isSameService = task is not null && tasks.Find(report.Task)?.Component.Id == task.Component.Id;
            if (service is not null && change.Task.StartsWith(service, StringComparison.Ordinal))
            {
                return $"{report.Type} {service} (report {report.Id})";
            }

            if (isSameService && change.IsMove && task is not null) return $"now due {brief.Describe(task.Due)} after {report}";
            if (report.Task is null && service is null) return $"{report.Type} {vehicle} (report {report.Id})";
        }

        if (brief.Mistakes.Any(mistake => mistake.Task == change.Task)) return null;
        if (change.Before is null && task is { Component.Recurs: true }
            && brief.StandingNews.All(report => FleetReports.VehicleIn(report, tasks) != vehicle))
        {
            return $"due {brief.Describe(task.Due)}, which is now within the horizon";
        }

        return task is not null && change is { IsMove: true, Before: { } before } ? FreedFor(brief, task.Vehicle, before) : null;
    }

    private static string? FreedFor(Brief<FleetProblem> brief, Vehicle vehicle, Assignment before) => (
        from report in brief.StandingNews
        let id = FleetReports.TextIn(report, "demand", "id")
        where id is not null
        from demand in brief.Problem.Demands
        where demand.Id == id && demand.Vehicles > 0 && demand.From < before.End && before.BeginsAt < demand.To
            && Selection.Of(demand).Holds(vehicle)
        select $"{vehicle.Id} is needed for demand {id}, "
            + $"from {brief.Describe(demand.From)} until {brief.Describe(demand.To)} (report {report.Id})")
        .LastOrDefault();
}
