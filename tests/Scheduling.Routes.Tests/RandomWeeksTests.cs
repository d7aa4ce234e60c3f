namespace Replan.Scheduling.Routes.Tests;

/// <summary>Holds the search against brute force and the checker, on made-up weeks.</summary>
public sealed class RandomWeeksTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Duty_limits_breaks_and_reloads_agree_with_brute_force(int seed) =>
        AgreesWithBruteForce(new RandomWeeks(seed).Problem(3 + (seed % 2), 2, 2 - (seed % 2)));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Jobs_that_wait_for_each_other_agree_with_brute_force(int seed)
    {
        var random = new RandomWeeks(1000 + seed) { HasGroups = true, HasBreaksAndReloads = false };

        AgreesWithBruteForce(random.Problem(jobs: 4, teams: 2 + (seed % 2), days: 1));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_price_of_every_insertion_matches_a_recount(int seed)
    {
        var scenario = new RandomWeeks(2000 + seed) { ShortestShift = 240 }.Problem(14, 2, 2);
        var model = RoutesSearchModelBuilder.Build(Days.Kind.Prepare(scenario));
        var solution = new RoutesSolution(model);
        var recount = new RoutesSolution(model);
        var cheapest = CheapestInsertion.For(solution);
        solution.LoadPublished();
        foreach (var (index, job) in model.Jobs.Index().Where(job => !job.Item.IsDelivery))
        {
            foreach (var route in solution.Routes)
            {
                var found = cheapest.Within(index, route.Team.Index).Cost;
                var least = ToursWith(route.ToTour(), index, job.Pair).Min(Recount);
                Assert.Equal(least, found, 1e-6);

                double Recount(int[] tour)
                {
                    var snapshot = solution.ToSnapshot();
                    snapshot.Tours[route.Team.Index] = tour;
                    recount.Load(snapshot);
                    return recount.Routes[route.Team.Index].Count < tour.Length
                        ? double.PositiveInfinity
                        : recount.Score.Cost - solution.Score.Cost + solution.SkipCostOf(index);
                }
            }

            cheapest.Place(index);
        }

        var verdict = Planner.Check(scenario, new RoutesPlanWriter(model).Write(solution));
        Assert.Equal(verdict.Objectives["cost"], solution.Score.Cost, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_replan_keeps_every_rule_that_the_facts_leave_open(int seed)
    {
        var random = new RandomWeeks(3000 + seed) { HasGroups = seed % 3 > 0, ShortestShift = 200 };
        var scenario = random.Problem(jobs: 20, teams: 3, days: 2);
        var result = scenario.Solve(work: 2);
        Assert.Null(result.LeastHarmful?.Violations);
        foreach (var now in Moments(step: 35 + (seed % 20)))
        {
            scenario = random.Disturb(scenario, result.Plan(), now);
            result = scenario.Replan(result, work: 1);

            var plan = result.Plan();
            Assert.All(plan.Violations ?? [], violation => Assert.True(
                violation.Rule == Violation.RequiredWork || IsAboutBegunWork(violation, plan, now),
                $"at {now}: {violation}"));
        }

        var document = scenario.Document().ToJsonString();
        Assert.Equal(document, Days.Kind.Open(document).Document().ToJsonString());
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Passing_time_moves_nothing(int seed)
    {
        var random = new RandomWeeks(4000 + seed) { HasGroups = true, ShortestShift = 200 };
        var scenario = random.Problem(jobs: 14, teams: 3, days: 2);
        var published = scenario.Solve(work: 2).Plan();
        foreach (var now in Moments(step: 23))
        {
            scenario = scenario.Then(now, "clock");
            var brief = Days.Kind.Prepare(scenario, new Baseline(published), changeCost: 1000);
            var model = RoutesSearchModelBuilder.Build(brief);
            var solution = new RoutesSolution(model);
            solution.LoadPublished();

            var changes = PlanDiff.Between(published, new RoutesPlanWriter(model).Write(solution));
            var moves = changes.Where(
                change => scenario.Outline.Tasks.Contains(change.Task)
                    && (change.IsMove || change.After is null));
            Assert.True(!moves.Any(), $"at {now}: {string.Join('\n', changes)}");
            var verdict = Planner.Check(scenario, published, new Baseline(published));
            Assert.All(verdict.Violations, rule => Assert.True(
                rule.Rule == Violation.RequiredWork, $"at {now}: {rule}"));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Threads_that_share_linked_jobs_by_regions_keep_the_rules_and_repeat(int threads)
    {
        var random = new RandomWeeks(threads) { HasGroups = true, ShortestShift = 400 };
        var scenario = random.Problem(jobs: 500, teams: 40, days: 2);

        var one = scenario.Solve(work: 15, threads: threads);
        var other = scenario.Solve(work: 15, threads: threads);

        Assert.Null(one.LeastHarmful?.Violations);
        Assert.Equal(one.Plan().Assignments, other.Plan().Assignments);
    }

    private static void AgreesWithBruteForce(Scenario scenario)
    {
        var least = new BruteForce(scenario).LeastCost();

        var proved = scenario.Solve();
        var searched = scenario.Search(work: 10);

        Assert.Equal(least is null ? SolveStatus.Infeasible : SolveStatus.Optimal, proved.Status);
        Assert.Null(searched.LeastHarmful?.Violations);
        Assert.Equal(least is not null, searched.KeepsEveryRule);
        if (least is null) return;
        Assert.Equal(least.Value, proved.Cost(), 1e-3);
        Assert.Equal(least.Value, searched.Cost(), 1e-3);
    }

    private static IEnumerable<int[]> ToursWith(int[] tour, int job, int delivery) =>
        from gap in Enumerable.Range(0, tour.Length + 1)
        from later in Enumerable.Range(gap, delivery < 0 ? 1 : tour.Length + 1 - gap)
        let second = delivery < 0 ? [] : new[] { delivery }
        select (int[])[.. tour[..gap], job, .. tour[gap..later], .. second, .. tour[later..]];

    /// <summary>Through the working hours of two days.</summary>
    private static IEnumerable<int> Moments(int step) =>
        Enumerable.Range(0, 1800 / step).Select(at => at * step).Where(now => now % 1440 < 400);

    /// <summary>A team that has no job left to give up that day, and is still late.</summary>
    private static bool IsAboutBegunWork(Violation violation, Plan plan, double now) =>
        violation.Rule is "max-overtime"
        && plan.Assignments.All(row => row.Resource != violation.Message.Split(' ')[0]
            || row.Asset is null
            || row.BeginsAt <= now
            || (int)(row.Start / 1440) > (int)(now / 1440));
}
