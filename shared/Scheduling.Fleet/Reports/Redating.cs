namespace Replan.Scheduling.Fleet;

/// <summary>Counts an export's days from the day 0 of a running schedule.</summary>
internal static class Redating
{
    /// <param name="at">
    /// The day of the export, which a meter reading with no date of its own is taken to have.
    /// </param>
    /// <exception cref="BadInputException">The two calendars have different units.</exception>
    public static FleetProblem To(PlanCalendar? calendar, FleetProblem export, int at)
    {
        var by = Offset(calendar, export.Calendar);
        return export with
        {
            Holidays = Move(export.Holidays),
            Demands = [.. export.Demands.Select(MoveDemand)],
            Workshops = [.. export.Workshops.Select(MoveWorkshop)],
            Vehicles = [.. export.Vehicles.Select(MoveVehicle)],
        };

        IReadOnlyList<int>? Move(IReadOnlyList<int>? days) =>
            days?.Select(day => day + by).OrNull();

        Demand MoveDemand(Demand demand) =>
            demand with { From = demand.From + by, To = demand.To + by };

        Closure MoveClosure(Closure closure) => new(closure.From + by, closure.To + by);

        Workshop MoveWorkshop(Workshop workshop) => workshop with
        {
            Holidays = Move(workshop.Holidays),
            Closures = workshop.Closures?.Select(MoveClosure).OrNull(),
        };

        Vehicle MoveVehicle(Vehicle vehicle) => vehicle with
        {
            From = vehicle.From + by,
            Until = vehicle.Until + by,
            Odometer = MoveMeter(vehicle.Odometer),
            HourMeter = MoveMeter(vehicle.HourMeter),
            Components = [.. vehicle.Components.Select(MoveService)],
        };

        Meter? MoveMeter(Meter? meter)
        {
            if (meter is null) return null;
            return new Meter(meter.Reading, meter.IsDayAssumed ? at : meter.At + by, meter.PerDay);
        }

        Component MoveService(Component service) => service with
        {
            Due = service.Due + by,
            LastRepair = service.LastRepair + by,
            Deadline = service.Deadline + by,
            PartsReady = service.PartsReady + by,
            CountedFrom = service.CountedFrom is { } start
                ? start with { Day = start.Day + by }
                : null,
        };
    }

    private static int Offset(PlanCalendar? calendar, PlanCalendar? other)
    {
        if (calendar is null || other is null) return 0;
        if (calendar.Unit != other.Unit)
        {
            throw new BadInputException(
                "calendar.unit", "must be the same as the running schedule's");
        }

        return (int)Math.Round(calendar.ToTime(other.ToMoment(0).LocalDateTime));
    }
}
