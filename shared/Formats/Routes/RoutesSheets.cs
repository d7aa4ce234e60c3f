using System.Text.Json.Nodes;
using Replan.Scheduling;
using static Replan.Formats.RoutesColumns;
using static Replan.Formats.RoutesTables;

namespace Replan.Formats;

/// <summary>A routes problem from a dispatcher's spreadsheets.</summary>
internal sealed class RoutesSheets : ISheetSet
{
    public string Kind => "routes";

    public TimeUnit Unit => TimeUnit.Minute;

    public IReadOnlyList<Table> Tables => [Jobs, Teams, Locations, Workers, Distances, Times];

    public IReadOnlyList<Column> Settings => [Speed, Detour];

    public string ExampleStart => "2027-01-04T08:00";

    public JsonObject Read(Sheets sheets)
    {
        // A location is defined by a row of Locations, by a job that gives coordinates or access, or by a row of a matrix.
        var sites = sheets[Locations].Select(row => (Id: row[Location], Row: row))
            .Concat(sheets[Jobs].Where(row => AnyOf(row, Latitude, Longitude, OnlyVehicles)).Select(
                row => (Id: SiteOf(row), Row: row)))
            .Concat(sheets[Times].Concat(sheets[Distances]).Select(row => (Id: row[From], Row: row)))
            .Where(site => !site.Id.IsEmpty).GroupBy(site => site.Id.Text).ToList();
        if (sites.Count == 0)
        {
            sheets.Fault(Locations, "is missing: give a table with the columns Location, Latitude and Longitude, or Times");
        }

        var teams = sheets[Teams].Select(row => row[Team].Text).ToHashSet();
        foreach (var team in sheets[Workers].Select(row => row[Team]).Where(team => !team.IsEmpty && !teams.Contains(team.Text)))
        {
            team.Fault($"there is no team {CellText.Quote(team.Text)}{Spelling.Hint(team.Text, teams)}");
        }

        var ids = sites.ConvertAll(site => site.Key);
        var workers = sheets[Workers].ToLookup(row => row[Team].Text);
        return new JsonObject
        {
            ["locations"] = sites.ToJson(site => new JsonObject
            {
                ["id"] = site.First().Id.Json,
                ["lat"] = site.Select(entry => entry.Row).Agreed(Latitude).Json,
                ["lon"] = site.Select(entry => entry.Row).Agreed(Longitude).Json,
                ["vehicles"] = site.Select(entry => entry.Row).Agreed(OnlyVehicles).Json,
            }),
            ["teams"] = sheets[Teams].ToJson(row => ReadTeam(row, [.. workers[row[Team].Text]])),
            ["jobs"] = sheets[Jobs].ToJson(ReadJob),
            ["travel"] = new JsonObject
            {
                ["speed"] = sheets.Setting(Speed).Json,
                ["detour"] = sheets.Setting(Detour).Json,
                ["distances"] = ReadMatrix(sheets, Distances, ids),
                ["times"] = ReadMatrix(sheets, Times, ids),
            },
        };
    }

    private static bool AnyOf(Row row, params Column[] columns) => columns.Any(column => !row[column].IsEmpty);

    private static Cell SiteOf(Row job) => job[Location].IsEmpty && AnyOf(job, Latitude, Longitude) ? job[Job] : job[Location];

    /// <summary>A span of which either end may be left open.</summary>
    private static JsonNode ReadWindow(Cell from, Cell to) =>
        to.As(new JsonArray(from.Or(0), to.After(from).Or(DepotProblem.Largest)));

    private static JsonObject ReadJob(Row row) => new()
    {
        ["id"] = row[Job].Json,
        ["location"] = SiteOf(row).Json,
        ["duration"] = row[Length].Json,
        ["skills"] = row[Skills].Json,
        ["urgent"] = row[Urgent].Json,
        ["window"] = AnyOf(row, Earliest, Latest) ? ReadWindow(row[Earliest], row[Latest]) : null,
        ["load"] = row[Load].Json,
        ["skipCost"] = row[SkipCost].Json,
    };

    private static JsonObject ReadTeam(Row row, List<Row> workers) => new()
    {
        ["id"] = row[Team].Json,
        ["base"] = row[Base].Json,
        ["start"] = row[StartPlace].Json,
        ["end"] = row[EndPlace].Json,
        ["shift"] = ReadWindow(row[ShiftStart], row[ShiftEnd]),
        ["skills"] = row[Skills].Json,
        ["maxOvertime"] = row[MaxOvertime].Json,
        ["overtimePerHour"] = row[OvertimePerHour].Json,
        ["costPerKm"] = row[CostPerKm].Json,
        ["drivingPerHour"] = row[DrivingPerHour].Json,
        ["fixedCost"] = row[FixedCost].Json,
        ["capacity"] = row[Capacity].Json,
        ["break"] = AnyOf(row, Break, BreakFrom, BreakUntil, BreakAfter) ? ReadBreak(row) : null,
        ["vehicle"] = !AnyOf(row, Vehicle, VehicleType, Fuel, FuelPrice, Wear) ? null : new JsonObject
        {
            ["id"] = row[Vehicle].Json,
            ["type"] = row[VehicleType].Json,
            ["fuelPer100Km"] = row[Fuel].Json,
            ["fuelPrice"] = row[FuelPrice].Json,
            ["wearPerKm"] = row[Wear].Json,
        },
        ["workers"] = workers.Count == 0 ? null : workers.ToJson(
            worker =>
                new JsonObject { ["id"] = worker[Worker].Json, ["wage"] = worker[Wage].Json, ["skills"] = worker[Skills].Json }),
    };

    private static JsonObject ReadBreak(Row row)
    {
        if (row[BreakUntil].IsEmpty) row[BreakUntil].Fault("is empty; a break needs its latest start");
        return new JsonObject
        {
            ["duration"] = row[Break].Json,
            ["window"] = ReadWindow(row[BreakFrom].After(row[ShiftStart]), row[BreakUntil].After(row[ShiftStart])),
            ["after"] = row[BreakAfter].Json,
        };
    }

    private static JsonArray? ReadMatrix(Sheets sheets, Table table, List<string> ids)
    {
        if (!sheets.Has(table)) return null;
        var rows = sheets[table].By(From).ToDictionary(same => same.Key, same => same.ToList());
        foreach (var repeat in rows.Values.SelectMany(same => same.Skip(1))) repeat[From].Fault("has a row already");
        var headers = sheets[table][0].Others.Select(cell => cell.Header).ToHashSet();
        if (ids.Find(id => !rows.ContainsKey(id) || !headers.Contains(id)) is { } absent)
        {
            sheets.Fault(table, $"needs a row and a column for {CellText.Quote(absent)}");
            return null;
        }

        if (headers.Except(ids).FirstOrDefault() is { } stray)
        {
            sheets.Fault(table, $"has a column but no row for {CellText.Quote(stray)}");
        }

        return ids.ToJson(from =>
        {
            var cells = rows[from][0].Others.DistinctBy(cell => cell.Header).ToDictionary(cell => cell.Header);
            return ids.ToJson(to => from == to ? cells.GetValueOrDefault(to)?.Or(0) : cells.GetValueOrDefault(to)?.Json);
        });
    }
}
