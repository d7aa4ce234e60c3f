using System.Text.Json;
using Marten;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Replan.Catalog;

internal static class RegisterInstance
{
    private const int LongestName = 200;

    private const string Description =
        "The body is a problem document or any supported file, "
        + "or several files as multipart/form-data. "
        + "With an `Idempotency-Key` header, the same request again gives the same id and version.";

    public static void Map(RouteGroupBuilder instances)
    {
        MapUpload("", FirstAsync).WithSummary("Import a problem");
        MapUpload("/{id:guid}/versions", NextAsync)
            .WithSummary("Import a newer version of a problem");

        RouteHandlerBuilder MapUpload(string path, Delegate handle) => instances
            .MapPost(path, handle)
            .Needs(Role.Planner)
            .IsHeavy()
            .TakesUpTo(Limits.UploadBytes)
            .Takes<JsonElement>()
            .WithDescription(Description);
    }

    private static Task<Created<Registered>> FirstAsync(
        [AsParameters] UploadOptions options, [AsParameters] Call call) =>
        StoreAsync(Guid.CreateVersion7(), null, options, call);

    private static async Task<Created<Registered>> NextAsync(
        Guid id, [AsParameters] UploadOptions options, [AsParameters] Call call)
    {
        var earlier = await call.Session.LoadAsync<Instance>(id)
            ?? throw Refusal.NotFound($"instance {id}");
        return await StoreAsync(id, earlier, options, call);
    }

    private static async Task<Created<Registered>> StoreAsync(
        Guid id, Instance? earlier, UploadOptions options, Call call)
    {
        var (scenario, format, notes) = await call.Uploads.ReadAsync(call.Http, options);
        var kind = scenario.Kind.Name;
        MustBeSameKind(kind, earlier);
        MustBeName(options.Name);

        var name = options.Name ?? scenario.Problem.Name ?? earlier?.Name ?? kind;
        var problem = JsonSerializer.Serialize<object>(scenario.Problem, Json.Options);
        var tasks = scenario.Outline.Tasks.Count;
        var caller = call.Caller;
        var registered = new VersionRegistered(
            name, kind, format, tasks, caller.Name, call.Clock.GetUtcNow(), problem, caller.Id);
        var version = (earlier?.Version ?? 0) + 1;
        var key = IdempotencyKey.Of(
            call.Http, caller, () => $"{earlier?.Id}\n{options.Name}\n{problem}", id, version);
        var repeated = await FindEarlierAsync(key, call)
            ?? await AppendAsync(id, version, registered, key, call);

        var answer = new Registered(
            repeated?.Made ?? id, repeated?.Version ?? version, name, kind, format, tasks, notes);
        return TypedResults.Created($"/api/v1/instances/{answer.Id}", answer);
    }

    private static void MustBeSameKind(string kind, Instance? earlier)
    {
        if (earlier is null || earlier.Kind == kind) return;
        throw new BadInputException(
            "kind", $"is {kind}, but this instance is a {earlier.Kind} problem");
    }

    private static void MustBeName(string? name)
    {
        if (name is null || (name.Length is > 0 and <= LongestName && !name.Contains('\0'))) return;
        throw Refusal.BadParameter("name", $"must be 1 to {LongestName} characters of text");
    }

    private static async Task<IdempotencyKey?> FindEarlierAsync(IdempotencyKey? key, Call call) =>
        key is null
            ? null
            : await key.FindEarlierAsync(call.Session, call.Http.HttpContext.RequestAborted);

    /// <summary>
    /// Null when it is stored. Where a request with the same key was faster, it gives what that one
    /// made.
    /// </summary>
    private static async Task<IdempotencyKey?> AppendAsync(
        Guid id, int version, VersionRegistered registered, IdempotencyKey? key, Call call)
    {
        if (version == 1) call.Session.Events.StartStream(id, registered);
        else call.Session.Events.Append(id, version, registered);
        if (key is not null) call.Session.Insert(key);
        try
        {
            await call.Session.SaveChangesAsync();
            return null;
        }
        catch (Exception error) when (WriteRace.WasLost(error))
        {
            return await FindEarlierAsync(key, call)
                ?? throw Refusal.Conflict(
                    $"version {version} was imported at the same moment; send this one again");
        }
    }

    private sealed record Call(
        HttpRequest Http,
        Caller Caller,
        Uploads Uploads,
        IDocumentSession Session,
        TimeProvider Clock);

    /// <param name="Notes">What the sender should know of how the files were read.</param>
    private sealed record Registered(
        Guid Id,
        int Version,
        string Name,
        string Kind,
        string Format,
        int Tasks,
        IReadOnlyList<string> Notes);
}
