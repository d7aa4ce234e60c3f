namespace Replan.Scheduling.Ships.Tests;

/// <summary>The schedules and figures printed in chapter 4 of Nguyen's thesis.</summary>
public class PaperTests
{
    private static readonly Scenario Readiness = Fleets.Kind.OpenSample("ships-readiness.json");
    private static readonly Scenario Modes = Fleets.Kind.OpenSample("ships-modes.json");

    [Theory]
    [InlineData("65 1 16 52 65 69 1 17 49 33 81 53", 80, 16, 0)]
    [InlineData("65 1 15 51 65 68 1 17 49 33 81 52", 79, 16, 0)]
    [InlineData("85 69 36 21 65 9 1 16 45 32 81 57", 83, 8, 2)]
    [InlineData("89 105 41 57 69 77 1 17 29 37 81 53", 80, 16, 0)]
    [InlineData("89 1 37 53 65 25 1 21 49 29 81 37", 88, 12, 0)]
    [InlineData("89 1 37 53 65 67 1 77 51 29 81 35", 82, 14, 0)]
    [InlineData("88 100 36 52 65 9 1 17 49 33 81 45", 81, 13, 0)]
    [InlineData("94 80 30 44 65 35 1 17 48 32 81 51", 78, 16, 0)]
    [InlineData("121 65 13 29 61 45 1 14 49 29 37 50", 85, 8, 0)]
    [InlineData("121 105 13 25 65 65 1 17 49 33 81 29", 84, 12, 0)]
    public void Table_8_scores_as_printed(string weeks, int withNine, int withTen, int withEleven)
    {
        // The thesis counts weeks from 1.
        var plan =
            Fleets.Cycles(Readiness, weeks.Split(' ')
                .Select((week, ship) => (int.Parse(week) - 1, new int[ship < 4 ? 6 : 4])));
        var verdict = Planner.Check(Readiness, plan);
        Assert.Empty(verdict.Violations);
        Assert.Equal(withNine + withTen + withEleven, verdict.Objectives["readiness"]);

        var points = ((IKind)Fleets.Kind).Charts(
            Fleets.Kind.Prepare(Readiness), plan)[0].Series[0].Points;
        double WeeksWith(int ships) =>
            points.Zip(points.Skip(1))
                .Where(step => step.First.Y == ships)
                .Sum(step => step.Second.X - step.First.X);
        Assert.Equal([withNine, withTen, withEleven], [WeeksWith(9), WeeksWith(10), WeeksWith(11)]);
    }

    [Theory]
    [InlineData("131332 133333 333323 333233")]
    [InlineData("311332 133333 333323 333233")]
    public void Table_16_scores_as_printed(string modes)
    {
        var verdict = CheckModes(modes);
        Assert.Empty(verdict.Violations);
        Assert.Equal([7_478_000, 132.5, 72.4528],
            [
                verdict.Objectives["cost"],
                verdict.Objectives["cycle"],
                verdict.Objectives["availability"],
            ]);
    }

    [Fact]
    public void Table_19_has_its_printed_figures_but_overuses_a_resource()
    {
        var verdict = CheckModes("333332 233333 333323 333233");
        Assert.Equal([7_780_000, 130], [verdict.Objectives["cost"], verdict.Objectives["cycle"]]);
        Assert.NotEmpty(verdict.Violations);
        Assert.All(
            verdict.Violations, violation => Assert.Equal("resource-capacity", violation.Rule));
        Assert.Contains(verdict.Violations, violation =>
            violation.Message.StartsWith("S3 is overused", StringComparison.Ordinal));
    }

    [Fact]
    public void The_default_beats_the_thesis_on_readiness() =>
        Assert.InRange(Readiness.Solve(work: 200).Plan().Objectives["readiness"], 104, 144);

    [Fact]
    public void The_default_reaches_the_reference_for_two_squadrons() => Assert.Contains(
        Fleets.Kind.OpenSample("ships-squadrons.json").Solve(work: 300).Plans,
        plan =>
            plan.Objectives["readiness:first"] >= 104 && plan.Objectives["readiness:second"] >= 96);

    [Fact]
    public void The_default_proves_the_whole_front_of_modes_and_chooses_by_weights()
    {
        var result = Planner.Solve(
            Modes, new SolveOptions
            {
                Work = 5000,
                Threads = 2,
                Parameters =
                new Dictionary<string, string> { ["weights"] = "cycle=1" }
            });
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(
            File.ReadLines(Checkout.Sample("ships-modes-front.csv")).Skip(1)
                .Select(line => line.Split(',').Select(double.Parse).ToArray()),
            result.Plans.Select(
                plan => new[] { plan.Objectives["cost"], plan.Objectives["cycle"] }));
        Assert.Equal(132, result.Plan().Objectives["cycle"]);
    }

    [Theory, InlineData("deb"), InlineData("penalty"), InlineData("death")]
    public void Differential_evolution_finds_valid_plans_under_each_way_to_handle_constraints(
        string handling)
    {
        Result Solve(string method) => Planner.Solve(Modes, new SolveOptions
        {
            Work = 60,
            Threads = 1,
            Method = method,
            Parameters =
                new Dictionary<string, string>
                {
                    ["constraints"] = handling,
                    ["population"] = "30",
                    ["generations"] = "40",
                },
        });

        var cheap = Assert.Single(Solve("de").Plans);
        var weighted = Assert.Single(Solve("weighted-de").Plans);
        Assert.True(cheap.Objectives["cost"] < weighted.Objectives["cost"]);
        Assert.True(weighted.Objectives["cycle"] < cheap.Objectives["cycle"]);
        Assert.InRange(Solve("pareto-de").Plans.Count, 5, 47);
    }

    [Fact]
    public void The_utility_of_table_16_is_what_the_formula_gives()
    {
        var brief = Fleets.Kind.Prepare(Modes);
        var cycles = ShipCycle.AllOf(brief.Problem);
        var objectives = new SearchObjectives(
            brief.Problem,
            cycles,
            [.. Utility.ThesisWeights.Keys.Select(name => new Objective(name))]);
        var utility = new Utility(
            ShipsSearchModelBuilder.ForCycles(brief, cycles, objectives), objectives);

        // The thesis prints 0.622.
        Assert.Equal(
            0.634,
            utility.Of(new Score(7_478_000, 4 * 132.5, []), [.. Utility.ThesisWeights.Values]),
            3);
    }

    private static Verdict CheckModes(string modes) => Planner.Check(Modes, Fleets.Cycles(
        Modes, Modes.Ships().Ships.Zip(modes.Split(' '), (ship, own) =>
            (ship.Start ?? 0, own.Select(mode => mode - '1').ToArray()))));
}
