namespace Replan.Scheduling.Fleet;

/// <summary>
/// Finds the task that a report means, where it names only a service or a vehicle.
/// </summary>
internal static class TaskNames
{
    /// <summary>
    /// Work that is reported again within so many days, and long before it is due again, is the
    /// same work.
    /// </summary>
    private const int RepeatedWithin = 7;

    public static string? Meant(FleetProblem problem, Report report)
    {
        if (report.Task is { } named) return NextOccurrence(problem, named, report);
        if (report.Type != ReportType.Breakdown) return null;
        if (report.TextOf("vehicle") is not { } id) return null;
        var vehicle = problem.FindVehicle(id);
        return FaultId(id, vehicle is null ? 1 : NextFaultNumber(vehicle));
    }

    public static int NextFaultNumber(Vehicle vehicle)
    {
        var number = vehicle.Faults + 1;
        while (vehicle.Find(FaultId(number)) is not null) number++;
        return number;
    }

    private static string FaultId(int number) => $"fault-{number}";

    private static string FaultId(string vehicle, int number) => $"{vehicle}/{FaultId(number)}";

    /// <summary>Null when the name is that of the task itself, or of none.</summary>
    private static string? NextOccurrence(FleetProblem problem, string named, Report report)
    {
        foreach (var vehicle in problem.Vehicles)
        {
            var prefix = $"{vehicle.Id}/";
            if (!named.StartsWith(prefix, StringComparison.Ordinal)) continue;
            if (vehicle.Find(named[prefix.Length..]) is not { Passed: > 0 } service) continue;
            var isLatest = service.IsSpent || Repeats(report, service);
            return service.TaskId(vehicle.Id, isLatest ? service.Passed : service.Passed + 1);
        }

        return null;
    }

    /// <summary>
    /// A second or late word on work just done must not count as the next occurrence.
    /// </summary>
    private static bool Repeats(Report report, Component service)
    {
        if (service is not { Broken: false, Done: [.., var latest] }) return false;
        if (latest.Occurrence != service.Passed) return false;

        return report.Type switch
        {
            ReportType.Started or ReportType.Completed or ReportType.Missed =>
                (int)report.At <= latest.At + Math.Min(RepeatedWithin, latest.Life / 4),
            ReportType.Breakdown => report.At < latest.At,
            _ => false,
        };
    }
}
