namespace Replan.Scheduling.Fleet;

/// <summary>The meter readings that one report gives.</summary>
/// <param name="IsReplaced">They are the first of new meters.</param>
internal sealed record Readings(double? Km, double? Hours, bool IsReplaced)
{
    public bool IsConfirmed { get; init; }

    public bool IsCorrection { get; init; }

    public bool IsEmpty => Km is null && Hours is null;

    public static Readings Of(Fields fields)
    {
        var readings = new Readings(
            fields.Distance("km", "miles"),
            fields.Optional("hours")?.Number(),
            fields.Optional("replaced")?.Flag() ?? false);
        if (readings is { IsReplaced: true, IsEmpty: true })
        {
            fields["replaced"].Fault("needs the new meter's km, miles or hours");
        }

        return readings;
    }

    /// <summary>What turns a reading of the earlier meter into one of the later.</summary>
    public static double Shift(Meter? earlier, Meter? later)
    {
        if (earlier is null || later?.Replaced is not { } replaced) return 0;
        return ReferenceEquals(replaced, earlier.Replaced) ? 0 : replaced.Shift;
    }

    /// <summary>
    /// A reading in the meter's own numbers; null if it is queried, for then it must date nothing.
    /// </summary>
    public double? Believed(Meter? meter, double? reading, int day)
    {
        if (meter?.Queried is not null || reading is not { } given) return null;
        return IsReplaced ? given : Meters.OnTodaysMeter(meter, given, day);
    }

    /// <summary>The vehicle with its meters read, and its due readings in step with them.</summary>
    public Vehicle ApplyTo(Vehicle vehicle, int day, FleetProblem problem, Report report)
    {
        if (IsEmpty) return vehicle;
        var read = vehicle with
        {
            Odometer = Read(vehicle.Odometer, Km, day, Meters.MostKmPerDay),
            HourMeter = Read(vehicle.HourMeter, Hours, day, Meters.MostHoursPerDay),
        };
        if (IsReplaced) return Renumber(read, vehicle);
        if (report.Rules > ReportMeaning.FirstRules)
        {
            read = DueDates.Revise(read, vehicle, IsCorrection);
        }

        return read with
        {
            Components = [.. read.Components.Zip(vehicle.Components, NoteIfOverdue)],
        };

        // A service that the reading shows to be overdue is done once, now, however many intervals
        // it has missed.
        Component NoteIfOverdue(Component service, Component earlier)
        {
            var was = DueOn(earlier, vehicle);
            var now = DueOn(service, read);
            if (!service.Recurs || !(now < problem.Today) || now == was) return service;
            var since = Math.Min(problem.Today, was ?? problem.Today);
            return service with { Since = Math.Max(service.Since, since) };
        }

        int? DueOn(Component service, Vehicle at) =>
            new Recurrence(service, at, problem.Calendar).DueDay(Triggers.Of(service));
    }

    /// <summary>
    /// Due readings move to the new meters' numbers, which are those that a driver now sees.
    /// </summary>
    private static Vehicle Renumber(Vehicle read, Vehicle earlier)
    {
        var km = Shift(earlier.Odometer, read.Odometer);
        var hours = Shift(earlier.HourMeter, read.HourMeter);
        var services = read.Components.Select(service => MeterTerms.Apply(
            service,
            MeterTerms.Km(service).ShiftedBy(km),
            MeterTerms.Hours(service).ShiftedBy(hours)));
        return read with { Components = [.. services] };
    }

    private Meter? Read(Meter? meter, double? reading, int day, double mostPerDay)
    {
        if (reading is not { } given) return meter;
        if (IsReplaced && meter is not null) return Meters.Replace(meter, given, day);
        var shown = Meters.OnTodaysMeter(meter, given, day);
        return Meters.Read(meter, shown, day, mostPerDay, IsConfirmed, IsCorrection);
    }
}
