using System.Text.Json;

namespace Replan.Gateway;

/// <summary>Finds a person's role among a token's claims, in any letter case.</summary>
internal sealed class RoleClaims(OidcOptions oidc)
{
    /// <summary>
    /// Keycloak's roles of a whole realm. They count only on request, because an "administrator"
    /// there may be meant for another application.
    /// </summary>
    private const string RealmRoles = "realm_access.roles";

    private readonly string[] _paths = oidc.RoleClaim?.Split(',', StringSplitOptions.TrimEntries)
        ?? ["roles", $"resource_access.{oidc.Audience}.roles"];

    /// <summary>The roles that a key or a token can give, from the lowest to the highest.</summary>
    public static IReadOnlyList<Role> Grantable { get; } =
        [Role.Viewer, Role.Operator, Role.Planner, Role.Administrator];

    /// <exception cref="Refusal">The token gives none of Replan's roles.</exception>
    public Role HighestIn(JsonElement claims)
    {
        var role = _paths.Max(path => HighestAt(claims, path));
        if (role > Role.Nobody) return role;

        var names = string.Join(", ", Grantable.Select(it => it.Name()));
        var paths = string.Join(" or ", _paths);
        var hint = HighestAt(claims, RealmRoles) > Role.Nobody
            ? $"; it gives one in {RealmRoles}, which counts once REPLAN_OIDC_ROLE_CLAIM names that"
            : "";
        throw Refusal.Forbidden($"the token gives none of the roles {names} in {paths}{hint}");
    }

    private static Role HighestAt(JsonElement claims, string path)
    {
        var given = TextsAt(claims, path).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return Grantable.LastOrDefault(role => given.Contains(role.Name()));
    }

    /// <summary>
    /// A dot leads into an object, unless it is part of a name such as
    /// <c>https://example.com/roles</c>.
    /// </summary>
    private static IEnumerable<string> TextsAt(JsonElement owner, string path)
    {
        if (owner.ValueKind != JsonValueKind.Object) return [];
        if (owner.TryGetProperty(path, out var value))
        {
            return value.ValueKind == JsonValueKind.Array
                ? value.EnumerateArray().Select(item => item.ToString())
                : [value.ToString()];
        }

        return owner.EnumerateObject()
            .Where(inner => path.StartsWith($"{inner.Name}.", StringComparison.Ordinal))
            .SelectMany(inner => TextsAt(inner.Value, path[(inner.Name.Length + 1)..]));
    }
}
