namespace Replan.Cli;

/// <summary>Shows plans on a terminal, in dates where there is a calendar.</summary>
/// <param name="mostRows">Longer lists are cut off, with a count of the rest.</param>
internal sealed class PlanView(PlanCalendar? calendar, int mostRows = 25)
{
    public static string WithBound(string objective, double value, double? bound)
    {
        var figure = $"{objective} {Terminal.Number(value)}";
        if (bound is not { } limit) return figure;
        var gap = Math.Abs(value - limit) / Math.Max(Math.Abs(value), Tolerances.Rounding);
        return $"{figure} (bound {Terminal.Number(limit)}, gap {gap:0.00%})";
    }

    public static string Figures(
        IReadOnlyDictionary<string, double> objectives,
        IReadOnlyDictionary<string, double>? bounds = null)
    {
        return string.Join(", ", objectives.Select(figure => Describe(figure.Key, figure.Value)));

        string Describe(string name, double value) =>
            bounds?.TryGetValue(name, out var bound) == true && value != 0
                ? WithBound(name, value, bound)
                : WithBound(name, value, bound: null);
    }

    public void Show(Result result, bool isReplan)
    {
        var how = result.Run is { } run ? $", by {run.Method} in {run.Seconds:0.00} s" : "";
        Terminal.Say($"{result.Kind}: {result.Status.ToString().ToLowerInvariant()}{how}");
        List(result.Reasons);
        if (result is { Plans.Count: > 1, Run.Objectives.Count: 1 }) ShowAlternatives(result);
        else if (result.Plans.Count > 1) ShowFront(result);
        if (result.Recommended is { } plan)
        {
            if (result.Plans.Count == 0) Terminal.Say("The least harmful plan:");
            Show(plan, result.Bounds, changesOnly: isReplan);
        }

        ShowAlerts(result.Alerts);
    }

    /// <summary>Queries are left out: the commands write them to standard error.</summary>
    public void ShowAlerts(IReadOnlyList<Alert> all)
    {
        var alerts = all.Where(alert => alert.Type != AlertType.Query).ToList();
        if (alerts.Count == 0) return;
        Terminal.Say(alerts.Count == 1 ? "1 alert:" : $"{alerts.Count} alerts:");
        List([.. alerts.Select(alert => $"{alert.Type}: {alert.Message}")]);
    }

    public void Show(Plan plan, IReadOnlyDictionary<string, double>? bounds, bool changesOnly)
    {
        ShowFigures(plan, bounds);
        if (changesOnly)
        {
            ShowChanges(plan.Changes);
        }
        else
        {
            ShowRows(plan.Assignments);
        }

        List([.. plan.Unassigned.Select(left => $"{left.Task} is left out; {left.Reason}")]);
        List(
            [.. (plan.Violations ?? []).Where(broken => broken.Rule != Violation.RequiredWork)
                .Select(broken => $"breaks {broken}")]);
    }

    public void ShowChanges(IReadOnlyList<Change> changes)
    {
        if (changes.Count == 0)
        {
            Terminal.Say("Nothing moved.");
        }
        else
        {
            Rows(["Task", "Was", "Is now", "Cause"], changes, change =>
            [
                NameOf(change.After ?? change.Before) ?? change.Task,
                Place(change.Before),
                Place(change.After),
                change.Cause,
            ]);
        }
    }

    public void ShowSlots(IReadOnlyList<Slot> slots) => Rows(
        ["Where", "Adds", "Moves"],
        slots,
        slot =>
            [string.Join("; ", slot.Assignments.Select(row => $"{row.Task} {Place(row)}")), Figures(
                slot.Added),
                $"{slot.Changes.Count(change => change.IsMove)}"]);

    public void List(IReadOnlyList<string> lines)
    {
        foreach (var line in lines.Take(mostRows)) Terminal.Say($"  {line}");
        if (lines.Count > mostRows) Terminal.Say($"  and {lines.Count - mostRows} more");
    }

