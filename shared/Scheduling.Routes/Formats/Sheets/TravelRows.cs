using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;
using static RoutesColumns;
using static RoutesTables;

/// <summary>
/// The document's locations, and the travel between them for each kind of vehicle.
/// </summary>
internal sealed class TravelRows
{
    private readonly Sheets _sheets;

    /// <summary>For each location, the rows that define it, with the cell that names it.</summary>
    private readonly List<IGrouping<string, (Cell Id, Row Row)>> _sites;

    /// <summary>The vehicle types that have matrices of their own.</summary>
    private readonly List<string> _types;

    public TravelRows(Sheets sheets)
    {
        _sheets = sheets;
        var listed = sheets[Locations].Select(row => (Id: row[Location], Row: row));
        var ofJobs = sheets[Jobs].Where(row => row.HasAny(Latitude, Longitude, OnlyVehicles))
            .Select(row => (Id: JobRows.SiteOf(row), Row: row));
        var matrixRows = sheets[Times].Concat(sheets[Distances]).ToList();
        var ofMatrices = matrixRows.Select(row => (Id: row[From], Row: row));
        var defined = listed.Concat(ofJobs).Concat(ofMatrices).Where(site => !site.Id.IsEmpty);
        _sites = [.. defined.GroupBy(site => site.Id.Text)];
        _types = [.. matrixRows.By(VehicleType).Select(rows => rows.Key)];
    }

    public JsonArray ReadLocations()
    {
        if (_sites.Count == 0)
        {
            _sheets.Fault(
                Locations,
                "is missing: give a table with the columns Location, Latitude and Longitude, "
                + "or Times");
        }

        var setups = _sheets[Locations].By(Location)
            .ToDictionary(rows => rows.Key, rows => rows.Agreed(Setup));
        return _sites.ToJson(site =>
        {
            var rows = site.Select(entry => entry.Row).ToList();
            return new RecordJson
            {
                [nameof(Routes.Location.Id)] = site.First().Id.Json,
                [nameof(Routes.Location.Lat)] = rows.Agreed(Latitude).Json,
                [nameof(Routes.Location.Lon)] = rows.Agreed(Longitude).Json,
                [nameof(Routes.Location.Vehicles)] = rows.Agreed(OnlyVehicles).Json,
                [nameof(Routes.Location.Setup)] = setups.GetValueOrDefault(site.Key)?.Json,
            };
        });
    }

    /// <summary>
    /// The profile of a team's vehicle: its type's matrices, or else its own speed.
    /// </summary>
    public string? ProfileOf(IEnumerable<Row> team)
    {
        var type = team.Agreed(VehicleType).Text;
        if (_types.Contains(type)) return type;
        return team.Agreed(VehicleSpeed).Number is { } speed && !HasCommonMatrix
            ? ProfileAt(speed)
            : null;
    }

    public JsonObject ReadTravel()
    {
        var profiles = new JsonObject();
        foreach (var type in _types) profiles[type] = TravelOf(type, _sheets.Setting(Speed));
        var speeds = _sheets[Teams].Select(row => row[VehicleSpeed]).Where(cell => !cell.IsEmpty);
        foreach (var speed in speeds)
        {
            if (!HasCommonMatrix)
            {
                profiles[ProfileAt(speed.Number ?? 0)] = TravelOf("", speed);
                continue;
            }

            _sheets.Log.Warn(
                speed.Row.Grid,
                $"{CellText.Quote(speed.Header)} is left out, as Times gives the driving times. A "
                + $"column \"{SpeedFactor.Name}\" scales those.");
        }

        var travel = TravelOf("", _sheets.Setting(Speed));
        if (profiles.Count > 0) travel[nameof(Travel.Profiles)] = profiles;
        return travel;
    }

    private bool HasCommonMatrix => _sheets[Times].Any(row => row[VehicleType].IsEmpty);

    private static string ProfileAt(double speed) => $"{speed} km per hour";

    /// <param name="type">Empty for the vehicles without matrices of their own.</param>
    private RecordJson TravelOf(string type, Cell speed) => new()
    {
        [nameof(Travel.Speed)] = speed.Json,
        [nameof(Travel.Detour)] = _sheets.Setting(Detour).Json,
        [nameof(Travel.Distances)] = ReadMatrix(Distances, type),
        [nameof(Travel.Times)] = ReadMatrix(Times, type),
    };

    private JsonArray? ReadMatrix(Table table, string type)
    {
        var own = _sheets[table].Where(row => row[VehicleType].Text == type).ToList();
        if (own.Count == 0) return null;
        var rows = own.By(From).ToDictionary(same => same.Key, same => same.ToList());
        foreach (var repeat in rows.Values.SelectMany(same => same.Skip(1)))
        {
            repeat[From].Fault("has a row already");
        }

        var ids = _sites.ConvertAll(site => site.Key);
        var headers = own[0].Others.Select(cell => cell.Header).ToHashSet();
        if (ids.Find(id => !rows.ContainsKey(id) || !headers.Contains(id)) is { } absent)
        {
            var under = type == "" ? "" : $" under the vehicle type {CellText.Quote(type)}";
            _sheets.Fault(table, $"needs a row and a column for {CellText.Quote(absent)}{under}");
            return null;
        }

        if (headers.Except(ids).FirstOrDefault() is { } stray)
        {
            _sheets.Fault(table, $"has a column but no row for {CellText.Quote(stray)}");
        }

        return ids.ToJson(from => ReadRow(rows[from][0], from));

        JsonArray ReadRow(Row row, string from)
        {
            var cells =
                row.Others.DistinctBy(cell => cell.Header).ToDictionary(cell => cell.Header);
            return ids.ToJson(to =>
            {
                var cell = cells.GetValueOrDefault(to);
                return from == to ? cell?.Or(0) : cell?.Json;
            });
        }
    }
}
