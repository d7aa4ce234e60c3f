using System.Buffers.Text;
using System.Security.Claims;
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

    /// <summary>
    /// Null when the request is not authenticated. A host without authentication handlers may
    /// give the caller as a feature of the request.
    /// </summary>
    public static Caller? Of(HttpContext context) =>
        (context.User.Identity as CallerIdentity)?.Caller ?? context.Features.Get<Caller>();

    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(Of(context));

    /// <summary>What an authentication handler of that scheme answers with.</summary>
    public ClaimsPrincipal ToPrincipal(string scheme) => new(new CallerIdentity(this, scheme));

    /// <summary>Base64 keeps any name safe in a header.</summary>
    public string ToHeader() =>
        Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(this, Json.Options));

    /// <exception cref="Refusal">The caller's role is too low.</exception>
    public void MustBe(Role role, string action)
    {
        if (Role < role) throw Refusal.Forbidden(DescribeLackOf(role, action));
    }

    internal static Caller FromHeader(string header) =>
        JsonSerializer.Deserialize<Caller>(Base64Url.DecodeFromChars(header), Json.Options)
        ?? Nobody;

    internal string DescribeLackOf(Role role, string action) =>
        $"{action} needs the role {role.Name()}, and {Name} has {Role.Name()}";

    private sealed class CallerIdentity(Caller caller, string? scheme)
        : ClaimsIdentity([new Claim(ClaimTypes.Name, caller.Name)], scheme)
    {
        public Caller Caller => caller;

        public override ClaimsIdentity Clone() => new CallerIdentity(caller, AuthenticationType);
    }
}
