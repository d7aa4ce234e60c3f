namespace Replan.Scheduling.Routes;

/// <summary>Reads teams, whether given by their prices or by their workers and vehicle.</summary>
internal sealed class TeamReader(IReadOnlyCollection<string> places, Travel travel)
{
    /// <summary>An hour of overtime costs twice the wage, as in Longo et al.</summary>
    private const double UsualOvertimeFactor = 2;

    /// <summary>With times alone, a minute on the road costs 1.</summary>
    private const double UsualDrivingPerHour = 60;

    private const int MostWorkers = 100;
    private const double MostPrice = 1e6;
    private const int PriceDecimals = 9;

    private readonly List<Field> _initialRoutes = [];

    public Team Read(string id, Fields fields)
    {
        var home = ReadPlace(fields.Optional("base"));
        var start = ReadPlace(fields.Optional("start"));
        var end = ReadPlace(fields.Optional("end"));
        if ((home ?? start ?? end) is null)
        {
            fields["base"].Fault("is missing; give a base, or a start or an end");
        }

        var workers = fields.Optional("workers")?.Entities(ReadWorker, min: 1, max: MostWorkers);
        var factor = fields.Optional("overtimeFactor")?.Number(0, 10) ?? UsualOvertimeFactor;
        var wages = Math.Round(factor * (workers?.Sum(worker => worker.Wage) ?? 0), PriceDecimals);
        var workersSkills = workers?.SelectMany(worker => worker.Skills) ?? [];
        var vehicle = fields.Optional("vehicle")?.Object(ReadVehicle);
        var profile = fields.Optional("profile")
            ?.Reference("profile", travel.Profiles?.Keys.ToList() ?? []);
        var (costPerKm, drivingPerHour) = ReadTravelPrices(fields, vehicle, travel.For(profile));
        var hasShifts = fields.Optional("shifts") is not null;
        var team = new Team(id, hasShifts ? null : RoutesReader.ReadSpan(fields["shift"]))
        {
            Base = home,
            Start = start,
            End = end,
            Skills = [.. (fields.Optional("skills")?.Ids() ?? []).Union(workersSkills)],
            MaxOvertime = RoutesReader.OptionalLength(fields, "maxOvertime") ?? 0,
            OvertimePerHour = fields.Optional("overtimePerHour")?.Number() ?? wages,
            CostPerKm = costPerKm,
            DrivingPerHour = drivingPerHour,
            FixedCost = fields.Optional("fixedCost")?.Number() ?? 0,
            Capacity = fields.Optional("capacity")?.Number(),
            Workers = workers,
            Vehicle = vehicle,
            Capacities = RoutesReader.OptionalAmounts(fields, "capacities"),
            Reload = fields.Optional("reload")?.Object(ReadReload),
            Profile = profile,
            SpeedFactor = fields.Optional("speedFactor")?.Number(0.01, 100),
            WorkingPerHour = fields.Optional("workingPerHour")?.Number() ?? 0,
            InitialRoute = fields.Optional("initialRoute")?.Ids(),
            Description = fields.Optional("description")?.Text(),
        };
        if (fields.Optional("initialRoute") is { } route) _initialRoutes.Add(route);
        team = WithLimits(WithHours(team, fields), fields);
        CheckTogether(team, fields);
        return team;
    }

    /// <summary>
    /// The jobs come after the teams in a document, so this is a step of its own.
    /// </summary>
    public void CheckInitialRoutes(IReadOnlyList<Job> jobs)
    {
        var known = jobs.Select(job => job.Id).ToHashSet();
        var seen = new HashSet<string>();
        foreach (var item in _initialRoutes.SelectMany(route => route.List(item => item)))
        {
            var id = item.Reference("job", known);
            if (!seen.Add(id) && item.IsSound) item.Fault($"{id} is on two initial routes");
        }
    }

