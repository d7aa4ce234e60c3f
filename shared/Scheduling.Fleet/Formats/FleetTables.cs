namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// The tables of a fleet's spreadsheets. One that says when services are due is enough.
/// </summary>
internal static class FleetTables
{
    /// <summary>
    /// What is true of a vehicle, which an export may repeat beside each of its services.
    /// </summary>
    public static readonly Column[] VehicleFacts =
        [Class, Site, Odometer, KmPerDay, EngineHours, HoursPerDay, ReadOn, Joins, Retires];

    public static readonly Column[] Intervals = [EveryDays, EveryMonths, EveryKm, EveryHours];
    public static readonly Column[] Terms =
    [
        Anchor, Includes, GraceDays, EarlyDays, LateDays, OwnHours, OwnDays, OwnCost, LateFactor,
        DueSpread,
    ];

    public static readonly Table Services = new(
        "Services",
        [Vehicle, Service],
        [
            Due, LastDone, Deadline, PartsReady, LastKm, DueKm, LastHours, DueHours, .. Intervals,
            .. Terms,
        ])
    {
        IsOptional = true,
        Synonyms = ["Maintenance", "Reminders", "History"],
        AlsoTakes = [.. VehicleFacts, Status, JobDate],
        Help = "One row for each service of each vehicle. It adds to, or overrides, what the "
            + "vehicle's class says.",
        Examples =
        [
            "Van 007 | Brakes | 2027-01-29 | 2026-10-14 | | 2027-01-18",
            "Van 007 | Oil change | | 2026-10-19 | | | 50400",
            "Van 012 | Oil change | | 2026-08-21 | | | 18000",
            "Van 012 | Inspection | 2027-02-15 | 2026-02-16 | 2027-02-19",
            "Tipper 3 | Oil change | | 2026-11-02 | | | | | 1900 | | | | | 500",
        ],
    };

    public static readonly Table Workshops = new(
        "Workshops",
        [Workshop],
        [
            Service, JobHours, Cost, Teams, WorkingDays, OpeningHours, SetupHours, SetupCost, Days,
            SetupDays,
        ])
    {
        IsOptional = true,
        Synonyms = ["Garages"],
        AlsoTakes = [Opens, Closes],
        Help = "One row for each service that a workshop offers, or one without a service for a "
            + "workshop that does them all.",
        Examples =
        [
            "North Depot | Brakes | 3.5 | 420.5 | 2 | Mon-Fri | 08:00-17:00",
            "North Depot | Oil change | 1 | 95",
            "Harbour Garage | Brakes | 3 | 510 | 1 | Mon-Sat | 07:30-16:00 | 0.5 | 120",
            "Harbour Garage | Inspection | 2 | 140",
        ],
    };

    public static readonly Table Demands = new(
        "Demands", [FirstDay, LastDay, Needed], [Demand, Class, Site])
    {
        IsOptional = true,
        Help = "Spans in which so many vehicles, of any class and site or of one, must be on "
            + "the road.",
        Examples =
        [
            "2027-01-25 | 2027-01-29 | 3 | Trade fair",
            "2027-02-08 | 2027-02-10 | 2 | Parcel peak | Van",
        ],
    };

    public static readonly Table Vehicles = new("Vehicles", [Vehicle], VehicleFacts)
    {
        IsOptional = true,
        Synonyms = ["Assets", "Meters"],
        Help = "One row for each vehicle with a class, site or meter. These columns may stand in "
            + "Services instead.",
        Examples =
        [
            "Van 007 | Van | North | 61200 | 140",
            "Van 012 | Van | Harbour | 27300 | 70",
            "Tipper 3 | Tipper | North | | | 2210 | 5",
        ],
    };

    public static readonly Table Classes = new(
        "Classes", [Service], [Class, .. Intervals, Legal, JobHours, Cost, .. Terms])
    {
        IsOptional = true,
        Synonyms = ["Templates", "Programs", "Programme", "Intervals"],
        Help = "The programme: one row for each recurring service of a class, or with no class, "
            + "of every vehicle.",
        Examples =
        [
            "Oil change | Van | | 6 | 15000",
            "Inspection | Van | | 12 | | | yes | | | fixed",
        ],
    };

    public static readonly Table Holidays = new("Holidays", [Date], [Workshop])
    {
        IsOptional = true,
        Help = "Days on which one workshop does not work; or, with no workshop named, none does.",
        Examples = ["2027-03-26", "2027-03-29", "2027-02-12 | North Depot"],
    };

    public static readonly Table Closures = new("Closures", [Workshop, FirstDay, LastDay])
    {
        IsOptional = true,
        Help = "Spans in which a workshop does not work.",
        Examples = ["Harbour Garage | 2027-03-01 | 2027-03-05"],
    };
}
