using System.Xml.Linq;
using static Replan.Lab.Markup;

namespace Replan.Lab;

/// <summary>An SVG plot of staircases and dots, in the colours of numbered series.</summary>
internal sealed class Plot(Axis x, Axis y)
{
    private const double Width = 560;
    private const double Height = 320;
    private const double Left = 84;
    private const double Right = 540;
    private const double Top = 10;
    private const double Bottom = 276;
    private const int Colours = 8;

    private readonly List<XElement> _marks = [];

    public static string Series(int index) =>
        $"s{index % Colours}{(index >= Colours ? " dashed" : "")}";

    /// <summary>Each point holds along X until the next.</summary>
    public void Stairs(IEnumerable<(double X, double Y)> points, string style, string title)
    {
        var path = string.Concat(points.Select(
            (point, index) => index == 0
                ? $"M{X(point.X):0.#} {Y(point.Y):0.#}"
                : $"H{X(point.X):0.#}V{Y(point.Y):0.#}"));
        if (path.Length > 0)
        {
            _marks.Add(Tag("path", Class(style), With("d", path), Tag("title", title)));
        }
    }

    public void Dots(IEnumerable<(double X, double Y)> points, string style, string title)
    {
        var path = string.Concat(
            points.Select(point => $"M{X(point.X):0} {Y(point.Y):0}h0").Distinct());
        if (path.Length > 0)
        {
            _marks.Add(Tag("path", Class(style), With("d", path), Tag("title", title)));
        }
    }

    public XElement Figure(string caption) => Tag(
        "figure",
        Tag("figcaption", caption),
        Tag(
            "svg",
            With("viewBox", $"0 0 {Width} {Height}"),
            With("role", "img"),
            Tag("title", caption),
            x.Ticks.Select(
                tick => Tag("path", Class("grid"), With("d", $"M{X(tick):0.#} {Top}V{Bottom}"))),
            y.Ticks.Select(
                tick => Tag("path", Class("grid"), With("d", $"M{Left} {Y(tick):0.#}H{Right}"))),
            Tag("path", Class("frame"), With("d", $"M{Left} {Top}V{Bottom}H{Right}")),
            x.Ticks.Select(tick => Text(Label(tick), X(tick), Bottom + 16, "middle")),
            y.Ticks.Select(tick => Text(Label(tick), Left - 6, Y(tick) + 4, "end")),
            Text(x.Title, (Left + Right) / 2, Height - 6, "middle"),
            Tag(
                "g",
                With("transform", "rotate(-90)"),
                Text(y.Title, -(Top + Bottom) / 2, 12, "middle")),
            _marks));

    private static string Label(double tick) => tick.ToString("#,0.########");

    private static XElement Text(string text, double left, double top, string anchor) =>
        Tag("text", With("x", left), With("y", top), With("text-anchor", anchor), text);

    private double X(double value) => Left + (x.Place(value) * (Right - Left));

    private double Y(double value) => Bottom - (y.Place(value) * (Bottom - Top));
}
