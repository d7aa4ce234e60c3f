using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;
using static RoutesColumns;
using static RoutesTables;

/// <summary>A routes problem from a dispatcher's spreadsheets.</summary>
internal sealed class RoutesSheets : ISheetSet
{
    public string Kind => RoutesKind.KindName;

    public TimeUnit Unit => TimeUnit.Minute;

    public IReadOnlyList<Table> Tables =>
        [Jobs, Teams, Locations, Windows, Holidays, Workers, Distances, Times];

    public IReadOnlyList<Column> Settings => [Speed, Detour, LateCost, BalanceCost];

    public string ExampleStart => "2027-01-04T08:00";

    /// <summary>Jobs with windows and no Duration are jobs that lack a column.</summary>
    public IEnumerable<TableMatch> Refine(
        Grid grid, IReadOnlyList<TableMatch> byName, HeaderNames names) =>
        byName.Where(match => match.Table != Windows || match.IsNamed || HasNoOtherColumn(match));

    public JsonObject Read(Sheets sheets)
    {
        var loads = new LoadCells(sheets);
        var travel = new TravelRows(sheets);
        var teams = new TeamRows(sheets, travel, loads);
        var jobs = new JobRows(sheets, loads);
        return new RecordJson
        {
            [nameof(RoutesProblem.Locations)] = travel.ReadLocations(),
            [nameof(RoutesProblem.Teams)] = teams.Read(),
            [nameof(RoutesProblem.Jobs)] = jobs.Read(),
            [nameof(RoutesProblem.Travel)] = travel.ReadTravel(),
            [nameof(RoutesProblem.Holidays)] = teams.CommonHolidays,
            [nameof(RoutesProblem.LateCostPerDay)] = jobs.ReadLateCost(),
            [nameof(RoutesProblem.BalanceCost)] = sheets.Setting(BalanceCost).Json,
        };
    }

    /// <summary>A span of which either end may be left open.</summary>
    public static JsonNode ReadSpan(Cell from, Cell to) =>
        to.As(new JsonArray(from.Or(0), to.After(from).Or(DepotProblem.Largest)));

    /// <summary>Faults each cell that names something which its own table lacks.</summary>
    public static void RefuseUnknown(IEnumerable<Cell> cells, string noun, HashSet<string> known)
    {
        foreach (var cell in cells.Where(cell => !cell.IsEmpty && !known.Contains(cell.Text)))
        {
            var hint = Spelling.Hint(cell.Text, known);
            cell.Fault($"there is no {noun} {CellText.Quote(cell.Text)}{hint}");
        }
    }

    private static bool HasNoOtherColumn(TableMatch match) =>
        match.Found == match.Headers.Cells.Length;
}
