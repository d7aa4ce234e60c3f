using System.Xml.Linq;
using static Replan.Lab.Markup;

namespace Replan.Lab;

/// <summary>A bench's report as one HTML file, with no script and nothing to fetch.</summary>
public static class BenchPage
{
    private const string Title = "Replan bench";

    private static readonly (string Term, string Meaning)[] Terms =
    [
        (
            "Valid",
            "Runs with a plan that the checker passes. Any other run counts as the worst "
            + "in medians."),
        (
            "Gap",
            "How much worse the median is than the best known value, in per cent of that value. "
            + "Below 0 is better."),
        (
            "To bound",
            "The same, against the tightest bound that is published or that any run proved."),
        (
            "To target",
            "When a search first told of a plan on target: the median of the runs that did, and "
            + "their count."),
        (
            "Peak MB",
            $"The process's largest working set, sampled every {MemoryWatch.EveryMilliseconds} ms. "
            + "In brackets, its rise "
            + "over the level just before the run, after a full collection. Libraries from earlier "
            + "runs stay in the peak."),
        (
            "Hypervolume",
            "The median, with each objective scaled to the range of all runs on the problem, up to "
            + "a reference "
            + $"point at {Scoring.Corner}. More is better; it compares only within one table."),
        (
            "Attainment",
            "At least half of the runs have a plan as good as any point on a method's line, in its "
            + "two objectives."),
    ];

    public static string Write(BenchReport report)
    {
        using var style = new StreamReader(
            typeof(BenchPage).Assembly.GetManifestResourceStream("bench.css")!);
        var head = Tag(
            "head",
            new XElement("meta", With("charset", "utf-8")),
            new XElement(
                "meta",
                With("name", "viewport"),
                With("content", "width=device-width, initial-scale=1")),
            Tag("title", Title),
            Tag("style", style.ReadToEnd()));
        var body = Tag(
            "body",
            Tag("h1", Title),
            Tag(
                "p",
                Class("facts"),
                $"{BenchTables.Conditions(report)} Replan {report.Engine} on {report.Machine}."),
            report.Problems.Count > 1
                ? Tag("section", Tag("h2", "All problems"), Table(BenchTables.Overall(report)))
                : null,
            report.Problems.Select(race => Section(race, report.Target)),
            Tag(
                "footer",
                Tag(
                    "dl",
                    Terms.Select(it => new[] { Tag("dt", it.Term), Tag("dd", it.Meaning) }))));
        var page = Tag("html", With("lang", "en"), head, body);
        return $"<!doctype html>\n{page.ToString(SaveOptions.DisableFormatting)}\n";
    }

    private static XElement Section(Race race, double target) => Tag(
        "section",
        Tag("h2", race.Name),
        Tag("p", Class("facts"), BenchTables.Caption(race)),
        Table(BenchTables.Of(race)),
        Tag("ul", Class("legend"), race.Methods.Index().Where(it => it.Item.Valid > 0)
            .Select(it => Tag("li", Class(Plot.Series(it.Index)), it.Item.Label))),
        Tag("div", Class("plots"), RacePlots.Convergence(race, target), RacePlots.Surfaces(race)),
        Tag("details", Tag("summary", "Every run"), Table(BenchTables.Runs(race))));
}
