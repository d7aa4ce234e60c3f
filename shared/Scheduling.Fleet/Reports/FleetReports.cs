using System.Text.Json;

namespace Replan.Scheduling.Fleet;

/// <summary>How reports change a fleet problem.</summary>
internal static class FleetReports
{
    public const string TaskPostponed = "task-postponed";
    public const string MeterRead = "meter-read";
    public const string VehicleAdded = "vehicle-added";
    public const string VehicleChanged = "vehicle-changed";
    public const string VehicleRetired = "vehicle-retired";
    public const string WorkshopChanged = "workshop-changed";
    public const string CostsChanged = "costs-changed";

    public static IReadOnlyList<string> Types { get; } =
    [
        ReportType.Breakdown, ReportType.DemandAdded, ReportType.DemandChanged,
        ReportType.TaskAdded, ReportType.TaskChanged, ReportType.TaskCancelled,
        MeterRead, VehicleAdded, VehicleChanged, VehicleRetired, WorkshopChanged, TaskPostponed,
        CostsChanged,
    ];

    public static FleetProblem Apply(
        FleetProblem problem, Report report, Fields fields, Situation situation)
    {
        var today = Math.Max(problem.Today, (int)situation.Now);
        var current = today == problem.Today ? problem : problem with { Today = today };
        var tasks = new TaskReports(current, problem, report, fields);
        var vehicles = new VehicleReports(current, report, fields);
        var next = report.Type switch
        {
            ReportType.Breakdown =>
                new BreakdownReports(current, problem, report, fields, situation).Apply(),
            TaskPostponed => tasks.Postpone(situation),
            ReportType.Completed => tasks.Complete(),
            ReportType.TaskAdded => tasks.Add(),
            ReportType.TaskChanged => tasks.Change(),
            ReportType.TaskCancelled => tasks.Cancel(),
            MeterRead => vehicles.ReadMeters(),
            VehicleAdded => vehicles.Add(),
            VehicleChanged => vehicles.Change(),
            VehicleRetired => vehicles.Retire(),
            ReportType.DemandAdded or ReportType.DemandChanged => fields["demand"].Object(
                demand => PutDemand(current, report, demand)),
            WorkshopChanged =>
                fields["workshop"].Object(workshop => PutWorkshop(current, workshop)),
            CostsChanged => ChangeCosts(current, fields),
            _ => current,
        };
        var mayGrow = report.Type is ReportType.TaskAdded or ReportType.TaskChanged
            or VehicleAdded or VehicleChanged or WorkshopChanged or ReportType.DemandAdded;
        if (mayGrow && !next.Resolution.IsHours) RefuseHours(next, fields);
        if (mayGrow && fields.Owner.Faults.Count == 0) FleetReader.CheckSize(next, fields.Owner);
        return today == problem.Today ? next : Age(next);
    }

    public static FleetProblem With(this FleetProblem problem, Vehicle vehicle) =>
        problem with
        {
            Vehicles = problem.Vehicles.Put(Meters.WithOverdue(vehicle), other => other.Id),
        };

    public static Vehicle? VehicleNamed(this FleetProblem problem, Field field)
    {
        var id = field.Id();
        var vehicle = problem.FindVehicle(id);
        if (vehicle is not null || !field.IsSound) return vehicle;

        // A similar name is another vehicle's, so only the same name spelt otherwise is worth a
        // hint.
        var same = problem.Vehicles.FirstOrDefault(other => Spelling.IsSameName(other.Id, id));
        var hint = same is null ? "" : $"; did you mean \"{same.Id}\"?";
        field.Fault($"there is no vehicle \"{id}\"{hint}");
        return null;
    }

    /// <summary>The vehicle that a report is about, if it is about one.</summary>
    public static string? VehicleIn(Report report, TaskList tasks) =>
        tasks.Find(report.Task)?.Vehicle.Id
        ?? report.TextOf("vehicle")
        ?? TextIn(report, "task", "vehicle")
            ?? TextIn(report, "vehicle", "id");

    /// <summary>
    /// The vehicle and service, as <c>van-7/oil</c>, that a report gives in the kind's own form.
    /// </summary>
    public static string? ServiceIn(Report report) =>
        TextIn(report, "task", "vehicle") is { } vehicle
            ? $"{vehicle}/{TextIn(report, "task", "id")}"
            : null;

