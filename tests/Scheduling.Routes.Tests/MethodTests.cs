using System.Text.Json.Nodes;
using static Replan.Scheduling.Routes.Tests.Days;

namespace Replan.Scheduling.Routes.Tests;

public sealed class MethodTests
{
    private const double SicilyOptimum = 114.7263;

    private static readonly Scenario Sicily = Kind.OpenSample("routes-sicily.json");
    private static readonly Scenario Hundred = Kind.OpenSample("routes-100.json");

    [Theory]
    [InlineData("default")]
    [InlineData("exhaustive")]
    public void Sicily_is_proved(string method)
    {
        var result = Sicily.Solve(method: method);

        Assert.Equal(
            (SolveStatus.Optimal, SicilyOptimum, SicilyOptimum),
            (result.Status, result.Cost(), result.Bounds["cost"]));
    }

    [Theory]
    [InlineData("sa")]
    [InlineData("or-tools")]
    public void The_rivals_come_near_the_optimum_of_Sicily(string method)
    {
        var result = Sicily.Solve(work: 1000, method);

        Assert.Equal(SolveStatus.Feasible, result.Status);
        Assert.InRange(result.Cost(), SicilyOptimum, 1.05 * SicilyOptimum);
    }

    [Theory]
    [InlineData("sa", 5)]
    [InlineData("or-tools", 150)]
    public void The_rivals_break_no_rule_of_a_mixed_day(string method, double work) => Assert.All(
        Enumerable.Range(1, 6), seed =>
            Assert.Null(
                new RandomDays(
                    seed).Day(jobs: 12, teams: 4, isPlain: true).Solve(work, method).LeastHarmful));

    [Fact]
    public void Exhaustive_refuses_a_size_that_it_cannot_finish() =>
        Assert.Contains(
            "cannot finish 100 jobs",
            Assert.Single(Scenarios.FaultsOf(() => Hundred.Solve(method: "exhaustive"))).Message);

    [Fact]
    public void The_default_beats_the_papers_annealing_with_a_tenth_of_the_work() =>
        Assert.True(Hundred.Solve(work: 20).Cost() < Hundred.Solve(work: 200, "sa").Cost());

    [Theory]
    [InlineData("default")]
    [InlineData("sa")]
    public void Case_16_the_order_of_the_document_does_not_matter(string method)
    {
        var document = Hundred.Document();
        foreach (var list in (string[])["jobs", "teams", "locations"])
        {
            document[list] = new JsonArray(
                [.. document[list]!.AsArray().Reverse().Select(item => item?.DeepClone())]);
        }

        Assert.Equal(
            Hundred.Solve(method: method).Plan().Assignments,
            Kind.Open(document.ToJsonString()).Solve(method: method)
            .Plan().Assignments);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Threads_that_share_a_large_plan_by_regions_are_repeatable(int threads)
    {
        var scenario = new RandomDays(threads).Day(jobs: 600, teams: 150, isPlain: true);

        var one = scenario.Solve(work: 10, threads: threads);
        var other = scenario.Solve(work: 10, threads: threads);

        Assert.Null(one.LeastHarmful);
        Assert.Equal(one.Plan().Assignments, other.Plan().Assignments);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("sa")]
    [InlineData("or-tools")]
    public void Case_15_a_running_solve_can_be_cancelled(string method)
    {
        using var cancel = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        var parameters = method == "sa"
            ? new Dictionary<string, string> { ["iterations"] = "0" }
            : null;
        var options = new SolveOptions { Seconds = 3600, Method = method, Parameters = parameters };

        Assert.Throws<OperationCanceledException>(
            () => Planner.Solve(
                Hundred, options, control: new SolveControl { Cancel = cancel.Token }));
    }

    [Fact]
    public void What_a_thread_did_in_one_region_does_not_leak_into_its_next()
    {
        var model = RoutesSearchModelBuilder.Build(Kind.Prepare(Hundred));
        var rng = new Rng(1);
        var annealing = new RoutesAnnealing(
            model,
            new Neighbours(model),
            new RoutesSearchSettings(new SearchSettings(Hundred, new SolveOptions())),
            rng);
        var solution = new RoutesSolution(model);
        solution.LoadPublished();
        RoutesConstruction.TryFill(solution, () => false);
        var tours = solution.ToSnapshot().Tours;
        for (var round = 0; round < 30; round++)
        {
            var region = Decomposition.Cut(model, tours, 2, rng)[0];

            var (_, best) = annealing.Run(
                new Snapshot(tours, default),
                region,
                [.. Enumerable.Range(0, 100)],
                new Cooling(50, 50),
                false,
                new Budget(null, 1));

            solution.Load(
                best,
                region with
                {
                    Unplaced =
                    [
                        .. region.Unplaced,
                        .. region.Teams.SelectMany(team => tours[team]),
                    ],
                });
            Assert.Equal(best.Score.Cost, solution.Score.Cost, 1e-6);
        }
    }

    [Fact]
    public void More_trials_allocate_nothing_more()
    {
        var model = RoutesSearchModelBuilder.Build(Kind.Prepare(Hundred));
        var tuning = new RoutesSearchSettings(new SearchSettings(Hundred, new SolveOptions()));
        var annealing = new RoutesAnnealing(model, new Neighbours(model), tuning, new Rng(1));
        var solution = new RoutesSolution(model);
        solution.LoadPublished();
        RoutesConstruction.TryFill(solution, () => false);

        _ = Allocated(50);
        var few = Allocated(1);
        var many = Allocated(50);

        Assert.InRange(many, 0, few + 10_000);

        long Allocated(double work)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            annealing.Run(
                solution.ToSnapshot(),
                null,
                [.. Enumerable.Range(0, 100)],
                new Cooling(1, 0.1),
                false,
                new Budget(null, work));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }
}
