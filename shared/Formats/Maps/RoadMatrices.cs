using System.Text.Json;
using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Gives a routes problem the distances and times of real roads, from an OSRM table service.
/// </summary>
public sealed class RoadMatrices
{
    /// <summary>
    /// The side of the largest table that OSRM serves unless started with a larger
    /// <c>--max-table-size</c>.
    /// </summary>
    private const int UsualBlock = 100;
    private const int RequestsAtOnce = 4;

    /// <summary>Two full matrices of more locations would take gigabytes to read.</summary>
    private const int MostLocations = 3000;

    private readonly OsrmTables _tables;

    /// <param name="osrm">
    /// The server's root, or its table service with a profile, as in <c>/table/v1/bike</c>. Stock
    /// OSRM ignores the profile.
    /// </param>
    /// <exception cref="BadInputException">The address is not an HTTP one.</exception>
    public RoadMatrices(HttpClient client, Uri osrm) => _tables = new OsrmTables(client, osrm);

    /// <summary>
    /// The document with road matrices; unchanged unless it is a routes problem with coordinates
    /// and no matrices.
    /// </summary>
    /// <exception cref="BadInputException">
    /// There are too many locations, or one lies off the service's map.
    /// </exception>
    /// <exception cref="RoadServiceException">The service failed.</exception>
    public async Task<JsonElement> AddToAsync(JsonElement document, CancellationToken cancel)
    {
        var travel = RouteSites.Child(document, "travel");
        var hasOwn = travel is { ValueKind: not JsonValueKind.Object }
            || (RouteSites.Child(travel, "times") ?? RouteSites.Child(travel, "distances"))
                is not null;
        if (hasOwn || RouteSites.Of(document) is not { } sites) return document;
        if (sites.Count > MostLocations)
        {
            throw new BadInputException(
                "locations",
                $"road matrices cover at most {MostLocations} locations, not {sites.Count}");
        }

        var unit = RouteSites.Child(RouteSites.Child(document, "calendar"), "unit");
        var secondsPerPeriod = unit is { ValueKind: JsonValueKind.String } name
            && name.ValueEquals("hour") ? 3600 : 60;
        var table = await FetchAsync(sites, cancel);
        try
        {
            var changed = JsonObject.Create(document) ?? [];
            var roads = changed["travel"] ??= new JsonObject();
            roads["distances"] = Scaled(table.Metres, 1000);
            roads["times"] = Scaled(table.Seconds, secondsPerPeriod);
            return JsonSerializer.SerializeToElement(changed);
        }
        catch (Exception broken)
            when (broken is ArgumentException or InvalidOperationException or JsonException)
        {
            throw new BadInputException(
                "$", "a field is given twice, or holds a character that is not text");
        }
    }

    private static JsonArray? Scaled(double?[][] matrix, double unit)
    {
        var rows = matrix.Select(row => Array.ConvertAll(row, InUnits));
        return JsonArray.Create(JsonSerializer.SerializeToElement(rows));

        double? InUnits(double? cell) =>
            cell is { } value ? Math.Round(Math.Max(0, value) / unit, 5) : null;
    }

    /// <summary>
    /// Asks for the table block by block, and begins again with smaller blocks if the service finds
    /// them too big.
    /// </summary>
    private async Task<RoadTable> FetchAsync(
        IReadOnlyList<RouteSite> sites, CancellationToken cancel)
    {
        var whole = new RoadTable(
            [.. sites.Select(_ => new double?[sites.Count])],
            [.. sites.Select(_ => new double?[sites.Count])]);

        // OSRM refuses a request with a single coordinate.
        if (sites.Count == 1) return new RoadTable([[0]], [[0]]);
        for (var side = Math.Min(UsualBlock, sites.Count); side > 0; side /= 2)
        {
            var blocks = Enumerable.Range(0, sites.Count).Chunk(side).ToList();
            var pairs = blocks.SelectMany(
                rows => blocks.Select(columns => (Rows: rows, Columns: columns))).ToList();

            // The first block goes alone: it shows whether the service is up and takes this size.
            if (!await FillAsync(pairs[0], cancel)) continue;
            var isTooBig = false;
            var options = new ParallelOptions
            {
                MaxDegreeOfParallelism = RequestsAtOnce,
                CancellationToken = cancel,
            };
            await Parallel.ForEachAsync(pairs.Skip(1), options, async (pair, token) =>
            {
                if (!isTooBig && !await FillAsync(pair, token)) isTooBig = true;
            });
            if (!isTooBig) return whole;
        }

        throw _tables.Failure("finds even a table of one cell too big");

        async Task<bool> FillAsync((int[] Rows, int[] Columns) block, CancellationToken token)
        {
            if (await _tables.GetAsync(sites, block.Rows, block.Columns, token) is not { } part)
            {
                return false;
            }

            foreach (var (at, row) in block.Rows.Index())
            {
                part.Metres[at].CopyTo(whole.Metres[row], block.Columns[0]);
                part.Seconds[at].CopyTo(whole.Seconds[row], block.Columns[0]);
            }

            return true;
        }
    }
}
