namespace Replan.Scheduling.Machines.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>
/// The tables of a mill's spreadsheets. Orders is enough; without Setups a change of job takes no
/// time.
/// </summary>
internal static class MachinesTables
{
    public static readonly Column Order = new(
        "Order", Id, "Order id", "Order no", "Order number", "Work order", "Job", "Job id", "Lot",
        "Batch")
    {
        Help = "Its name or number.",
    };

    public static readonly Column Machine = new(
        "Machine", Id, "Machine id", "Loom", "Line", "Press", "Work centre", "Work center")
    {
        Help = "In Setups, leave it empty for a setup that holds on every machine with no row of "
            + "its own.",
    };

    public static readonly Column RunTime = new(
        "Run time", Duration, "Processing time", "Weaving time", "Machine time", "Running time")
    {
        Help = "The time to make the whole order on this machine.",
    };

    public static readonly Column Speed = new("Speed", Number, "Rate", "Output", "Throughput")
    {
        Measures = "quantity",
        Per = Column.Period,
        Help = "In place of a run time: the quantity that this machine makes in one period.",
    };

    public static readonly Column Family = new(
        "Family", Id, "Product family", "Fabric", "Article", "Style", "Product")
    {
        Help = "Orders of one family share their setup times. Give it for all orders or for none.",
    };

    public static readonly Column Quantity = new(
        "Quantity", Number, "Qty", "Metres", "Meters", "Length", "Amount")
    {
        Measures = "quantity",
        Help = "The size of the order, in any unit.",
    };

    public static readonly Column SmallestPart = new(
        "Smallest part", Number, "Min part", "Minimum part", "Min lot", "Minimum lot", "Min run")
    {
        Measures = "quantity",
        Help = "The least quantity worth a setup. For an order without a quantity it is a share, "
            + "such as 0.2.",
    };

    public static readonly Column From = new(
        "From", Id, "From family", "From order", "After", "Previous")
    {
        Names = "Setup",
        Help = "The family or order before. Empty is a machine's first setup, and * is any "
            + "without a row of its own.",
    };

    public static readonly Column To = new("To", Id, "To family", "To order", "Next")
    {
        Names = "Setup",
        Help = "The family or order to set up for; * is any without a row of its own.",
    };

    public static readonly Column SetupTime = new(
        "Setup time", Duration, "Setup", "Changeover", "Changeover time")
    {
        Help = "How long a crew and the machine are busy with it.",
    };

    public static readonly Column SetupCrews = new("Setup crews", Number, "Crews", "Setters")
    {
        Example = "1",
        Help = "The most setups at once. Default: no limit.",
    };

    public static readonly Column Splitting = new("Splitting", Flag, "Split orders")
    {
        Example = "yes",
        Help = "Whether an order may be divided among machines. Default: no.",
    };

    public static readonly Column Resuming = new("Resuming", Flag, "Resume orders")
    {
        Example = "yes",
        Help = "Whether a split order that a breakdown stopped may carry on on the same machine. "
            + "Default: no.",
    };

    public static readonly Table Orders = new(
        "Orders", [Order, Machine], [RunTime, Speed, Family, Quantity, SmallestPart])
    {
        Synonyms = ["Run times"],
        Help = "One row for each machine that can make an order. What is true of the order is "
            + "given once, or repeated.",
        Examples =
        [
            "W-101 | Loom 1 | 600 | | Denim | 1200 | 200",
            "W-101 | Loom 2 | 750",
            "W-102 | Loom 1 | | 2.5 | Twill | 800",
            "W-102 | Loom 2 | | 2",
            "W-103 | Loom 2 | 240 | | Denim | 400",
        ],
    };

    public static readonly Table Setups = new("Setups", [To, SetupTime], [From, Machine])
    {
        IsOptional = true,
        Synonyms = ["Changeovers"],
        Help = "One row for each change from one family to another; or, where orders have no "
            + "family, from one order to another.",
        Examples =
        [
            "* | 45",
            "* | 90 | *",
            "Denim | 15 | Denim",
            "Twill | 15 | Twill",
            "Twill | 120 | Denim | Loom 2",
        ],
    };
}
