using System.Text.Json;
using JasperFx.Events;
using Marten;
using Marten.Events.Projections;

namespace Replan.Rescheduling;

/// <summary>
/// Where a report stands in its stream, so that an old one is found without reading the rest.
/// </summary>
internal sealed record ReportPlace(string Id, long Version)
{
    public static ReportPlace Of(Guid schedule, JsonElement report, long version) =>
        new(IdOf(schedule, report.GetProperty("id").GetString() ?? ""), version);

    /// <summary>By report id: the version of each that has been stored.</summary>
    public static async Task<Dictionary<string, long>> FindAsync(
        IDocumentStore store, Guid schedule, IEnumerable<string> reports, CancellationToken cancel)
    {
        var byId = reports.Distinct().ToDictionary(report => IdOf(schedule, report));
        if (byId.Count == 0) return [];
        await using var session = store.QuerySession();
        var places = await session.LoadManyAsync<ReportPlace>(cancel, byId.Keys);
        return places.ToDictionary(place => byId[place.Id], place => place.Version);
    }

    private static string IdOf(Guid schedule, string report) => $"{schedule:N}/{report}";
}

/// <summary>Runs inline, so a report and its place are stored together.</summary>
internal sealed partial class ReportIndex : EventProjection
{
    public ReportIndex()
    {
        Name = "report-index";
        IncludeType<Recorded<ReportReceived>>();
    }

    public override ValueTask ApplyAsync(
        IDocumentOperations operations, IEvent e, CancellationToken cancellation)
    {
        if (e.Data is Recorded<ReportReceived> report)
        {
            operations.Store(ReportPlace.Of(e.StreamId, report.Data, e.Version));
        }

        return ValueTask.CompletedTask;
    }
}
