using static Replan.Scheduling.Generators.Tests.Systems;

namespace Replan.Scheduling.Generators.Tests;

/// <summary>
/// The schedules of Salie's tables 1 and 2, which count weeks from 1, and the paper's systems.
/// </summary>
public sealed class PaperTests
{
    private static readonly string[] Table1 =
    [
        "16 48 23 2 27 8 5 32 3 15 1 44 19 11 21 25 39 37 47 41 13",
        "19 45 21 6 32 14 7 39 9 1 26 50 10 2 12 24 31 37 49 27 17",
        "18 27 5 26 45 7 10 34 9 2 25 30 22 1 15 13 44 50 52 40 19",
        "19 31 13 4 48 15 10 41 6 22 1 36 8 18 5 2 47 39 44 27 24",
        "5 48 8 25 31 12 17 37 14 10 24 40 22 4 15 20 27 29 28 43 2",
        "9 33 1 26 45 23 16 27 15 4 3 49 19 6 21 11 40 38 52 41 13",
    ];

    private static readonly string[] Table2 =
    [
        "21 23 4 40 22 32 1 44 29 27 16 9 15 36 14 30 17 35 41 6 34 10 38 8 3 7 12 13 26 19 25 31",
        "5 1 3 44 13 45 22 30 27 40 20 9 6 34 23 2 18 19 11 16 36 10 38 7 35 4 25 8 13 15 26 31",
        "3 1 20 42 3 33 6 43 27 17 30 8 15 37 16 1 36 24 1 4 35 9 31 21 22 34 14 11 41 13 26 38",
        "3 1 20 43 3 33 6 42 27 17 30 15 8 37 16 1 36 7 1 4 35 9 31 21 21 34 14 11 41 13 26 38",
        "14 7 3 30 1 45 4 27 41 42 20 9 6 37 1 1 24 21 22 16 34 10 31 28 8 21 13 12 36 15 26 38",
        "14 1 3 27 7 45 4 30 41 42 20 6 9 37 23 1 24 21 22 16 34 10 31 28 21 37 13 12 8 15 26 38",
    ];

    [Fact]
    public void The_papers_best_21_unit_schedule_is_valid()
    {
        var verdicts = Table1.Select(weeks => Check("generators-21.json", weeks)).ToList();
        Assert.Equal(
            14_963_787, verdicts.Where(verdict => verdict.Violations.Count == 0)
                .Min(verdict => verdict.Objectives[Squares]));
    }

    [Fact]
    public void Four_of_the_six_32_unit_schedules_break_an_exclusion_set_and_nothing_else()
    {
        var verdicts = Table2.Select(weeks => Check("generators-32.json", weeks))
            .ToLookup(verdict => verdict.Violations.Count == 0);
        Assert.Equal(4, verdicts[false].Count());
        Assert.All(
            verdicts[false].SelectMany(verdict => verdict.Violations),
            violation => Assert.Equal("exclusion", violation.Rule));
        Assert.Equal(33_747_734, verdicts[true].Min(verdict => verdict.Objectives[Squares]));
    }

    [Fact]
    public void An_overlap_is_caught_though_the_starts_differ() => Assert.Contains(
        "exclusion set x3 allows 1 out at once, but in the week of 2027-07-19 has 2: u9 and u10",
        Check("generators-32.json", Table2[0]).Violations.Select(violation => violation.Message));

    [Theory]
    [InlineData("generators-21.json", 13_664_879, 13_500_000, 500)]
    [InlineData("generators-32.json", 33_635_116 * 1.0006, 33_490_000, 400)]
    [InlineData("generators-157.json", 2_149_331_185 * 1.0001, 2_149_324_000, 200)]
    public void The_default_reaches_the_reference_and_bounds_it(
        string sample, double reference, double bound, double work)
    {
        var result = Kind.OpenSample(sample).Solve(work);
        Assert.Equal(SolveStatus.Feasible, result.Status);
        Assert.InRange(result.Plan().Objectives[Squares], bound, reference);
        Assert.InRange(result.Bounds[Squares], bound, reference);
    }

    [Fact]
    public void The_papers_method_beats_the_papers_schedules()
    {
        var result = Kind.OpenSample("generators-21.json").Solve(150, "hybrid-sa");
        Assert.True(result.KeepsEveryRule);
        Assert.True(result.Plan().Objectives[Squares] < 14_963_787);
    }

    [Fact]
    public void Van_Laarhoven_cools_by_the_papers_formula() =>
        Assert.Equal(
            1000 / (1 + (Math.Log(1.35) / 6)),
            HybridAnnealing.VanLaarhoven(1000, spread: 2000, delta: 0.35),
            1e-9);

    private static Verdict Check(string sample, string weeks)
    {
        var scenario = Kind.OpenSample(sample);
        var rows = ((GeneratorsProblem)scenario.Problem).Units.Zip(
            weeks.Split(' '), (unit, week) => unit.RowAt(int.Parse(week) - 1));
        return Planner.Check(scenario, new Plan([.. rows]));
    }
}
