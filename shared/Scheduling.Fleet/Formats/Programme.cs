namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>The services that every vehicle has, or every vehicle of a class.</summary>
internal sealed class Programme
{
    private readonly List<IGrouping<string, Row>> _forAll;
    private readonly ILookup<string, Row> _byClass;

    public Programme(Sheets sheets)
    {
        var rows = sheets[FleetTables.Classes].Where(row => !row[Service].IsEmpty).ToList();
        _forAll = [.. rows.Where(IsForAll).By(Service)];
        _byClass = rows.Where(row => !IsForAll(row)).ToLookup(row => row[Class].Text);
        Rows = rows.OrderBy(row => !IsForAll(row)).ToLookup(row => row[Service].Text);
        Names = [.. Rows.Select(same => same.Key)];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>By service, with the rows for every vehicle first.</summary>
    public ILookup<string, Row> Rows { get; }

    public IEnumerable<IGrouping<string, Row>> Classes => _byClass;

    public static bool IsForAll(Row row) =>
        row[Class].IsEmpty || row[Class].Text == "*"
            || CellText.Key(row[Class].Text) is "all" or "any" or "allvehicles";

    /// <summary>
    /// The rows of each service of a vehicle. Those of its class replace those for every vehicle.
    /// </summary>
    public IEnumerable<IGrouping<string, Row>> Of(string vehicleClass) =>
        _byClass[vehicleClass].By(Service).UnionBy(_forAll, rows => rows.Key);
}
