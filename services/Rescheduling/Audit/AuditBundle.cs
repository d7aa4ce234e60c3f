using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>
/// A schedule's whole history in one file, which can be verified with no server: a heading, then an
/// event to a line.
/// </summary>
public static class AuditBundle
{
    private const string FirstFormat = "replan-audit/1";

    /// <summary>
    /// Its events have more fields under their hashes, and its heading is signed.
    /// </summary>
    private const string Format = "replan-audit/2";

    /// <param name="anchors">Hashes from revisions that the auditor was given earlier.</param>
    /// <exception cref="BadInputException">The file is not a bundle.</exception>
    public static AuditReport Verify(
        TextReader bundle, string name, IReadOnlyList<Anchor> anchors) =>
        Verify(bundle, name, anchors, keys: []);

    /// <param name="keys">
    /// The public keys that the auditor trusts, of which one must have signed the bundle. With
    /// none, the bundle's own key is used, which proves nothing about its origin.
    /// </param>
    /// <exception cref="BadInputException">
    /// The file is not a bundle, or a key is not a key.
    /// </exception>
    public static AuditReport Verify(
        TextReader bundle, string name, IReadOnlyList<Anchor> anchors, IReadOnlyList<string> keys)
    {
        var heading = Parse<Heading>(bundle.ReadLine());
        if (heading is not { Format: FirstFormat or Format, Head: not null })
        {
            throw new BadInputException(
                $"{name}, line 1", $"is not the heading of an audit bundle ({Format})");
        }

        var isTrusted = keys.Count > 0;
        var known = keys.Select(key => PublicKey.Read(key, "signed-by")).ToList();
        if (!isTrusted && heading.Key is not null)
        {
            known.Add(PublicKey.Read(heading.Key, $"{name}, line 1, key"));
        }

        var auditor = new Auditor(
            heading.Schedule, [heading.Head, .. anchors], known, isTrusted, checksRevisions: true);
        var signer = known.Find(
            key => key.Verifies(heading.Schedule, heading.Head, heading.Signature));
        var last = 0L;
        while (bundle.ReadLine() is { } line)
        {
            // A line that is not an event counts as a missing one.
            if (Parse<StoredEvent>(line) is not { Data.ValueKind: JsonValueKind.Object } stored)
            {
                continue;
            }
            auditor.Take(stored);
            last = Math.Max(last, stored.Version);
        }

        if (known.Count > 0 && signer is null)
        {
            auditor.Findings.Fail(
                heading.Head.Version, "is the bundle's head, and no known key has signed it");
        }
        else if (signer is not null && last > heading.Head.Version)
        {
            var firstUnsigned = heading.Head.Version + 1;
            auditor.Findings.Fail(firstUnsigned, "was added after the bundle was signed");
        }

        var report = auditor.Finish(heading.Head.Version);
        if (signer is null || !report.Valid) return report;
        var signed = new SignatureReport(
            signer.Text, isTrusted, report.Signed?.From, heading.Head.Version);
        return report with { Signed = signed };
    }

    internal static async Task WriteAsync(
        Stream file, ScheduleState state, IAsyncEnumerable<StoredEvent> events, HeadSigner? signer,
        CancellationToken cancel)
    {
        await WriteLineAsync(new Heading(
            Format, state.Id, state.Name, state.Head, Planner.EngineVersion, signer?.PublicKey.Text,
            signer?.Sign(state.Id, state.Head)));
        await foreach (var stored in events) await WriteLineAsync(stored);

        async Task WriteLineAsync<T>(T value)
        {
            byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(value, Json.Options), (byte)'\n'];
            await file.WriteAsync(line, cancel);
        }
    }

    private static T? Parse<T>(string? line)
        where T : class
    {
        try
        {
            return line is null ? null : JsonSerializer.Deserialize<T>(line, Json.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Heading(
        string Format, Guid Schedule, string Name, Anchor Head, string Engine, string? Key,
        string? Signature);
}
