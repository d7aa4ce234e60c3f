using System.Text.Json;
using System.Text.Json.Nodes;
using Replan.Scheduling.Kinds;

namespace Replan.Scheduling.Tests;

/// <summary>
/// What the services take for granted of a kind, tried on the sample of each one in the registry.
/// </summary>
public sealed class EveryKindTests
{
    private static readonly string[] Oddities =
    [
        "null",
        "-1",
        "0",
        "0.5",
        "1e300",
        "2147483648",
        "\"\"",
        "\"x\"",
        "\"9999-12-31\"",
        "[]",
        "{}",
        "[null]",
        "true",
    ];

    public static TheoryData<string> Kinds => [.. AllKinds.Registry.All.Select(kind => kind.Name)];

    [Theory, MemberData(nameof(Kinds))]
    public void A_problem_reads_back_as_itself_after_every_report(string name)
    {
        var scenario = Sample(name);
        foreach (var report in Reports(name).EnumerateArray())
        {
            scenario = scenario.Apply(report);
            var written = Json.ToElement(scenario.Problem);
            Assert.Equal(
                written.GetRawText(), Json.ToElement(scenario.Kind.Read(written)).GetRawText());
        }
    }

    [Theory, MemberData(nameof(Kinds))]
    public void A_small_problem_gets_a_plan_though_its_time_is_over_before_the_search_begins(
        string name)
    {
        var result = Planner.Solve(Sample(name), new SolveOptions { Seconds = 1e-6 });

        Assert.True(result.KeepsEveryRule, string.Join("; ", result.Reasons));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void The_same_work_gives_the_same_plan_and_a_quiet_clock_moves_nothing(string name)
    {
        var scenario = Sample(name);
        var first = Sample(name).Solve();
        Assert.True(first.KeepsEveryRule);
        Assert.Equal(first.Plan().Assignments, scenario.Solve().Plan().Assignments);
        Assert.Empty(
            scenario.After(
                """{"id": "r1", "type": "clock", "at": 0}""").Replan(first).Plan().Changes);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Each_replan_survives_being_stored_as_its_changes(string name)
    {
        var scenario = Sample(name);
        var result = scenario.Solve();
        List<PackedPlan> stored = [Stored(PackedPlan.Of(result.Plan(), null))];
        foreach (var report in Reports(name).EnumerateArray())
        {
            var before = result.Plan();
            result = (scenario = scenario.Apply(report)).Replan(result);
            stored.Add(Stored(PackedPlan.Of(result.Plan(), before)));
            Assert.All(result.Plan().Changes, change => Assert.NotEmpty(change.Cause));
            Assert.True(
                JsonElement.DeepEquals(
                    Json.ToElement(result.Plan()),
                    Json.ToElement(PackedPlan.Unpack(null, stored))));
        }
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Retracting_every_report_gives_the_problem_back(string name)
    {
        var scenario = Sample(name).ApplyAll(Reports(name));
        foreach (var report in scenario.Reports.Reverse())
        {
            scenario = scenario.After(
                $$"""{"id": "undo-{{report.Id}}", "type": "retracted", "at": 0, "report": "{{report.Id}}"}""");
        }

        Assert.Equal(
            Json.ToElement(Sample(name).Problem).GetRawText(),
            Json.ToElement(scenario.Problem).GetRawText());
        Assert.Empty(scenario.Situation.Outages);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void A_cancelled_solve_throws_and_gives_no_plan(string name)
    {
        using var cancel = new CancellationTokenSource();
        var control = new SolveControl { Cancel = cancel.Token, OnProgress = _ => cancel.Cancel() };
        Assert.ThrowsAny<OperationCanceledException>(
            () => Planner.Solve(Sample(name), new SolveOptions { Work = 1e8 }, null, control));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void A_damaged_document_or_report_is_refused_with_a_place_or_else_planned(string name)
    {
        var random = new Random(1);
        var scenario = Sample(name);
        var refused = 0;
        var published = scenario.Solve(work: 2);
        for (var round = 0; round < 300; round++)
        {
            var isReport = round % 2 == 0;
            var damaged = Damage(
                isReport ? Reports(name) : Json.ToElement(scenario.Problem), random);
            try
            {
                var accepted = isReport
                    ? scenario.ApplyAll(damaged)
                    : Scenario.Read(scenario.Kind, damaged);
                Assert.Equal(
                    name,
                    (isReport
                        ? accepted.Replan(published, work: 1)
                        : accepted.Solve(work: 1)).Kind);
            }
            catch (BadInputException bad)
            {
                Assert.All(bad.Faults, fault => Assert.NotEmpty(fault.Path));
                refused++;
            }
            catch (Exception crash)
            {
                Assert.Fail($"{crash}\non {damaged}");
            }
        }

        Assert.InRange(refused, 100, 299);
    }

    private static Scenario Sample(string name) =>
        AllKinds.Registry.Named(name).OpenSample($"{name}-demo.json");

    private static JsonElement Reports(string name) =>
        Json.Parse(File.ReadAllText(Checkout.Sample($"{name}-demo-reports.json")));

    private static PackedPlan Stored(PackedPlan plan) =>
        Json.ToElement(plan).Deserialize<PackedPlan>(Json.Options) ?? throw new JsonException();

    /// <summary>
    /// Walks down from the root, so that the few fields near it are hit as often as the many below.
    /// </summary>
    private static JsonElement Damage(JsonElement document, Random random)
    {
        var root = JsonNode.Parse(document.GetRawText()) ?? throw new JsonException();
        var node = root;
        do
        {
            JsonNode[] children = [.. (node is JsonObject fields
                ? fields.Select(field => field.Value)
                : node as JsonArray ?? [])
                .OfType<JsonNode>()];
            if (children.Length == 0) break;
            node = children[random.Next(children.Length)];
        }
        while (random.Next(6) > 0);

        node.ReplaceWith(JsonNode.Parse(Oddities[random.Next(Oddities.Length)]));
        return Json.Parse(root.ToJsonString());
    }
}
