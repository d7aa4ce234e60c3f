namespace Replan.Scheduling.Fleet;

/// <summary>Reads a fleet document, and the parts of one that reports carry.</summary>
internal static class FleetReader
{
    public static FleetProblem Read(Fields document)
    {
        var workshops = document["workshops"]
            .Entities((id, fields) => WorkshopReader.Read(id, fields), 1, Limits.Workshops);
        var problem = new FleetProblem(workshops, [])
        {
            Calendar = document.Owner.Calendar,
            Today = document.Optional("today")?.Period(0, Limits.LatestDay) ?? 0,
            DowntimeCost = document.Optional("downtimeCost")?.Number(),
            FailureCost = document.Optional("failureCost")?.Number(),
            Horizon = document.Optional("horizon")?.Whole(1, Limits.Horizon),
            KeepCompleted = document.Optional("keepCompleted")?.Whole(0, Limits.LatestDay),
            Holidays = document.Optional("holidays")?.List(Overlay.Day).OrNull(),
            Waiting = document.Over<Waiting>("waiting", null, ReadWaiting),
            LateFactor = document.Optional("lateFactor")?.Number(0, Limits.LateFactor),
            DeadlineMargin = document.Optional("deadlineMargin")?.Whole(0, Limits.Horizon),
            MissedDeadlines = document.Over<MissedDeadlines>(
                "missedDeadlines", null, ReadMissedDeadlines),
            Currency = document.Optional("currency")?.Id(),
            ShowDistancesIn = document.Over<DistanceUnit>(
                "showDistancesIn", null, ReadDistanceUnit),
        };
        var services = new ComponentReader(problem);
        problem = problem with
        {
            Classes = document.Optional("classes")
                ?.Entities((id, fields) => ReadClass(id, fields, services)),
        };
        var vehicles = new VehicleReader(problem);
        problem = problem with
        {
            Vehicles = document["vehicles"].Entities(
                (id, fields) => vehicles.Read(id, fields), 1, Limits.Vehicles),
        };
        problem = OpeningHours.WriteOut(problem);
        var selections = new Selections(problem);
        problem = problem with
        {
            Demands = document.Optional("demands")
                ?.Entities((id, fields) => ReadDemand(id, fields, selections), 0, Limits.Demands)
                    ?? [],
        };
        if (document.Owner.Faults.Count == 0) CheckSize(problem, document.Owner);
        return problem;
    }

    public static Demand ReadDemand(
        string id, Fields fields, Selections known, Demand? earlier = null)
    {
        var demand = new Demand(
            id,
            fields.Needed("from", earlier?.From, Overlay.Day),
            fields.Needed("to", earlier?.To, Overlay.DayEnd),
            fields.Needed("vehicles", earlier?.Vehicles, count => count.Whole(0, 1_000_000)),
            fields.OverRef("class", earlier?.Class, name => name.Reference("class", known.Classes)),
            fields.OverRef("site", earlier?.Site, name => name.Reference("site", known.Sites)));
        CheckSpan(fields, demand.From, demand.To);
        return demand;
    }

    /// <summary>Refuses a problem that is too large as a whole.</summary>
    public static void CheckSize(FleetProblem problem, Field place)
    {
        var teams = problem.Workshops.Sum(workshop => workshop.Teams);
        if (teams > Limits.Teams)
        {
            place.Fault($"there are {teams} teams in all, and the limit is {Limits.Teams}");
        }

        if (problem.Resolution.IsHours) CheckHours(problem, teams, place);
        var selections = problem.Demands.Select(Selection.Of).Distinct().Count();
        if (selections > Limits.Selections)
        {
            var limit = $"the limit is {Limits.Selections}";
            place.Fault($"demands select {selections} classes and sites, and {limit}");
        }

        var most = Math.Min(Limits.Tasks, Limits.TasksTimesWorkshops / problem.Workshops.Count);
        var tasks = 0;
        foreach (var vehicle in problem.Vehicles)
        {
            var count = problem.TasksOf(vehicle).Count;
            if (count > Limits.TasksPerVehicle)
            {
                place.Fault(
                    $"{vehicle.Id} has over {Limits.TasksPerVehicle} tasks; shorten the horizon");
            }

            tasks += count;
            if (tasks <= most) continue;
            place.Fault($"there are over {most} tasks, the limit with so many workshops; "
                + "shorten the horizon or split the fleet");
            return;
        }

        CheckNames(problem, place);
        CheckFailureDays(problem, teams, place);
    }

