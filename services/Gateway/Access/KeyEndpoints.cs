using Marten;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Replan.Gateway;

internal static class KeyEndpoints
{
    private const int MostSchedules = 200;

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/me", (Caller caller) => caller)
            .Needs(Role.Viewer, evenIfLimited: true)
            .WithSummary("Who the credential stands for");

        var keys = api.MapGroup("/keys").Needs(Role.Administrator);
        keys.MapPost("", CreateAsync)
            .WithSummary("Make a key")
            .WithDescription("The key is shown only here. History shows its name.");
        keys.MapGet("", ListAsync).WithSummary("List keys");
    }

    private static Task<Page<KeyView>> ListAsync(
        [AsParameters] Paging paging, IQuerySession session, CancellationToken cancel)
    {
        var newestFirst = session.Query<ApiKey>().OrderByDescending(key => key.Id);
        return paging.OfAsync(newestFirst, KeyView.Of, cancel);
    }

    private static async Task<Created<KeyView>> CreateAsync(
        KeyBody body,
        Caller caller,
        Keys keys,
        IDocumentSession session,
        TimeProvider clock,
        CancellationToken cancel)
    {
        var isNameTaken = await session.Query<ApiKey>()
            .AnyAsync(key => key.Name == body.Name && key.RevokedAt == null, cancel);
        if (isNameTaken)
        {
            throw Refusal.Conflict(
                $"a key in use is already called \"{body.Name}\", "
                + "and history could not tell them apart",
                "name");
        }

        var secret = Secrets.New("rpl_");
        var made = new ApiKey(
            Guid.CreateVersion7(),
            body.Name,
            body.Role,
            body.Schedules,
            Secrets.Hash(secret),
            caller.Name,
            clock.GetUtcNow());
        session.Store(made);
        await session.SaveChangesAsync(cancel);
        keys.Know(made.Hash);
        return TypedResults.Created((string?)null, KeyView.Of(made) with { Key = secret });
    }

    private sealed record KeyBody(string Name, Role Role, IReadOnlyList<Guid>? Schedules = null)
        : IRequestBody<KeyBody>
    {
        public static KeyBody Read(Fields fields)
        {
            var roles = RoleClaims.Grantable;
            var roleName = fields["role"].OneOf([.. roles.Select(role => role.Name())]);
            var name = fields["name"].Id();
            var schedules = fields.Optional("schedules")?
                .List(id => id.Uuid("schedule"), 1, MostSchedules);
            var isReserved = name == "replan"
                || name.StartsWith(TokenEvents.NamePrefix, StringComparison.Ordinal);
            if (isReserved) fields["name"].Fault("is kept for the service and for tokens");
            return new(name, roles.FirstOrDefault(role => role.Name() == roleName), schedules);
        }
    }

    private sealed record KeyView(
        Guid Id,
        string Name,
        Role Role,
        IReadOnlyList<Guid>? Schedules,
        string CreatedBy,
        DateTimeOffset CreatedAt,
        DateTimeOffset? RevokedAt,
        string? Key = null)
    {
        public static KeyView Of(ApiKey it) =>
            new(it.Id, it.Name, it.Role, it.Schedules, it.CreatedBy, it.CreatedAt, it.RevokedAt);
    }
}
