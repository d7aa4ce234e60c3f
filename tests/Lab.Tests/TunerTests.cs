namespace Replan.Lab.Tests;

public sealed class TunerTests
{
    private static Tuner Of(string method, params string[] only) =>
        new([ToyKind.Problem()])
        {
            Options = new SolveOptions { Method = method, Work = 1 },
            Only = only,
            FreshSeeds = 3,
        };

    [Fact]
    public void The_file_gives_solve_a_better_setting()
    {
        var tuning =
            (Of("bowl") with { Problems = [ToyKind.Problem(), ToyKind.Problem(1000)] }).Run();
        var setting = MethodSetting.Read(Json.ToElement(tuning), "tuned.json");
        var options = new SolveOptions { Method = setting.Method, Parameters = setting.Parameters };
        Assert.InRange(
            Planner.Solve(ToyKind.Problem().Scenario, options).Plan().Objectives["cost"], 100, 105);
        Assert.Equal(
            [("defaults", 1), ("mip-ego", 40), ("random", 40)],
            tuning.Comparison.Select(it => (it.Name, it.Trials)));
        Assert.Equal((6, 0), (tuning.Comparison[1].Better, tuning.Comparison[1].Worse));
        Assert.Equal([1, 2, 3, 4, 5], [.. tuning.Seeds, .. tuning.FreshSeeds]);
    }

    [Fact]
    public void The_model_beats_random_search_on_a_mixed_bowl()
    {
        var tuner = Of("bowl") with { Seeds = 1, FreshSeeds = 1 };
        var results = Enumerable.Range(1, 12)
            .Select(seed =>
                (tuner with { Options = tuner.Options with { Seed = seed } }).Run().Comparison)
            .ToList();
        Assert.InRange(
            results.Count(finalists => finalists[1].Fresh?.Gap < finalists[2].Fresh?.Gap), 9, 12);
    }

    [Fact]
    public void Under_a_work_limit_a_tuning_repeats()
    {
        var tuner = Of("bowl") with { Trials = 12 };
        Assert.Equal(
            Json.ToElement(tuner.Run()).GetRawText(), Json.ToElement(tuner.Run()).GetRawText());
    }

    [Fact]
    public void A_setting_that_wins_only_on_the_trials_seeds_gives_way_to_the_defaults()
    {
        var tuning = (Of("lucky") with { Trials = 6 }).Run();
        Assert.True(tuning.Comparison[1] is { Tuned.Gap: < 0, Fresh.Gap: > 0 });
        Assert.Equal(("defaults", "0"), (tuning.Chosen, tuning.Parameters["extra"]));
        Assert.Contains("Nothing beat the defaults", TuningTables.Comparison(tuning).Notes[^1]);
    }

    [Fact]
    public void A_small_space_is_tried_once_over_and_set_parameters_stay()
    {
        var tuner = Of("bowl", "move", "size=6..8");
        var set = new Dictionary<string, string>
        {
            ["size"] = "6",
            ["share"] = "0.5",
            ["note"] = "hello",
        };
        var tuning =
            (tuner with
            {
                Options = tuner.Options with { Parameters = set },
                HasRandomSearch = false,
            }).Run();
        Assert.Equal((9, 2), (tuning.Trials.Count, tuning.Comparison.Count));
        Assert.Equal(
            new Dictionary<string, string>(set) { ["size"] = "7", ["move"] = "swap" },
            tuning.Parameters);
    }

    [Fact]
    public void Fronts_are_tuned_for_hypervolume()
    {
        var tuner = Of("bowl-front");
        var tuning =
            (tuner with
            {
                Options = tuner.Options with { Objectives = ["cost", "lateness"] },
            }).Run();
        Assert.InRange(double.Parse(tuning.Parameters["share"]), 0.65, 0.75);
    }

    [Fact]
    public void Any_plan_beats_defaults_that_find_none()
    {
        var tuner = Of("bowl", "share") with { Trials = 6 };
        var set = new Dictionary<string, string> { ["share"] = "1" };
        var tuning = (tuner with { Options = tuner.Options with { Parameters = set } }).Run();
        Assert.Equal(new Score(3, 0, null), tuning.Comparison[0].Fresh);
        Assert.InRange(double.Parse(tuning.Parameters["share"]), 0, 0.9);
    }

    [Fact]
    public void A_stopped_tuning_keeps_its_best_setting_so_far()
    {
        using var stop = new CancellationTokenSource();
        var tuning = Of("bowl").Run(
            line => (line.StartsWith("9/", StringComparison.Ordinal) ? stop : null)?.Cancel(),
            stop.Token);
        Assert.Equal((9, 0), (tuning.Trials.Count, tuning.FreshSeeds.Count));
        Assert.NotEqual("defaults", tuning.Chosen);
    }

    [Theory]
    [InlineData("seeded", "", "no parameters to tune")]
    [InlineData("bowl", "note", "the method has heat, share, size, move")]
    [InlineData("bowl", "size=0..5", "whole numbers within 1..12")]
    [InlineData("bowl", "share=0.5..0.2", "within 0..1")]
    [InlineData("bowl", "move=1..2", "takes no range")]
    [InlineData("bowl", "move,move", "twice")]
    public void What_cannot_be_tuned_is_refused(string method, string only, string cause)
    {
        var faults = Scenarios.FaultsOf(
            () => Of(method, only.Split(',', StringSplitOptions.RemoveEmptyEntries)).Run());
        Assert.Contains(cause, Assert.Single(faults).Message);
    }

    [Fact]
    public void Problems_must_be_of_one_kind()
    {
        var tuner = Of("bowl") with
        {
            Problems = [ToyKind.Problem(), ToyKind.Problem(kind: "other")],
            Trials = 1,
        };
        Assert.Equal(
            ["problems", "trials"],
            Scenarios.FaultsOf(() => tuner.Run()).Select(fault => fault.Path));
    }
}
