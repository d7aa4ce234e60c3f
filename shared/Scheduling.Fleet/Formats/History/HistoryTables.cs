namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>A table of lives, or a history of jobs with an optional list of vehicles.</summary>
internal sealed class HistoryTables : IHistoryTables
{
    public static readonly Column Age = new(
        "Age", Number, "Life", "Lifetime", "Time to failure", "Time", "Distance", "Cycles")
    {
        Measures = "age",
    };

    public static readonly Column Entry = new("Entry", Number, "Entry age", "Age at entry")
    {
        Measures = "age",
    };

    public static readonly Column Failed = new(
        "Failed", Text, "Failure", "Breakdown", "Unplanned", "Unscheduled", "Event", "Outcome",
        "Job type", "Work type", "Maintenance type", "Reason", "Type");

    public static readonly Column Censored = new("Censored", Flag, "Suspended", "Suspension");

    /// <summary>In a table of lives, it says what <see cref="Failed"/> says.</summary>
    public static readonly Column LifeStatus = new("Status", Text, "State");

    public static readonly Column Count = new("Count", Number, "Quantity", "Qty", "Frequency");

    public static readonly Column Service = new(
        "Service",
        Id,
        [
            "Component", "Part", "Work done", .. FleetColumns.Service.Synonyms, "Work performed",
            "Description",
        ]);

    public static readonly Column Date = new(
        "Date", Time, "Job date", "Service date", "Date done", "Done on", "Completed",
        "Date completed", "Completion date", "Repair date", "Invoice date", "Day");

    public static readonly Column InService = new(
        "In service", Time, "In service date", "New on", "First registered", "Purchase date");

    public static readonly Column Retired = new(
        "Retired", Time, [.. FleetColumns.Retires.Synonyms, "Retires", "Sold", "Sold on"]);

    public static readonly Column PlannedHours = new(
        "Planned hours", Number, "Estimated hours", "Est hours", "Standard hours", "Booked hours")
    {
        Unit = "h",
    };

    public static readonly Column ActualHours = new(
        "Actual hours", Number, "Hours taken", "Labour hours", "Labor hours", "Hours")
    {
        Unit = "h",
    };

    public static readonly Table Lives = new(
        "Lives",
        [Age],
        [
            Failed, Censored, LifeStatus, Entry, Count, Service, FleetColumns.Class,
            FleetColumns.Cost,
        ])
    {
        IsOptional = true,
    };

    public static readonly Table Jobs = new(
        "History",
        [FleetColumns.Vehicle, Service, Date],
        [
            Failed, FleetColumns.Class, FleetColumns.Odometer, FleetColumns.EngineHours,
            FleetColumns.Cost, PlannedHours, ActualHours, FleetColumns.Status,
        ])
    {
        IsOptional = true,
    };

    public static readonly Table Vehicles = new(
        "Vehicles",
        [FleetColumns.Vehicle],
        [FleetColumns.Class, InService, Retired, FleetColumns.Odometer, FleetColumns.EngineHours])
    {
        IsOptional = true,
    };

    private const string Failure = "failure|failed|f|breakdown|broken|corrective|cm|reactive|repair"
        + "|unplanned|unscheduled|emergency";

    /// <summary>Damage from outside ends a life, but says nothing of how the part wears.</summary>
    private const string NoFailure = "planned|preventive|preventative|pm|scheduled|routine|service"
        + "|inspection|censored|c|suspended|suspension|s|running|accident|damage|recall";

    public string Kind => FleetKind.KindName;

    public string Subject => "lives or a service history";

    public TimeUnit Unit => TimeUnit.Day;

    public IReadOnlyList<Table> Tables => [Lives, Jobs, Vehicles];

    /// <summary>Null for an empty cell, and for one with a fault.</summary>
    public static bool? SaysFailed(Cell cell)
    {
        if (cell.IsEmpty) return null;
        if (cell.Text is "1.0" or "0.0") return cell.Text == "1.0";
        if (CellReader.FlagIn(cell.Text) is { } flag) return flag;
        return cell.Choice(Failure, NoFailure, "yes", "no") is { } word ? word == "failure" : null;
    }

    public MaintenanceHistory Read(Sheets sheets, FitOptions options)
    {
        if (sheets.Has(Lives) && sheets.Has(Jobs))
        {
            sheets.Fault(Lives, "is a table of lives beside a service history; give only one");
        }
        else if (!sheets.Has(Lives) && !sheets.Has(Jobs) && sheets.Log.Faults.Count == 0)
        {
            sheets.Fault(
                Vehicles,
                "has no lives and no jobs; give rows under the columns Age and Failed, "
                + "or under Vehicle, Service and Date");
        }

        return sheets.Has(Jobs)
            ? new JobHistory(sheets, options).Read()
            : LifeTable.Read(sheets, options);
    }
}