    /// <summary>
    /// Where a kind tells money from penalties, the money comes first and by itself.
    /// </summary>
    private static void ShowFigures(Plan plan, IReadOnlyDictionary<string, double>? bounds)
    {
        if (plan.Breakdown is not { MoneyRules: { } moneyRules } split)
        {
            Terminal.Say(Figures(plan.Objectives, bounds));
            if (plan.Breakdown is { } whole)
            {
                Terminal.Say($"{whole.Objective} by rule: {Figures(whole.ByRule)}");
            }

            return;
        }

        var isMoney = split.ByRule.ToLookup(rule => moneyRules.Contains(rule.Key));
        Terminal.Say($"Money: {Sum(isMoney[true], split.Currency)}");
        Terminal.Say($"Penalties, which only steer the search: {Sum(isMoney[false], null)}");
        var others = plan.Objectives.Where(figure => figure.Key is not ("money" or "penalties"));
        Terminal.Say(Figures(others.ToDictionary(), bounds));

        static string Sum(IEnumerable<KeyValuePair<string, double>> rules, string? unit)
        {
            var total = $"{rules.Sum(rule => rule.Value):#,0} {unit}".TrimEnd();
            var parts = rules.Select(rule => $"{rule.Key} {rule.Value:#,0}");
            return $"{total} ({string.Join(", ", parts)})";
        }
    }

    /// <summary>
    /// Completed work comes last, so that a list that is cut off shows what is still to be done.
    /// </summary>
    private void ShowRows(IReadOnlyList<Assignment> rows)
    {
        string[] columns = ["Task", "Resource", "Start", "End", "State"];
        var shown = rows.Any(row => row.State is not null) ? columns.Length : columns.Length - 1;
        Rows(
            columns[..shown],
            [.. rows.OrderBy(row => row.State == WorkState.Done)],
            row => Cells(row)[..shown]);

        string?[] Cells(Assignment row) =>
        [
            NameOf(row) + PauseOf(row),
            DoneBy(row),
            Time(row.Start),
            Time(row.End),
            row.State?.ToString().ToLowerInvariant(),
        ];
    }

    private void ShowAlternatives(Result result)
    {
        var name = result.Run?.Objectives[0] ?? "";
        var best = result.Plans[result.Chosen];
        Terminal.Say(
            $"{result.Plans.Count} clearly different plans; plan {result.Chosen} is recommended.");
        Rows(["Plan", name, "Rows that differ"], [.. result.Plans.Index()], it =>
        [
            $"{it.Index}",
            Terminal.Number(it.Item.Objectives[name]),
            $"{PlanDistance.Between(best, it.Item):0%}",
        ]);
    }

    private void ShowFront(Result result)
    {
        var names = result.Run?.Objectives ?? [.. result.Plans[0].Objectives.Keys];
        Terminal.Say(
            $"A front of {result.Plans.Count} plans; plan {result.Chosen} is recommended.");
        Rows(["Plan", .. names], [.. result.Plans.Index()], it =>
            [$"{it.Index}", .. names.Select(name => Terminal.Number(it.Item.Objectives[name]))]);
    }

    private void Rows<T>(string[] columns, IReadOnlyList<T> items, Func<T, string?[]> cells)
    {
        Terminal.Table(columns, items.Take(mostRows).Select(cells));
        if (items.Count > mostRows)
        {
            Terminal.Say($"  and {items.Count - mostRows} more; --out or --json gives them all");
        }
    }

    private static string? NameOf(Assignment? row) =>
        row?.Label is { } label ? $"{row.Task} ({label})" : row?.Task;

    private static string? DoneBy(Assignment row) =>
        row.Worker is null ? row.Resource : $"{row.Resource} with {row.Worker}";

    /// <summary>An end on the day of the start is shown as its time of day alone.</summary>
    private string Place(Assignment? row)
    {
        if (row is null) return "-";
        var start = Time(row.Start);
        var end = Time(row.End).Split(' ') is [var date, var time]
            && start.StartsWith(date, StringComparison.Ordinal)
            ? time
            : Time(row.End);
        return $"{DoneBy(row)} {start} to {end}{PauseOf(row)}".TrimStart();
    }

    private string PauseOf(Assignment row) => row is { PauseStart: { } from, PauseEnd: { } until }
        ? $", paused {Time(from)} to {Time(until)}"
        : "";

    private string Time(double time) => calendar?.Describe(time) ?? $"{time:0.###}";
}
