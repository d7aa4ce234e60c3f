using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>One event of a schedule's history.</summary>
/// <param name="Actor">
/// The credential's name, or <c>replan</c> for what the service decided itself.
/// </param>
/// <param name="Cause">The version of the event that led to this one.</param>
/// <param name="Trace">The W3C trace of the request that recorded it, when traces are on.</param>
/// <param name="Previous">The hash of the event before it; of the first, the schedule's id.</param>
/// <param name="Hash">SHA-256 of the canonical JSON of all the other fields.</param>
internal sealed record StoredEvent(
    long Version, string Type, DateTimeOffset Time, string Actor, long? Cause, string? Trace,
    string Previous, JsonElement Data, string Hash)
{
    /// <summary>
    /// The credential's lasting id. Unlike its name, it is never given to another.
    /// </summary>
    public string? ActorId { get; init; }

    /// <summary>Of a report: its <see cref="ReportMeaning"/>.</summary>
    public JsonElement? Meaning { get; init; }

    /// <summary>Of a revision: the service's signature of <see cref="UnsignedHead"/>.</summary>
    public string? Signature { get; init; }

    public string ComputeHash() => CanonicalJson.Hash(
    [
        ("actor", Actor),
        ("actorId", ActorId),
        ("cause", Cause),
        ("data", Data),
        ("meaning", Meaning),
        ("previous", Previous),
        ("signature", Signature),
        ("time", Time.UtcDateTime.ToString("O")),
        ("trace", Trace),
        ("type", Type),
        ("version", Version),
    ]);

    /// <summary>The head that the event would be without its signature.</summary>
    public Anchor UnsignedHead() => new(Version, (this with { Signature = null }).ComputeHash());
}

/// <summary>Who an event is recorded for.</summary>
internal sealed record Actor(string Name, string? Id)
{
    /// <summary>The service, in what it decides by itself.</summary>
    public static Actor Replan { get; } = new("replan", null);

    public static Actor Of(Caller caller) => new(caller.Name, caller.Id);
}

/// <summary>
/// An event as Marten stores it. The type argument only gives it its stored name.
/// </summary>
internal sealed record Recorded<TEvent>(
    DateTimeOffset Time, string Actor, long? Cause, string? Trace, string Previous,
    JsonElement Data,
    string Hash, string? ActorId, JsonElement? Meaning, string? Signature)
    : IRecorded
{
    public static Recorded<TEvent> Of(StoredEvent it) =>
        new(
            it.Time, it.Actor, it.Cause, it.Trace, it.Previous, it.Data, it.Hash, it.ActorId,
            it.Meaning, it.Signature);

    public StoredEvent At(long version, string type) =>
        new(version, type, Time, Actor, Cause, Trace, Previous, Data, Hash)
        {
            ActorId = ActorId,
            Meaning = Meaning,
            Signature = Signature,
        };
}

internal interface IRecorded
{
    string? Trace { get; }

    JsonElement Data { get; }
}
