using Marten;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Replan.Gateway;

internal static class KeyEndpoints
{
    public static readonly Role[] Roles = [Role.Viewer, Role.Operator, Role.Planner, Role.Administrator];

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/me", (Caller caller) => caller).Needs(Role.Viewer, evenIfLimited: true)
            .WithSummary("Who the credential stands for");
        var keys = api.MapGroup("/keys").Needs(Role.Administrator);
        keys.MapPost("", CreateAsync).Takes<KeyBody>().WithSummary("Make a key")
            .WithDescription("The key is shown only here. History shows its name.");
        keys.MapGet("", (IQuerySession session, [AsParameters] Paging paging, CancellationToken cancel) =>
            paging.OfAsync(session.Query<ApiKey>().OrderByDescending(key => key.Id), KeyView.Of, cancel))
                .WithSummary("List keys");
    }

    private static async Task<Created<KeyView>> CreateAsync(
        HttpRequest http, Caller caller, Keys keys, IDocumentSession session, TimeProvider clock, CancellationToken cancel)
    {
        var body = await http.ReadAsync(fields =>
        {
            var role = fields["role"].OneOf([.. Roles.Select(role => role.Name())]);
            var read = new KeyBody(fields["name"].Id(), Array.Find(Roles, each => each.Name() == role),
                fields.Optional("schedules")?.List(id => id.Uuid("schedule"), 1, 200));
            if (read.Name == "replan" || read.Name.StartsWith(Tokens.NamePrefix, StringComparison.Ordinal))
            {
                fields["name"].Fault("is kept for the service and for tokens");
            }

            return read;
        });
        if (await session.Query<ApiKey>().AnyAsync(key => key.Name == body.Name && key.RevokedAt == null, cancel))
        {
            throw Refusal.Conflict(
                $"a key in use is already called \"{body.Name}\", and history could not tell them apart", "name");
        }

        var secret = Secrets.New("rpl_");
        var made = new ApiKey(
            Guid.CreateVersion7(), body.Name, body.Role, body.Schedules, Secrets.Hash(secret), caller.Name, clock.GetUtcNow());
        session.Store(made);
        await session.SaveChangesAsync(cancel);
        keys.Know(made.Hash);
        return TypedResults.Created((string?)null, KeyView.Of(made) with { Key = secret });
    }

    private sealed record KeyBody(string Name, Role Role, IReadOnlyList<Guid>? Schedules = null);

    private sealed record KeyView(
        Guid Id, string Name, Role Role, IReadOnlyList<Guid>? Schedules, string CreatedBy, DateTimeOffset CreatedAt,
        DateTimeOffset? RevokedAt, string? Key = null)
    {
        public static KeyView Of(ApiKey it) =>
            new(it.Id, it.Name, it.Role, it.Schedules, it.CreatedBy, it.CreatedAt, it.RevokedAt);
    }
}
