using Replan.Scheduling;
using Replan.Scheduling.Fleet;

namespace Replan.Benchmarks;

/// <summary>
/// Made-up fleets over a year: vans with eight recurring services, and five workshops that close at
/// weekends, on holidays and for a week in summer.
/// </summary>
internal sealed class MadeUpFleets(int size, int seed)
{
    private const int Workshops = 5;
    private const int Demands = 8;

    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri"];

    /// <summary>Each service with its working days, or its hours, and its usual cost.</summary>
    private static readonly (Component Service, int Days, double Hours, int Cost)[] Services =
    [
        (new("oil") { EveryKm = 12_000, EveryDays = 180 }, 1, 1, 110),
        (
            new("inspection") { EveryMonths = 12, Anchor = Anchor.Fixed, GraceDays = 14 },
            1,
            2.5,
            160),
        (new("tyres") { EveryKm = 30_000 }, 1, 1.5, 520),
        (new("brakes") { EveryKm = 25_000, EveryDays = 365 }, 1, 3, 380),
        (new("check") { EveryDays = 60, Anchor = Anchor.Fixed }, 1, 0.7, 60),
        (new("filters") { EveryDays = 120 }, 1, 0.5, 90),
        (new("hydraulics") { EveryHours = 600 }, 1, 2, 240),
        (new("major") { EveryDays = 365, Includes = ["oil", "filters"] }, 2, 10, 700),
    ];

    private readonly Rng _rng = new(seed);

    public FleetProblem InDays()
    {
        var workshops = Enumerable.Range(0, Workshops)
            .Select(index =>
                NewWorkshop(index, size * 3 / 100, (days, _, cost) => new Repair(days, cost)))
            .Select(workshop => workshop with { SetupTime = 1 });
        return NewFleet([.. workshops], needed: size * 93 / 100);
    }

    /// <param name="vansPerBay">
    /// At 50 the bays are busy for about four fifths of their hours.
    /// </param>
    public FleetProblem InHours(int vansPerBay)
    {
        var bays = Math.Max(Workshops, size / vansPerBay);
        var workshops = Enumerable.Range(0, Workshops).Select(index =>
            NewWorkshop(
                index,
                (bays + index) / Workshops,
                (_, hours, cost) => new Repair(0, cost) { Hours = hours }) with
            {
                SetupHours = 0.25,
                Opens = index % 2 == 0 ? "08:00" : "07:30",
                Closes = index % 2 == 0 ? "17:00" : "16:00",
            });
        return NewFleet([.. workshops], needed: size - (bays / 2)) with
        {
            Waiting = Waiting.OnRoad,
            DeadlineMargin = 7,
        };
    }

    private static int IntervalOf(Component service, int kmPerDay, int hoursPerDay) =>
        (int)(new[]
        {
            service.EveryDays,
            service.EveryKm / kmPerDay,
            service.EveryHours / hoursPerDay,
        }.Min() ?? 365);

    private FleetProblem NewFleet(List<Workshop> workshops, int needed) =>
        new(workshops, [.. Enumerable.Range(0, size).Select(NewVehicle)])
        {
            Calendar = new PlanCalendar("2027-01-04", TimeUnit.Day),
            DowntimeCost = 100,
            Holidays = [81, 84, 117, 355],
            Classes = [new VehicleClass("van", [.. Services.Select(entry => entry.Service)])],
            Demands = [.. Enumerable.Range(0, Demands)
                .Select(i => new Demand($"d{i}", 30 + (40 * i), 36 + (40 * i), needed))],
        };

    /// <summary>The first does everything and works on Saturdays, and is the dearest.</summary>
    private Workshop NewWorkshop(int index, int teams, Func<int, double, double, Repair> repairOf)
    {
        var repairs = Services.Where(_ => index == 0 || _rng.Chance(0.85)).ToDictionary(
            entry => entry.Service.Id,
            entry => repairOf(
                entry.Days,
                entry.Hours,
                entry.Cost * (index == 0 ? 120 : _rng.Between(90, 115)) / 100.0));
        return new Workshop($"w{index}", teams, 0, 80 + (20 * index), repairs)
        {
            WorkingDays = index == 0 ? [.. Weekdays, "sat"] : Weekdays,
            Closures = [new Closure(190 + (7 * index), 197 + (7 * index))],
        };
    }

    private Vehicle NewVehicle(int index)
    {
        var kmPerDay = _rng.Between(60, 200);
        var hoursPerDay = _rng.Between(2, 6);
        var services = Services.Select(entry => new Component(entry.Service.Id)
        {
            LastRepair = -_rng.Between(1, IntervalOf(entry.Service, kmPerDay, hoursPerDay) - 3),
        });
        return new Vehicle($"van-{index}")
        {
            Class = "van",
            Odometer = new(100_000, 0, kmPerDay),
            HourMeter = new(4_000, 0, hoursPerDay),
            Components = [.. services],
        };
    }
}
