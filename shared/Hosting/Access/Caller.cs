using System.Buffers.Text;
using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>Each role may do all that those before it may.</summary>
public enum Role
{
    /// <summary>Someone without a credential, following a feed's link.</summary>
    Nobody,
    Viewer,
    Operator,
    Planner,
    Administrator,

    /// <summary>Another service. No credential gives this role.</summary>
    Service,
}

/// <summary>Who makes a request, as the gateway established it.</summary>
/// <param name="Schedules">The only schedules that they may reach; null for all.</param>
public sealed record Caller(string Name, Role Role, IReadOnlyList<Guid>? Schedules = null)
{
    public static Caller Nobody { get; } = new("nobody", Role.Nobody, []);

    /// <summary>
    /// Stays the same for one key or one person, and is never given to another, as a name may be.
    /// It is <c>key:</c> and the key's id, or <c>oidc:</c>, the issuer, <c>#</c> and the subject.
    /// </summary>
    public string? Id { get; init; }

    internal static Caller AnotherService { get; } = new("replan", Role.Service);

    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(context.Features.Get<Caller>());

    /// <summary>Base64 keeps any name safe in a header.</summary>
    public string ToHeader() => Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(this, Json.Options));

    /// <exception cref="Refusal">The caller's role is too low.</exception>
    public void MustBe(Role role, string action)
    {
        if (Role < role) throw Refusal.Forbidden($"{action} needs the role {role.Name()}, and {Name} has {Role.Name()}");
    }

    internal static Caller FromHeader(string header) =>
        JsonSerializer.Deserialize<Caller>(Base64Url.DecodeFromChars(header), Json.Options) ?? Nobody;
}
