using System.Globalization;
using System.Text;
using Replan.Scheduling;
using static Replan.Formats.HtmlExport;

namespace Replan.Formats;

/// <summary>
/// A plan as SVG, in panels that each fit a landscape page and carry their own axis.
/// </summary>
internal sealed class GanttChart
{
    private const double Width = 1100;
    private const double AxisHeight = 26;
    private const double LineHeight = 24;
    private const double BarHeight = 17;
    private const double Margin = 8;
    private const int LinesPerPanel = 18;
    private const int Colours = 8;
    private const int LongestLaneName = 30;

    // An ample mean for the page's 11 px type; the real width is unknown until a browser picks the
    // font.
    private const double LetterWidth = 6.4;

    private readonly StringBuilder _svg = new();
    private readonly PlanTimes _times;
    private readonly List<GanttLine> _lines;
    private readonly Dictionary<string, int> _colours;
    private readonly HashSet<Assignment> _changed;
    private readonly double _from, _to, _left;

    private GanttChart(Plan plan, PlanTimes times, List<GanttLine> lines, double from, double to)
    {
        _times = times;
        _lines = lines;
        _colours = plan.Assignments.Select(GanttBar.SubjectOf).Distinct().Index()
            .ToDictionary(subject => subject.Item, subject => subject.Index % Colours);
        _changed = [.. plan.Changes.Select(change => change.After).OfType<Assignment>()];
        _from = from;
        _to = to;
        var longestName = _lines.Max(line => line.Lane.Length);
        _left = 2 * Margin + 1.1 * LetterWidth * Math.Clamp(longestName, 4, LongestLaneName);
    }

    public static string Draw(Plan plan, PlanTimes times, List<GanttLine> lines)
    {
        var from = Math.Floor(plan.Assignments.Min(row => row.BeginsAt));
        var panels = DrawSpan(
            plan, times, lines, from, Math.Max(from + 1, plan.Assignments.Max(row => row.End)));
        var hasLeadIns =
            lines.SelectMany(line => line.Bars).Any(bar => bar.LeadIn < bar.First.Start);
        var states = plan.Assignments.Select(row => row.State).ToHashSet();
        var legend = "A colour follows one asset or job.";
        if (hasLeadIns) legend += " A thin bar is travel or setup.";
        if (plan.Assignments.Any(row => row.PauseStart is not null))
        {
            legend += " A thin bar between two parts is a pause.";
        }

        if (plan.Changes.Any(change => change.After is not null))
        {
            legend += " A dark outline marks what is new or changed.";
        }

        if (states.Contains(WorkState.Done)) legend += " A pale bar is done.";
        if (states.Contains(WorkState.Unconfirmed)) legend += " A dashed one is unconfirmed.";
        return $"{panels}<p class=\"legend\">{legend}</p>\n";
    }

    /// <summary>Work that reaches beyond the span is cut off at its edge.</summary>
    public static string DrawSpan(
        Plan plan, PlanTimes times, List<GanttLine> lines, double from, double to)
    {
        var chart = new GanttChart(plan, times, lines, from, to);
        foreach (var panel in chart._lines.Chunk(LinesPerPanel)) chart.DrawPanel(panel);
        return chart._svg.ToString();
    }

    private double X(double time) =>
        _left + (Math.Clamp(time, _from, _to) - _from) / (_to - _from) * (Width - _left - Margin);

    private void DrawPanel(GanttLine[] lines)
    {
        var height = AxisHeight + lines.Length * LineHeight + 1;
        var name = Escape($"Gantt chart of {lines[0].Lane} to {lines[^1].Lane}");
        _svg.Append($"<svg viewBox=\"0 0 {Width} {height}\" role=\"img\" aria-label=\"{name}\">\n");
        foreach (var (from, to) in GanttAxis.Weekends(_from, _to, _times.Calendar))
        {
            Box("weekend", X(from), AxisHeight, X(to) - X(from), height - AxisHeight);
        }

        foreach (var (time, label) in GanttAxis.Marks(_from, _to, _times))
        {
            _svg.Append($"<path class=\"mark\" d=\"M{X(time):0.#} 8V{height}\"/>\n");
            if (X(time) + 4 + label.Length * LetterWidth <= Width)
            {
                Text("axis", X(time) + 4, 13, label);
            }
        }

        foreach (var (index, line) in lines.Index())
        {
            var top = AxisHeight + index * LineHeight;
            if (line.IsFirst || index == 0)
            {
                _svg.Append($"<path class=\"rule\" d=\"M0 {top}H{Width}\"/>\n");
                Text("lane", 0, top + LineHeight / 2, Shortened(line.Lane, LongestLaneName));
            }

            for (var at = 0; at < line.Bars.Count; at++)
            {
                var limit = at + 1 < line.Bars.Count ? X(line.Bars[at + 1].LeadIn) : Width;
                DrawBar(line, line.Bars[at], top + LineHeight / 2, limit);
            }
        }

        _svg.Append($"<path class=\"rule\" d=\"M0 {height - 1}H{Width}\"/>\n</svg>\n");
    }

