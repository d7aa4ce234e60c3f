namespace Replan.Scheduling.Ships.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>The optional tables of parts, budgets and splits.</summary>
internal static class SupplyTables
{
    /// <summary>Parts and resources head the same columns, so they share their spellings.</summary>
    public static readonly Column Part = new("Part", Id, "Part number", "Spare part", "Spare")
    {
        Names = "Resource",
        Help = "Something that maintenance uses up. It heads a column of Maintenance.",
    };

    public static readonly Column InStock = new("In stock", Number, "Stock", "On hand")
    {
        Help = "The pieces in store when the plan begins.",
    };

    public static readonly Column Price = new("Price", Number, "Unit price", "Unit cost", "Cost")
    {
        Help = "The cost of one piece. Default: 0.",
    };

    public static readonly Column Order = new("Delivery", Id, "Order", "Purchase order", "PO")
    {
        Help = "A name for it. Default: d1, d2 and so on for each part.",
    };

    public static readonly Column Arrives = new("Arrives", Time, "Delivery date", "Due", "Date")
    {
        Help = "Work can use the pieces from this period on.",
    };

    public static readonly Column Quantity = new("Quantity", Number, "Qty", "Pieces", "Amount")
    {
        Help = "How many pieces arrive.",
    };

    public static readonly Column Budget = new("Budget", Id, "Budget name", "Financial year")
    {
        Help = "A name for it.",
    };

    public static readonly Column Opens = new("From", Time, "Start", "First day")
    {
        Help = "The budget pays for the work that starts from this day on.",
    };

    public static readonly Column Closes = new("To", End, "End", "Until", "Last day")
    {
        Help = "The last day on which such work can start.",
    };

    public static readonly Column Amount = new("Amount", Number, "Limit", "Funds")
    {
        Help = "The most that this work may cost, parts and splits included.",
    };

    public static readonly Column SplitCost = new("Split cost", Number, "Split price")
    {
        Help = "What it costs more to do this maintenance in two parts.",
    };

    public static readonly Column LongestPause = new("Longest pause", Duration, "Max pause")
    {
        Help = "The most time between the two parts.",
    };

    public static readonly Column ShortestPart = new("Shortest part", Duration, "Min part")
    {
        Help = "The least work in either part. Default: one period.",
    };

    public static readonly Table Parts = new("Parts", [Part, InStock], [Price])
    {
        IsOptional = true,
        Synonyms = ["Spares", "Stock"],
        Help = "One row for each part that maintenance uses up.",
        Examples = ["Shaft seals | 10 | 2500"],
    };

    public static readonly Table Deliveries = new("Deliveries", [Part, Arrives, Quantity], [Order])
    {
        IsOptional = true,
        Synonyms = ["Orders", "Purchase orders"],
        Help = "One row for each delivery of a part.",
        Examples = ["Shaft seals | 2027-09-06 | 12 | PO-1042"],
    };

    public static readonly Table Budgets = new(
        "Budgets", [Budget, Opens, Closes, Amount], [ShipsTables.Squadron])
    {
        IsOptional = true,
        Help = "One row for each budget. What is left at its end lapses.",
        Examples = ["2027 | 2027-01-04 | 2028-01-02 | 2000000"],
    };

    public static readonly Table Splits = new(
        "Splits", [ShipsTables.Work, SplitCost, LongestPause], [ShortestPart])
    {
        IsOptional = true,
        Help = "One row for each maintenance that may be done in two parts.",
        Examples = ["Refit | 15000 | 3 | 2"],
    };
}
