namespace Replan.Scheduling.Shop.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>
/// The tables of a shop's work, with the headers that an ERP's exports give them. Operations is
/// enough.
/// </summary>
internal static class ShopTables
{
    /// <summary>The headers by which a time says that it is for one piece.</summary>
    public static readonly string[] PerPieceHeaders =
    [
        "Time per piece", "Time per unit", "Time per part", "Run time per piece",
        "Run time per unit", "Run per piece", "Piece time", "Unit time", "Cycle time",
        "Minutes per piece", "Hours per piece", "Minutes per unit", "Hours per unit",
    ];
    public static readonly Column Job = new(
        "Job", Id, "Job id", "Job no", "Job number", "Order", "Order no", "Order number",
        "Work order", "Lot", "Batch")
    {
        Help = "Its name or number, the same on every sheet.",
    };

    public static readonly Column Operation = new(
        "Operation", Id, "Operation id", "Operation no", "Op", "Op no", "Step", "Process")
    {
        Help = "Its name or number within the job. Rows that repeat it give other machines that "
            + "can do it.",
    };

    public static readonly Column Able = new(
        "Machine", Ids, "Machines", "Work centre", "Work center", "Workstation", "Station",
        "Resource")
    {
        Help = "A machine that can do it, or several that take the same time.",
    };

    public static readonly Column Length = new(
        "Time",
        Duration,
        ["Duration", "Processing time", "Run time", "Minutes", "Hours", .. PerPieceHeaders])
    {
        MayBePerPiece = true,
        Help = "How long it takes on that machine. Under the header Time per piece, for one piece.",
    };

    public static readonly Column PerPiece = new("Per piece", Flag, "Per unit")
    {
        Help = "Yes if the time is for one piece of the job's quantity, and no if it is for all.",
    };

    public static readonly Column FixedSetup = new(
        "Setup time", Duration, "Setup", "Preparation time", "Setup minutes", "Setup hours")
    {
        Help = "A fixed time that is added to the operation, whatever ran before it.",
    };

    public static readonly Column Family = new("Family", Id, "Setup family", "Setup group")
    {
        Help = "Setups says how long a machine takes to change from one family to another.",
    };

    public static readonly Column Skill = new("Skill", Id, "Required skill", "Qualification")
    {
        Help = "The operation needs one worker who has this skill in Workers.",
    };

    public static readonly Column AbleWorkers = new(
        "Worker", Ids, "Workers", "Operator", "Operators")
    {
        Help = "The workers who take this time on this machine. Without a skill, only those who "
            + "are named can do it.",
    };

    public static readonly Column Pausable = new("Pausable", Flag, "May pause", "Interruptible")
    {
        Help = "Yes if it may stop for closed hours and carry on. Otherwise it must fit one shift.",
    };

    public static readonly Column Wait = new(
        "Wait", Duration, "Wait time", "Waiting time", "Wait after", "Transport time", "Move time",
        "Transfer time", "Cooling time")
    {
        Help = "The time for cooling or transport after it, before the job can go on.",
    };

    public static readonly Column Done = new(
        "Quantity done", Number, "Qty done", "Pieces done", "Completed quantity", "Completed qty",
        "Quantity completed", "Confirmed quantity")
    {
        Measures = "quantity",
        Help = "How many pieces have passed this operation already.",
    };

    public static readonly Column Quantity = new(
        "Quantity", Number, "Qty", "Order quantity", "Order qty", "Pieces", "Lot size")
    {
        Measures = "quantity",
        Help = "How many pieces the job makes.",
    };

    public static readonly Column After = new(
        "After", Ids, "After job", "After jobs", "Waits for", "Depends on", "Predecessors")
    {
        Names = "Job",
        Help = "The jobs that must be finished before this one starts.",
    };

    public static readonly Column Sequence = new(
        "Sequence", Number, "Seq", "Sequence no", "Position")
    {
        Help = "Its place in the job. Default: its number if all the job's operations are "
            + "numbers, else the order of the rows.",
    };

    public static readonly Column Release = new(
        "Release", Time, "Release date", "Released", "Earliest start", "Ready", "Material ready")
    {
        Help = "No operation starts before this.",
    };

    public static readonly Column Due = new(
        "Due", End, "Due date", "Due by", "Delivery date", "Promised")
    {
        Help = "When the job should be finished. A date alone means by the end of that day.",
    };

    public static readonly Column Weight = new(
        "Weight", Number, "Importance", "Tardiness weight", "Late cost")
    {
        Help = "What a period of lateness counts for. Default: 1.",
    };

    public static readonly Column AnyOrder = new("Any order", Flag, "Unordered", "Open shop")
    {
        Help = "Yes if the operations may be done in any order.",
    };

    private static readonly Column[] JobFacts = [Release, Due, Weight, AnyOrder, Quantity, After];

    public static readonly Table Operations = new(
        "Operations",
        [Job, Operation, Able, Length],
        [Sequence, PerPiece, FixedSetup, Family, Skill, AbleWorkers, Pausable, Wait, Done])
    {
        Synonyms = ["Routings", "Routing", "Steps", "Orders"],
        AlsoTakes = JobFacts,
        Help = "One row for each operation of each job, and one more for each machine on which it "
            + "takes another time.",
        Examples =
        [
            "Shaft 41 | Saw | Saw | 20",
            "Shaft 41 | Turn | Lathe 1 | 3 | | yes | 15 | Steel | Turning | | yes",
            "Shaft 41 | Turn | Lathe 2 | 3.5",
            "Bracket 7 | Saw | Saw | 15",
            "Bracket 7 | Face | Lathe 1, Lathe 2 | 40 | | | | Brass | Turning | | | 10",
            "Bracket 7 | Drill | Drill | 25 | | | | | Drilling",
        ],
    };

    public static readonly Table Jobs = new("Jobs", [Job], JobFacts)
    {
        IsOptional = true,
        Synonyms = ["Orders", "Work orders"],
        Help = "One row for each job with dates, a weight or a quantity. These columns may "
            + "stand in Operations instead.",
        Examples =
        [
            "Shaft 41 | | 2027-01-04 10:00 | 3 | | 20",
            "Bracket 7 | 2027-01-04 08:30 | 2027-01-04 12:00",
        ],
    };
}
