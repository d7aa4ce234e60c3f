namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>The columns of a dispatcher's spreadsheets.</summary>
internal static class RoutesColumns
{
    private const string Place = "Location";

    public static readonly Column Location = new(
        Place, Id, "Site", "Place", "Location id", "Site id", "Installation", "Address")
    {
        Help = "The name of a site or base. A job with its own coordinates needs none.",
    };

    public static readonly Column Latitude = new("Latitude", Number, "Lat")
    {
        Help = "In decimal degrees, north of the equator.",
    };

    public static readonly Column Longitude = new("Longitude", Number, "Lon", "Lng", "Long")
    {
        Help = "In decimal degrees, east of Greenwich.",
    };

    public static readonly Column OnlyVehicles = new("Only vehicles", Ids, "Reached by", "Access")
    {
        Names = "Vehicle type",
        Help = "If not all reach the site: the vehicle types, vehicles or teams that do.",
    };

    public static readonly Column Job = new(
        "Job", Id, "Job id", "Job no", "Work order", "Order", "Intervention", "Ticket", "Call",
        "Task")
    {
        Help = "Its name or number.",
    };

    public static readonly Column Length = new(
        "Duration", Duration, "Service time", "Time on site", "Minutes")
    {
        Help = "The time on site.",
    };

    public static readonly Column Skills = new(
        "Skills", Ids, "Skill", "Required skills", "Qualifications")
    {
        Help = "What a job needs, or a team or worker has.",
    };

    public static readonly Column Urgent = new("Urgent", Flag, "Emergency")
    {
        Help = "Yes for a job that its team does before any other.",
    };

    public static readonly Column Earliest = new(
        "Earliest start", Time, "Earliest", "Window start", "Not before")
    {
        Help = "When its window opens.",
    };

    public static readonly Column Latest = new(
        "Latest start", End, "Latest", "Window end", "Not after")
    {
        Help = "The last moment to start it.",
    };

    public static readonly Column Load = new("Load", Number, "Quantity", "Weight")
    {
        Measures = "load",
        Help = "What it takes of a vehicle's capacity.",
    };

    public static readonly Column SkipCost = new("Skip cost", Number, "Penalty")
    {
        Help = "The price of leaving it out. Empty: it is required.",
    };

    public static readonly Column Description = new(
        "Description", Text, "Job description", "Summary")
    {
        Help = "What is to be done, for plans and calendars.",
    };

    public static readonly Column Appointment = new(
        "Appointment date", Time, "Visit date", "Date", "Day")
    {
        Help = "The day on which it must be done. Its times of day are on this day.",
    };

    public static readonly Column Due = new("Due date", Time, "Due", "Due on", "Due by")
    {
        Help = "The last day on which it is in time. Each later day has a price.",
    };

    public static readonly Column LateCost = new(
        "Late cost per day", Number, "Late cost", "Penalty per day")
    {
        Per = "day",
        Help = "The price of each day after the due date.",
    };

    public static readonly Column Priority = new("Priority", Text)
    {
        Help =
            "From 0 to 100, or low, medium or high. When not all jobs fit, the highest are kept.",
    };

    public static readonly Column LatestEnd = new("Latest end", End, "Finish by", "End by")
    {
        Help = "The last moment to finish it.",
    };

    public static readonly Column Setup = new("Setup time", Duration, "Setup", "Parking time")
    {
        Help =
            "The time to get started at a site, which a team spends once for jobs there in a row.",
    };

    public static readonly Column With = new("With", Id, "With job", "Together with")
    {
        Names = "Job",
        Help = "A job that starts at the same moment, on another team.",
    };

    public static readonly Column After = new(
        "After", Ids, "After job", "After jobs", "Predecessors")
    {
        Names = "Job",
        Help = "Jobs that must have ended before it starts.",
    };

    public static readonly Column Delivers = new("Delivers", Id, "Pickup job", "Collected at job")
    {
        Names = "Job",
        Help = "The job that collects what this one delivers or fits. One team does both, that "
            + "one first.",
    };

    public static readonly Column Volume = new("Volume", Number, "Load 2")
    {
        Measures = "volume",
        Help = "A second measure of its load.",
    };

