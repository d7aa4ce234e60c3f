namespace Replan.Scheduling.Shop.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>The tables of a shop's machines and workers. All are optional.</summary>
internal static class ShopResourceTables
{
    public static readonly Column Machine = new(
        "Machine", Id, "Machine id", "Work centre", "Work center", "Workstation", "Station",
        "Resource")
    {
        Help = "Its name or number.",
    };

    public static readonly Column SetUpFor = new(
        "Set up for", Id, "Current family", "Current setup")
    {
        Names = "Family",
        Help = "The family that the machine is set up for at the start.",
    };

    public static readonly Column Worker = new(
        "Worker", Id, "Worker id", "Operator", "Employee", "Person", "Name")
    {
        Help = "A name or number, which no machine may have too.",
    };

    public static readonly Column Skills = new("Skills", Ids, "Skill", "Qualifications")
    {
        Names = "Skill",
        Help = "What the worker can do, with commas between.",
    };

    public static readonly Column WhichMachines = new(
        "Machine", Ids, "Machines", "Work centre", "Work center", "Workstation", "Station",
        "Resource")
    {
        Help = "The machines for which the row holds. A row that names nobody holds for all.",
    };

    public static readonly Column WhichWorkers = new(
        "Worker", Ids, "Workers", "Operator", "Employee", "Person")
    {
        Help = "The workers for whom the row holds.",
    };

    public static readonly Column From = new("From", Id, "From family", "Previous")
    {
        Names = "Family",
        Help = "The family before. Empty is any other family, and also an empty machine.",
    };

    public static readonly Column To = new("To", Id, "To family", "Next", "Family")
    {
        Names = "Family",
        Help = "The family to set up for; * is any without a row of its own.",
    };

    public static readonly Column Changeover = new(
        "Setup time", Duration, "Changeover", "Changeover time", "Setup")
    {
        Help = "How long the change keeps the machine busy.",
    };

    public static readonly Table Machines = new("Machines", [Machine], [SetUpFor])
    {
        IsOptional = true,
        Synonyms = ["Work centres", "Work centers"],
        Help = "Every machine, idle ones too. With this table, a misspelt machine in Operations "
            + "is caught.",
        Examples = ["Saw", "Lathe 1 | Steel", "Lathe 2", "Drill"],
    };

    public static readonly Table Workers = new("Workers", [Worker], [Skills])
    {
        IsOptional = true,
        Synonyms = ["Operators", "Employees", "Staff"],
        Help = "The people whom operations need, by their skill or their name.",
        Examples = ["Turner 1 | Turning", "Turner 2 | Turning, Drilling"],
    };

    public static readonly Table Setups = new("Setups", [To, Changeover], [From, WhichMachines])
    {
        IsOptional = true,
        Synonyms = ["Changeovers"],
        Help = "One row for each change from one family to another. Within a family there is none.",
        Examples = ["* | 10", "Steel | 25 | Brass"],
    };

    public static readonly Table Shifts = new(
        "Shifts",
        [ShiftColumns.From, ShiftColumns.To],
        [ShiftColumns.Days, WhichMachines, WhichWorkers])
    {
        IsOptional = true,
        Synonyms = ["Working hours"],
        Help = "One row for each weekly shift. A row that names nobody is worked by every machine "
            + "and worker without a row of their own.",
        Examples = ["06:00 | 22:00 | Mon-Fri", "08:00 | 16:00 | Mon-Fri | | Turner 1, Turner 2"],
    };

    public static readonly Table Holidays = new(
        "Holidays", [ShiftColumns.Holiday], [WhichMachines, WhichWorkers])
    {
        IsOptional = true,
        Synonyms = ["Days off"],
        Help = "One row for each day on which no shift begins, for all or for those named.",
        Examples = ["2027-01-06", "2027-01-08 | | Turner 2"],
    };
}
