namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>
/// The columns of a fleet's spreadsheets, with the headers that fleet systems and their users give
/// them.
/// </summary>
internal static class FleetColumns
{
    public static readonly Column Vehicle = new(
        "Vehicle", Id, "Vehicle id", "Asset", "Asset id", "Unit", "Unit id", "Unit no",
        "Unit number", "Vehicle no", "Vehicle number", "Vehicle name", "Asset no", "Asset number",
        "Asset name", "Fleet no", "Fleet number", "Equipment", "Equipment id", "Registration",
        "Reg", "Reg no", "Plate", "Licence plate", "License plate", "Truck", "Van", "Car", "Bus",
        "VIN")
    {
        Help = "Its name or number, the same on every sheet.",
    };

    /// <summary>
    /// A vehicle's further name, such as its registration, by which other tables may know it.
    /// </summary>
    public static readonly Column OtherName = new("Other name", Id)
    {
        Names = Vehicle.Name,
    };

    /// <summary>
    /// A make or model, which names the vehicles of a list that has no other names.
    /// </summary>
    public static readonly Column Model = new("Model", Text);

    /// <summary>A service with a tick in the rows of a log on which it was done.</summary>
    public static readonly Column Ticked = new("Ticked", Flag);

    /// <summary>Gives the unit of a number in its row.</summary>
    public static readonly Column UnitOfAnother = new("Unit of another column", Text);

    /// <summary>The day of a job in a history, or of one that is booked.</summary>
    public static readonly Column JobDate = new("Job date", Time);

    /// <summary>The distance still to go until it is due.</summary>
    public static readonly Column KmLeft = new("Km left", Number)
    {
        Unit = "km",
    };

    public static readonly Column Status = new(
        "Status", Text, "Vehicle status", "Job status", "Service status");

    public static readonly Column Class = new(
        "Class", Id, "Vehicle class", "Vehicle type", "Asset class", "Asset type", "Category")
    {
        Help = "A kind of vehicle, such as Van.",
    };

    public static readonly Column Site = new(
        "Site", Id, "Location", "Base", "Branch", "Home depot", "Depot")
    {
        Help = "Where the vehicle is based.",
    };

    public static readonly Column Odometer = new(
        "Odometer", Number, "Odometer km", "Odometer reading", "Mileage", "Current km", "Odo", "Km",
        "Miles")
    {
        Unit = "km",
        IsLarge = true,
        Help = "The latest reading, in km.",
    };

    public static readonly Column KmPerDay = new(
        "Km per day", Number, "Daily km", "Km/day", "Miles per day", "Daily miles")
    {
        Unit = "km",
        Per = "day",
        Help = "Average use, from which due dates are forecast.",
    };

    public static readonly Column EngineHours = new(
        "Engine hours", Number, "Hour meter", "Operating hours", "Current hours")
    {
        Unit = "h",
        Help = "The hour meter's latest reading.",
    };

    public static readonly Column HoursPerDay = new(
        "Hours per day", Number, "Daily hours", "Hours/day")
    {
        Unit = "h",
        Per = "day",
        Help = "Average engine hours a day.",
    };

    public static readonly Column ReadOn = new(
        "Read on", Time, "Reading date", "Meter date", "Odometer date")
    {
        Help = "When the meters were read. Default: the start.",
    };

    public static readonly Column Joins = new(
        "Joins", Time, "In fleet from", "Joins on", "Delivery date")
    {
        Help = "Its first day in the fleet, if that is still to come.",
    };

    public static readonly Column Retires = new(
        "Retires", Time, "Retires on", "Retirement date", "Disposal date")
    {
        Help = "The first day on which it is no longer in the fleet.",
    };

    public static readonly Column Service = new(
        "Service", Id, "Service name", "Service task", "Service type", "Component", "Task",
        "Maintenance", "Maintenance type", "Repair", "Job", "Work", "PM", "Activity")
    {
        Help = "The work, named the same on every sheet.",
    };

    public static readonly Column Due = new(
        "Due date", Time, "Next due", "Next due date", "Due", "Due on", "Date due", "Next service",
        "Next service date", "Next date")
    {
        Help = "When it is next due.",
    };

    public static readonly Column LastDone = new(
        "Last done", Time, "Last done date", "Last service", "Last service date", "Last serviced",
        "Last repair", "Last completed", "Last performed", "Last date", "Previous service",
        "Done on")
    {
        Help = "When it was last done. Of several rows for one service, the latest counts.",
    };

    public static readonly Column EveryDays = new(
        "Every days", Duration, "Interval days", "Every weeks", "Interval weeks", "Frequency days")
    {
        Help = "It recurs after so many days, months, km or engine hours, whichever comes first.",
    };

