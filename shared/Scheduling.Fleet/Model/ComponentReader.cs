namespace Replan.Scheduling.Fleet;

/// <summary>
/// Reads a service over its template or its earlier state, and works out when it is next due.
/// </summary>
internal sealed class ComponentReader(FleetProblem problem)
{
    private readonly HashSet<string> _repairable =
        [.. problem.Workshops.SelectMany(workshop => workshop.Repairs.Keys)];
    private readonly HashSet<string> _workshops =
        [.. problem.Workshops.Select(workshop => workshop.Id)];

    public static void CheckIncludes(Vehicle vehicle, Field place)
    {
        var circular = vehicle.Components.FirstOrDefault(
            service => Forecast.IncludedBy(vehicle, service).Contains(service.Id));
        if (circular is not null)
        {
            place.Fault($"{circular.Id} includes itself, directly or through another service");
        }
    }

    public Component ReadTemplate(string id, Fields fields) =>
        ReadFields(fields, new Component(id), null);

    /// <param name="vehicle">
    /// Gains its usage, if it has none and this service's last reading tells it.
    /// </param>
    public Component Read(Fields fields, ref Vehicle vehicle, Component earlier)
    {
        var faults = fields.Owner.Faults.Count;
        var service = ReadFields(fields, earlier, vehicle);
        if (fields.Owner.Faults.Count > faults) return service;

        var given = new GivenFields(
            fields.Gives("due"),
            fields.Gives("lastRepair"),
            fields.Gives("everyDays") || fields.Gives("everyMonths"),
            fields.Gives("dueKm") || fields.Gives("dueMiles"),
            fields.Gives("lastKm") || fields.Gives("lastMiles"),
            fields.Gives("dueHours"),
            fields.Gives("lastHours"));
        if (given.LastRepair || given.LastKm || given.LastHours)
        {
            vehicle = Meters.LearnUsage(vehicle, service, earlier);
        }

        var dated = Date(service, earlier, given, vehicle, fields.Owner);
        if (fields.Optional("countedFrom") is { } start)
        {
            dated = dated with { CountedFrom = ComponentState.ReadStart(start) };
        }

        CheckDue(dated, fields);
        return dated;
    }

    /// <summary>
    /// A service of the vehicle's class, of which the vehicle says nothing itself.
    /// </summary>
    public Component Adopt(Component template, Vehicle vehicle, Field place) =>
        Date(template, template, default, vehicle, place);

    public void CheckWorkshop(string workshop, Field place)
    {
        if (!_workshops.Contains(workshop))
        {
            var hint = Spelling.Hint(workshop, _workshops);
            place.Fault($"there is no workshop \"{workshop}\"{hint}");
        }
    }

    private static void CheckDue(Component service, Fields fields)
    {
        // Reading a field that is absent records the fault that it is missing.
        var hasNoDue = service is { Recurs: false, Due: null, DueKm: null, DueHours: null };
        if (hasNoDue) fields["due"].Day();
        if (service.IsSpent || service.Broken) return;
        if (service is not { Due: { } due, LastRepair: { } last } || due > last) return;
        var lastRepair = fields.Owner.Describe(last);
        fields["due"].Fault(
            $"must be after the last repair, {lastRepair}, but is {fields.Owner.Describe(due)}");
    }

    /// <summary>
    /// What fell due before a meter was replaced lies below the new meter's zero.
    /// </summary>
    private static double LeastReading(Meter? meter) =>
        meter?.Replaced is null ? 0 : -Field.Largest;

    private static Anchor ReadAnchor(Field anchor) =>
        anchor.OneOf("completion", "fixed") == "fixed" ? Anchor.Fixed : Anchor.Completion;

    private static int ReadDays(Field days) => days.Whole(0, Limits.Horizon);

    private int ReadDayAhead(Field day) => ReadDayWithin(day, Limits.DaysAhead);

    private int ReadDayWithin(Field day, int days) =>
        day.Period(-Limits.LatestDay, Math.Min(Limits.LatestDay, problem.Today + days));

    private Component Date(
        Component service, Component earlier, GivenFields given, Vehicle vehicle, Field place)
    {
        if (service.Life?.Unit == LifeUnit.Km && vehicle.Odometer is null)
        {
            place.Fault($"the life of {service.Id} is in km, so {vehicle.Id} needs an odometer");
        }

        if (service.Life?.Unit == LifeUnit.Hours && vehicle.HourMeter is null)
        {
            place.Fault(
                $"the life of {service.Id} is in hours, so {vehicle.Id} needs an hourMeter");
        }

        if ((service.EveryKm ?? service.DueKm) is not null && vehicle.Odometer is null)
        {
            place.Fault($"{service.Id} is due by km, so {vehicle.Id} needs an odometer");
        }

        if ((service.EveryHours ?? service.DueHours) is not null && vehicle.HourMeter is null)
        {
            place.Fault($"{service.Id} is due by engine hours, so {vehicle.Id} needs an hourMeter");
        }

        return DueDates.Derive(service, earlier, given, vehicle, problem) with
        {
            IsDayAssumed = service is { Recurs: true, Due: null, LastRepair: null },
            IsReadingAssumed = service.Recurs
                && service is { DueKm: null, DueHours: null, LastKm: null, LastHours: null },
        };
    }

