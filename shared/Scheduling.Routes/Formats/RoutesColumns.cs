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
        Help = "The most load that it carries in a day.",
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
}
