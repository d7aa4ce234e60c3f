using System.Text.Json;

namespace Replan.Gateway;

/// <summary>Finds a person's role among a token's claims, in any letter case.</summary>
internal sealed class RoleClaims(Settings settings)
{
    /// <summary>
    /// Keycloak's roles of a whole realm. They count only on request, because an "administrator"
    /// there may be meant for another application.
    /// </summary>
    private const string RealmRoles = "realm_access.roles";

    private readonly string[] _paths =
        settings.Optional("OIDC_ROLE_CLAIM")?.Split(',', StringSplitOptions.TrimEntries)
        ?? ["roles", $"resource_access.{settings.Optional("OIDC_AUDIENCE")}.roles"];

    /// <exception cref="Refusal">The token gives none of Replan's roles.</exception>
    public Role HighestIn(JsonElement claims)
    {
        var role = _paths.Max(path => HighestAt(claims, path));
        if (role > Role.Nobody) return role;
        var names = string.Join(", ", KeyEndpoints.Roles.Select(it => it.Name()));
        var hint = HighestAt(claims, RealmRoles) > Role.Nobody
            ? $"; it gives one in {RealmRoles}, which counts once REPLAN_OIDC_ROLE_CLAIM names that"
            : "";
        throw Refusal.Forbidden($"the token gives none of the roles {names} in {string.Join(" or ", _paths)}{hint}");
    }

    private static Role HighestAt(JsonElement claims, string path)
    {
        var given = TextsAt(claims, path).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return KeyEndpoints.Roles.LastOrDefault(role => given.Contains(role.Name()));
    }

    /// <summary>A dot leads into an object, unless it is part of a name such as <c>https://example.com/roles</c>.</summary>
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
