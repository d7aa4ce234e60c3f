using System.Text.Json;
using Replan.Formats;

namespace Replan.Publishing;

internal static class ExportPlan
{
    public static void Map(RouteGroupBuilder plans) =>
        plans.MapGet("/{scheduleId:guid}/export", HandleAsync)
            .Needs(Role.Viewer)
            .Produces<byte[]>(contentType: "application/octet-stream")
            .WithSummary("Download a revision")
            .WithDescription(
                "`format` is json, csv, xlsx, ics, html or, for routes, geojson or vroom.");

    private static async Task<IResult> HandleAsync(
        Guid scheduleId,
        string? format,
        int? revision,
        Revisions revisions,
        Peers peers,
        CancellationToken cancel)
    {
        var found = await revisions.FindAsync(scheduleId, revision, nameof(revision), cancel);
        format ??= "json";
        var export = format switch
        {
            "json" => AsJson(found),
            "geojson" => new Export(
                GeoJson.Write(await ProblemOfAsync(found, peers, cancel), found.Plan),
                "application/geo+json"),
            "vroom" => new Export(
                VroomSolution.Write(await ProblemOfAsync(found, peers, cancel), found.Plan),
                "application/json"),
            _ when Exporter.Formats.Contains(format) =>
                Exporter.Write(format, await SheetOfAsync(found, revision is null, peers, cancel)),
            _ => throw UnknownFormat(format),
        };
        var name = $"{found.Schedule.Kind}-plan-revision-{found.Revision.Number}.{format}";
        return Results.File(export.Bytes, export.ContentType, name);
    }

    private static Refusal UnknownFormat(string format)
    {
        var known = string.Join(", ", Exporter.Formats);
        return Refusal.BadParameter(
            nameof(format), $"must be one of json, {known}, geojson, vroom, not \"{format}\"");
    }

    private static Export AsJson(UnpackedRevision found)
    {
        var bytes = JsonSerializer.SerializeToUtf8Bytes(RevisionView.Of(found), Json.Indented);
        return new Export(bytes, "application/json");
    }

    /// <summary>The locations are in the problem, which only Rescheduling holds.</summary>
    private static async Task<JsonElement> ProblemOfAsync(
        UnpackedRevision found, Peers peers, CancellationToken cancel)
    {
        var revision = found.Revision;
        var path = $"/api/v1/schedules/{revision.Schedule}?version={revision.BasedOn}&omit=plan";
        var schedule = await peers.GetAsync<ProblemView>(Service.Rescheduling, path, cancel)
            ?? throw Refusal.NotFound($"schedule {revision.Schedule}");
        return schedule.Problem;
    }

    private static async Task<PlanSheet> SheetOfAsync(
        UnpackedRevision found, bool isNewest, Peers peers, CancellationToken cancel)
    {
        var (schedule, revision, plan) = found;
        return new PlanSheet(schedule.Name, schedule.Kind, plan, schedule.Calendar)
        {
            Revision = revision.Number,
            PublishedAt = revision.PublishedAt,
            HeadHash = revision.Head.Hash,
            Alerts = await ExportAlerts.OfAsync(revision, isNewest, peers, cancel),
        };
    }

    private sealed record ProblemView(JsonElement Problem);
}
