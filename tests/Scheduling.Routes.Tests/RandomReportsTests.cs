namespace Replan.Scheduling.Routes.Tests;

/// <summary>Runs made-up days through a stream of made-up reports.</summary>
public sealed class RandomReportsTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 20), 44];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_replan_keeps_every_rule_that_the_facts_leave_open(int seed)
    {
        var random = new RandomDays(seed);
        var scenario = random.Day(jobs: 16, teams: 4);
        var result = scenario.Solve(work: 2);
        for (var now = 0; now < 450; now += 15 + (seed % 20))
        {
            scenario = random.Disturb(scenario, result.Plan(), now);
            result = scenario.Replan(result, work: 1);

            var plan = result.Plan();
            Assert.All(plan.Violations ?? [], violation => Assert.True(
                violation.Rule == Violation.RequiredWork
                    || IsAboutBegunWorkAlone(violation, plan, now), $"at {now}: {violation}"));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Passing_time_moves_nothing(int seed)
    {
        var scenario = new RandomDays(seed).Day(jobs: 12, teams: 5);
        var result = scenario.Solve(work: 2);
        var problem = (RoutesProblem)scenario.Problem;
        scenario = Scenario.Of(
            Days.Kind,
            problem with
            {
                Jobs = [.. problem.Jobs.Where(job => result.Order().Contains(job.Id))],
            });
        var published = result.Plan() with { Unassigned = [] };
        for (var now = 0; now < 500; now += 17)
        {
            scenario = scenario.Then(now, "clock");
            var model = RoutesSearchModelBuilder.Build(
                Days.Kind.Prepare(scenario, new Baseline(published), changeCost: 1000));
            var solution = new RoutesSolution(model);
            solution.LoadPublished();

            var changes = PlanDiff.Between(published, new RoutesPlanWriter(model).Write(solution));
            Assert.True(changes.Count == 0, $"at {now}: {string.Join('\n', changes)}");
            Assert.Empty(Planner.Check(scenario, published, new Baseline(published)).Violations);
        }
    }

    /// <summary>
    /// A team that has no job left to give up, and still cannot get home in time.
    /// </summary>
    private static bool IsAboutBegunWorkAlone(Violation violation, Plan plan, double now) =>
        violation.Rule is "max-overtime" or "road"
        && plan.Assignments.All(
            row => row.Resource != violation.Message.Split(' ')[0]
                || row.Asset is null
                || row.BeginsAt <= now);
}
