using System.Text.Json;
using Marten;
using Replan.Formats;

namespace Replan.Publishing;

internal static class ReadPlans
{
    public static void Map(RouteGroupBuilder plans, WebApplication app)
    {
        plans.MapGet("/{scheduleId:guid}", ShowAsync).Needs(Role.Viewer)
            .WithSummary("Read the published plan, or an earlier revision");
        plans.MapGet("/{scheduleId:guid}/revisions", ListAsync).Needs(Role.Viewer)
            .WithSummary("List revisions, newest first");
        plans.MapGet("/{scheduleId:guid}/compare", CompareAsync).Needs(Role.Viewer)
            .WithSummary("What differs between two revisions");
        plans.MapGet("/{scheduleId:guid}/export", ExportAsync).Needs(Role.Viewer)
            .Produces<byte[]>(contentType: "application/octet-stream")
            .WithSummary("Download a revision")
            .WithDescription("`format` is json, csv, xlsx, ics, html or, for routes, geojson.");
        plans.MapPost("/rebuild", RebuildAsync).Needs(Role.Administrator)
            .WithSummary("Copy every revision from its stream again");
        app.MapGet(
            "/internal/plans/{scheduleId:guid}/anchors",
            (Guid scheduleId, IQuerySession session, CancellationToken cancel) =>
            session.Query<Revision>().Where(revision => revision.Schedule == scheduleId)
                .Select(revision => revision.Head)
                .ToListAsync(cancel)).Needs(Role.Service);
    }

    private static async Task<RevisionView> ShowAsync(
        Guid scheduleId, int? revision, Revisions revisions, CancellationToken cancel) =>
        RevisionView.Of(await revisions.FindAsync(scheduleId, revision, nameof(revision), cancel));

    private static Task<Page<RevisionSummary>> ListAsync(
        Guid scheduleId, [AsParameters] Paging paging, IQuerySession session, CancellationToken cancel) =>
        paging.OfAsync(
            session.Query<Revision>().Where(revision => revision.Schedule == scheduleId)
                .OrderByDescending(revision => revision.Number),
            revision => revision.Summary(),
            cancel);

    private static async Task<Comparison> CompareAsync(
        Guid scheduleId, int from, int? to, Revisions revisions, IQuerySession session,
        CancellationToken cancel)
    {
        var before = await revisions.FindAsync(scheduleId, from, nameof(from), cancel);
        var after = await revisions.FindAsync(scheduleId, to, nameof(to), cancel);
        var first = Math.Min(before.Revision.Step, after.Revision.Step);
        var last = Math.Max(before.Revision.Step, after.Revision.Step);

        // Each task takes the cause of its last change in between.
        var causes = new Dictionary<string, string>();
        foreach (var numbers in Enumerable.Range(first + 1, last - first).Chunk(100))
        {
            var steps = (await session.LoadManyAsync<RevisionPlan>(
                cancel,
                numbers.Select(number => Revision.IdOf(scheduleId, number)))).ToDictionary(step =>
                    step.Id);
            var changes = numbers.SelectMany(
                number => JsonSerializer.Deserialize<PackedPlan>(
                    steps[Revision.IdOf(scheduleId, number)].Packed, Json.Options)?.Changes ?? []);
            foreach (var change in changes) causes[change.Task] = change.Cause;
        }

        return new Comparison(
            before.Revision.Summary(), after.Revision.Summary(),
            [.. PlanDiff.Between(before.Plan, after.Plan)
                .Select(change => change with { Cause = causes.GetValueOrDefault(change.Task, "") })]);
    }

    private static async Task<IResult> ExportAsync(
        Guid scheduleId, string? format, int? revision, Revisions revisions, Peers peers,
        CancellationToken cancel)
    {
        var unpacked = await revisions.FindAsync(scheduleId, revision, nameof(revision), cancel);
        var ((schedule, found, plan), name) = (unpacked, format ?? "json");
        var sheet = new PlanSheet(schedule.Name, schedule.Kind, plan, schedule.Calendar)
        {
            Revision = found.Number,
            PublishedAt = found.PublishedAt,
            HeadHash = found.Head.Hash,
        };
        var export = name switch
        {
            "json" =>
                new Export(
                    JsonSerializer.SerializeToUtf8Bytes(RevisionView.Of(unpacked), Json.Indented),
                    "application/json"),
            "geojson" =>
                new Export(
                    GeoJson.Write(await ProblemOfAsync(found, peers, cancel), plan),
                    "application/geo+json"),
            _ when Exporter.Formats.Contains(name) => Exporter.Write(
                name,
                sheet with { Alerts = await ExportAlerts.OfAsync(found, isNewest: revision is null, peers, cancel) }),
            _ => throw Refusal.BadParameter(
                "format",
                $"must be one of json, {string.Join(", ", Exporter.Formats)}, geojson, not \"{name}\""),
        };
        return Results.File(
            export.Bytes, export.ContentType, $"{schedule.Kind}-plan-revision-{found.Number}.{name}");
    }

    private static async Task<JsonElement> ProblemOfAsync(
        Revision revision, Peers peers, CancellationToken cancel) =>
        (await peers.GetAsync<ProblemView>(
            Service.Rescheduling,
            $"/api/v1/schedules/{revision.Schedule}?version={revision.BasedOn}&omit=plan", cancel))
        ?.Problem ?? throw Refusal.NotFound($"schedule {revision.Schedule}");

    private static async Task<Rebuilt> RebuildAsync(
        Peers peers, RevisionCopier copier, Revisions revisions, CancellationToken cancel)
    {
        var heads = await Reconciler.HeadsAsync(peers, cancel);
        var damaged = new List<Fault>();
        foreach (var head in heads)
        {
            try
            {
                if (await copier.RebuildAsync(head.Schedule, cancel) is { } fault) damaged.Add(fault);
            }
            catch (Exception error) when (RevisionCopier.IsDamage(error))
            {
                damaged.Add(new Fault($"{head.Schedule}", error.Message));
            }
        }

        revisions.Forget();
        return new Rebuilt(heads.Count - damaged.Count, damaged);
    }

    private sealed record RevisionView(
        Guid Schedule, int Revision, long BasedOn, Anchor Head, DateTimeOffset PublishedAt,
        string Name, string Kind, SolveStatus Status, IReadOnlyDictionary<string, double> Bounds,
        PlanCalendar? Calendar, Plan Plan)
    {
        public static RevisionView Of(UnpackedRevision unpacked)
        {
            var (schedule, it, plan) = unpacked;
            return new(
                schedule.Id, it.Number, it.BasedOn, it.Head, it.PublishedAt, schedule.Name,
                schedule.Kind, it.Status, it.Bounds, schedule.Calendar, plan);
        }
    }

    private sealed record ProblemView(JsonElement Problem);

    private sealed record Comparison(
        RevisionSummary From, RevisionSummary To, IReadOnlyList<Change> Changes);

    private sealed record Rebuilt(int Count, IReadOnlyList<Fault> Damaged);
}