    public static readonly Column EveryMonths = new(
        "Every months", Number, "Interval months", "Frequency months", "Every years")
    {
        Unit = "months",
        Help = "In place of Every days.",
    };

    public static readonly Column EveryKm = new(
        "Every km", Number, "Interval km", "Every miles", "Interval miles", "Every mi",
        "Interval mi")
    {
        Unit = "km",
        IsLarge = true,
        Help = "The interval on the odometer.",
    };

    public static readonly Column EveryHours = new(
        "Every hours", Number, "Interval hours", "Every h", "Interval h", "Every engine hours")
    {
        Unit = "h",
        Help = "The interval on the hour meter.",
    };

    public static readonly Column DueKm = new(
        "Due km", Number, "Next due km", "Due at km", "Due odometer", "Due miles", "Next due miles",
        "Due mi")
    {
        Unit = "km",
        IsLarge = true,
        Help = "The odometer reading at which it is next due.",
    };

    public static readonly Column DueHours = new(
        "Due hours", Number, "Next due hours", "Due at hours", "Due h")
    {
        Unit = "h",
        Help = "The hour meter's reading at which it is next due.",
    };

    public static readonly Column LastKm = new(
        "Last km", Number, "Last done km", "Last service km", "Last miles", "Last done miles")
    {
        Unit = "km",
        IsLarge = true,
        Help = "The odometer when it was last done.",
    };

    public static readonly Column LastHours = new(
        "Last hours", Number, "Last done hours", "Last service hours")
    {
        Unit = "h",
        Help = "The hour meter when it was last done.",
    };

    public static readonly Column Anchor = new("Anchor", Text, "Counted from")
    {
        Help = "completion (default): the next interval runs from when it was done. fixed: from "
            + "when it was due.",
    };

    public static readonly Column Includes = new("Includes", Ids, "Covers", "Supersedes")
    {
        Names = Service.Name,
        Help = "Services that are done as part of this one, separated by commas.",
    };

    public static readonly Column Deadline = new(
        "Deadline", Time, "Legal deadline", "Expires", "Expiry", "Expiry date")
    {
        Help = "The last day on which it may be worked on, by law or contract.",
    };

    public static readonly Column Legal = new(
        "Legal", Flag, "Legal deadline", "Statutory", "Legal requirement", "Required by law",
        "Hard deadline")
    {
        Help = "Yes if every occurrence must be done by its due day, as with Grace days of 0.",
    };

    public static readonly Column LateFactor = new("Late factor", Number, "Late penalty factor")
    {
        Help = "How strongly lateness is avoided. Default: 1000.",
    };

    public static readonly Column GraceDays = new("Grace days", Duration, "Grace", "Grace period")
    {
        Help = "Gives every occurrence a deadline, so many days after it is due.",
    };

    public static readonly Column PartsReady = new(
        "Parts ready", Time, "Parts ready date", "Parts available", "Parts ETA", "Not before")
    {
        Help = "The first day on which work can start.",
    };

    public static readonly Column EarlyDays = new("Early days", Duration, "Early tolerance")
    {
        Help = "How early the vehicle may come in. Default: 30% of the interval.",
    };

    public static readonly Column LateDays = new("Late days", Duration, "Late tolerance")
    {
        Help = "How late it may come in. Default: 10% of the interval.",
    };

    public static readonly Column DueSpread = new(
        "Due spread", Duration, "Failure spread", "Due uncertainty", "Due standard deviation")
    {
        Help = "Makes the due date a predicted failure day, with this standard deviation in days.",
    };

    public static readonly Column OwnDays = new("Own days", Duration, "Days for this vehicle")
    {
        Help = "Working days for this vehicle or class, in place of the workshops' own.",
    };

    public static readonly Column OwnHours = new("Own hours", Number, "Hours for this vehicle")
    {
        Unit = "h",
        Help = "Working hours for this vehicle or class, in place of the workshops' own.",
    };

    public static readonly Column OwnCost = new("Own cost", Number, "Cost for this vehicle")
    {
        Help = "The cost for this vehicle or class, in place of the workshops' own.",
    };

    public static readonly Column Workshop = new(
        "Workshop", Id, "Workshop name", "Garage", "Shop", "Vendor", "Supplier", "Provider",
        "Depot")
    {
        Help = "Its name, the same on every sheet.",
    };

    public static readonly Column Teams = new(
        "Teams", Number, "Number of teams", "Bays", "Crews", "Mechanics", "Lifts", "Capacity",
        "Number of bays", "No of bays", "Ramps", "Technicians")
    {
        Help = "How many vehicles it works on at once.",
    };

