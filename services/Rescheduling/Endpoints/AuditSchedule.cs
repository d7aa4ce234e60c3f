using Marten;

namespace Replan.Rescheduling;

internal static class AuditSchedule
{
    private const string JsonLines = "application/x-ndjson";

    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.MapGet("/{scheduleId:guid}/audit", AuditAsync)
            .Needs(Role.Viewer)
            .IsHeavy()
            .WithSummary(
                "Hash the chain again, re-check each revision, and compare what is served with it")
            .WithDescription(
                "`version` and `hash`, from a revision that you hold, are compared too. "
                + "`chainOnly` verifies only the hashes and signatures.");
        schedules.MapGet("/{scheduleId:guid}/bundle", BundleAsync)
            .Needs(Role.Viewer)
            .Produces<string>(contentType: JsonLines)
            .WithSummary("Download the whole history, for `replan audit FILE`");
        schedules.MapGet("/signing-key", ShowKey)
            .Needs(Role.Viewer, evenIfLimited: true)
            .WithSummary("The public key that verifies revisions and bundles");
    }

    private static Task<AuditReport> AuditAsync(
        Guid scheduleId,
        long? version,
        string? hash,
        bool? chainOnly,
        StoreAudit audit,
        CancellationToken cancel)
    {
        const string HalfGiven = "is missing; version and hash go together";
        var held = (version, hash) switch
        {
            (null, null) => null,
            (null, _) => throw Refusal.BadParameter(nameof(version), HalfGiven),
            (_, null) => throw Refusal.BadParameter(nameof(hash), HalfGiven),
            _ => new Anchor(version.Value, hash),
        };
        return audit.RunAsync(scheduleId, held, chainOnly == true, cancel);
    }

    private static async Task<IResult> BundleAsync(
        Guid scheduleId,
        EventReader streams,
        IQuerySession session,
        Signing signing,
        CancellationToken cancel)
    {
        var state = await session.LoadAsync<ScheduleState>(scheduleId, cancel)
            ?? throw Refusal.NotFound($"schedule {scheduleId}");
        var events = streams.ReadAsync(scheduleId, 0, state.Head.Version, cancel: cancel);
        return Results.Stream(
            file => AuditBundle.WriteAsync(file, state, events, signing.Signer, cancel),
            JsonLines,
            $"audit-{scheduleId}.jsonl");
    }

    private static SigningKey ShowKey(Signing signing) => signing.Signer?.PublicKey is { } key
        ? new SigningKey(key.Id, key.Text)
        : throw Refusal.NotFound("signing key: REPLAN_SIGNING_SECRET is not set");

    private sealed record SigningKey(string Id, string Key);
}
