namespace Replan.Scheduling.Fleet;

/// <summary>The causes of a change that only the fleet kind can know.</summary>
internal static class FleetCauses
{
    public static string? Of(Brief<FleetProblem> brief, Change change)
    {
        var tasks = brief.Problem.Tasks;
        var task = tasks.Find(change.Task);
        if (change is { After: null, Before.State: WorkState.Done } && task is null) return null;
        if (change.After is null && WhyDropped(brief, task) is { } dropped) return dropped;

        // Every kind names these causes in the same way.
        if (brief.StandingNews.Any(report => report.Task == change.Task)) return null;
        if (change.Before is { } was && brief.OutageUnder(was) is not null) return null;

        var vehicle = task?.Vehicle.Id ?? change.Before?.Asset;
        var news = brief.StandingNews
            .Where(
                report => vehicle is not null && FleetReports.VehicleIn(report, tasks) == vehicle)
            .ToList();
        var told = news.Select(report => CauseIn(brief, report, change)).OfType<string>();
        if (told.LastOrDefault() is { } cause) return cause;
        if (task is null || brief.Mistakes.Any(mistake => mistake.Task == change.Task)) return null;
        if (change.Before is null && task.Component.Recurs && news.Count == 0)
        {
            return $"due {brief.Describe(task.Due)}, which is now within the horizon";
        }

        if (change is not { IsMove: true, Before: { } before }) return null;
        return FreedFor(brief, task.Vehicle, before).LastOrDefault();
    }

    private static string? WhyDropped(Brief<FleetProblem> brief, FleetTask? task)
    {
        if (task is null) return null;
        if (task.IncludedIn is { } larger) return $"is done as part of {larger}";
        if (task.State == TaskState.Done) return "is done as part of a larger service";
        var delayed = FleetCommitments.Of(brief).Superseded.GetValueOrDefault(task.Id);
        return delayed is null ? null : $"is not needed, as {delayed.Id} is done so late";
    }

    /// <param name="report">One about the changed task's vehicle.</param>
    private static string? CauseIn(Brief<FleetProblem> brief, Report report, Change change)
    {
        var tasks = brief.Problem.Tasks;
        var service = FleetReports.ServiceIn(report);
        if (service is not null && change.Task.StartsWith(service, StringComparison.Ordinal))
        {
            return $"{report.Type} {service} (report {report.Id})";
        }

        if (change.IsMove && tasks.Find(change.Task) is { } task
            && tasks.Find(report.Task)?.Component.Id == task.Component.Id)
        {
            return $"now due {brief.Describe(task.Due)} after {report}";
        }

        if (report.Task is not null || service is not null) return null;
        return $"{report.Type} {FleetReports.VehicleIn(report, tasks)} (report {report.Id})";
    }

    /// <summary>The demands in the news that need a vehicle during the visit that it had.</summary>
    private static IEnumerable<string> FreedFor(
        Brief<FleetProblem> brief, Vehicle vehicle, Assignment before) =>
        from report in brief.StandingNews
        let id = FleetReports.TextIn(report, "demand", "id")
        where id is not null
        from demand in brief.Problem.Demands
        where demand.Id == id && demand.Vehicles > 0 && Selection.Of(demand).Holds(vehicle)
        where demand.From < before.End && before.BeginsAt < demand.To
        let span = $"from {brief.Describe(demand.From)} until {brief.Describe(demand.To)}"
        select $"{vehicle.Id} is needed for demand {id}, {span} (report {report.Id})";
}
