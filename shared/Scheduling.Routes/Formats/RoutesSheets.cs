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

    public IReadOnlyList<Table> Tables => [Jobs, Teams, Locations, Workers, Distances, Times];

    public IReadOnlyList<Column> Settings => [Speed, Detour];

    public string ExampleStart => "2027-01-04T08:00";

    public JsonObject Read(Sheets sheets)
    {
        // A location is defined by a row of Locations, by a job that gives coordinates or access,
        // or by a row of a matrix.
        var sites = sheets[Locations].Select(row => (Id: row[Location], Row: row))
            .Concat(sheets[Jobs].Where(row => AnyOf(row, Latitude, Longitude, OnlyVehicles)).Select(
                row => (Id: SiteOf(row), Row: row)))
            .Concat(
                sheets[Times].Concat(sheets[Distances]).Select(row => (Id: row[From], Row: row)))
            .Where(site => !site.Id.IsEmpty).GroupBy(site => site.Id.Text).ToList();
        if (sites.Count == 0)
        {
            sheets.Fault(
                Locations,
                "is missing: give a table with the columns Location, Latitude and Longitude, "
                + "or Times");
        }

        var teams = sheets[Teams].Select(row => row[Team].Text).ToHashSet();
        foreach (var team in sheets[Workers].Select(row => row[Team])
            .Where(team => !team.IsEmpty && !teams.Contains(team.Text)))
        {
            team.Fault(
                $"there is no team {CellText.Quote(team.Text)}{Spelling.Hint(team.Text, teams)}");
        }

        var ids = sites.ConvertAll(site => site.Key);
        var workers = sheets[Workers].ToLookup(row => row[Team].Text);
        return new RecordJson
        {
            [nameof(RoutesProblem.Locations)] = sites.ToJson(site => new RecordJson
            {
                [nameof(Routes.Location.Id)] = site.First().Id.Json,
                [nameof(Routes.Location.Lat)] =
                    site.Select(entry => entry.Row).Agreed(Latitude).Json,
                [nameof(Routes.Location.Lon)] =
                    site.Select(entry => entry.Row).Agreed(Longitude).Json,
                [nameof(Routes.Location.Vehicles)] =
                    site.Select(entry => entry.Row).Agreed(OnlyVehicles).Json,
            }),
            [nameof(RoutesProblem.Teams)] =
                sheets[Teams].ToJson(row => ReadTeam(row, [.. workers[row[Team].Text]])),
            [nameof(RoutesProblem.Jobs)] = sheets[Jobs].ToJson(ReadJob),
            [nameof(RoutesProblem.Travel)] = new RecordJson
            {
                [nameof(Travel.Speed)] = sheets.Setting(Speed).Json,
                [nameof(Travel.Detour)] = sheets.Setting(Detour).Json,
                [nameof(Travel.Distances)] = ReadMatrix(sheets, Distances, ids),
                [nameof(Travel.Times)] = ReadMatrix(sheets, Times, ids),
            },
        };
    }

    private static bool AnyOf(Row row, params Column[] columns) =>
        columns.Any(column => !row[column].IsEmpty);

    private static Cell SiteOf(Row job) =>
        job[Location].IsEmpty && AnyOf(job, Latitude, Longitude) ? job[Job] : job[Location];

    /// <summary>A span of which either end may be left open.</summary>
    private static JsonNode ReadWindow(Cell from, Cell to) =>
        to.As(new JsonArray(from.Or(0), to.After(from).Or(DepotProblem.Largest)));

    private static JsonObject ReadJob(Row row) => new RecordJson
    {
        [nameof(Routes.Job.Id)] = row[Job].Json,
        [nameof(Routes.Job.Location)] = SiteOf(row).Json,
        [nameof(Routes.Job.Duration)] = row[Length].Json,
        [nameof(Routes.Job.Skills)] = row[Skills].Json,
        [nameof(Routes.Job.Urgent)] = row[Urgent].Json,
        [nameof(Routes.Job.Window)] = AnyOf(row, Earliest, Latest)
            ? ReadWindow(row[Earliest], row[Latest])
            : null,
        [nameof(Routes.Job.Load)] = row[Load].Json,
        [nameof(Routes.Job.SkipCost)] = row[SkipCost].Json,
    };

    private static JsonObject ReadTeam(Row row, List<Row> workers) => new RecordJson
    {
        [nameof(Routes.Team.Id)] = row[Team].Json,
        [nameof(Routes.Team.Base)] = row[Base].Json,
        [nameof(Routes.Team.Start)] = row[StartPlace].Json,
        [nameof(Routes.Team.End)] = row[EndPlace].Json,
        [nameof(Routes.Team.Shift)] = ReadWindow(row[ShiftStart], row[ShiftEnd]),
        [nameof(Routes.Team.Skills)] = row[Skills].Json,
        [nameof(Routes.Team.MaxOvertime)] = row[MaxOvertime].Json,
        [nameof(Routes.Team.OvertimePerHour)] = row[OvertimePerHour].Json,
        [nameof(Routes.Team.CostPerKm)] = row[CostPerKm].Json,
        [nameof(Routes.Team.DrivingPerHour)] = row[DrivingPerHour].Json,
        [nameof(Routes.Team.FixedCost)] = row[FixedCost].Json,
        [nameof(Routes.Team.Capacity)] = row[Capacity].Json,
        [nameof(Routes.Team.Break)] = AnyOf(row, Break, BreakFrom, BreakUntil, BreakAfter)
            ? ReadBreak(row)
            : null,
        [nameof(Routes.Team.Vehicle)] = !AnyOf(row, Vehicle, VehicleType, Fuel, FuelPrice, Wear)
            ? null
            : new RecordJson
        {
            [nameof(Routes.Vehicle.Id)] = row[Vehicle].Json,
            [nameof(Routes.Vehicle.Type)] = row[VehicleType].Json,
            [nameof(Routes.Vehicle.FuelPer100Km)] = row[Fuel].Json,
            [nameof(Routes.Vehicle.FuelPrice)] = row[FuelPrice].Json,
            [nameof(Routes.Vehicle.WearPerKm)] = row[Wear].Json,
        },
        [nameof(Routes.Team.Workers)] = workers.Count == 0 ? null : workers.ToJson(
            worker =>
                new RecordJson
                {
                    [nameof(Routes.Worker.Id)] = worker[Worker].Json,
                    [nameof(Routes.Worker.Wage)] = worker[Wage].Json,
                    [nameof(Routes.Worker.Skills)] = worker[Skills].Json,
                }),
    };

    private static JsonObject ReadBreak(Row row)
    {
        if (row[BreakUntil].IsEmpty)
        {
            row[BreakUntil].Fault("is empty; a break needs its latest start");
        }

        return new RecordJson
        {
            [nameof(Routes.Break.Duration)] = row[Break].Json,
            [nameof(Routes.Break.Window)] = ReadWindow(
                row[BreakFrom].After(row[ShiftStart]), row[BreakUntil].After(row[ShiftStart])),
            [nameof(Routes.Break.After)] = row[BreakAfter].Json,
        };
    }

    private static JsonArray? ReadMatrix(Sheets sheets, Table table, List<string> ids)
    {
        if (!sheets.Has(table)) return null;
        var rows = sheets[table].By(From).ToDictionary(same => same.Key, same => same.ToList());
        foreach (var repeat in rows.Values.SelectMany(same => same.Skip(1)))
        {
            repeat[From].Fault("has a row already");
        }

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
            var cells = rows[from][0].Others.DistinctBy(cell => cell.Header)
                .ToDictionary(cell => cell.Header);
            return ids.ToJson(
                to =>
                    from == to ? cells.GetValueOrDefault(to)?.Or(0)
                        : cells.GetValueOrDefault(to)?.Json);
        });
    }
}
