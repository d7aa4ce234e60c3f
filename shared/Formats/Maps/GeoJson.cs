using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Writes a routes plan as GeoJSON (RFC 7946): a line for each shift of each team, and a point for
/// each base and job.
/// </summary>
public static class GeoJson
{
    /// <exception cref="BadInputException">
    /// The problem is not a routes problem with coordinates.
    /// </exception>
    public static byte[] Write(JsonElement problem, Plan plan)
    {
        if (RouteSites.Of(problem) is null)
        {
            throw new BadInputException(
                "format", "GeoJSON needs a routes problem whose locations all have lat and lon");
        }

        var features = KindFormats.WritePlan("geojson", problem, plan);
        return JsonSerializer.SerializeToUtf8Bytes(features, Json.Options);
    }
}