    private static Team WithHours(Team team, Fields fields)
    {
        var shifts = fields.Optional("shifts");
        var isDaily = shifts is not null;
        var one = fields.Optional("break");
        var several = fields.Optional("breaks");
        return team with
        {
            Shifts = shifts is null ? null : ShiftReader.ReadShifts(shifts),
            Holidays = RoutesReader.OptionalHolidays(fields),
            Break = one is null ? null : ShiftReader.ReadBreak(one, isDaily),
            Breaks = several is null ? null : ShiftReader.ReadBreaks(several, isDaily),
        };
    }

    private static Team WithLimits(Team team, Fields fields) => team with
    {
        MaxDuration = RoutesReader.OptionalLength(fields, "maxDuration"),
        MaxDriving = RoutesReader.OptionalLength(fields, "maxDriving"),
        MaxDistance = fields.Optional("maxDistance")?.Number(),
        MaxJobs = fields.Optional("maxJobs")?.Whole(),
    };

    private static (double PerKm, double PerHour) ReadTravelPrices(
        Fields fields, Vehicle? vehicle, Travel own)
    {
        var perKm = fields.Optional("costPerKm")?.Number() ?? RunningCost(vehicle);
        var perHour = fields.Optional("drivingPerHour")?.Number();
        if (own.Costs is not null)
        {
            const string Priced = "must be 0, because a matrix of costs prices this team's travel";
            if (perKm > 0) fields["costPerKm"].Fault(Priced);
            if (perHour > 0) fields["drivingPerHour"].Fault(Priced);
            return (0, 0);
        }

        if (own.HasKm) return (perKm ?? 1, perHour ?? 0);
        if (perKm > 0)
        {
            fields["costPerKm"]
                .Fault("needs travel.distances; with times alone, use drivingPerHour");
        }

        return (perKm ?? 0, perHour ?? UsualDrivingPerHour);
    }

    private static double? RunningCost(Vehicle? vehicle)
    {
        if (vehicle is null or { FuelPer100Km: null, WearPerKm: null }) return null;
        var fuel = (vehicle.FuelPer100Km * vehicle.FuelPrice / 100) ?? 0;
        return Math.Round(fuel + (vehicle.WearPerKm ?? 0), PriceDecimals);
    }

    private static Worker ReadWorker(string id, Fields fields) =>
        new(id, fields["wage"].Number(0, MostPrice), fields.Optional("skills")?.Ids() ?? []);

    private static Vehicle ReadVehicle(Fields fields)
    {
        var fuel = fields.Optional("fuelPer100Km")?.Number(0, 1e4);
        var priceField = fuel is null ? fields.Optional("fuelPrice") : fields["fuelPrice"];
        var price = priceField?.Number(0, MostPrice);
        var wear = fields.Optional("wearPerKm")?.Number(0, MostPrice);
        var id = fields.Optional("id")?.Id();
        return new Vehicle(id, fields.Optional("type")?.Id(), fuel, price, wear);
    }

    /// <summary>Refuses fields that do not go together.</summary>
    private void CheckTogether(Team team, Fields fields)
    {
        RoutesReader.RefuseBoth(fields, "shift", "shifts");
        RoutesReader.RefuseBoth(fields, "break", "breaks");
        RoutesReader.RefuseBoth(fields, "capacity", "capacities");
        if (team.MaxDistance is not null && !travel.For(team.Profile).HasKm)
        {
            fields["maxDistance"].Fault("needs travel.distances; with times alone, use maxDriving");
        }

        if (team.Reload is not null && team.AllBreaks.Any(rest => rest.MaxLoad is not null))
        {
            fields["reload"].Fault("cannot go with a break that has a maxLoad");
        }

        if (team.Holidays is not null
            && team.Shifts?.Any(shift => shift.Weekly is not null) != true)
        {
            fields["holidays"].Fault("are days without weekly shifts, but this team has none");
        }
    }

    private Reload ReadReload(Fields fields) =>
        new(RoutesReader.ReadLength(fields["duration"]), ReadPlace(fields.Optional("location")));

    private string? ReadPlace(Field? field) => field?.Reference("location", places);
}
