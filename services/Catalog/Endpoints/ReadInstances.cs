using System.Text.Json;
using Marten;

namespace Replan.Catalog;

internal static class ReadInstances
{
    public static void Map(RouteGroupBuilder instances, WebApplication app)
    {
        instances.MapGet("", ListAsync)
            .Needs(Role.Viewer)
            .WithSummary("List instances, newest first");
        instances.MapGet("/{id:guid}", ShowAsync)
            .Needs(Role.Viewer)
            .WithSummary("Read an instance's problem document");
        instances.MapPost("/rebuild", RebuildAsync)
            .Needs(Role.Administrator)
            .WithSummary("Rebuild the list of instances from the events");
        app.MapGet("/internal/instances/{id:guid}", ServeDocumentAsync).Needs(Role.Service);
    }

    private static Task<Page<Instance>> ListAsync(
        [AsParameters] Paging paging, IQuerySession session, CancellationToken cancel)
    {
        var newestFirst = session.Query<Instance>().OrderByDescending(instance => instance.Id);
        return paging.OfAsync(newestFirst, instance => instance, cancel);
    }

    private static async Task<InstanceView> ShowAsync(
        Guid id, int? version, IQuerySession session, CancellationToken cancel)
    {
        var (found, it) = await FindAsync(id, version, session, cancel);
        return new InstanceView(
            id, found, it.Name, it.Kind, it.Format, it.Actor, it.Time, Json.Parse(it.Problem));
    }

    private static async Task<InstanceDocument> ServeDocumentAsync(
        Guid id, int? version, IQuerySession session, CancellationToken cancel)
    {
        var (found, registered) = await FindAsync(id, version, session, cancel);
        return new InstanceDocument(id, found, registered.Name, registered.Problem);
    }

    private static async Task<Rebuilt> RebuildAsync(
        IDocumentSession session, CancellationToken cancel)
    {
        var ids = await session.Events.QueryAllRawEvents()
            .Where(it => it.Version == 1 && it.EventTypeName == VersionRegistered.StoredName)
            .Select(it => it.StreamId)
            .ToListAsync(cancel);
        foreach (var id in ids)
        {
            var (version, registered) = await FindAsync(id, null, session, cancel);
            session.Store(Instance.Of(id, version, registered));
        }

        await session.SaveChangesAsync(cancel);
        return new Rebuilt(ids.Count, Damaged: []);
    }

    private static async Task<(int Version, VersionRegistered Registered)> FindAsync(
        Guid id, int? version, IQuerySession session, CancellationToken cancel)
    {
        var stream = await session.Events.FetchStreamStateAsync(id, cancel)
            ?? throw Refusal.NotFound($"instance {id}");
        var newest = (int)stream.Version;
        var wanted = version ?? newest;
        var events = wanted >= 1
            ? await session.Events.FetchStreamAsync(id, wanted, fromVersion: wanted, token: cancel)
            : [];
        if (events is [{ Data: VersionRegistered registered }]) return (wanted, registered);
        throw Refusal.NotFound($"version {version}; the instance has 1 to {newest}", "version");
    }

    private sealed record InstanceView(
        Guid Id,
        int Version,
        string Name,
        string Kind,
        string Format,
        string RegisteredBy,
        DateTimeOffset RegisteredAt,
        JsonElement Problem);

    /// <summary>The merged OpenAPI document has one schema for every service's rebuild.</summary>
    private sealed record Rebuilt(int Count, IReadOnlyList<Fault> Damaged);
}
