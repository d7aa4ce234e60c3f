namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;
using static RoutesColumns;

/// <summary>The tables of a routes problem. Jobs, Teams and Locations are enough.</summary>
internal static class RoutesTables
{
    public static readonly Table Jobs = new(
        "Jobs",
        [Job, Length],
        [Location, Skills, Urgent, Earliest, Latest, Load, SkipCost, Latitude, Longitude])
    {
        Synonyms = ["Work orders", "Interventions", "Calls"],
        AlsoTakes = [OnlyVehicles],
        Help = "One row for each job.",
        Examples =
        [
            "WO-101 | 90 | Substation | electrical | yes",
            "WO-102 | 45 | School | gas | | 10:00 | 12:00",
            "WO-103 | 60 | Ridge mast | | | | | | 80",
        ],
    };

    public static readonly Table Teams = new(
        "Teams",
        [Team, ShiftStart, ShiftEnd],
        [
            Base, Skills, MaxOvertime, OvertimePerHour, CostPerKm, Break, BreakFrom, BreakUntil,
            VehicleType, Fuel, FuelPrice, Wear, Vehicle, StartPlace, EndPlace, Capacity, FixedCost,
            DrivingPerHour, BreakAfter,
        ])
    {
        Synonyms = ["Crews"],
        Help = "One row for each team, with its vehicle.",
        Examples =
        [
            "North | 08:00 | 16:00 | Depot | electrical, gas | 120 | 52 | 0.45 | 30 | 12:00 "
                + "| 13:30",
            "Hills | 08:00 | 16:00 | Depot | | 60 | | | | | | 4x4 | 9.5 | 1.7 | 0.3",
        ],
    };

    public static readonly Table Locations = new(
        "Locations", [Location, Latitude, Longitude], [OnlyVehicles])
    {
        IsOptional = true,
        Synonyms = ["Sites", "Places"],
        Help = "One row for each base and site. With Distances and Times, it is not needed.",
        Examples =
        [
            "Depot | 38.1167 | 13.3667",
            "Substation | 38.0833 | 13.5",
            "School | 38.0333 | 13.45",
            "Ridge mast | 38.0 | 13.2833 | 4x4",
        ],
    };

    public static readonly Table Workers = new("Workers", [Worker, Team, Wage], [Skills])
    {
        IsOptional = true,
        Synonyms = ["Staff"],
        Help = "One row for each worker, whose skills and wage count towards the team's.",
        Examples = ["W-1 | Hills | 14.5 | electrical", "W-2 | Hills | 12"],
    };

    public static readonly Table Distances = new("Distances", [From])
    {
        IsOptional = true,
        Others = Km,
        Help = "Road distances from each location to each other, in place of estimates from "
            + "coordinates. It needs Times too.",
    };

    public static readonly Table Times = new("Times", [From])
    {
        IsOptional = true,
        Synonyms = ["Driving times", "Travel times", "Durations"],
        Others = Drive,
        Help = "Driving times from each location to each other.",
    };
}
