namespace Replan.Scheduling.Ships.Tests;

/// <summary>What must hold along any run of reports and re-plans.</summary>
public class HistoryTests
{
    private static readonly string[] RulesThatMayGiveWay =
        ["resource-capacity", "squadron-strength", "demand", "service", "pin", "parts", "budget"];

    public static TheoryData<int, bool> Seeds => BruteForceTests.Seeds(60, 40);

    [Theory, MemberData(nameof(Seeds))]
    [InlineData(69, true), InlineData(70, true), InlineData(82, true), InlineData(93, true)]
    [InlineData(125, true), InlineData(282, true), InlineData(285, true), InlineData(337, true)]
    [InlineData(346, true), InlineData(353, true)]
    public void Any_run_of_reports_leaves_a_sound_plan_that_stands(int seed, bool isSupplied)
    {
        var scenario = Fleets.Tiny(seed, mostShips: 4, mostSlack: 1).Edit(document =>
        {
            document["horizon"] = 30;
            document.At("resources", 0)["capacity"] = 3;
            document.At("resources", 1)["capacity"] = 9;
        });
        if (isSupplied) scenario = scenario.WithSupplies(seed);
        var result = scenario.Solve(work: 2);
        var rng = new Rng(seed, 2);
        var now = 0;
        for (var step = 0; step < 8; step++)
        {
            now += rng.Next(3);
            var before = result;
            try
            {
                scenario = scenario.After(AnyReport(scenario, before.Plan(), $"r{step}", now, rng));
            }
            catch (BadInputException)
            {
                scenario = scenario.After(
                    $$"""{"id": "r{{step}}", "type": "clock", "at": {{now}}}""");
            }

            result = scenario.Replan(before, work: 2);
            var plan = result.Plan();
            var baseline = new Baseline(before.Plan(), scenario.Reports.Count - 1);

            // Only limits, services and pins may give way, and only in a plan that says so.
            Assert.All(
                plan.Violations ?? [], broken => Assert.Contains(broken.Rule, RulesThatMayGiveWay));
            Assert.All(plan.Assignments.GroupBy(row => row.Asset), rows => Assert.All(
                rows.Zip(rows.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start)));
            var brief = Fleets.Kind.Prepare(scenario, baseline);
            if (scenario.Reports[^1].Type is "clock" or "pinned" or "demand-added")
            {
                Assert.All(
                    before.Plan().Assignments.Where(
                        row => now > 0 && row.End < now && row.Overrunning is null),
                    row =>
                    Assert.True(!((IKind)Fleets.Kind).HasBegun(brief, row)
                        || plan.Assignments.Any(kept =>
                        (kept.Task, kept.Pass, kept.Start) == (row.Task, row.Pass, row.Start))));
            }

            if (!result.KeepsEveryRule) continue;
            Assert.Empty(
                Planner.Check(
                    scenario, plan, new Baseline(plan, scenario.Reports.Count)).Violations);

            // Retracting the only report turns time back to 0, where a plan is a first plan.
            if (brief.Now > 0) Assert.Empty(Planner.Check(scenario, plan).Violations);
            Assert.Empty(scenario.Replan(result, work: 2).Plan().Changes);
        }

        Assert.Equal(
            Json.ToElement(scenario.Problem).GetRawText(),
            Json.ToElement(scenario.Edit(_ => { }).Problem).GetRawText());
        Assert.NotNull(scenario.Solve(work: 2).Recommended);
    }

    private static string AnyReport(Scenario scenario, Plan plan, string id, int now, Rng rng)
    {
        var ahead = plan.Assignments.Where(row => row.End >= now)
            .Take(6)
            .DefaultIfEmpty(plan.Assignments[^1])
            .ToList();
        var row = ahead[rng.Next(ahead.Count)];
        var task = $"\"task\": \"{row.Task}\"";
        var later = now + rng.Next(4);
        var (type, fields) = rng.Next(11) switch
        {
            0 => ("breakdown", rng.Chance(0.5) ? task : $"{task}, \"duration\": 3"),
            1 => ("resource-down",
                $"\"resource\": \"dock\", \"units\": {rng.Between(1, 3)}, \"from\": {later}, "
                + $"\"until\": {later + 2}"),
            2 => ("task-changed", $"{task}, \"duration\": {rng.Between(1, 4)}"),
            3 => ("started", task),
            4 => ("completed", task),
            5 => ("pinned", rng.Chance(0.5) ? task : $"{task}, \"start\": {row.Start + 1}"),
            6 =>
                (
                    "demand-added",
                    $"\"demand\": {{\"id\": \"{id}\", \"from\": {later}, \"to\": {later + 1}, "
                    + $"\"ships\": 1}}"),
            7 => ("task-added", $"\"task\": {{\"id\": \"{id}\", \"class\": \"k1\"}}"),
            8 => ("task-cancelled", $"{task}, \"pass\": {row.Pass}"),
            9 => ("retracted", $"\"report\": \"r{rng.Next(scenario.Reports.Count + 1)}\""),
            _ => ("resource-restored", "\"resource\": \"dock\""),
        };
        return $$"""{"id": "{{id}}", "type": "{{type}}", "at": {{now}}, {{fields}}}""";
    }
}