    public static readonly Column SetupDays = new("Setup days", Duration, "Setup time", "Setup")
    {
        Help = "Spent once a visit, whatever is done.",
    };

    public static readonly Column SetupHours = new(
        "Setup hours", Number, "Setup minutes", "Check-in hours", "Check-in minutes")
    {
        Unit = "h",
        Help = "In place of Setup days.",
    };

    public static readonly Column SetupCost = new(
        "Setup cost", Number, "Visit cost", "Call-out fee", "Fixed cost")
    {
        Help = "Paid once a visit.",
    };

    public static readonly Column WorkingDays = new(
        "Working days", Text, "Workdays", "Open", "Opening days", "Open days", "Days open")
    {
        Help = "Such as Mon-Fri, or Mon, Wed, Sat. Default: every day.",
    };

    public static readonly Column OpeningHours = new(
        "Opening hours", Text, "Working hours", "Opening times", "Open hours", "Hours open",
        "Business hours", "Shift", "Hours per day")
    {
        Help = "Such as 08:00-17:00, which is the default once any work is given in hours.",
    };

    public static readonly Column Opens = new(
        "Opens", Text, "Opens at", "Open from", "Opening time", "Start time")
    {
        Help = "With Closes, in place of Opening hours.",
    };

    public static readonly Column Closes = new(
        "Closes", Text, "Closes at", "Close", "Open until", "Closing time", "End time");

    public static readonly Column JobHours = new(
        "Hours", Number, "Labour hours", "Labor hours", "Job hours", "Repair hours",
        "Service hours", "Estimated hours", "Est hours", "Hrs", "Minutes")
    {
        Unit = "h",
        Help = "The working hours that the service takes.",
    };

    public static readonly Column Days = new(
        "Days", Duration, "Duration", "Repair days", "Repair time", "Service days", "Service time",
        "Time")
    {
        Help = "In place of Hours, for work of whole working days.",
    };

    public static readonly Column Cost = new(
        "Cost", Number, "Price", "Repair cost", "Service cost", "Amount")
    {
        Help = "What the service costs. A currency in the header or the cells becomes the fleet's.",
    };

    public static readonly Column Demand = new("Demand", Id, "Demand id", "Id", "Name", "Event")
    {
        Help = "A name by which reports can change it. Default: its first day.",
    };

    public static readonly Column FirstDay = new(
        "First day", Time, "From", "From date", "Start", "Start date", "Begin")
    {
        Help = "The first day of the span.",
    };

    public static readonly Column LastDay = new(
        "Last day", End, "To", "To date", "End", "End date", "Until", "Through")
    {
        Help = "The last day of the span, which counts.",
    };

    public static readonly Column Needed = new(
        "Vehicles", Number, "Vehicles needed", "Vehicles required", "Number of vehicles", "Needed",
        "Required", "Units", "Assets", "Quantity", "Qty", "Count")
    {
        Help = "How many must be on the road on each day.",
    };

    public static readonly Column Date = new("Date", Time, "Holiday date", "Day", "Holiday")
    {
        Help = "A day without work.",
    };

    public static readonly Column DowntimeCost = new(
        "Downtime cost", Number, "Downtime cost per day")
    {
        Per = "day",
        Example = "150",
        Help = "The price of a vehicle-day off the road. Default: the mean setup cost.",
    };

    public static readonly Column FailureCost = new("Failure cost", Number, "Cost of a failure")
    {
        Help = "What a failure costs on top of its repair, for services with a Due spread.",
    };

    public static readonly Column Horizon = new("Horizon", Duration)
    {
        Example = "180",
        Help = "Recurring services are planned so many days ahead. Default: 365.",
    };

    public static readonly Column DeadlineMargin = new("Deadline margin", Duration, "Margin")
    {
        Example = "3",
        Help =
            "Days by which work should end before its deadline, where there is room. Default: 3.",
    };

    public static readonly Column Currency = new("Currency", Text)
    {
        Example = "EUR",
        Help = "The currency in which money is shown.",
    };

    public static readonly Column Waiting = new("Waiting", Text)
    {
        Help = "on-road (default): it drives until its slot. at-workshop: it comes in its window, "
            + "and waits.",
    };

    public static readonly Column MissedDeadlines = new("Missed deadlines", Text)
    {
        Help = "urgent (default): work whose deadline has passed goes first. clash: its plan "
            + "needs approval.",
    };

    public static readonly Column KeepCompleted = new("Keep completed", Duration)
    {
        Help = "Days for which completed work stays in a running schedule. Default: 30.",
    };
}