    /// <param name="vehicle">Null for a service of a class.</param>
    private Component ReadFields(Fields fields, Component earlier, Vehicle? vehicle)
    {
        var leastKm = LeastReading(vehicle?.Odometer);
        var leastHours = LeastReading(vehicle?.HourMeter);
        var (time, hours) =
            WorkshopReader.ReadDuration(fields, "time", "hours", earlier.Time, earlier.Hours);

        // An interval in days and one in months replace each other.
        var earlierDays = fields.Gives("everyMonths") ? null : earlier.EveryDays;
        var earlierMonths = fields.Gives("everyDays") ? null : earlier.EveryMonths;
        var spread = fields.OverNumber("dueSpread", earlier.DueSpread, 0, Limits.DueSpread);
        var dueWithin = spread > 0 ? Limits.FailureDaysAhead : Limits.DaysAhead;
        var component = earlier with
        {
            Due = fields.Over("due", earlier.Due, day => ReadDayWithin(day, dueWithin)),
            DueSpread = spread,
            Life = fields.OverRef("life", earlier.Life, ServiceLife.Read),
            LastRepair = fields.Over("lastRepair", earlier.LastRepair, Overlay.Day),
            DueKm = fields.OverDistance("dueKm", "dueMiles", earlier.DueKm, leastKm),
            DueHours = fields.OverNumber("dueHours", earlier.DueHours, leastHours),
            LastKm = fields.OverDistance("lastKm", "lastMiles", earlier.LastKm, leastKm),
            LastHours = fields.OverNumber("lastHours", earlier.LastHours, leastHours),
            EveryDays = fields.OverWhole("everyDays", earlierDays, 1, Limits.DaysAhead),
            EveryMonths = fields.OverWhole("everyMonths", earlierMonths, 1, Limits.MonthsAhead),
            EveryKm = fields.OverDistance("everyKm", "everyMiles", earlier.EveryKm, min: 1),
            EveryHours = fields.OverNumber("everyHours", earlier.EveryHours, min: 1),
            Anchor = fields.Over("anchor", earlier.Anchor, ReadAnchor),
            Includes = fields.OverRef("includes", earlier.Includes, ReadIncludes),
            Deadline = fields.Over("deadline", earlier.Deadline, Overlay.Day),
            GraceDays = fields.Over("graceDays", earlier.GraceDays, ReadDays),
            PartsReady = fields.Over("partsReady", earlier.PartsReady, ReadDayAhead),
            EarlyDays = fields.Over("earlyDays", earlier.EarlyDays, ReadDays),
            LateDays = fields.Over("lateDays", earlier.LateDays, ReadDays),
            LateFactor = fields.OverNumber("lateFactor", earlier.LateFactor, 0, Limits.LateFactor),
            Time = time,
            Hours = hours,
            Cost = fields.OverNumber("cost", earlier.Cost),
            Repairs = fields.OverRef("repairs", earlier.Repairs, own => own.Map(ReadOwnRepair)),
        };
        component = ComponentState.Read(fields, component);
        var keepsFarDue = !fields.Gives("due") && component.Due > problem.Today + dueWithin;
        if (earlier.DueSpread > 0 && keepsFarDue)
        {
            fields["dueSpread"].Fault(
                $"is needed for a due day over {Limits.DaysAhead} days ahead; change due too");
        }

        if (component is { EveryDays: not null, EveryMonths: not null })
        {
            fields["everyMonths"].Fault("give everyDays or everyMonths, not both");
        }

        if (component.EveryMonths is not null && problem.Calendar?.Unit != TimeUnit.Day)
        {
            fields["everyMonths"].Fault("needs a calendar whose unit is day");
        }

        var needsListing = component is { Repairs: not { Count: > 0 }, Fault: null };
        if (needsListing && !_repairable.Contains(component.Id) && _workshops.Count > 0)
        {
            var hint = Spelling.Hint(component.Id, _repairable);
            fields["id"].Fault($"no workshop repairs \"{component.Id}\"{hint}");
        }

        return component;
    }

    private IReadOnlyList<string>? ReadIncludes(Field ids) =>
        ids.List(id => id.Reference("service", _repairable)).OrNull();

    private Repair ReadOwnRepair(string workshop, Field repair)
    {
        CheckWorkshop(workshop, repair);
        return WorkshopReader.ReadRepair(repair);
    }
}
