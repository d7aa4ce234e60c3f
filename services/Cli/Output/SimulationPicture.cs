using System.Xml.Linq;

namespace Replan.Cli;

/// <summary>Draws a simulation as SVG: its main histogram, and the chances of its misses.</summary>
internal static class SimulationPicture
{
    private const int Width = 760;
    private const int RowHeight = 20;
    private const int LabelsEnd = 260;
    private const int BarsStart = LabelsEnd + 10;
    private const int LongestBar = 320;
    private const int LongestLabel = 36;
    private const int MostRisks = 15;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string Of(SimulationResult result)
    {
        var rows = new List<IEnumerable<XElement>>();
        if (result.Charts is [var chart, ..])
        {
            var bars = chart.Series[0].Points;
            var highest = bars.Max(bar => bar.Y);
            rows.Add(Heading($"{chart.Title}, in {chart.Unit}"));
            rows.AddRange(bars.Select(it => Bar(it.Label ?? "", it.Y / highest, $"{it.Y:0.#}%")));
            rows.Add([]);
        }

        var keepsAll = SimulationView.Chance(result.KeepsAll);
        rows.Add(Heading($"Chance of keeping every deadline and demand: {keepsAll}"));
        var risks = result.Risks.Where(risk => risk.Chance.Value > 0).Take(MostRisks).ToList();
        if (risks.Count > 0) rows.Add(Heading("Chance of a miss, with its 95% interval"));
        rows.AddRange(risks.Select(RiskBar));

        var height = (rows.Count + 2) * RowHeight;
        var picture = Element(
            "svg",
            ("width", Width),
            ("height", height),
            ("font-family", "sans-serif"),
            ("font-size", 12));
        picture.Add(new XElement(Svg + "desc", Plain(string.Join(' ', result.Assumptions))));
        picture.Add(Element("rect", ("width", Width), ("height", height), ("fill", "white")));
        picture.Add(rows.Select((row, index) => new XElement(
            Svg + "g",
            new XAttribute("transform", $"translate(0 {(index + 1) * RowHeight})"),
            row)));
        return picture.ToString();
    }

    private static IEnumerable<XElement> Heading(string text) =>
        [Text(text, x: RowHeight, ("font-weight", "bold"))];

    private static IEnumerable<XElement> Bar(string label, double share, string value) =>
    [
        Text(
            label.Length > LongestLabel ? $"{label[..LongestLabel]}…" : label,
            LabelsEnd,
            ("text-anchor", "end")),
        Box(0, share, top: 2, height: RowHeight - 4, "#5b8def"),
        Text(value, BarsStart + LongestBar + 10, ("fill", "#444")),
    ];

    private static IEnumerable<XElement> RiskBar(TargetRisk risk) =>
    [
        .. Bar(risk.Name, risk.Chance.Value, SimulationView.Chance(risk.Chance)),
        Box(risk.Chance.Low, risk.Chance.High, top: (RowHeight / 2) - 1, height: 2, "black"),
    ];

    private static XElement Box(double from, double to, int top, int height, string colour) =>
        Element(
            "rect",
            ("x", Math.Round(BarsStart + (from * LongestBar), 1)),
            ("y", top),
            ("width", Math.Round((to - from) * LongestBar, 1)),
            ("height", height),
            ("fill", colour));

    private static XElement Text(string text, int x, (string, object) style)
    {
        var element = Element("text", ("x", x), ("y", RowHeight - 6), style);
        element.Add(Plain(text));
        return element;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(it => new XAttribute(it.Name, it.Value)));

    /// <summary>
    /// XML cannot hold control characters, or half of a pair that a cut has left.
    /// </summary>
    private static string Plain(string text) => string.Concat(
        text.EnumerateRunes().Select(it => System.Text.Rune.IsControl(it) ? " " : $"{it}"));
}
