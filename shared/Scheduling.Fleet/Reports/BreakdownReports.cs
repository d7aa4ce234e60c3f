namespace Replan.Scheduling.Fleet;

/// <summary>A breakdown: of one of a vehicle's services, or a fault that is none of them.</summary>
/// <param name="before">
/// The problem whose tasks the sender could know: its horizon has not rolled to the report's day.
/// </param>
internal sealed class BreakdownReports(
    FleetProblem problem, FleetProblem before, Report report, Fields fields, Situation situation)
{
    public FleetProblem Apply()
    {
        var hours = fields.Over<double>("repairHours", null, WorkshopReader.ReadHours);
        var cost = fields.Optional("cost")?.Number();
        if (hours is not null && fields.Gives("duration"))
        {
            fields["repairHours"].Fault("give duration or repairHours, not both");
        }

        if (!fields.Gives("vehicle")) return FailService(hours, cost);
        if (fields.Gives("task"))
        {
            fields["vehicle"].Fault(
                "give task for a listed service, or vehicle for any other fault, not both");
        }

        return AddFault(hours, cost);
    }

    private FleetProblem FailService(double? hours, double? cost)
    {
        if (before.Tasks.Find(report.Task) is not { } task) return problem;
        var service = task.Component;
        var today = problem.Today;

        // Word of a failure that comes after word of its repair calls for no second one.
        if (situation.Completions.ContainsKey(task.Id)) return problem;
        if (task.Vehicle.Until <= today)
        {
            fields["task"].Fault($"{task.Vehicle.Id} has left the fleet");
        }

        var triggers = task.State == TaskState.Done ? Triggers.Of(service) : task.Triggers;
        var wasDone = service.Done?.FirstOrDefault(done => done.Occurrence == task.Occurrence);
        var isNext = task.Occurrence == service.Passed + 1;
        var keepsRhythm = service.Recurs && service.Anchor == Anchor.Fixed;
        return problem.With(task.Vehicle.With(triggers.ApplyTo(service) with
        {
            Due = today,
            Scheduled = keepsRhythm ? wasDone?.Due ?? triggers.Day : null,
            LastRepair = service.LastRepair is { } last ? Math.Min(last, today - 1) : null,
            Deadline = isNext && service.Deadline >= today ? service.Deadline : null,
            Passed = task.Occurrence - 1,
            Since = service.Recurs ? today : 0,
            Broken = true,
            Breakdown = hours is null && cost is null ? null : new BreakdownRepair(hours, cost),
            Postponed = service.PostponedAfter(task.Occurrence),
            Done = service.Done?.Where(done => done.Occurrence < task.Occurrence).OrNull(),
        }));
    }

    /// <summary>
    /// A whole-day fleet rounds hours up. In hours, a fraction of a day is that share of the
    /// longest working day, as a fault has one length for every workshop.
    /// </summary>
    private (int? Days, double? Hours) LengthOf(double? days, double? hours)
    {
        var resolution = problem.Resolution;
        if (hours is { } given)
        {
            return resolution.IsHours ? (null, given) : (RepairTimes.WholeDaysFor(given), null);
        }

        if (days is not { } duration) return (null, null);
        var wholeDays = (int)Math.Ceiling(duration);
        if (!resolution.IsHours || duration == wholeDays) return (wholeDays, null);
        var day = problem.Workshops.Max(workshop => OpeningHours.Of(workshop, resolution).Length);
        var inHours = Math.Round(duration * day / Resolution.MinutesPerHour, 4);
        return inHours <= Limits.RepairHours ? (null, inHours) : (wholeDays, null);
    }

    private FleetProblem AddFault(double? hours, double? cost)
    {
        var description = fields.Optional("description")?.Text();
        var isDrivable = fields.Optional("drivable")?.Flag() ?? false;
        if (string.IsNullOrWhiteSpace(description)) description = "Fault";
        var fault = new VehicleFault(description, isDrivable);
        var days = fields.Optional("duration")?.Number(0, Limits.RepairDays);
        if (problem.VehicleNamed(fields["vehicle"]) is not { } vehicle) return problem;
        if (report.Task is not { } task) return problem;
        if (vehicle.Until <= problem.Today)
        {
            fields["vehicle"].Fault($"{vehicle.Id} has left the fleet");
        }

        if (vehicle.Components.Count >= Limits.ComponentsPerVehicle)
        {
            fields["vehicle"].Fault($"{vehicle.Id} has too many components");
        }

        var length = LengthOf(days, hours);
        var repair = new Component(task[(task.LastIndexOf('/') + 1)..])
        {
            Due = problem.Today,
            Time = length.Days,
            Hours = length.Hours,
            Cost = cost,
            Broken = !fault.Drivable,
            Fault = fault,
        };
        var faults = TaskNames.NextFaultNumber(vehicle);
        return problem.With(vehicle.With(repair) with { Faults = faults });
    }
}
