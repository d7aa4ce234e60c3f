using Replan.Formats;

namespace Replan.Publishing;

/// <summary>
/// A calendar of one team, workshop or asset, or of the whole schedule, behind a secret link.
/// </summary>
internal sealed record Feed(
    Guid Id, Guid Schedule, string? Resource, string? Asset, string TokenHash, string CreatedBy,
    DateTimeOffset CreatedAt)
{
    /// <summary>The zone of its times, for a problem whose calendar has none.</summary>
    public string? TimeZone { get; init; }

    public IEnumerable<Assignment> RowsOf(UnpackedRevision unpacked)
    {
        var members = unpacked.Schedule.Resources
            .Where(it => it.Id == Resource || it.Group == Resource)
            .Select(it => it.Id)
            .ToHashSet();
        return unpacked.Plan.Assignments
            .Where(row => Asset is null || row.Asset == Asset)
            .Where(row => Resource is null
                || members.Contains(row.Resource ?? "")
                || members.Contains(row.Worker ?? ""));
    }
}

/// <summary>What a feed last showed, by which it knows what has changed or gone.</summary>
internal sealed record FeedState(Guid Id, int Revision, IReadOnlyList<FeedEntry> Entries)
{
    /// <summary>Long enough for any calendar program to have seen a cancellation.</summary>
    private static readonly TimeSpan CancellationsShownFor = TimeSpan.FromDays(60);

    /// <summary>
    /// An entry that has changed takes the revision as its sequence number, which can only rise.
    /// </summary>
    public FeedState Showing(IEnumerable<Assignment> rows, int revision, DateTimeOffset publishedAt)
    {
        var unmatched = Entries.ToDictionary(entry => KeyOf(entry.Row));
        var entries = new List<FeedEntry>();
        foreach (var row in rows.DistinctBy(KeyOf))
        {
            unmatched.Remove(KeyOf(row), out var known);
            var changed = new FeedEntry(row, revision, false, publishedAt);
            entries.Add(known is not null && Shows(known, row) ? known : changed);
        }

        foreach (var gone in unmatched.Values)
        {
            var entry = gone.IsCancelled ? gone : new(gone.Row, revision, true, publishedAt);
            if (publishedAt - entry.ChangedAt < CancellationsShownFor) entries.Add(entry);
        }

        return new FeedState(Id, revision, entries);
    }

    private static bool Shows(FeedEntry entry, Assignment row) =>
        entry.Row == row && entry.Row.State == row.State && !entry.IsCancelled;

    private static (string Task, int Pass, string? Part) KeyOf(Assignment row) =>
        (row.Task, row.Pass ?? 0, row.Share < 1 ? row.Resource : null);
}