    public static string? TextIn(Report report, string holder, string field) =>
        report.Document.TryGetProperty(holder, out var held)
            && held.ValueKind == JsonValueKind.Object
        && held.TryGetProperty(field, out var value) && value.ValueKind == JsonValueKind.String
            ? value.GetString()
            : null;

    private static FleetProblem ChangeCosts(FleetProblem problem, Fields fields)
    {
        var failureCost = fields.Optional("failureCost")?.Number();
        var downtimeCost = fields.Optional("downtimeCost")?.Number();
        if (failureCost is null && downtimeCost is null)
        {
            fields["failureCost"].Fault("is missing; give failureCost, downtimeCost or both");
        }

        return problem with
        {
            FailureCost = failureCost ?? problem.FailureCost,
            DowntimeCost = downtimeCost ?? problem.DowntimeCost,
        };
    }

    private static FleetProblem PutDemand(FleetProblem problem, Report report, Fields fields)
    {
        var id = report.Type == ReportType.DemandAdded
            ? fields["id"].Id()
            : fields["id"].Reference("demand", [.. problem.Demands.Select(demand => demand.Id)]);
        var earlier = problem.Demands.FirstOrDefault(demand => demand.Id == id);
        if (report.Type == ReportType.DemandAdded && earlier is not null)
        {
            fields["id"].Fault($"there is already a demand \"{id}\"");
        }

        var given = FleetReader.ReadDemand(id, fields, new Selections(problem), earlier);
        return problem with { Demands = problem.Demands.Put(given, demand => demand.Id) };
    }

    private static FleetProblem PutWorkshop(FleetProblem problem, Fields fields)
    {
        var id = fields["id"].Id();
        var workshop = WorkshopReader.Read(id, fields, problem.FindWorkshop(id));
        var workshops = problem.Workshops.Put(workshop, other => other.Id);
        if (workshops.Count > Limits.Workshops)
        {
            fields["id"].Fault($"there may be at most {Limits.Workshops} workshops");
        }

        var unserved = problem.Services
            .FirstOrDefault(service => workshops.All(other => service.RepairAt(other) is null));
        if (unserved is not null)
        {
            fields["repairs"].Fault($"no workshop would be left that repairs \"{unserved.Id}\"");
        }

        var changed = problem with { Workshops = workshops };
        var leavesHours = problem.Resolution.IsHours && !changed.Resolution.IsHours;
        if (!leavesHours) return OpeningHours.WriteOut(changed);
        fields["opens"].Fault("a fleet in hours stays in hours, so it cannot be cleared");
        return problem;
    }

    /// <summary>
    /// Turning to hours moves every visit, so it takes a report about a workshop to do that.
    /// </summary>
    private static void RefuseHours(FleetProblem problem, Fields fields)
    {
        var vehicle = problem.Vehicles.FirstOrDefault(vehicle => vehicle.UsesHours);
        if (vehicle is null) return;
        fields.Owner.Fault(
            $"this fleet is planned in whole days, so work on {vehicle.Id} cannot be given in "
            + "hours; give time in days, or first give a workshop opens and closes "
            + $"with {WorkshopChanged}");
    }

    /// <summary>
    /// Lets go of what ended long ago, so that a schedule that lives for years stays the same size.
    /// </summary>
    private static FleetProblem Age(FleetProblem problem)
    {
        var from = problem.RememberedFrom;
        var staying = problem.Vehicles.Where(vehicle => !(vehicle.Until < from))
            .DefaultIfEmpty(problem.Vehicles[0]);
        return problem with
        {
            Demands = [.. problem.Demands.Where(demand => demand.To >= from)],
            Vehicles = [.. staying.Select(Forget)],
        };

        Vehicle Forget(Vehicle vehicle)
        {
            if (!vehicle.Components.Any(IsStale)) return vehicle;
            var kept = vehicle.Components.Where(service => !(service.IsSpent && IsStale(service)));
            return vehicle with { Components = [.. kept.Select(Trim)] };
        }

        bool IsStale(Component service) => service.Done?.Any(done => done.At < from) == true;

        Component Trim(Component service) =>
            service with { Done = service.Done?.Where(done => done.At >= from).OrNull() };
    }
}
