namespace Replan.Scheduling.Machines.Tests;

public class SearchTests
{
    [Theory, InlineData(
        "default"), InlineData("gha"), InlineData("lbbd"), InlineData("sa"), InlineData("bounds")]
    public void The_first_setup_decides_the_order(string method)
    {
        var result = Problems.Kind.Open("""
            {"kind": "machines", "setupCrews": 1, "splitting": false,
             "jobs": [{"id": "A"}, {"id": "B"}],
             "machines": [{"id": "m1", "times": [10, 10],
               "firstSetups": [0, 50], "setups": [[0, 1], [0, 0]]}]}
            """).Solve(work: 100, method: method);

        Assert.Equal(["A", "B"], result.Plan().Assignments.Select(row => row.Task));
        Assert.Equal(21, result.Makespan());
    }

    [Theory, InlineData(1), InlineData(2), InlineData(null)]
    public void Whole_jobs_agree_with_brute_force(int? crews)
    {
        for (var seed = 0; seed < 15; seed++)
        {
            var problem = Problems.Random(seed, 5, 3, crews, splitting: false);
            var result = problem.Open().Solve();
            var optimum = BruteForce.Whole(problem);

            Assert.Equal(optimum, result.Makespan());
            Assert.InRange(result.Bounds["makespan"], 0, optimum);
            if (crews is null) Assert.Equal(SolveStatus.Optimal, result.Status);
        }
    }

    [Theory, InlineData(3, 2, null, 0.1), InlineData(
        2, 3, null, 0.3), InlineData(2, 2, 1, 0.05), InlineData(2, 3, null, null)]
    public void Split_jobs_agree_with_brute_force(
        int jobs, int machines, int? crews, double? minPart)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var problem = Problems.Random(seed, jobs, machines, crews, splitting: true) with
            {
                MinPart = minPart,
            };
            var result = problem.Open().Solve();
            var optimum = BruteForce.Split(problem);

            // Without a smallest part, the optimum may be a limit that parts of a thousandth only
            // approach. Where a share decides who waits for the crew, levelling the ends does not
            // find it, and annealing only comes close.
            var allowed = minPart is null ? 0.03 : crews is null ? 1e-3 : 0.005 * optimum;
            Assert.InRange(result.Makespan(), optimum - 1e-3, optimum + allowed);
            Assert.InRange(result.Bounds["makespan"], 0, optimum + 1e-4);
        }
    }

    [Fact]
    public void One_long_job_is_spread_over_the_machines_as_the_crew_sets_them_up()
    {
        var result = Problems.Kind.Open("""
            {"kind": "machines", "setupCrews": 1, "splitting": true, "families": ["f"],
             "firstSetups": [10],
             "jobs": [{"id": "a", "family": "f"}],
             "machines": [{"id": "m1", "times": [90]}, {"id": "m2", "times": [90]},
               {"id": "m3", "times": [90]}]}
            """).Solve();

        Assert.Equal(50, result.Makespan(), 1e-3);
        Assert.Equal([10, 20, 30], result.Plan().Assignments.Select(row => row.Start));
    }

    [Fact]
    public void The_order_of_the_document_does_not_change_the_plan()
    {
        var problem = Problems.Random(5, 25, 4, 2, splitting: true);
        var reversed = problem with
        {
            Jobs = [.. problem.Jobs.Reverse()],
            Machines =
            [
                .. problem.Machines.Reverse()
                .Select(machine => new Machine(machine.Id, [.. machine.Times.Reverse()])
                {
                    FirstSetups = Backwards(machine.FirstSetups!),
                    Setups = Backwards(Array.ConvertAll(machine.Setups!, Backwards)),
                }),
            ],
        };

        Assert.Equal(
            problem.Open().Solve().Plan().Assignments, reversed.Open().Solve().Plan().Assignments);

        static T[] Backwards<T>(T[] items) => [.. Enumerable.Reverse(items)];
    }

    [Fact]
    public void Two_thousand_jobs_get_a_valid_plan_from_almost_no_time()
    {
        var problem = new MachinesProblem(
            [.. Enumerable.Range(0, 2000)
                .Select(job => new Job($"j{job}") { Family = job % 2 == 0 ? "x" : "y" })],
            [.. Enumerable.Range(1, 5)
                .Select(
                    m =>
                        new Machine(
                            $"m{m}",
                            [.. Enumerable.Range(0, 2000)
                                .Select(job => (double?)(1 + (job * m % 17)))]))])
        { Families = ["x", "y"], Setups = [[1, 5], [5, 1]], SetupCrews = 1, Splitting = true };

        Assert.Equal(
            SolveStatus.Feasible,
            Planner.Solve(problem.Open(), new SolveOptions { Seconds = 0.001 }).Status);
    }

    [Theory, InlineData("default"), InlineData("gha"), InlineData("lbbd"), InlineData("sa")]
    public void A_cancelled_solve_stops(string method)
    {
        using var cancel = new CancellationTokenSource();
        var control = new SolveControl { Cancel = cancel.Token, OnProgress = _ => cancel.Cancel() };
        var scenario = Problems.Random(1, 6, 2, 1, splitting: true).Open();

        Assert.Throws<OperationCanceledException>(() =>
            Planner.Solve(
                scenario, new SolveOptions { Seconds = 3600, Method = method }, null, control));
    }

    [Fact]
    public void Parts_that_take_no_time_keep_their_order()
    {
        var result = Problems.Kind.Open("""
            {"kind": "machines", "jobs": [{"id": "a"}, {"id": "b"}],
             "machines": [{"id": "m", "times": [0, 0],
               "firstSetups": [9, 0], "setups": [[0, 9], [0, 0]]}]}
            """).Solve();

        Assert.Equal((SolveStatus.Optimal, 0), (result.Status, result.Makespan()));
    }

    [Fact]
    public void A_job_that_no_machine_can_run_is_named_and_the_rest_planned()
    {
        var result = Problems.Kind.Open("""
            {"kind": "machines",
             "jobs": [{"id": "a"}, {"id": "b"}], "machines": [{"id": "m", "times": [4, null]}]}
            """).Solve();

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal(["No machine can run b."], result.Reasons);
        Assert.Equal(4, result.Makespan());
        Assert.StartsWith("impossible", Assert.Single(result.Plan().Unassigned).Reason);
    }
}
