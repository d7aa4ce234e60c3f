using System.Net;
using System.Text;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>One page to print or send, with no script and nothing to fetch.</summary>
internal static class HtmlExport
{
    private const int MostFigures = 11;
    private const int MostAssetLines = 120;
    private const int DaysByTheClock = 5;
    private const int DaysOfRoutes = 7;
    private const string ContentPolicy = "default-src 'none'; style-src 'unsafe-inline'";

    public static Export Write(PlanSheet sheet)
    {
        var plan = sheet.Plan;
        var times = PlanTimes.Of(sheet);
        var facts = Facts(sheet, times).Select(fact => $"<span>{Escape(fact)}</span>");
        var page = new StringBuilder($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{ContentPolicy}">
            <title>{Escape(sheet.Title)}</title>
            <style>{Styles()}</style>
            </head>
            <body>
            <header>
            <p class="kind">{Escape(sheet.Kind)} plan</p>
            <h1>{Escape(sheet.Title)}</h1>
            <p class="facts">{string.Concat(facts)}</p>
            </header>

            """);
        AppendFigures(page, plan);
        AppendTable(page, "This plan breaks rules", PlanTable.BrokenRules(plan), "alert");
        AppendTable(page, "Not planned", PlanTable.LeftOut(plan), "alert");
        AppendTable(page, "Needs attention", PlanTable.Alerts(sheet.Alerts), "alert");
        if (plan.Assignments.Count == 0) page.Append("<p>No work is planned.</p>\n");
        if (times.IsInHours) AppendNextDays(page, plan, times);
        if (sheet.Kind == "routes") AppendDaysOfRoutes(page, plan, times);
        AppendChart(page, "Schedule", plan, times, GanttLine.Of(plan.Assignments));
        AppendTable(page, "What changed", PlanTable.Changes(plan, times));
        AppendChart(page, "By worker", plan, times, GanttLine.ByWorker(plan.Assignments));
        if (GanttLine.ByAsset(plan.Assignments) is { Count: <= MostAssetLines } assets)
        {
            AppendChart(page, "By asset", plan, times, assets);
        }

        var planned = plan with { Unassigned = [] };
        AppendTable(page, "Work", PlanTable.Work(planned, [], times, withPeriods: false));
        AppendTable(page, "Cost breakdown", new PlanMoney(plan).Costs(), "narrow");
        var audit = sheet.HeadHash is null
            ? ""
            : $" Audit hash <code>{Escape(sheet.HeadHash)}</code>";
        page.Append($"<footer>Made with Replan.{audit}</footer>\n</body>\n</html>\n");
        return new Export(Encoding.UTF8.GetBytes(page.ToString()), "text/html; charset=utf-8");
    }

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Styles()
    {
        var styles = typeof(HtmlExport).Assembly.GetManifestResourceStream("plan.css")!;
        using var reader = new StreamReader(styles);
        return reader.ReadToEnd();
    }

    private static IEnumerable<string> Facts(PlanSheet sheet, PlanTimes times)
    {
        var rows = sheet.Plan.Assignments;
        var facts = PlanTable.Provenance(sheet with { HeadHash = null })
            .Select(fact => $"{fact.Name} {fact.Value}");
        return rows.Count == 0
            ? facts
            : facts.Prepend(times.Span(rows.Min(row => row.BeginsAt), rows.Max(row => row.End)));
    }

    private static void AppendFigures(StringBuilder page, Plan plan)
    {
        var tasks = plan.Assignments.DistinctBy(row => (row.Task, row.Pass)).Count();
        var figures = new PlanMoney(plan).Figures(withScores: false).Take(MostFigures);
        page.Append("<dl class=\"figures\">\n");
        foreach (var (key, name, value) in figures.Prepend(("tasks", "Tasks", tasks)))
        {
            var usual = Math.Abs(value) < 1000 ? "0.##" : "N0";
            var shown = value.ToString(key == "onTime" ? "0.#'%'" : usual);
            page.Append($"<div><dt>{Escape(name)}</dt><dd>{shown}</dd></div>\n");
        }

        page.Append("</dl>\n");
    }

    /// <summary>
    /// On the chart of a whole year an hour's job is a sliver, so the next days of work each get
    /// their own.
    /// </summary>
    private static void AppendNextDays(StringBuilder page, Plan plan, PlanTimes times)
    {
        var rows = plan.Assignments;
        var days = rows.Where(row => row.State is null or WorkState.Started)
            .SelectMany(row => new[] { Math.Floor(row.Start), Math.Ceiling(row.End) - 1 })
            .Distinct().Order().Take(DaysByTheClock).ToList();
        if (days.Count == 0) return;
        var hours = rows.SelectMany(
            row => new[] { row.Start - Math.Floor(row.Start), row.End - Math.Ceiling(row.End) + 1 })
            .Select(part => Math.Round(24 * part, 3)).ToList();
        var opens = Math.Floor(hours.Min()) / 24;
        var closes = Math.Max(opens + 1.0 / 24, Math.Ceiling(hours.Max()) / 24);
        page.Append("<section>\n<h2>The next days of work</h2>\n");
        foreach (var day in days)
        {
            var lines =
                GanttLine.ByResource([.. rows.Where(row => row.Start < day + 1 && row.End >= day)]);
            if (lines.Count == 0 || times.At(day) is not DateTime date) continue;
            page.Append($"<h3>{date:dddd d MMMM yyyy}</h3>\n");
            page.Append(GanttChart.DrawSpan(plan, times, lines, day + opens, day + closes));
        }

        page.Append("</section>\n");
    }

    /// <summary>Routes over several days get a chart for each of the next days.</summary>
    private static void AppendDaysOfRoutes(StringBuilder page, Plan plan, PlanTimes times)
    {
        // One day's routes may run past midnight, and the chart of the whole plan shows them best.
        if (plan.Assignments.Count == 0) return;
        var span = plan.Assignments.Max(row => row.End) - plan.Assignments.Min(row => row.BeginsAt);
        if (span <= times.PeriodsPerDay) return;
        var days = plan.Assignments.GroupBy(row => times.DayOf(row.Start))
            .Where(rows => rows.Any(row => row.State is null or WorkState.Started))
            .OrderBy(rows => rows.Key)
            .Take(DaysOfRoutes)
            .ToList();
        if (days.Count == 0) return;

        // Every day shows the same hours, so that the charts compare.
        var opens = days.Min(rows => rows.Min(row => row.BeginsAt) - times.StartOf(rows.Key));
        var closes = days.Max(rows => rows.Max(row => row.End) - times.StartOf(rows.Key));
        page.Append("<section>\n<h2>The next days of work</h2>\n");
        foreach (var rows in days)
        {
            var from = times.StartOf(rows.Key) + Math.Floor(opens);
            var to = Math.Max(from + 1, times.StartOf(rows.Key) + closes);
            var name = times.At(rows.First().Start) is DateTime date
                ? $"{date:dddd d MMMM yyyy}"
                : $"Day {rows.Key + 1}";
            page.Append($"<h3>{name}</h3>\n");
            page.Append(
                GanttChart.DrawSpan(plan, times, GanttLine.ByResource([.. rows]), from, to));
        }

        page.Append("</section>\n");
    }

    private static void AppendChart(
        StringBuilder page, string heading, Plan plan, PlanTimes times, List<GanttLine> lines)
    {
        if (lines.Count == 0) return;
        var chart = GanttChart.Draw(plan, times, lines);
        page.Append($"<section>\n<h2>{heading}</h2>\n{chart}</section>\n");
    }

    private static void AppendTable(
        StringBuilder page, string heading, PlanTable table, string style = "list")
    {
        if (table.Rows.Count == 0) return;
        var samples = table.Headers.Select(
            (_, index) => table.Rows.FirstOrDefault(row => row[index] is not null)?[index]);
        var classes = samples.Select(sample => sample switch
        {
            double => " class=\"number\"",
            DateOnly or DateTime => " class=\"date\"",
            _ => "",
        }).ToArray();
        page.Append($"<section class=\"{style}\">\n<h2>{heading}</h2>\n<table>\n<thead><tr>");
        var headers =
            table.Headers.Select((header, index) => $"<th{classes[index]}>{Escape(header)}</th>");
        page.AppendJoin("", headers);
        page.Append("</tr></thead>\n<tbody>\n");
        foreach (var row in table.Rows)
        {
            var cells =
                row.Select((value, index) => $"<td{classes[index]}>{Escape(Shown(value))}</td>");
            page.Append("<tr>").AppendJoin("", cells).Append("</tr>\n");
        }

        page.Append("</tbody>\n</table>\n</section>\n");
    }

    private static string Shown(object? value) => value switch
    {
        DateOnly date => date.ToString("ddd d MMM yyyy"),
        DateTime time => time.AddSeconds(30).ToString("ddd d MMM yyyy HH:mm"),
        double number => number.ToString("#,0.##"),
        _ => PlanTimes.Text(value),
    };
}
