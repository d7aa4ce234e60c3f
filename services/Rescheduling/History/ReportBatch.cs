using System.Text.Json;
using Marten;

namespace Replan.Rescheduling;

/// <summary>
/// Records the reports of one request, all or none. One that was sent before, however long ago, is
/// not stored again.
/// </summary>
internal sealed class ReportBatch(IDocumentStore store, EventReader streams, HistoryReader history)
{
    /// <summary>Gives the version of the last report.</summary>
    /// <exception cref="BadInputException">Some cannot apply.</exception>
    public async Task<long> RecordAsync(
        PendingEvents pending, Caller caller, IReadOnlyList<Field> reports,
        CancellationToken cancel)
    {
        var earlier = await FindEarlierAsync(pending.Schedule, reports, cancel);
        var retracted = reports
            .Where(report => !earlier.ContainsKey(ReportIds.IdOf(report.Value) ?? ""))
            .Select(report => ReportIds.RetractedBy(report.Value))
            .OfType<string>();
        pending.Replace(await history.ReachAsync(pending.Schedule, retracted, cancel));

        var version = pending.Schedule.Version;
        foreach (var report in reports)
        {
            try
            {
                version = earlier.TryGetValue(ReportIds.IdOf(report.Value) ?? "", out var namesake)
                    ? VersionOfRepeat(report, namesake)
                    : RecordNew(pending, caller, report.Value, earlier);
            }
            catch (BadInputException refused) when (report.Path != "$")
            {
                foreach (var fault in refused.Faults)
                {
                    var path = fault.Path == "$" ? report.Path : $"{report.Path}.{fault.Path}";
                    report.Faults.Add(path, fault.Message);
                }
            }
        }

        if (reports is [var first, ..]) first.Faults.ThrowIfAny();
        if (pending.Events.Count > 0) pending.FollowWallClock();
        return version;
    }

    private static long RecordNew(
        PendingEvents pending, Caller caller, JsonElement document,
        Dictionary<string, Sent> earlier)
    {
        var report = pending.RecordReport(document);
        var about = ReportIds.RetractedBy(document) is { } mistake
            ? pending.Schedule.Scenario.FindReport(mistake)
            : report;
        if (about?.Type is ReportType.Pinned or ReportType.Unpinned)
        {
            caller.MustBe(Role.Planner, "pinning");
        }

        earlier[report.Id] = new Sent(report.Document, pending.Schedule.Version);
        return pending.Schedule.Version;
    }

    /// <exception cref="RefusedException">
    /// The two differ in more than the order of their fields.
    /// </exception>
    private static long VersionOfRepeat(Field report, Sent namesake)
    {
        try
        {
            if (JsonElement.DeepEquals(report.Value, namesake.Report)) return namesake.Version;
        }
        catch (InvalidOperationException)
        {
            // It holds something that is not text, which no stored report does.
        }

        throw new RefusedException(
            RefusalReason.ReportIdTaken,
            $"report \"{ReportIds.IdOf(report.Value)}\" was already sent with other content",
            report.Path == "$" ? "id" : $"{report.Path}.id");
    }

    /// <summary>By id: the stored reports that have the id of one of these.</summary>
    private async Task<Dictionary<string, Sent>> FindEarlierAsync(
        Schedule schedule, IReadOnlyList<Field> reports, CancellationToken cancel)
    {
        var id = schedule.State.Id;
        var holdsAll = schedule.Scenario.Reports.Count == schedule.State.Reports;
        var ids = reports.Select(report => ReportIds.IdOf(report.Value)).OfType<string>()
            .Where(report => !holdsAll || schedule.Scenario.FindReport(report) is not null);
        var versions = await ReportPlace.FindAsync(store, id, ids, cancel);
        var earlier = new Dictionary<string, Sent>();
        await foreach (var stored in streams.ReadAtAsync(id, [.. versions.Values], cancel))
        {
            earlier[ReportIds.IdOf(stored.Data) ?? ""] = new Sent(stored.Data, stored.Version);
        }

        return earlier;
    }

    private sealed record Sent(JsonElement Report, long Version);
}
