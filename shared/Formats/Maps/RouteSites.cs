using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>A location on the globe.</summary>
internal sealed record RouteSite(string Id, double Lon, double Lat);

/// <summary>
/// Reads the locations of a routes document, for those who need nothing else of it checked.
/// </summary>
internal static class RouteSites
{
    /// <summary>Null unless it is a routes problem whose locations all have coordinates.</summary>
    /// <exception cref="BadInputException">An id or a coordinate is wrong.</exception>
    public static IReadOnlyList<RouteSite>? Of(JsonElement document)
    {
        if (Child(document, "kind") is not { ValueKind: JsonValueKind.String } kind
            || !kind.ValueEquals("routes"))
        {
            return null;
        }

        if (Child(document, "locations") is not { ValueKind: JsonValueKind.Array } locations
            || locations.GetArrayLength() == 0)
        {
            return null;
        }

        if (locations.EnumerateArray()
            .Any(location => Child(location, "lat") is null || Child(location, "lon") is null))
        {
            return null;
        }

        var faults = new Faults();
        var sites = new Field(locations, faults, path: "locations").Entities((id, fields) =>
        {
            fields.IgnoreRest();
            return new RouteSite(
                id, fields["lon"].Number(-180, 180), fields["lat"].Number(-90, 90));
        });
        faults.ThrowIfAny();
        return sites;
    }

    /// <summary>
    /// A field's value; null when it is absent or null, or the parent is no object.
    /// </summary>
    public static JsonElement? Child(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } owner
            && owner.TryGetProperty(name, out var value)
            && value.ValueKind != JsonValueKind.Null
            ? value
            : null;
}
