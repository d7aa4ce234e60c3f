namespace Replan.Scheduling.Fleet;

/// <summary>Which of a service's fields a document or report gives.</summary>
internal readonly record struct GivenFields(
    bool Due,
    bool LastRepair,
    bool DayInterval,
    bool DueKm,
    bool LastKm,
    bool DueHours,
    bool LastHours);

/// <summary>
/// Works out when a service is next due from its facts: when it was last done, at which readings,
/// and its intervals. Whatever changes one of those comes through here, so that no due date goes
/// stale.
/// </summary>
internal static class DueDates
{
    /// <summary>
    /// A due day or reading that is given stands until the facts behind it are given anew.
    /// </summary>
    /// <param name="earlier">The service before the given fields were laid over it.</param>
    public static Component Derive(
        Component service,
        Component earlier,
        GivenFields given,
        Vehicle vehicle,
        FleetProblem problem)
    {
        var dated = DeriveDay(service, earlier, given, vehicle, problem);
        var km = DeriveReading(MeterTerms.Km, given.DueKm, given.LastKm, vehicle.Odometer);
        var hours =
            DeriveReading(MeterTerms.Hours, given.DueHours, given.LastHours, vehicle.HourMeter);
        return MeterTerms.Apply(dated, km, hours);

        MeterTerms DeriveReading(
            Func<Component, MeterTerms> termsOf, bool givesDue, bool givesLast, Meter? meter)
        {
            var terms = termsOf(service);
            var before = termsOf(earlier);
            if (givesDue) return terms with { From = null, Estimate = null };
            if (givesLast) terms = terms with { From = null, Estimate = null };
            if (terms.Estimate is not null && service.LastRepair != earlier.LastRepair)
            {
                terms = terms with { From = null, Estimate = null, Due = null };
            }

            if (terms.Every is not { } every)
            {
                var hasLostItsInterval = before.IsDerived && service.Recurs;
                var due = hasLostItsInterval ? null : terms.Due;
                return terms with { From = null, Estimate = null, Due = due };
            }

            if (terms is { Due: null, Start: null })
            {
                terms = terms with { Estimate = Estimate(meter, every, service.LastRepair) };
            }

            var isStale = terms.Due is null || givesLast || every != before.Every;
            return isStale && terms.Start is { } start ? terms with { Due = start + every } : terms;
        }
    }

    /// <summary>
    /// The services of a vehicle whose meters have been read or changed, with what rested on them
    /// revised.
    /// </summary>
    /// <param name="isCorrection">The earlier reading was wrong.</param>
    public static Vehicle Revise(Vehicle vehicle, Vehicle earlier, bool isCorrection)
    {
        return vehicle with { Components = [.. vehicle.Components.Select(ReviseService)] };

        Component ReviseService(Component service)
        {
            if (service.IsSpent) return service;
            var day = service.LastRepair;
            return MeterTerms.Apply(
                service,
                ReviseTerms(MeterTerms.Km(service), day, earlier.Odometer, vehicle.Odometer),
                ReviseTerms(MeterTerms.Hours(service), day, earlier.HourMeter, vehicle.HourMeter));
        }

        MeterTerms ReviseTerms(MeterTerms terms, int? lastRepair, Meter? before, Meter? after)
        {
            if (before is null || after is null || terms.Every is not { } every) return terms;
            var isSame = before.Reading == after.Reading && before.At == after.At
                && before.PerDay == after.PerDay;
            if (isSame) return terms;
            var wasReadAtRepair = terms.Last == before.Reading && lastRepair == before.At;
            if (isCorrection && before.Queried is null && wasReadAtRepair)
            {
                var told = after.At == before.At ? after.Reading : (double?)null;
                return terms.WithLast(told, Estimate(after, every, lastRepair));
            }

            var isOnlyReading = before.Previous is null && after.Previous is null
                && (isCorrection || after.At == before.At);
            var isAfterPrevious = lastRepair >= (after.Previous ?? after).At;
            var hasGainedUsage = lastRepair is not null && before.PerDay is null;
            var knowsBetter = isOnlyReading || isAfterPrevious || hasGainedUsage;
            return terms.Estimate is not null && knowsBetter
                ? terms.WithLast(null, Estimate(after, every, lastRepair))
                : terms;
        }
    }

    /// <summary>
    /// With no day or no usage to go by, it is taken as done at the last multiple of its interval.
    /// </summary>
    private static double? Estimate(Meter? meter, double every, int? lastRepair)
    {
        if (meter is null) return null;
        if (lastRepair is { } day && (meter.PerDay > 0 || day >= meter.At))
        {
            return Math.Round(meter.EstimateOn(day));
        }

        return Math.Floor(meter.Reading / every) * every;
    }

    private static Component DeriveDay(
        Component service,
        Component earlier,
        GivenFields given,
        Vehicle vehicle,
        FleetProblem problem)
    {
        var start = service.CountedFrom ?? new();
        if (given.Due || given.LastRepair) start = start with { Day = null, DayOfMonth = null };
        service = service with { CountedFrom = start };
        if (given.Due) return service;

        var from = start.Day ?? service.LastRepair;
        if (!service.RecursByDate)
        {
            var hasLostItsInterval = earlier.RecursByDate && service.Recurs && from is not null;
            if (!hasLostItsInterval) return service;
            return service with { Due = null, CountedFrom = start with { Day = null } };
        }

        var isStale = from is not null && (given.LastRepair || given.DayInterval);
        if (service.Due is not null && !isStale) return service;

        // With nothing to go by, it is taken as done today, or on the day that the vehicle joins.
        var day = from ?? Math.Max(vehicle.From ?? 0, problem.Today);
        var recurrence = new Recurrence(service, vehicle, problem.Calendar);
        var next = recurrence.IntervalFrom(day, start.DayOfMonth);
        var countedFrom = day == service.LastRepair ? (int?)null : day;
        return service with
        {
            Due = next.Day,
            CountedFrom = start with { Day = countedFrom, DayOfMonth = next.DayOfMonth },
        };
    }
}
