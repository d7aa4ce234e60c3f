namespace Replan.Scheduling.Fleet;

/// <summary>The reports about one service of one vehicle.</summary>
/// <param name="before">
/// The problem whose tasks the sender could know: its horizon has not rolled to the report's day.
/// </param>
internal sealed class TaskReports(
    FleetProblem problem, FleetProblem before, Report report, Fields fields)
{
    private FleetTask? Named => before.Tasks.Find(report.Task);

    public FleetProblem Complete()
    {
        var readings = Readings.Of(fields);
        var cost = fields.Optional("cost")?.Number();
        if (Named is not { } task) return problem;

        // A service that was done as part of a larger one may be reported as well, and is not done
        // twice.
        if (task.State == TaskState.Done) return problem;

        var day = DayDone();
        var vehicle = readings.ApplyTo(task.Vehicle, day, problem, report);
        var km = readings.Believed(vehicle.Odometer, readings.Km, day);
        var hours = readings.Believed(vehicle.HourMeter, readings.Hours, day);
        var included = Forecast.IncludedBy(vehicle, task.Component);
        var covered = before.TasksOf(task.Vehicle)
            .Where(other => other.IncludedIn == task.Id)
            .Append(task)
            .ToList();
        return problem.With(vehicle with { Components = [.. vehicle.Components.Select(After)] });

        Component After(Component service)
        {
            if (covered.FindLast(other => other.Component.Id == service.Id) is { } done)
            {
                var paid = done.Id == task.Id ? cost ?? service.Breakdown?.Cost : null;
                var record = new Completion(done.Occurrence, done.Due, done.Life, day)
                {
                    Cost = paid,
                    DueSpread = done.Failure?.Spread,
                    MissedDeadline = IsAfter(done.Deadline) ? done.Deadline : null,
                };
                var next = service;
                if (service.Recurs) next = Renew(service, InTodaysNumbers(done.Triggers));
                return Advance(next, done) with { Done = [.. service.Done ?? [], record] };
            }

            var restarts = included.Contains(service.Id)
                && service is { Recurs: true, Broken: false, Anchor: not Anchor.Fixed };
            return restarts ? Renew(service, Triggers.Of(service)) : service;
        }

        Component Renew(Component service, Triggers done)
        {
            var kmThen = km ?? Estimate(vehicle.Odometer);
            var hoursThen = hours ?? Estimate(vehicle.HourMeter);
            var renewed = MeterTerms.Apply(
                service with { LastRepair = day, Since = day },
                MeterTerms.Km(service).WithLast(km, kmThen),
                MeterTerms.Hours(service).WithLast(hours, hoursThen));
            var recurrence = new Recurrence(service, vehicle, problem.Calendar);
            return recurrence.After(done, day, kmThen, hoursThen).ApplyTo(renewed);
        }

        double? Estimate(Meter? meter)
        {
            if (meter is null) return null;
            var isFirstRules = report.Rules == ReportMeaning.FirstRules;
            return Math.Round(isFirstRules ? meter.ReadingOn(day) : meter.EstimateOn(day), 1);
        }

        Triggers InTodaysNumbers(Triggers triggers) => triggers with
        {
            Km = triggers.Km + Readings.Shift(task.Vehicle.Odometer, vehicle.Odometer),
            Hours = triggers.Hours + Readings.Shift(task.Vehicle.HourMeter, vehicle.HourMeter),
        };
    }

    public FleetProblem Postpone(Situation situation)
    {
        var untilField = fields["until"];
        var latest = Math.Min(Limits.LatestDay, problem.Today + Limits.DaysAhead);
        var until = untilField.Period(0, latest);
        if (Known() is not { } task) return problem;
        var service = task.Component;
        if (WhyNotPostponed(task, situation) is { } cause)
        {
            fields["task"].Fault($"{task.Id} {cause}");
        }

        if (until < problem.Today)
        {
            untilField.Fault($"is in the past: it is now {untilField.Describe(problem.Today)}");
        }

        if (until > task.Deadline)
        {
            untilField.Fault(
                $"is after the deadline of {task.Id}, {untilField.Describe(task.Deadline.Value)}; "
                + $"if the deadline itself has moved, send {ReportType.TaskChanged}");
        }

        var others = (service.Postponed ?? []).Where(entry => entry.Occurrence != task.Occurrence);
        var postponed = service with { Postponed = [.. others, new(task.Occurrence, until)] };
        return problem.With(task.Vehicle.With(postponed));
    }

    public FleetProblem Add() => Put((vehicle, id) =>
    {
        var earlier = vehicle.Find(id.Id());
        if (earlier is { IsSpent: false })
        {
            var advice = $"send {ReportType.TaskChanged} to alter it";
            id.Fault($"{vehicle.Id} already has \"{earlier.Id}\"; {advice}");
        }

        if (earlier is null && vehicle.Components.Count >= Limits.ComponentsPerVehicle)
        {
            id.Fault($"{vehicle.Id} has too many components");
        }

        // The number goes on counting, so that nothing said of the completed task is taken to be
        // about the new one.
        return new Component(id.Id()) { Passed = earlier?.Passed ?? 0 };
    });

    public FleetProblem Change() => Put((vehicle, id) =>
    {
        HashSet<string> known = [.. vehicle.Components.Select(service => service.Id)];
        var earlier = vehicle.Find(id.Reference($"component of {vehicle.Id} called", known));
        if (earlier is { IsSpent: true })
        {
            var advice = $"send {ReportType.TaskAdded} to plan it again";
            id.Fault($"{vehicle.Id}/{earlier.Id} is completed; {advice}");
        }

        return earlier;
    });

    public FleetProblem Cancel()
    {
        var isSeries = fields.Optional("series")?.Flag() ?? false;
        if (Known() is not { } task) return problem;
        var vehicle = task.Vehicle;
        var service = task.Component;
        if (task.State == TaskState.Done && !(isSeries && service.Recurs))
        {
            fields["task"].Fault($"{task.Id} is already completed");
        }

        if (isSeries || !service.Recurs) return problem.With(Without(vehicle, service.Id));
        var first = before.TasksOf(vehicle).FirstOrDefault(
            other => other.Component.Id == service.Id && other.State == TaskState.Open);
        if (first?.Occurrence < task.Occurrence)
        {
            fields["task"].Fault($"only the next occurrence, {first.Id}, can be skipped; "
                + "\"series\": true drops them all");
        }

        var recurrence = new Recurrence(service, vehicle, problem.Calendar);
        var next = recurrence.After(task.Triggers, Math.Max(task.Due, service.Since));
        return problem.With(vehicle.With(Advance(next.ApplyTo(service), task)));
    }

    private Vehicle Without(Vehicle vehicle, string service)
    {
        var others = vehicle.Components.Where(other => other.Id != service);
        var changed = vehicle with { Components = [.. others] };
        var isOfClass = problem.ServicesOfClass(vehicle.Class).Any(other => other.Id == service);
        if (!isOfClass) return changed;
        return changed with { Without = [.. (vehicle.Without ?? []).Union([service])] };
    }

    private static Component Advance(Component service, FleetTask past) => service with
    {
        Passed = past.Occurrence,
        Broken = false,
        Breakdown = null,
        Scheduled = null,
        Deadline = null,
        PartsReady = null,
        Postponed = service.PostponedAfter(past.Occurrence),
    };

    private static string NextIs(FleetTask done) => done.Component.IsSpent
        ? ""
        : $"; the next is {done.Component.TaskId(done.Vehicle.Id, done.Component.Passed + 1)}";

    private static string? WhyNotPostponed(FleetTask task, Situation situation)
    {
        if (task.State == TaskState.Done) return $"is already completed{NextIs(task)}";
        if (situation.Starts.TryGetValue(task.Id, out var start))
        {
            return $"has started (report {start.Report})";
        }

        if (situation.Pins.TryGetValue(task.Id, out var pin))
        {
            return $"is pinned (report {pin.Report}); unpin it first";
        }

        return task.IsBrokenDown
            ? "keeps its vehicle off the road; to wait for parts, give it partsReady"
            : null;
    }

    /// <summary>The day from which the service's next interval runs.</summary>
    private int DayDone() => (int)report.At;

    /// <summary>
    /// A number is the moment at which work ended, so a whole one lies just after the last day
    /// worked.
    /// </summary>
    private bool IsAfter(int? deadline)
    {
        if (report.Rules <= ReportMeaning.FirstRules) return false;
        var isDate = report.Meaning is { IsDay: true };
        return isDate ? (int)report.At > deadline : report.At > deadline + 1;
    }

    private FleetTask? Known()
    {
        var named = fields["task"];
        if (Named is null) named.Reference("task", [.. before.Tasks.All.Select(known => known.Id)]);
        return Named;
    }

    /// <summary>
    /// Reads the report's service over the one that a function finds, which is null after a fault.
    /// </summary>
    private FleetProblem Put(Func<Vehicle, Field, Component?> earlierOf) =>
        fields["task"].Object(given => Put(given, earlierOf));

    private FleetProblem Put(Fields given, Func<Vehicle, Field, Component?> earlierOf)
    {
        if (problem.VehicleNamed(given["vehicle"]) is not { } vehicle
            || earlierOf(vehicle, given["id"]) is not { } earlier)
        {
            given.IgnoreRest();
            return problem;
        }

        var service = new ComponentReader(problem).Read(given, ref vehicle, earlier);

        // Correcting an interval or a last reading does not mend a vehicle: only a new due day ends
        // its breakdown.
        if (earlier.Broken && !given.Gives("due") && report.Rules > ReportMeaning.FirstRules)
        {
            service = service with { Due = earlier.Due };
        }
        else if (!Triggers.Of(service).HasSameDues(Triggers.Of(earlier)))
        {
            var since = service.Recurs ? problem.Today : 0;
            service = service with
            {
                Since = since,
                Broken = false,
                Breakdown = null,
                Scheduled = null,
            };
        }

        if (service.Due != earlier.Due && given.Gives("due"))
        {
            service = service with { Postponed = service.PostponedAfter(service.Passed + 1) };
        }

        vehicle = vehicle.With(service);
        ComponentReader.CheckIncludes(vehicle, given["includes"]);
        return problem.With(vehicle);
    }
}