    public static readonly Column Items = new("Items", Number, "Load 3", "Pallets", "Parcels")
    {
        Measures = "items",
        Help = "A third measure of its load.",
    };

    public static readonly Column Pickup = new(
        "Pickup load", Number, "Pickup weight", "Pickup quantity")
    {
        Measures = "load",
        Help = "The load that is taken on board at the job.",
    };

    public static readonly Column PickupVolume = new("Pickup volume", Number, "Pickup load 2")
    {
        Measures = "volume",
        Help = "The volume that is taken on board.",
    };

    public static readonly Column PickupItems = new("Pickup items", Number, "Pickup load 3")
    {
        Measures = "items",
        Help = "The items that are taken on board.",
    };

    public static readonly Column Team = new(
        "Team", Id, "Team id", "Crew", "Crew id", "Technician", "Driver")
    {
        Help = "Its name or number.",
    };

    public static readonly Column Base = new("Base", Id, "Depot", "Home")
    {
        Names = Place,
        Help = "Where its day starts and ends.",
    };

    public static readonly Column StartPlace = new("Start location", Id, "Starts from")
    {
        Names = Place,
        Help = "If not its base.",
    };

    public static readonly Column EndPlace = new("End location", Id, "Returns to")
    {
        Names = Place,
        Help = "If not its base.",
    };

    public static readonly Column ShiftStart = new("Shift start", Time, "Start time", "Start")
    {
        Help = "When it may first set off.",
    };

    public static readonly Column ShiftEnd = new("Shift end", End, "End time", "End")
    {
        Help = "When overtime begins.",
    };

    public static readonly Column MaxOvertime = new(
        "Max overtime", Duration, "Maximum overtime", "Overtime limit")
    {
        Help = "None, if empty.",
    };

    public static readonly Column OvertimePerHour = new(
        "Overtime per hour", Number, "Overtime rate")
    {
        Per = "h",
        Help = "If empty, twice its workers' wages.",
    };

    public static readonly Column CostPerKm = new("Cost per km", Number, "Km cost")
    {
        Per = "km",
        Help = "If empty, its vehicle's fuel and wear.",
    };

    public static readonly Column DrivingPerHour = new("Driving per hour", Number)
    {
        Per = "h",
        Help = "The price of an hour on the road.",
    };

    public static readonly Column FixedCost = new("Fixed cost", Number, "Call-out cost")
    {
        Help = "Paid once if it does any job.",
    };

    public static readonly Column Capacity = new("Capacity", Number)
    {
        Measures = "load",
        Help = "The most load on board.",
    };

    public static readonly Column Break = new("Break", Duration, "Break length", "Lunch")
    {
        Help = "The length of its break.",
    };

    public static readonly Column BreakFrom = new("Break from", Time, "Earliest break")
    {
        Help = "The break's earliest start.",
    };

    public static readonly Column BreakUntil = new("Break until", End, "Latest break")
    {
        Help = "The break's latest start.",
    };

    public static readonly Column BreakAfter = new("Break after", Duration)
    {
        Help = "The longest day that needs no break.",
    };

    public static readonly Column Vehicle = new("Vehicle", Id, "Van")
    {
        Names = "Vehicle type",
        Help = "Its vehicle's name or number.",
    };

    public static readonly Column VehicleType = new("Vehicle type", Id)
    {
        Help = "Such as 4x4, for sites that not all vehicles reach.",
    };

    public static readonly Column Fuel = new("Fuel per 100 km", Number, "Fuel use", "Consumption")
    {
        Help = "In litres or kWh.",
    };

    public static readonly Column FuelPrice = new("Fuel price", Number)
    {
        Help = "For one litre or kWh.",
    };

    public static readonly Column Wear = new("Wear per km", Number, "Wear")
    {
        Per = "km",
        Help = "The cost of a km besides fuel.",
    };

    public static readonly Column Days = new("Days", Text, "Working days", "Weekdays")
    {
        Help = "For a shift that comes round every week: its days, such as Mon-Fri.",
    };

    public static readonly Column ShiftDate = new("Date", Time, "Shift date", "Day")
    {
        Help = "For a shift on one day: that day.",
    };

