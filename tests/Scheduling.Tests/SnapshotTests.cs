using System.Text.Json;
using Replan.Scheduling.Kinds;

namespace Replan.Scheduling.Tests;

/// <summary>
/// What the services rely on: accepted reports always fold, and a snapshot loses nothing.
/// </summary>
public sealed class SnapshotTests
{
    private static readonly string Folder =
        Path.Combine(Checkout.Root, "tests", "EndToEnd.Tests", "Compatibility", "histories");

    public static TheoryData<string> Histories =>
        [.. Directory.GetFiles(Folder, "*.jsonl")
            .Select(Path.GetFileNameWithoutExtension)
            .OfType<string>()];

    [Theory, MemberData(nameof(Histories))]
    public void A_scenario_restored_before_every_report_goes_on_as_the_whole_one_does(
        string history)
    {
        var whole = Open(history);
        var restored = whole;
        foreach (var report in ReportsOf(history))
        {
            whole = whole.Apply(report);
            var retractable = ReportsOf(history).Where(IsRetraction)
                .Select(it => $"{it.GetProperty("report")}");
            restored = RoundTrip(restored, retractable).Replay(report, whole.Reports[^1].Meaning);
            AssertSame(whole, restored, $"{report}");
            Assert.False(restored.Reports[^1].IsPassedOver, $"{report}");
        }
    }

    [Theory, MemberData(nameof(Histories))]
    public void The_order_of_a_report_s_fields_which_the_database_does_not_keep_makes_no_difference(
        string history)
    {
        var sent = Open(history).ApplyAll(Json.ToElement(ReportsOf(history)));
        var read = sent.Reports.Aggregate(
            Open(history),
            (scenario, report) =>
                scenario.Replay(Json.ToElement(Reversed(report.Document)), report.Meaning));
        AssertSame(sent, read, history);

        static object Reversed(JsonElement value) => value.ValueKind switch
        {
            JsonValueKind.Object =>
                value.EnumerateObject().Reverse()
                    .ToDictionary(field => field.Name, field => Reversed(field.Value)),
            JsonValueKind.Array => value.EnumerateArray().Select(Reversed).ToList(),
            _ => value,
        };
    }

