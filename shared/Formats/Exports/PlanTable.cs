using System.Text.RegularExpressions;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>
/// Rows of text, numbers, dates and nulls: what every tabular export shows. Columns that no row
/// fills are left out.
/// </summary>
internal sealed partial record PlanTable(
    string Name, IReadOnlyList<string> Headers, IReadOnlyList<object?[]> Rows)
{
    /// <summary>
    /// The planned work, then the work left out, so that a reader of this table alone misses
    /// nothing.
    /// </summary>
    /// <param name="withPeriods">
    /// Adds the times as numbers, which are exact even in an hour that the clocks repeat.
    /// </param>
    public static PlanTable Work(
        Plan plan, IReadOnlyList<Alert> alerts, PlanTimes times, bool withPeriods)
    {
        var rows = plan.Assignments;
        var alertsOf = alerts.ToLookup(alert => alert.Task, alert => alert.Message);
        var hasNotes = plan.Unassigned.Count > 0 || rows.Any(row => row.Overrunning == true);
        var hasPauses = rows.Any(row => row.PauseStart is not null);
        withPeriods &= times.Calendar is not null;
        (string Header, bool IsShown, Func<Assignment, object?> Value)[] all =
        [
            ("Task", true, row => row.Task),
            ("Description", rows.Any(row => row.Label is not null), row => row.Label),
            ("Asset", rows.Any(row => row.Asset is not null), row => row.Asset),
            ("Resource", rows.Any(row => row.Resource is not null), row => row.Resource),
            ("Worker", rows.Any(row => row.Worker is not null), row => row.Worker),
            ("Depart", rows.Any(row => row.Depart is not null), row => times.At(row.Depart)),
            ("Arrive", rows.Any(row => row.Arrive is not null), row => times.At(row.Arrive)),
            ("Setup start", rows.Any(row => row.SetupStart is not null),
                row => times.At(row.SetupStart)),
            ("Start", true, row => times.At(row.Start)),
            (times.EndHeader, true, row => times.EndOf(row.Start, row.End)),
            (times.LengthHeader, true, row => times.LengthOf(row)),
            ("Pause start", hasPauses, row => times.At(row.PauseStart)),
            ("Resumes", hasPauses, row => times.At(row.PauseEnd)),
            ("Share", rows.Any(row => row.Share is not null), row => row.Share),
            ("Mode", rows.Any(row => row.Mode is not null), row => (double?)row.Mode),
            ("Pass", rows.Any(row => row.Pass is not null), row => (double?)row.Pass),
            ("Start period", withPeriods, row => row.Start),
            ("End period", withPeriods, row => row.End),
            ("Note", hasNotes, row => row.Overrunning == true ? "Overrunning" : null),
            ("State", rows.Any(row => row.State is not null), row => row.State?.ToString()),
            ("Alerts", rows.Any(row => alertsOf.Contains(row.Task)), row => AlertsOf(row.Task)),
        ];
        var columns = Array.FindAll(all, column => column.IsShown);
        var planned = rows.Select(row => Array.ConvertAll(columns, column => column.Value(row)));
        var leftOut = plan.Unassigned.Select(
            work => Array.ConvertAll(columns, column => OfLeftOut(work, column.Header)));
        return new("Plan", [.. columns.Select(column => column.Header)], [.. planned, .. leftOut]);

        object? OfLeftOut(Unassigned work, string header) => header switch
        {
            "Task" => work.Task,
            "Note" => $"Not planned: {work.Reason}",
            "Alerts" => AlertsOf(work.Task),
            _ => null,
        };

        string? AlertsOf(string task) =>
            alertsOf.Contains(task) ? string.Join(' ', alertsOf[task]) : null;
    }

    public static PlanTable Alerts(IReadOnlyList<Alert> alerts) => new(
        "Alerts",
        ["Alert", "Task", "Message"],
        [.. alerts.Select(object?[] (alert) => [Words(alert.Type), alert.Task, alert.Message])]);

    public static PlanTable Changes(Plan plan, PlanTimes times) => new(
        "Changes",
        ["Task", "Before", "After", "Cause"],
        [
            .. plan.Changes.Select(object?[] (change) =>
            [
                change.Task,
                Where(change.Before, times) ?? "new",
                Where(change.After, times) ?? "dropped",
                change.Cause,
            ]),
        ]);

    public static PlanTable LeftOut(Plan plan) =>
        new(
            "Not planned",
            ["Task", "Reason"],
            [.. plan.Unassigned.Select(object?[] (work) => [work.Task, work.Reason])]);

    public static PlanTable BrokenRules(Plan plan) => new(
        "Broken rules",
        ["Rule", "Breach"],
        [.. (plan.Violations ?? []).Select(object?[] (breach) => [breach.Rule, breach.Message])]);

    public static string NameOf(Assignment row) =>
        row.Label is null ? row.Task : $"{row.Task}: {row.Label}";

    /// <summary>The resource, with its worker if it has one.</summary>
    public static string? DoneBy(Assignment row) =>
        row.Worker is null ? row.Resource : $"{row.Resource} with {row.Worker}";

    /// <summary>What says which plan this is.</summary>
    public static IEnumerable<(string Name, string Value)> Provenance(PlanSheet sheet) =>
        new (string Name, string? Value)[]
    {
        ("Revision", sheet.Revision?.ToString()),
        ("Published", sheet.PublishedAt?.UtcDateTime.ToString("yyyy-MM-dd HH:mm 'UTC'")),
        ("Time zone", sheet.Calendar?.TimeZone),
        ("Audit hash", sheet.HeadHash),
    }.Where(fact => fact.Value is not null).Select(fact => (fact.Name, fact.Value ?? ""));

    /// <summary>
    /// <c>totalCost</c> as "Total cost". What follows a colon is the user's own name, and stays.
    /// </summary>
    public static string Words(string name)
    {
        var parts = name.Split(':', 2);
        var words = Hump().Replace(parts[0].Replace('-', ' '), " ").ToLowerInvariant();
        var capitalised = words.Length == 0 ? "" : char.ToUpperInvariant(words[0]) + words[1..];
        return string.Join(": ", [capitalised, .. parts[1..]]);
    }

    private static string? Where(Assignment? row, PlanTimes times)
    {
        if (row is null) return null;
        var span = times.Span(row.Start, row.End);
        return DoneBy(row) is { } doneBy ? $"{span}, {doneBy}" : span;
    }

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex Hump();
}
