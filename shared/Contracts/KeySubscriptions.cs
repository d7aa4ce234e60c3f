namespace Replan.Contracts;

/// <summary>
/// The span in which a name meant one key, by which Publishing finds what that key made.
/// </summary>
/// <param name="From">Null when no earlier key had the name.</param>
/// <param name="Until">Null when no later key has it.</param>
public sealed record KeyTerm(string Name, DateTimeOffset? From, DateTimeOffset? Until)
{
    public const string Route = "/internal/key-subscriptions";

    public bool RevokeFeeds { get; init; }

    public bool RevokeWebhooks { get; init; }

    public bool Holds(DateTimeOffset time) => !(time < From) && !(time >= Until);
}

/// <summary>The calendar feeds and webhooks that were made with a key.</summary>
public sealed record KeySubscriptions(
    IReadOnlyList<KeyFeed> Feeds, IReadOnlyList<KeyWebhook> Webhooks);

/// <param name="Revoked">This request ended it; otherwise it goes on working.</param>
public sealed record KeyFeed(Guid Id, Guid Schedule, string? Resource, string? Asset, bool Revoked);

/// <param name="Revoked">This request ended it; otherwise it goes on working.</param>
public sealed record KeyWebhook(Guid Id, Uri Url, Guid? Schedule, bool Revoked);
