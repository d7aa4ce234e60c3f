using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>
/// The locations of a VROOM file: the rows of its matrices, or else each distinct pair of
/// coordinates.
/// </summary>
internal sealed class VroomPlaces
{
    private readonly IReadOnlyList<double[]>? _durations, _distances;
    private readonly List<(double Lon, double Lat)?> _places;
    private readonly Dictionary<(double, double), int> _indices = [];

    public VroomPlaces(Fields root)
    {
        var profiles = root.Optional("matrices")?.Map((_, profile) => profile.Object(fields =>
        {
            VroomReader.Refuse(fields, "costs");
            return (Durations: fields["durations"], Distances: fields.Optional("distances"));
        }));
        if (profiles is { Count: > 1 })
        {
            root["matrices"].Fault(
                "holds several profiles, which is not supported: all teams share one matrix");
        }

        var (durations, distances) = profiles?.Values.FirstOrDefault() ?? default;
        if (durations is not null && root.Optional("matrix") is { } old)
        {
            old.Fault("give either matrix or matrices, not both");
        }

        durations ??= root.Optional("matrix");
        var size = durations?.Value.ValueKind == JsonValueKind.Array
            ? Math.Clamp(durations.Value.GetArrayLength(), 1, DepotProblem.MostNodes)
            : 1;
        _durations = Read(durations);
        _distances = Read(distances);
        _places = [.. Enumerable.Repeat<(double, double)?>(null, durations is null ? 0 : size)];
        Profile = profiles?.Keys.FirstOrDefault();

        IReadOnlyList<double[]>? Read(Field? matrix) =>
            matrix?.List(row => row.Numbers(count: size, whenNull: double.NaN), size, size);
    }

    /// <summary>The one routing profile that all vehicles must share, once it is known.</summary>
    public string? Profile { get; set; }

    public bool HasMatrix => _durations is not null;

    public bool HasDistances => !HasMatrix || _distances is not null;

    public JsonArray Locations => _places.Index().ToJson(entry => new RecordJson
    {
        [nameof(Location.Id)] = $"p{entry.Index}",
        [nameof(Location.Lat)] = entry.Item?.Lat,
        [nameof(Location.Lon)] = entry.Item?.Lon,
    });

    /// <summary>In km and minutes; null without matrices.</summary>
    public JsonObject? Travel =>
        HasMatrix ? new RecordJson
        {
            [nameof(Routes.Travel.Distances)] = Scaled(_distances, 1000),
            [nameof(Routes.Travel.Times)] = Scaled(_durations, 60),
        } : null;

    /// <summary>
    /// The id of the location in the field of that name and its <c>_index</c> twin, or null when
    /// neither is given.
    /// </summary>
    public string? Find(Fields fields, string name)
    {
        var position = fields.Optional(name) is { } given ? ReadPosition(given) : null;
        var index = fields.Optional($"{name}_index");
        if (position is null && index is null) return null;
        if (HasMatrix)
        {
            var row = fields[$"{name}_index"].Whole(0, _places.Count - 1);
            _places[row] ??= position;
            return $"p{row}";
        }

        if (position is not { } known) return null;
        if (_indices.TryAdd(known, _places.Count)) _places.Add(known);
        return $"p{_indices[known]}";
    }

    private static (double Lon, double Lat)? ReadPosition(Field field)
    {
        if (field.Numbers(-180, 180, count: 2) is not [var lon, var lat]) return null;
        if (Math.Abs(lat) > 90)
        {
            field.Fault("must be [longitude, latitude], with a latitude from -90 to 90");
        }

        return (lon, lat);
    }

    private static JsonArray? Scaled(IReadOnlyList<double[]>? matrix, double unit) =>
        matrix is null ? null : JsonArray.Create(
        JsonSerializer.SerializeToElement(
            matrix.Select(
                row =>
                    Array.ConvertAll(
                        row, cell => double.IsNaN(cell) ? (double?)null : cell / unit))));
}
