using System.Text.Json;
using Marten;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Replan.Catalog;

internal static class RegisterInstance
{
    private const string Body =
        "The body is a problem document or any supported file, or several files as multipart/form-data. "
        + "With an `Idempotency-Key` header, the same request again gives the same id and version.";

    public static void Map(RouteGroupBuilder instances)
    {
        Upload("", FirstAsync).WithSummary("Import a problem");
        Upload("/{id:guid}/versions", NextAsync).WithSummary("Import a newer version of a problem");

        RouteHandlerBuilder Upload(string path, Delegate handle) => instances.MapPost(path, handle)
            .Needs(Role.Planner).IsHeavy().TakesUpTo(Limits.UploadBytes).Takes<JsonElement>()
            .WithDescription(Body);
    }

    private static Task<Created<Registered>> FirstAsync(
        [AsParameters] UploadOptions options, [AsParameters] Call call) =>
        StoreAsync(Guid.CreateVersion7(), null, options, call);

    private static async Task<Created<Registered>> NextAsync(
        Guid id, [AsParameters] UploadOptions options, [AsParameters] Call call) =>
        await StoreAsync(
            id, await call.Session.LoadAsync<Instance>(id) ?? throw Refusal.NotFound($"instance {id}"),
            options, call);

    private static async Task<Created<Registered>> StoreAsync(
        Guid id, Instance? earlier, UploadOptions options, Call call)
    {
        var (scenario, format, notes) = await call.Uploads.ReadAsync(call.Http, options);
        var kind = scenario.Kind.Name;
        if (earlier is not null && earlier.Kind != kind)
        {
            throw new BadInputException(
                "kind", $"is {kind}, but this instance is a {earlier.Kind} problem");
        }

        if (options.Name is { } given && (given.Length is 0 or > 200 || given.Contains('\0')))
        {
            throw Refusal.BadParameter("name", "must be 1 to 200 characters of text");
        }

        var registered = new VersionRegistered(
            options.Name ?? scenario.Problem.Name ?? earlier?.Name ?? kind, kind, format,
            scenario.Outline.Tasks.Count, call.Caller.Name, call.Clock.GetUtcNow(),
            JsonSerializer.Serialize<object>(scenario.Problem, Json.Options), call.Caller.Id);
        var version = (earlier?.Version ?? 0) + 1;
        var key = IdempotencyKey.Of(
            call.Http, call.Caller, () => $"{earlier?.Id}\n{options.Name}\n{registered.Problem}", id,
            version);
        var repeated = await FindEarlierAsync(key, call)
            ?? await AppendAsync(id, version, registered, key, call);
        if (repeated is not null)
        {
            id = repeated.Made;
            version = repeated.Version;
        }

        return TypedResults.Created(
            $"/api/v1/instances/{id}",
            new Registered(id, version, registered.Name, kind, format, registered.Tasks, notes));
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
        HttpRequest Http, Caller Caller, Uploads Uploads, IDocumentSession Session, TimeProvider Clock);

    /// <param name="Notes">What the sender should know of how the files were read.</param>
    private sealed record Registered(
        Guid Id, int Version, string Name, string Kind, string Format, int Tasks,
        IReadOnlyList<string> Notes);
}
