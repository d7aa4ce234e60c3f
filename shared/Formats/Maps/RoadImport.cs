using Replan.Scheduling;

namespace Replan.Formats;

public static class RoadImport
{
    /// <summary>
    /// The import with road matrices from an OSRM server, if it is a routes problem with
    /// coordinates and none of its own.
    /// </summary>
    /// <exception cref="RoadServiceException">The server fails.</exception>
    public static async Task<Imported> WithRoadsAsync(
        this Imported imported, HttpClient client, Uri osrm, CancellationToken cancel)
    {
        var kind = imported.Scenario.Kind;
        var problem = imported.Scenario.Problem;
        if (kind.Name != "routes") return imported;
        var profile = osrm.AbsolutePath.Split("/table/v1/") is [_, var named]
            ? named.Trim('/')
            : "driving";
        var caution =
            $"Stock OSRM ignores the profile {CellText.Quote(profile)} in its address, and "
            + "answers for the one that its map was prepared with.";
        var roads = new RoadMatrices(client, osrm);
        var document = await roads.AddToAsync(Json.ToElement(problem), cancel);
        return imported with
        {
            Notes = profile is "driving" or "car" ? imported.Notes : [.. imported.Notes, caution],
            Scenario = Scenario.Read(kind, document),
        };
    }
}
