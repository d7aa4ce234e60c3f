using static Replan.Scheduling.Generators.Tests.Systems;

namespace Replan.Scheduling.Generators.Tests;

public sealed class SolveTests
{
    private static readonly Scenario Medium = Kind.OpenSample("generators-32.json");

    public static TheoryData<string> Methods => [.. Kind.Methods.Select(method => method.Name)];

    [Theory, MemberData(nameof(Methods))]
    public void The_same_work_gives_the_same_plan_however_the_document_is_ordered(string method)
    {
        var scenario = method == "cp-sat"
            ? Flat(12, 9, Units([.. "abcde".Select(id => Unit($"{id}", 0, 10, "4, 4"))]))
            : Medium;
        var problem = (GeneratorsProblem)scenario.Problem;
        var reversed = Scenario.Of(
            Kind,
            problem with
            {
                Units = [.. problem.Units.Reverse()],
                Exclusions = [.. problem.Exclusions.Reverse()],
            });
        Assert.Equal(
            scenario.Solve(40, method).Plan().Assignments,
            reversed.Solve(40, method).Plan().Assignments);
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_solve_stops_when_it_is_cancelled(string method)
    {
        using var cancel = new CancellationTokenSource();
        var control = new SolveControl { Cancel = cancel.Token, OnProgress = _ => cancel.Cancel() };
        Assert.Throws<OperationCanceledException>(
            () => Planner.Solve(Medium, Endless(method), control: control));
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_solve_that_is_cut_short_gives_its_first_valid_plan(string method)
    {
        var control = new SolveControl { CutShort = new CancellationToken(canceled: true) };
        Assert.Equal(
            SolveStatus.Feasible, Planner.Solve(Medium, Endless(method), control: control).Status);
    }

    [Fact]
    public void Too_little_time_is_unknown_and_never_infeasible()
    {
        // Beside a work limit, the time limit is final even for a small problem.
        var result = Planner.Solve(Medium, new SolveOptions { Seconds = 1e-6, Work = 1000 });
        Assert.Equal(SolveStatus.Unknown, result.Status);
        Assert.NotEmpty(result.Reasons);
    }

    [Fact]
    public void A_squared_reserve_past_32_bits_is_exact()
    {
        var result = Flat(4, 1, Unit("a", 0, 3, "1", capacity: 3_000_001)).Solve();
        Assert.Equal(
            (SolveStatus.Optimal, 27_000_018_000_003),
            (result.Status, result.Plan().Objectives[Squares]));
    }

    [Fact]
    public void A_plan_that_meets_the_levelled_reserve_ends_the_search()
    {
        var result = Flat(
            40, 9, Units([.. Enumerable.Range(0, 40).Select(i => Unit($"u{i}", 0, 38, "1, 1"))]))
            .Solve(work: 1e6);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(40 * 1900.0 * 1900, result.Bounds[Squares]);
    }

    [Fact]
    public void A_tightly_packed_crew_is_fitted()
    {
        // Sixty outages cut from three lanes of 40 periods, which they fill exactly.
        var rng = new Rng(5);
        var units = from lane in Enumerable.Range(0, 3)
                    from part in Enumerable.Range(0, 20)
                    let start = (4 * (part / 2)) + (part % 2)
                    let crew = part % 2 == 0 ? "3" : "3, 3, 3"
                    select Unit(
                        $"u{lane}-{part}",
                        Math.Max(0, start - rng.Next(8)),
                        start + rng.Next(8),
                        crew,
                        rng.Between(10, 400));
        Assert.True(Flat(40, 9, Units([.. units])).Solve(100).KeepsEveryRule);
    }

    private static SolveOptions Endless(string method) =>
        new() { Work = 1e8, Method = method, Threads = 2 };
}
