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

    public static readonly Column Due = new(
        "Due", End, "Due date", "Due by", "Delivery date", "Promised")
    {
        Help = "When the order should be finished. A date alone means by the end of that day.",
    };

    public static readonly Column Weight = new(
        "Lateness weight", Number, "Tardiness weight", "Importance", "Late cost")
    {
        Help = "What a period of lateness counts for. Default: 1.",
    };

    public static readonly Column Pausable = new("Pausable", Flag, "May pause", "Interruptible")
    {
        Example = "yes",
        Help = "Whether an order may stop for closed hours and carry on. In Settings it holds for "
            + "the orders that do not say. Default: no.",
    };

    public static readonly Column Whose = new(
        "Machine", Ids, "Machines", "Loom", "Line", "Press", "Work centre", "Work center", "For")
    {
        Help = "The machines for which the row holds, or the word crews. Empty is all machines.",
    };

    public static readonly Column Crews = new("Crews", Number, "Setup crews", "Setters")
    {
        Help = "In a row of the crews: how many work this shift. Default: all of them.",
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
        "Orders",
        [Order, Machine],
        [RunTime, Speed, Family, Quantity, SmallestPart, Due, Weight, Pausable])
    {
        Synonyms = ["Run times"],
        Help = "One row for each machine that can make an order. What is true of the order is "
            + "given once, or repeated.",
        Examples =
        [
            "W-101 | Loom 1 | 600 | | Denim | 1200 | 200 | 2027-01-05 | 3",
            "W-101 | Loom 2 | 750",
            "W-102 | Loom 1 | | 2.5 | Twill | 800",
            "W-102 | Loom 2 | | 2",
            "W-103 | Loom 2 | 240 | | Denim | 400 | | | | no",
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

    public static readonly Table Shifts = new(
        "Shifts", [ShiftColumns.From, ShiftColumns.To], [ShiftColumns.Days, Whose, Crews])
    {
        IsOptional = true,
        Synonyms = ["Working hours"],
        Help = "One row for each weekly shift. A row that names nobody is worked by every machine "
            + "without a row of its own. Crews without a row work whenever a machine does.",
        Examples = ["06:00 | 22:00 | Mon-Fri", "06:00 | 18:00 | Mon-Fri | crews | 1"],
    };

    public static readonly Table Holidays = new("Holidays", [ShiftColumns.Holiday], [Whose])
    {
        IsOptional = true,
        Synonyms = ["Days off"],
        Help = "One row for each day on which no shift begins, for all or for those named.",
        Examples = ["2027-01-06"],
    };
}
