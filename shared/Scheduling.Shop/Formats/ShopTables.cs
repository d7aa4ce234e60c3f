namespace Replan.Scheduling.Shop.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>
/// The tables of a shop's spreadsheets, with the headers that routing exports give them. Operations
/// is enough.
/// </summary>
internal static class ShopTables
{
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
        "Time", Duration, "Duration", "Processing time", "Run time", "Minutes", "Hours")
    {
        Help = "How long it takes on that machine.",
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

    public static readonly Column Machine = new(
        "Machine", Id, "Machine id", "Work centre", "Work center", "Workstation", "Station",
        "Resource")
    {
        Help = "Its name or number.",
    };

    private static readonly Column[] JobFacts = [Release, Due, Weight, AnyOrder];

    public static readonly Table Operations = new(
        "Operations", [Job, Operation, Able, Length], [Sequence])
    {
        Synonyms = ["Routings", "Routing", "Steps"],
        AlsoTakes = JobFacts,
        Help = "One row for each operation of each job, and one more for each machine on which it "
            + "takes another time.",
        Examples =
        [
            "Shaft 41 | Saw | Saw | 20",
            "Shaft 41 | Turn | Lathe 1 | 75",
            "Shaft 41 | Turn | Lathe 2 | 90",
            "Bracket 7 | Saw | Saw | 15",
            "Bracket 7 | Face | Lathe 1, Lathe 2 | 40",
            "Bracket 7 | Drill | Drill | 25",
        ],
    };

    public static readonly Table Jobs = new("Jobs", [Job], JobFacts)
    {
        IsOptional = true,
        Synonyms = ["Orders", "Work orders"],
        Help = "One row for each job with dates, a weight or a free order. These columns may "
            + "stand in Operations instead.",
        Examples =
        [
            "Shaft 41 | | 2027-01-04 10:00 | 3",
            "Bracket 7 | 2027-01-04 08:30 | 2027-01-04 12:00",
        ],
    };

    public static readonly Table Machines = new("Machines", [Machine])
    {
        IsOptional = true,
        Synonyms = ["Work centres", "Work centers"],
        Help = "Every machine, idle ones too. With this table, a misspelt machine in Operations "
            + "is caught.",
        Examples = ["Saw", "Lathe 1", "Lathe 2", "Drill"],
    };
}