    [Theory, MemberData(nameof(LawTests.Stories), MemberType = typeof(LawTests))]
    public void A_restored_scenario_is_judged_as_the_whole_one_is_even_after_its_work_has_left(
        string kind, int seed)
    {
        var story = Story.Of(kind, seed);
        foreach (var (before, after) in story.Turns)
        {
            var restored = RoundTrip(after.Scenario, [], before.Scenario.ReportCount);
            AssertSame(after.Scenario, restored, $"{after}");
            Assert.Equal(Judged(after.Scenario), Judged(restored));

            string Judged(Scenario scenario) => Json.ToElement(new
            {
                Planner.Check(scenario, after.Plan, before.Baseline).Violations,
                Alerts = Planner.AlertsOf(scenario, before.Baseline),
            }).GetRawText();
        }

        var last = story.Moments[^1].Scenario;
        var years = Math.Min(
            last.Kind.LatestTime, Math.Round(800 * last.Problem.Calendar?.PeriodsPerDay ?? 0));
        var aged = last.After($$"""{"id": "later", "type": "clock", "at": {{years}}}""");
        AssertSame(aged, RoundTrip(aged, []), kind);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void Undoing_from_the_mistake_onward_equals_never_having_heard_of_it(int seed)
    {
        var random = new Random(seed);
        var start = Open("generators");
        var scenario = start;
        var standing = new List<string>();
        for (var i = 0; i < 700; i++)
        {
            if (standing.Count > 0 && random.Next(12) == 0)
            {
                var place =
                    standing.Count - 1 - (int)(Math.Pow(random.NextDouble(), 4) * standing.Count);
                var id = Json.Parse(standing[place]).GetProperty("id");
                scenario = scenario.After(
                    $$"""{"id": "r{{i}}", "type": "retracted", "at": 0, "report": "{{id}}"}""");
                standing.RemoveAt(place);
                continue;
            }

            var from = random.Next(30);
            standing.Add($$$"""
                {"id": "r{{{i}}}", "type": "demand-added", "at": 0,
                 "demand": {"from": {{{from}}}, "to": {{{from + 2}}}, "load": {{{1 + random.Next(9)}}}}}
                """);
            scenario = scenario.After(standing[^1]);
        }

        AssertSame(start.After([.. standing]), scenario, $"seed {seed}");
    }

    [Fact]
    public void A_scenario_that_has_forgotten_keeps_its_news_and_retracts_what_it_still_holds()
    {
        var clocks = Enumerable.Range(1, 300)
            .Select(at => $$"""{"id": "r{{at}}", "type": "clock", "at": {{at}}}""");
        var scenario = Open("shop").After([.. clocks]).Forget(250);

        Assert.Equal(300, scenario.ReportCount);
        Assert.InRange(scenario.Reports.Count, 50, 100);
        Assert.False(scenario.Reaches("r1"));
        Assert.Equal(
            ["r299", "r300"],
            scenario.Kind.Prepare(
                scenario, new Baseline(new Plan([]), 298)).News.Select(it => it.Id));
        Assert.Equal(
            299, scenario.After(
                """{"id": "undo", "type": "retracted", "at": 300, "report": "r300"}""").Situation.Now);
    }

    [Theory, MemberData(nameof(Histories))]
    public void Accepted_reports_fold_in_any_order_although_they_would_be_refused_there(
        string history)
    {
        var accepted = Open(history).ApplyAll(Json.ToElement(ReportsOf(history)));
        var scenario = Open(history);
        foreach (var report in accepted.Reports.Reverse()
            .Where(report => report.Type != ReportType.Retracted))
        {
            scenario = scenario.Replay(report.Document, report.Meaning);
        }

        Assert.Equal(
            accepted.Reports.Count(report => report.Type != ReportType.Retracted),
            scenario.ReportCount);
        Assert.NotEmpty(RoundTrip(scenario, []).Outline.Tasks);
    }

    [Fact]
    public void A_report_that_is_refused_today_does_not_stand_in_the_way_of_a_retraction()
    {
        var scenario = Open("shop").After("""{"id": "wrong", "type": "clock", "at": 500}""")
            .Replay(
                Json.Parse(
                    """{"id": "old", "type": "unpinned", "at": 5, "task": "Shaft 101/Saw"}"""),
                null)
            .After("""{"id": "undo", "type": "retracted", "at": 6, "report": "wrong"}""");
        Assert.Equal(6, scenario.Situation.Now);
    }

    private static bool IsRetraction(JsonElement report) =>
        report.GetProperty("type").GetString() == ReportType.Retracted;

    private static Scenario Open(string history)
    {
        var own = Path.Combine(Folder, $"{history}.json");
        var path = File.Exists(own) ? own : Checkout.Sample($"{history.Split('.')[0]}-demo.json");
        return AllKinds.Registry.Read(Json.Parse(File.ReadAllText(path)));
    }

    private static List<JsonElement> ReportsOf(string history) =>
    [
        .. File.ReadLines(Path.Combine(Folder, $"{history}.jsonl")).Select(line => Json.Parse(line))
            .SelectMany(line =>
                line.ValueKind == JsonValueKind.Array ? line.EnumerateArray().ToList() : [line]),
    ];

    private static Scenario RoundTrip(
        Scenario scenario, IEnumerable<string> retractable, int? reportsKnown = null)
    {
        var saved = Json.ToElement(
            ScenarioSnapshot.Of(scenario, reportsKnown ?? scenario.ReportCount, retractable));
        return saved.Deserialize<ScenarioSnapshot>(Json.Options)?.Restore(AllKinds.Registry)
            ?? throw new InvalidOperationException();
    }

    private static void AssertSame(Scenario expected, Scenario actual, string story)
    {
        Assert.True(
            JsonElement.DeepEquals(
                Json.ToElement(expected.Problem), Json.ToElement(actual.Problem)),
            story);
        Assert.True(
            JsonElement.DeepEquals(
                Json.ToElement(expected.Situation), Json.ToElement(actual.Situation)), story);
        Assert.Equal(expected.Outline.Tasks.Order(), actual.Outline.Tasks.Order());
    }
}
