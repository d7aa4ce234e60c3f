using System.Text.Json;
using System.Text.Json.Serialization;

namespace Replan.Scheduling.Routes;

/// <summary>
/// How far apart locations are: by matrices where given, else along the great circle.
/// </summary>
/// <param name="Speed">In km/h.</param>
/// <param name="Detour">How much longer the road is than the great circle.</param>
public sealed record Travel(double Speed, double Detour)
{
    internal const double EarthRadius = 6371;

    /// <summary>
    /// In km, from row to column in the order of the locations. Infinity, written as null, means no
    /// road.
    /// </summary>
    [JsonConverter(typeof(MatrixWriter))]
    public IReadOnlyList<double[]>? Distances { get; init; }

    /// <summary>
    /// In periods. It has no road exactly where <see cref="Distances"/> has none.
    /// </summary>
    [JsonConverter(typeof(MatrixWriter))]
    public IReadOnlyList<double[]>? Times { get; init; }

    /// <summary>The price of each leg, in place of the teams' prices by km and hour.</summary>
    [JsonConverter(typeof(MatrixWriter))]
    public IReadOnlyList<double[]>? Costs { get; init; }

    /// <summary>By name, the travel of kinds of vehicle that differ from this.</summary>
    public IReadOnlyDictionary<string, Travel>? Profiles { get; init; }

    /// <summary>This and its profiles.</summary>
    internal IEnumerable<Travel> All => (Profiles?.Values ?? []).Prepend(this);

    internal bool HasKm => Times is null || Distances is not null;

    internal Travel For(string? profile) =>
        profile is null ? this : Profiles?.GetValueOrDefault(profile) ?? this;

    /// <summary>
    /// The road between two locations with coordinates, in km, as estimated from the great circle.
    /// </summary>
    internal double Estimate(Location from, Location to)
    {
        var lat1 = double.DegreesToRadians(from.Lat ?? 0);
        var lat2 = double.DegreesToRadians(to.Lat ?? 0);
        var east = double.DegreesToRadians((to.Lon ?? 0) - (from.Lon ?? 0));
        var haversine = Math.Pow(Math.Sin((lat2 - lat1) / 2), 2)
            + (Math.Cos(lat1) * Math.Cos(lat2) * Math.Pow(Math.Sin(east / 2), 2));
        return 2 * EarthRadius * Math.Asin(Math.Sqrt(Math.Min(1, haversine))) * Detour;
    }

    private sealed class MatrixWriter : JsonConverter<IReadOnlyList<double[]>>
    {
        public override IReadOnlyList<double[]> Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException(
                "A routes document is read by its kind, which validates it.");

        public override void Write(
            Utf8JsonWriter writer, IReadOnlyList<double[]> value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            foreach (var row in value)
            {
                writer.WriteStartArray();
                foreach (var cell in row)
                {
                    if (double.IsFinite(cell)) writer.WriteNumberValue(cell);
                    else writer.WriteNullValue();
                }

                writer.WriteEndArray();
            }

            writer.WriteEndArray();
        }
    }
}