    /// <param name="limit">Where the next bar begins, up to which a label may run.</param>
    private void DrawBar(GanttLine line, GanttBar bar, double middle, double limit)
    {
        var row = bar.First;
        var tasks = string.Join(", ", bar.Rows.Select(PlanTable.NameOf));
        var x = X(row.Start);
        var width = Math.Max(2, X(row.End) - X(row.Start) - 1);
        var place = PlanTable.DoneBy(row) is { } doneBy ? $", {doneBy}" : "";
        var state = row.State?.ToString().ToLowerInvariant();
        var remark = state is null ? "" : $", {state}";
        var tip = Escape($"{tasks}: {_times.Span(row.Start, row.End)}{place}{remark}");
        _svg.Append($"<g class=\"c{_colours[bar.Subject]}\"><title>{tip}</title>\n");
        if (bar.LeadIn < row.Start) Box("lead", X(bar.LeadIn), middle - 2, x - X(bar.LeadIn), 4);
        var style = bar.Rows.Any(_changed.Contains) ? "bar changed" : "bar";
        if (state is not null) style += $" {state}";
        if (row is { PauseStart: { } stop, PauseEnd: { } resume })
        {
            Box(style, x, middle - BarHeight / 2, X(stop) - x, BarHeight);
            Box("lead", X(stop), middle - 2, X(resume) - X(stop), 4);
            Box(style, X(resume), middle - BarHeight / 2, X(row.End) - X(resume), BarHeight);
        }
        else
        {
            Box(style, x, middle - BarHeight / 2, width, BarHeight);
        }

        var labels = LabelsOf(bar, line.Lane);
        var inside = labels.Find(label => label.Length * LetterWidth + 6 <= width);
        var beside = labels.Find(label => x + width + label.Length * LetterWidth + 4 <= limit);
        if (inside is not null)
        {
            Text("label", x + 4, middle, inside);
        }
        else if (beside is not null)
        {
            Text("label", x + width + 3, middle, beside);
        }

        _svg.Append("</g>\n");
    }

    /// <summary>Longest first, and without what the lane's name already says.</summary>
    private List<string> LabelsOf(GanttBar bar, string lane)
    {
        if (GanttBar.DailyTaskOf(bar.First) is { } daily) return [bar.First.Label ?? daily];
        var prefix = $"{bar.Subject}/";
        var work = string.Join(", ", bar.Rows.Select(row => row.Label ?? WithoutPrefix(row.Task)));
        if (bar.Subject != lane)
        {
            return work == bar.Subject ? [work] : [$"{bar.Subject}: {work}", bar.Subject];
        }

        if (work == lane) return [_times.Span(bar.First.Start, bar.First.End)];
        return bar.First.Resource is { } resource && resource != lane
            ? [$"{work} · {resource}", work]
            : [work];

        string WithoutPrefix(string task) =>
            task.StartsWith(prefix, StringComparison.Ordinal) ? task[prefix.Length..] : task;
    }

    private void Box(string style, double x, double y, double width, double height) =>
        _svg.Append(
            $"<rect class=\"{style}\" x=\"{x:0.#}\" y=\"{y:0.#}\" width=\"{width:0.#}\" "
            + $"height=\"{height:0.#}\"/>\n");

    private void Text(string style, double x, double middle, string text) =>
        _svg.Append(
            $"<text class=\"{style}\" x=\"{x:0.#}\" "
            + $"y=\"{middle + 4:0.#}\">{Escape(text)}</text>\n");

    private static string Shortened(string name, int letters) =>
        new StringInfo(name) is var text && text.LengthInTextElements > letters
            ? $"{text.SubstringByTextElements(0, letters - 1)}…"
            : name;
}
