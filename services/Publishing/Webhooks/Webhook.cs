using System.Security.Cryptography;
using System.Text;

namespace Replan.Publishing;

/// <summary>
/// A receiver that is told of revisions and other notices, as the Standard Webhooks specification
/// lays down.
/// </summary>
/// <param name="Schedule">Null for every schedule.</param>
/// <param name="AllowPrivate">
/// An administrator has allowed a target that is not on the public internet.
/// </param>
internal sealed record Webhook(
    Guid Id, Uri Url, string Secret, Guid? Schedule, bool AllowPrivate, string CreatedBy,
    DateTimeOffset CreatedAt)
{
    private const string SecretPrefix = "whsec_";

    /// <summary>What it subscribes to. One that names nothing gets revisions alone.</summary>
    public IReadOnlyList<string> Events { get; init; } = [NoticeType.PlanPublished];

    /// <summary>The receiver answered 410 Gone.</summary>
    public bool IsDisabled { get; init; }

    /// <summary>
    /// The receiver's last <c>Retry-After</c>, which holds back all of its deliveries.
    /// </summary>
    public DateTimeOffset? PausedUntil { get; init; }

    public static string NewSecret() =>
        SecretPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    public bool Wants(string type, Guid schedule, DateTimeOffset time) =>
        !IsDisabled
        && Events.Contains(type)
        && (Schedule is null || Schedule == schedule)
        && time >= CreatedAt;

    public string Sign(string messageId, long timestamp, string payload)
    {
        var key = Convert.FromBase64String(Secret[SecretPrefix.Length..]);
        var signed = Encoding.UTF8.GetBytes($"{messageId}.{timestamp}.{payload}");
        return $"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, signed))}";
    }
}
