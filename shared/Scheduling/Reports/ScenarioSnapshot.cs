using System.Collections.Immutable;
using System.Text.Json;

namespace Replan.Scheduling;

/// <summary>
/// A scenario as data, from which it goes on without its earlier reports. Only the release that
/// wrote one should restore it, since another may derive a better problem from the same reports.
/// </summary>
/// <param name="Reports">
/// The last reports, which are already folded into <paramref name="State"/>.
/// </param>
/// <param name="Mistakes">The reports that those retract.</param>
/// <param name="Earlier">
/// A state before some of the reports, so that those can be retracted.
/// </param>
public sealed record ScenarioSnapshot(
    SavedState State, IReadOnlyList<AcceptedReport> Reports, IReadOnlyList<AcceptedReport> Mistakes,
    SavedState? Earlier)
{
    /// <param name="reportsKnown">
    /// As in the baseline of the next re-plan, whose news is kept.
    /// </param>
    /// <param name="retractable">
    /// The ids of reports that the restored scenario must be able to retract.
    /// </param>
    public static ScenarioSnapshot Of(
        Scenario scenario, int reportsKnown, IEnumerable<string>? retractable = null)
    {
        var log = scenario.Log;
        var earlier = retractable?.Select(log.StateBefore).OfType<FoldState>()
            .MinBy(state => state.Reports);

        // The last known report tells what time it was when the baseline was made.
        var reports = scenario.ReportsAfter(
            Math.Min(reportsKnown - 1, earlier?.Reports ?? int.MaxValue)).ToList();
        var mistakes = reports.Where(report => report.Type == ReportType.Retracted)
            .Select(log.MistakeOf);
        return new ScenarioSnapshot(
            SavedState.Of(scenario.State),
            [.. reports.Select(AcceptedReport.Of)],
            [.. mistakes.Select(AcceptedReport.Of)],
            earlier is null ? null : SavedState.Of(earlier));
    }

    public Scenario Restore(KindRegistry kinds)
    {
        var state = State.Restore(kinds);
        var log = new ReportLog(
            state.Reports - Reports.Count,
            [.. Reports.Select(report => report.ToReport())],
            Mistakes.Select(mistake => mistake.ToReport()),
            Earlier is null ? [state] : [Earlier.Restore(kinds)]);
        return new Scenario(state, log);
    }
}

/// <summary>What so many reports have left behind.</summary>
/// <param name="MistakenTimes">
/// The times, still ahead of now, of retracted reports of release 0.1.0.
/// </param>
public sealed record SavedState(
    int Reports, JsonElement Problem, Situation Situation, ImmutableList<double> MistakenTimes)
{
    internal static SavedState Of(FoldState state) =>
        new(state.Reports, Json.ToElement(state.Problem), state.Situation, state.MistakenTimes);

    internal FoldState Restore(KindRegistry kinds)
    {
        var read = kinds.ReadAccepted(Problem);
        return new FoldState(read.Kind, read.Problem, Situation)
        {
            Reports = Reports,
            MistakenTimes = MistakenTimes,
        };
    }
}

/// <summary>A report as it was sent, and what it was taken to mean.</summary>
public sealed record AcceptedReport(JsonElement Report, ReportMeaning Meaning)
{
    public static AcceptedReport Of(Report report) =>
        new(report.Document, report.Meaning ?? new ReportMeaning(report.Rules, report.At));

    internal Report ToReport() =>
        new(TextOf("id"), TextOf("type"), Meaning.At, Report) { Meaning = Meaning };

    private string TextOf(string field) => Report.GetProperty(field).GetString() ?? "";
}
