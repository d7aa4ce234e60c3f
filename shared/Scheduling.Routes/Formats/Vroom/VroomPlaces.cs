using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Formats;

using Replan.Importing;

/// <summary>
/// The locations of a VROOM file: the rows of its matrices, or else each distinct pair of
/// coordinates.
/// </summary>
/// <param name="rows">How many rows the matrices have; null without matrices.</param>
internal sealed class VroomPlaces(int? rows)
{
    private readonly List<(double Lon, double Lat)?> _places =
        [.. new (double, double)?[rows ?? 0]];
    private readonly Dictionary<(double, double), int> _indices = [];

    /// <summary>The first location without coordinates; null if all have them.</summary>
    public int? FirstUnplaced => _places.IndexOf(null) is >= 0 and var index ? index : null;

    public JsonArray Locations => _places.Index().ToJson(entry => new RecordJson
    {
        [nameof(Location.Id)] = $"p{entry.Index}",
        [nameof(Location.Lat)] = entry.Item?.Lat,
        [nameof(Location.Lon)] = entry.Item?.Lon,
    });

    /// <summary>The field that names a place in this file.</summary>
    public Field FieldOf(Fields fields, string name) =>
        fields[rows is null ? name : $"{name}_index"];

    /// <summary>
    /// The id of the location in the field of that name and its <c>_index</c> twin, or null when
    /// neither is given.
    /// </summary>
    public string? Read(Fields fields, string name)
    {
        var position = fields.Optional(name) is { } given ? ReadPosition(given) : null;
        if (position is null && fields.Optional($"{name}_index") is null) return null;
        if (rows is not null)
        {
            var row = FieldOf(fields, name).Whole(0, _places.Count - 1);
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
}
