namespace Replan.Scheduling.Ships.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>
/// The tables of a ships problem's spreadsheets. Ships, Cycles, Maintenance and Resources are
/// enough.
/// </summary>
internal static class ShipsTables
{
    public static readonly Column Ship = new(
        "Ship", Id, "Ship id", "Ship name", "Vessel", "Hull", "Pennant")
    {
        Help = "Its name or number.",
    };

    public static readonly Column Class = new("Class", Id, "Ship class", "Ship type", "Vessel type")
    {
        Help = "Ships of one class follow the same cycle.",
    };

    public static readonly Column Squadron = new("Squadron", Id, "Flotilla", "Division", "Group")
    {
        Help = "The squadron's name. In Demands and Budgets, empty means any ships.",
    };

    public static readonly Column FirstStep = new("First step", Number, "Next step")
    {
        Help = "The step of its cycle that the ship does first, from 1. Default: 1.",
    };

    public static readonly Column FirstStart = new(
        "First start", Time, "Start", "Next start", "Next docking")
    {
        Help = "When that step starts. Empty leaves the choice to the plan.",
    };

    public static readonly Column Step = new("Step", Number, "Sequence", "Seq", "Position")
    {
        Help = "Its place in the cycle. Default: the order of the rows.",
    };

    public static readonly Column Work = new(
        "Maintenance", Id, "Maintenance type", "Activity", "Refit")
    {
        Help = "The name of a kind of maintenance.",
    };

    public static readonly Column Service = new(
        "Service", Duration, "At sea", "In service", "Operations")
    {
        Help = "The time at sea after this maintenance.",
    };

    public static readonly Column Slack = new("Slack", Duration, "Tolerance")
    {
        Help = "By how much a re-plan may shorten or stretch that service. Default: 0.",
    };

    public static readonly Column Length = new("Duration", Duration, "Length", "Time in dock")
    {
        Help = "How long it takes in this mode.",
    };

    public static readonly Column ModeName = new("Mode", Text, "Mode name")
    {
        Help = "A label for your own use. Plans number a maintenance's modes from 0, in the order "
            + "of the rows.",
    };

    public static readonly Column Use = new("Use", Number)
    {
        Names = "Resource",
        Help = "One column for each resource: the units that this mode uses throughout. And one "
            + "for each part: the pieces that it uses up.",
    };

    public static readonly Column Facility = new("Resource", Id, "Resource id", "Facility", "Trade")
    {
        Help = "Docks, a trade or anything else that maintenance uses.",
    };

    public static readonly Column Capacity = new("Capacity", Number, "Units", "Limit")
    {
        Help = "How many units can be in use at once.",
    };

    public static readonly Column Cost = new("Cost", Number, "Rate", "Unit cost", "Cost per period")
    {
        Help = "The cost of one unit for one period. Default: 0.",
    };

    public static readonly Column MinAvailable = new(
        "Min available", Share, "Minimum available", "Minimum availability")
    {
        Help = "The share of its ships that must be available at all times.",
    };

    public static readonly Column Demand = new(
        "Demand", Id, "Demand id", "Mission", "Exercise", "Name")
    {
        Help = "A name for it. Default: d1, d2 and so on.",
    };

    public static readonly Column From = new("From", Time, "Start", "First day")
    {
        Help = "When the ships are first needed.",
    };

    public static readonly Column To = new("To", End, "End", "Until", "Last day")
    {
        Help = "The last day on which they are needed.",
    };

    public static readonly Column Needed = new(
        "Ships", Number, "Ships needed", "Vessels", "Vessels needed")
    {
        Help = "How many must be available. Overlapping demands add up.",
    };

    public static readonly Column Horizon = new("Horizon", Duration, "Plan length")
    {
        Help = "How far the plan looks ahead.",
        Example = "104",
    };

    public static readonly Column Repeat = new("Repeat", Flag, "Steady state")
    {
        Help = "Yes if the cycles repeat across the horizon, no for one cycle of each ship. "
            + "Default: no.",
        Example = "yes",
    };

    public static readonly Column ReadinessTarget = new(
        "Readiness target", Share, "Target availability")
    {
        Help = "The share of ships available at which a period counts as ready. Default: 75%.",
        Example = "75%",
    };

    public static readonly Table ShipList = new(
        "Ships", [Ship, Class], [Squadron, FirstStep, FirstStart])
    {
        Synonyms = ["Vessels", "Hulls"],
        Help = "One row for each ship.",
        Examples =
        [
            "Petrel | Patrol | North",
            "Fulmar | Patrol | North",
            "Skua | Patrol | South",
            "Tern | Patrol | South | 2 | 2027-02-01",
        ],
    };

    public static readonly Table Cycles = new("Cycles", [Class, Work, Service], [Step, Slack])
    {
        Synonyms = ["Cycle", "Classes"],
        Help = "One row for each step of each class's cycle: a maintenance, then a time at sea.",
        Examples = ["Patrol | Refit | 20 | 1 | 3", "Patrol | Docking | 20 | 2 | 3"],
    };

    public static readonly Table Maintenance = new("Maintenance", [Work, Length], [ModeName])
    {
        Synonyms = ["Modes"],
        Others = Use,
        ExampleOthers = ["Dock", "Fitters", "Shaft seals"],
        Help = "One row for each way to do each maintenance.",
        Examples =
        [
            "Refit | 9 | Day shift | 1 | 12 | 2",
            "Refit | 6 | Two shifts | 1 | 22 | 2",
            "Docking | 3 | Day shift | 1 | 6",
        ],
    };

    public static readonly Table Resources = new("Resources", [Facility, Capacity], [Cost])
    {
        Synonyms = ["Yard", "Docks"],
        Help = "One row for each resource.",
        Examples = ["Dock | 2 | 9000", "Fitters | 30 | 1400"],
    };

    public static readonly Table Squadrons = new("Squadrons", [Squadron, MinAvailable])
    {
        IsOptional = true,
        Help = "One row for each squadron. Without this table, squadrons have no minimum.",
        Examples = ["North | 50%", "South | 50%"],
    };

    public static readonly Table Demands = new("Demands", [From, To, Needed], [Demand, Squadron])
    {
        IsOptional = true,
        Synonyms = ["Missions", "Exercises"],
        Help = "One row for each span in which a number of ships must be available.",
        Examples = ["2027-06-07 | 2027-06-20 | 4 | Summer exercise"],
    };
}
