namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;
using static RoutesColumns;

/// <summary>The tables of a routes problem. Jobs, Teams and Locations are enough.</summary>
internal static class RoutesTables
{
    public static readonly Table Jobs = new(
        "Jobs",
        [Job, Length],
        [
            Location, Skills, Urgent, Earliest, Latest, Load, SkipCost, Latitude, Longitude,
            Description, Appointment, Due, LateCost, Priority, LatestEnd, Setup, With, After,
            Delivers, Volume, Items, Pickup, PickupVolume, PickupItems,
        ])
    {
        Synonyms = ["Work orders", "Interventions", "Calls"],
        AlsoTakes =
        [
            OnlyVehicles,
            .. FurtherWindows.SelectMany(window => new[] { window.From, window.Until }),
        ],
        Help = "One row for each job.",
        Examples =
        [
            "WO-101 | 90 | Substation | electrical | yes",
            "WO-102 | 45 | School | gas | | 10:00 | 12:00 | | | | | Boiler check | 2027-01-05",
            "WO-103 | 60 | Ridge mast | | | | | | 80",
            "WO-104 | 120 | Substation | | | | | | | | | Repaint | | 2027-01-06 | 40",
        ],
    };

    public static readonly Table Teams = new(
        "Teams",
        [Team],
        [
            ShiftStart, ShiftEnd, Days, ShiftDate, Base, Skills, MaxOvertime, OvertimePerHour,
            CostPerKm, Break, BreakFrom, BreakUntil, VehicleType, Fuel, FuelPrice, Wear, Vehicle,
            StartPlace, EndPlace, Capacity, FixedCost, DrivingPerHour, BreakAfter, .. Breaks[1].All,
            MaxDuration, MaxDriving, MaxDistance, MaxJobs, VolumeCapacity, ItemCapacity, ReloadTime,
            ReloadAt, WorkingPerHour, VehicleSpeed, SpeedFactor,
        ])
    {
        Synonyms = ["Crews", "Shifts", "Roster"],
        Essential = [Team, ShiftStart, ShiftEnd],
        AlsoTakes = Breaks[2].All,
        Help = "One row for each team, with its vehicle, and one more for each further shift. "
            + "Without Days or a Date, a shift is on the first day alone.",
        Examples =
        [
            "North | 08:00 | 16:00 | Mon-Fri | | Depot | electrical, gas | 120 | 52 | 0.45 | 30 | "
                + "12:00 | 13:30",
            "North | 08:00 | 12:00 | | 2027-01-09",
            "Hills | 08:00 | 16:00 | Mon, Wed | | Depot | | 60 | | | | | | 4x4 | 9.5 | 1.7 | 0.3",
        ],
    };

    public static readonly Table Windows = new("Windows", [Job, Earliest, Latest], [Appointment])
    {
        IsOptional = true,
        Synonyms = ["Time windows", "Appointments"],
        Help = "One row for each further span in which a job may start.",
        Examples = ["WO-102 | 14:00 | 15:00 | 2027-01-07"],
    };

    public static readonly Table Holidays = new("Holidays", [ShiftColumns.Holiday], [Team])
    {
        IsOptional = true,
        Synonyms = ["Days off"],
        Help = "Days on which one team has no weekly shift; or, with no team named, none has.",
        Examples = ["2027-01-06", "2027-01-11 | Hills"],
    };

    public static readonly Table Locations = new(
        "Locations", [Location, Latitude, Longitude], [OnlyVehicles, Setup])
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
        AlsoTakes = [VehicleType],
        Others = Km,
        Help = "Road distances from each location to each other, in place of estimates from "
            + "coordinates. It needs Times too.",
    };

    public static readonly Table Times = new("Times", [From])
    {
        IsOptional = true,
        Synonyms = ["Driving times", "Travel times", "Durations"],
        AlsoTakes = [VehicleType],
        Others = RoutesColumns.Drive,
        Help = "Driving times from each location to each other. With a further column Vehicle "
            + "type, here and in Distances, a type can have rows of its own.",
    };
}