    public static readonly Column MaxDuration = new(
        "Max duration", Duration, "Longest day", "Max day length")
    {
        Help = "The longest time from setting off to getting back. The team may set off late.",
    };

    public static readonly Column MaxDriving = new("Max driving", Duration, "Max driving time")
    {
        Help = "The most time on the road in a shift.",
    };

    public static readonly Column MaxDistance = new("Max distance", Number, "Range")
    {
        Unit = "km",
        Help = "The most km in a shift.",
    };

    public static readonly Column MaxJobs = new("Max jobs", Number, "Max stops")
    {
        Help = "The most jobs in a shift.",
    };

    public static readonly Column VolumeCapacity = new(
        "Volume capacity", Number, "Capacity 2", "Max volume")
    {
        Measures = "volume",
        Help = "The most volume on board.",
    };

    public static readonly Column ItemCapacity = new(
        "Item capacity", Number, "Capacity 3", "Pallet capacity", "Max items")
    {
        Measures = "items",
        Help = "The most items on board.",
    };

    public static readonly Column ReloadTime = new("Reload time", Duration, "Reload")
    {
        Help = "If it may go back to load and unload: how long that takes.",
    };

    public static readonly Column ReloadAt = new("Reload location", Id, "Reload at")
    {
        Names = Place,
        Help = "If not its base.",
    };

    public static readonly Column WorkingPerHour = new("Working per hour", Number)
    {
        Per = "h",
        Help = "The price of an hour of setup and work.",
    };

    public static readonly Column VehicleSpeed = new("Vehicle speed", Number, "Speed")
    {
        Unit = "km/h",
        Help = "In km/h, if not the setting. It needs coordinates.",
    };

    public static readonly Column SpeedFactor = new("Speed factor", Number)
    {
        Help = "Driving times are divided by it, so 0.8 is a slower vehicle.",
    };

    public static readonly Column Worker = new("Worker", Id, "Worker id", "Employee")
    {
        Help = "A name or number.",
    };

    public static readonly Column Wage = new("Wage", Number, "Hourly wage", "Cost per hour")
    {
        Per = "h",
        Help = "For an hour within the shift.",
    };

    public static readonly Column From = new("From", Id)
    {
        Names = Place,
        Help = "Where the drive begins; each further column is where it ends.",
    };

    public static readonly Column Km = new("Distance", Number)
    {
        Names = Place,
        Unit = "km",
        Help = "In km; empty for no road.",
    };

    public static readonly Column Drive = new("Driving time", Duration)
    {
        Names = Place,
        Help = "Empty for no road.",
    };

    public static readonly Column Speed = new("Speed", Number)
    {
        Unit = "km/h",
        Help = "In km/h, where travel is estimated from coordinates.",
        Example = "50",
    };

    public static readonly Column Detour = new("Detour", Number)
    {
        Help = "How much longer a road is than the straight line.",
        Example = "1.3",
    };

    public static readonly Column BalanceCost = new("Balance cost", Number, "Even workloads")
    {
        Help = "The price of each hour of jobs that a team has above its fair share.",
    };

    /// <summary>A job's second and third windows.</summary>
    public static readonly WindowColumns[] FurtherWindows =
    [
        new(Numbered(Earliest, 2), Numbered(Latest, 2)),
        new(Numbered(Earliest, 3), Numbered(Latest, 3)),
    ];

    public static readonly BreakColumns[] Breaks =
        [new(Break, BreakFrom, BreakUntil, BreakAfter), NumberedBreak(2), NumberedBreak(3)];

    private static Column Numbered(Column first, int number) =>
        new(
            $"{first.Name} {number}",
            first.Type,
            [.. first.Synonyms.Select(name => $"{name} {number}")]);

    private static BreakColumns NumberedBreak(int number) => new(
        new Column($"Break {number}", Duration) { Help = "The length of a further break." },
        new Column($"Break {number} from", Time) { Help = "Its earliest start." },
        new Column($"Break {number} until", End) { Help = "Its latest start." },
        new Column($"Break {number} after", Duration)
        {
            Help = "The longest day that does without it.",
        });
}

internal sealed record WindowColumns(Column From, Column Until);

internal sealed record BreakColumns(Column Length, Column From, Column Until, Column After)
{
    public Column[] All => [Length, From, Until, After];
}