    private static void CheckFailureDays(FleetProblem problem, int teams, Field place)
    {
        var teamDays = problem.Resolution.IsHours
            ? Limits.TeamDaysToFailureInHours
            : Limits.TeamDaysToFailure;
        var daysAhead = Math.Min(Limits.FailureDaysAhead, teamDays / teams);
        var latest = Math.Min(Limits.LatestDay, problem.Today + daysAhead);
        var days = 0L;
        foreach (var task in problem.Tasks.All)
        {
            if (task is not { State: TaskState.Open, Failure: { } failure }) continue;
            days += failure.Last - failure.First;
            if (failure.Last <= latest) continue;
            place.Fault($"{task.Id} may fail as late as {place.Describe(failure.Last)}, and this "
                + $"fleet's limit is {place.Describe(latest)}; lower its due or dueSpread");
            return;
        }

        if (days <= Limits.FailureDays) return;
        place.Fault($"failures are possible on {days} days over all tasks, and the limit is "
            + $"{Limits.FailureDays}; lower the spreads or shorten the horizon");
    }

    private static void CheckNames(FleetProblem problem, Field place)
    {
        if (problem.Tasks.RepeatedId is { } repeated)
        {
            place.Fault($"two tasks are called \"{repeated}\"; rename a vehicle or a component");
        }

        var workshops = problem.Workshops.Select(workshop => workshop.Id).ToHashSet();
        var teams = problem.Workshops.SelectMany(workshop => workshop.TeamIds);
        if (teams.FirstOrDefault(workshops.Contains) is { } both)
        {
            place.Fault($"\"{both}\" names both a workshop and a team of another");
        }
    }

    private static VehicleClass ReadClass(string id, Fields fields, ComponentReader services) =>
        new(id, fields["services"].Entities(services.ReadTemplate, 0, Limits.ComponentsPerVehicle));

    private static bool CountsDaysFromMidnight(PlanCalendar calendar) =>
        calendar.Unit == TimeUnit.Day
        && calendar.ToTime(calendar.ToMoment(0).Date.AtMidnight()) == 0;

    private static Waiting ReadWaiting(Field field) =>
        field.OneOf("at-workshop", "on-road") == "on-road" ? Waiting.OnRoad : Waiting.AtWorkshop;

    private static MissedDeadlines ReadMissedDeadlines(Field field) =>
        field.OneOf("clash", "urgent") == "urgent" ? MissedDeadlines.Urgent : MissedDeadlines.Clash;

    private static DistanceUnit ReadDistanceUnit(Field field) =>
        field.OneOf("km", "miles") == "miles" ? DistanceUnit.Miles : DistanceUnit.Km;

    private static void CheckHours(FleetProblem problem, int teams, Field place)
    {
        const string Limit = "the limit for a fleet in hours";
        if (problem.Calendar is { } calendar && !CountsDaysFromMidnight(calendar))
        {
            place.Fault("a fleet in hours needs a calendar whose unit is day, "
                + "and whose start is a date with no time");
        }

        if (teams > Limits.TeamsInHours)
        {
            place.Fault($"there are {teams} teams in all, and {Limit} is {Limits.TeamsInHours}");
        }

        var days = problem.Demands.GroupBy(Selection.Of).Sum(DaysNeeded);
        if (days > Limits.DemandDaysInHours)
        {
            place.Fault(
                $"demands cover {days} days in all, and {Limit} is {Limits.DemandDaysInHours}");
        }

        int DaysNeeded(IEnumerable<Demand> demands) => demands
            .SelectMany(demand => Enumerable.Range(demand.From, demand.To - demand.From))
            .Where(day => day >= problem.Today && day < problem.PlannedUntil)
            .Distinct()
            .Count();
    }

    public static void CheckSpan(Fields fields, int from, int to)
    {
        if (to <= from && !fields.Owner.Faults.Has(fields["from"].Path))
        {
            fields["to"].Fault($"must be after from, {fields.Owner.Describe(from)}");
        }
    }
}

/// <summary>The classes and sites that a demand may name.</summary>
internal sealed class Selections(FleetProblem problem)
{
    public HashSet<string> Classes { get; } =
    [
        .. problem.Vehicles.Select(vehicle => vehicle.Class).OfType<string>(),
        .. (problem.Classes ?? []).Select(known => known.Id),
    ];

    public HashSet<string> Sites { get; } =
        [.. problem.Vehicles.Select(vehicle => vehicle.Site).OfType<string>()];
}
