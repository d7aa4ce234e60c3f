namespace Replan.Scheduling.Fleet;

/// <summary>
/// Notes what each report says of parts and meters. Every note keeps its report's id, so that a
/// retraction leaves nothing behind.
/// </summary>
internal sealed class FleetLifeRecorder : ILifeRecorder
{
    private const string Assumptions = "A breakdown of a listed service counts as its failure, "
        + "and any completion makes the part as good as new. "
        + "Costs are those of the repair and of one visit's setup.";

    private readonly Dictionary<string, VehicleRecord> _records = [];
    private readonly HashSet<string> _retracted = [];

    public FleetLifeRecorder(FleetProblem opened)
    {
        foreach (var vehicle in opened.Vehicles)
        {
            RecordOf(vehicle).AddChanges(null, vehicle, opened.Today, report: "");
        }
    }

    public void Add(Scenario before, Scenario after)
    {
        var report = after.Reports[^1];
        if (report.Type == ReportType.Retracted)
        {
            _retracted.Add(report.TextOf("report") ?? "");
            return;
        }

        var earlier = (FleetProblem)before.Problem;
        var later = (FleetProblem)after.Problem;
        var day = Math.Floor(report.At);
        AddWork(report, earlier, later, day);
        foreach (var (was, now) in ChangedVehicles(earlier, later))
        {
            if (report.Type == ReportType.Completed && was is not null)
            {
                RecordOf(now).AddIncludedWork(was, now, day, report.Id);
                RecordOf(now).AddReadings(was, now, report.Id);
            }
            else if (report.Type != ReportType.Breakdown)
            {
                RecordOf(now).AddChanges(was, now, day, report.Id);
            }
        }
    }

    public MaintenanceHistory History(Scenario current, FitOptions options)
    {
        var problem = (FleetProblem)current.Problem;
        var present = problem.Vehicles.ToDictionary(vehicle => vehicle.Id);
        var vehicles = _records.Select(HistoryOf).ToList();
        var terms = new ServiceTerms(problem);
        var history = FleetLives.Of(
            vehicles,
            options.Pool,
            (vehicleClass, service) => options.By ?? terms.UnitOf(vehicleClass, service));
        var followed = history.Groups.Where(group => group.Lives.Count > 0);
        return history with
        {
            Groups = [.. followed.Select(terms.Complete)],
            Notes = [Assumptions, .. history.Notes],
        };

        VehicleHistory HistoryOf(KeyValuePair<string, VehicleRecord> known) =>
            known.Value.ToHistory(present.GetValueOrDefault(known.Key), _retracted, problem.Today);
    }

    /// <summary>A report leaves the records of other vehicles in their places.</summary>
    private static IEnumerable<(Vehicle? Was, Vehicle Now)> ChangedVehicles(
        FleetProblem earlier, FleetProblem later)
    {
        if (ReferenceEquals(earlier.Vehicles, later.Vehicles)) yield break;
        Dictionary<string, Vehicle>? byId = null;
        for (var index = 0; index < later.Vehicles.Count; index++)
        {
            var now = later.Vehicles[index];
            var was = index < earlier.Vehicles.Count ? earlier.Vehicles[index] : null;
            if (ReferenceEquals(was, now)) continue;
            if (was?.Id != now.Id)
            {
                byId ??= earlier.Vehicles.ToDictionary(vehicle => vehicle.Id);
                was = byId.GetValueOrDefault(now.Id);
            }

            if (!ReferenceEquals(was, now)) yield return (was, now);
        }
    }

    /// <summary>
    /// These go by the report and not by what it changed, since a mistake that is retracted later
    /// may have kept it from changing anything.
    /// </summary>
    private void AddWork(Report report, FleetProblem earlier, FleetProblem later, double day)
    {
        if (report.Type is not (ReportType.Completed or ReportType.Breakdown)) return;
        if (earlier.Tasks.Find(report.Task) is not { Component.Fault: null } task) return;

        var service = task.Component.Id;
        var paid = later.FindVehicle(task.Vehicle.Id)?.Find(service)?.Done?
            .LastOrDefault(done => done.Occurrence == task.Occurrence)?.Cost;
        var work = report.Type == ReportType.Breakdown
            ? new LifeEvent(service, LifeEventType.Failed, day)
            : new LifeEvent(service, LifeEventType.Renewed, day) { Cost = paid, Task = task.Id };
        RecordOf(task.Vehicle).Add(work, report.Id);
    }

    private VehicleRecord RecordOf(Vehicle vehicle)
    {
        _records.TryAdd(vehicle.Id, new VehicleRecord());
        return _records[vehicle.Id];
    }
}
