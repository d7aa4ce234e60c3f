namespace Replan.Scheduling.Routes.Tests;

/// <summary>Holds the methods against every plan of a tiny day, as judged by the checker.</summary>
public sealed class BruteForceTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_proof_agrees_with_trying_every_plan_and_the_search_comes_within_a_percent(
        int seed)
    {
        var scenario = new RandomDays(seed).Day(jobs: 4, teams: 2);
        var least = LeastCost(scenario);

        var proved = scenario.Solve(method: "exhaustive");
        var searched = scenario.Search();

        Assert.Equal(least is null ? SolveStatus.Infeasible : SolveStatus.Optimal, proved.Status);
        Assert.Equal(least is not null, searched.KeepsEveryRule);
        if (least is null) return;
        Assert.Equal(least.Value, proved.Cost(), 1e-3);
        Assert.InRange(searched.Cost(), least.Value - 1e-3, (1.01 * least.Value) + 1e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_search_finds_the_proved_optimum_of_nine_jobs(int seed)
    {
        var scenario = new RandomDays(100 + seed).Day(jobs: 9, teams: 4, isPlain: true);

        var proved = scenario.Solve(method: "exhaustive");
        var searched = scenario.Search(work: 30);

        Assert.Equal(proved.KeepsEveryRule, searched.KeepsEveryRule);
        Assert.Equal(proved.Cost(), searched.Cost(), 1e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_price_of_every_insertion_matches_a_recount(int seed)
    {
        var scenario = new RandomDays(200 + seed).Day(jobs: 14, teams: 3, isPlain: seed % 2 == 0);
        var model = RoutesSearchModelBuilder.Build(Days.Kind.Prepare(scenario));
        var solution = new RoutesSolution(model);
        var recount = new RoutesSolution(model);
        var cheapest = new CheapestInsertion(solution, new Neighbours(model), new Rng(seed));
        solution.LoadPublished();
        for (var job = 0; job < model.Jobs.Length; job++)
        {
            var tours = solution.ToSnapshot().Tours;
            foreach (var (team, gap) in tours.SelectMany(
                (tour, team) => Enumerable.Range(0, tour.Length + 1).Select(gap => (team, gap))))
            {
                var insertion = cheapest.Within(job, team, gap, gap);
                int[][] changed =
                [
                    .. tours.Select(int[] (tour, index) =>
                        index == team ? [.. tour[..gap], job, .. tour[gap..]] : tour),
                ];
                recount.Load(new Snapshot(changed, default));
                Assert.Equal(recount.Routes[team].Count > tours[team].Length, insertion.Exists);
                if (insertion.Exists)
                {
                    Assert.Equal(
                        recount.Routes[team].Cost - solution.Routes[team].Cost,
                        insertion.Cost,
                        1e-6);
                }
            }

            cheapest.Place(job);
        }

        Assert.Equal(
            Planner.Check(scenario, new RoutesPlanWriter(model).Write(solution)).Objectives["cost"],
            solution.Score.Cost,
            1e-3);
    }

    private static double? LeastCost(Scenario scenario)
    {
        var problem = (RoutesProblem)scenario.Problem;
        var travel = new TravelLookup(problem);
        var teams = problem.Teams;
        var plans =
            from first in Orders([.. problem.Jobs])
            from second in Orders([.. problem.Jobs.Except(first)])
            let leftOut = problem.Jobs.Except(first).Except(second).ToList()
            where leftOut.TrueForAll(job => job.SkipCost is not null)
            from one in Timings(travel, teams[0], first)
            from other in Timings(travel, teams[1], second)
            select new Plan([.. one, .. other])
            {
                Unassigned = leftOut.ConvertAll(job => new Unassigned(job.Id, "")),
            };
        return plans.Select(plan => Planner.Check(scenario, plan))
            .Where(verdict => verdict.Violations.Count == 0)
            .Min(verdict => (double?)verdict.Objectives["cost"]);
    }

    /// <summary>Every order of every subset.</summary>
    private static IEnumerable<Job[]> Orders(Job[] jobs) =>
        jobs.SelectMany(job =>
            Orders([.. jobs.Except([job])]).Select(Job[] (rest) => [job, .. rest])).Prepend([]);

    /// <summary>The earliest times, with no break and with the break in each gap.</summary>
    private static IEnumerable<List<Assignment>> Timings(TravelLookup travel, Team team, Job[] jobs)
    {
        for (var gap =
            -1; gap <= (team.Break is null || jobs.Length == 0 ? -1 : jobs.Length); gap++)
        {
            var rows = new List<Assignment>();
            var here = team.Origin;
            var clock = team.Shift![0];
            for (var at = 0; at <= jobs.Length; at++)
            {
                var arrival = clock + (at < jobs.Length
                    ? travel.Between(team, here, jobs[at].Location).OrNothing.Time
                    : 0);
                if (at == gap && team.Break is { } rest)
                {
                    var from = Math.Max(clock, rest.Window![0]);
                    rows.Add(
                        new Assignment($"{team.Id}/break", team.Id, from, from + rest.Duration));
                    arrival = Math.Max(arrival, from) + rest.Duration;
                }

                if (at == jobs.Length) break;
                var start = Math.Max(
                    arrival,
                    jobs[at].AllWindows.FirstOrDefault(window => window[1] >= arrival)?[0] ?? 0);
                here = jobs[at].Location;
                clock = start + jobs[at].Duration;
                rows.Add(new Assignment(jobs[at].Id, team.Id, start, clock));
            }

            yield return rows;
        }
    }
}
