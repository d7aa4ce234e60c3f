namespace Replan.Lab.Tests;

public sealed class BenchTests
{
    internal static Bench Of(string methods, params string[] objectives) => new([ToyKind.Problem()])
    {
        Entrants = Entrant.ReadList(
            methods, _ => Json.Parse("""{"kind": "toy", "parameters": {"extra": 7}}""")),
        Options = new SolveOptions { Work = 10, Objectives = objectives },
    };

    private static Race RaceOf(Bench bench) => Assert.Single(bench.Run().Problems);

    [Fact]
    public void Gaps_are_those_of_the_median_to_the_best_seen_and_the_tightest_bound()
    {
        var race = RaceOf(Of("default,seeded"));
        Assert.Equal((100, false, 80), (race.BestKnown, race.IsPublished, race.Bound));
        var seeded = race.Methods[1];
        Assert.Equal((101, 102, 103), (seeded.Best, seeded.Median, seeded.Worst));
        Assert.Equal((2, 27.5), (seeded.GapToBestKnown, seeded.GapToBound));
        Assert.Equal((3, 1), (seeded.Valid, seeded.OnTarget));
        Assert.All(seeded.Runs, run => Assert.True(run.Attempt.Memory?.PeakMegabytes > 1));
    }

    [Fact]
    public void A_published_value_is_the_reference_even_when_it_is_beaten()
    {
        var race = RaceOf(Of("default") with { Known = [new("TOY", null, null, 110, 125)] });
        Assert.Equal(
            (125, true, 80, -20),
            (race.BestKnown, race.IsPublished, race.Bound, race.Methods[0].GapToBestKnown));
        Assert.Equal(2, race.Notes.Count(note => note.Contains("beats")));
    }

    [Fact]
    public void A_known_count_of_vehicles_scores_distances_and_counts_more_as_a_shortfall()
    {
        var known = KnownValue.ReadTable("name,best_known,vehicles\ntoy,200,3", "known.csv")[0];
        List<Attempt> runs = [Driven(vehicles: 3, km: 202), Driven(vehicles: 4, km: 150)];
        var entry = new EntrantRuns(new Entrant("default", "default"), new SolveOptions(), runs);

        var rescored = FewestVehicles.Rescore(entry, known.Vehicles ?? 0).Runs;

        Assert.Equal([(202, null), (150, 1)], rescored.Select(run => (run.Value, run.Shortfall)));
        Assert.Equal(202, rescored[0].Curve[^1].Value);
        Assert.Contains("default uses 3, 4 vehicles.", FewestVehicles.Notes([entry], 3));

        static Attempt Driven(int vehicles, double km) => new(1, Ending.Feasible, 1)
        {
            Value = (1000 * vehicles) + km,
            Curve = [new Step(1, (1000 * vehicles) + km)],
            PlanFigures = new Dictionary<string, double>
            {
                ["teamsUsed"] = vehicles,
                ["distance"] = km,
            },
        };
    }

    [Fact]
    public void Less_of_a_maximised_objective_is_a_positive_gap()
    {
        KnownValue[] known = [new("toy", null, null, null, 5), new("toy", null, "profit", 0, 200)];
        var race = RaceOf(Of("seeded", "profit") with { Known = known });
        var seeded = race.Methods[0];
        Assert.Equal(
            (199, 197, 1, 2), (seeded.Best, seeded.Worst, seeded.GapToBestKnown, seeded.OnTarget));
        Assert.Null(race.Bound);
    }

    [Fact]
    public void A_curve_ends_at_the_checked_value_and_gives_the_time_to_target()
    {
        var run = RaceOf(Of("default") with { Seeds = 1 }).Methods[0].Runs[0];
        Assert.Equal([150, 100.5, 100], run.Attempt.Curve.Select(step => step.Value));
        Assert.Equal(run.Attempt.Curve[1].Seconds, run.SecondsToTarget);
    }

    [Fact]
    public void Methods_without_a_valid_plan_keep_their_rows_and_say_why()
    {
        var race = RaceOf(Of("seeded,cheat,picky,broken,flaky"));
        Assert.Equal(
            ["3/3", "no valid plan", "refused", "failed", "1/3"],
            BenchTables.Of(race).Rows.Select(row => row[2]));
        Assert.Equal((100, null), (race.Methods[4].Best, race.Methods[4].Median));
        Assert.Contains("cheat, 3 of 3 runs: no valid plan: starts too early", race.Notes);
        Assert.Contains("broken, 3 of 3 runs: failed: out of order", race.Notes);
    }

    [Fact]
    public void A_plan_that_is_cheap_by_missing_demand_does_not_win()
    {
        var race = RaceOf(Of("stingy,seeded"));
        Assert.Equal((101, 0), (race.BestKnown, race.Methods[0].Valid));
        Assert.Contains("shortfall of 3", Assert.Single(race.Notes));
    }

    [Fact]
    public void Entrants_bring_their_own_budgets_parameters_and_tuning_files()
    {
        var methods = RaceOf(
            Of("patient,patient@500w,default@2500ms,extra=3,t.json@1s") with { Seeds = 1 }).Methods;
        Assert.Equal(
            ["patient", "patient@500w", "default@2500ms,extra=3", "t.json@1s"],
            methods.Select(it => it.Label));
        Assert.Equal(["work 10", "work 500", "2.5 s", "1 s"], methods.Select(it => it.Budget));
        Assert.Equal([200, 102, 103, 107], methods.Select(it => it.Median ?? 0));
    }

    [Fact]
    public void A_tuning_file_refuses_problems_of_another_kind()
    {
        var report =
            (Of("t.json,seeded") with
            {
                Problems = [ToyKind.Problem(), ToyKind.Problem(kind: "other")],
            }).Run();
        Assert.Contains("tuned for toy, not other", Assert.Single(report.Problems[1].Notes));
        var rows = BenchTables.Overall(report).Rows;
        Assert.Equal(
            ["t.json", "0/2", "5.94 (on 1 of 2)", "5.94", "33.8 (on 1 of 2)", "3/6", "0/6"],
            rows[0]);
        Assert.Equal("2/2", rows[1][1]);
    }

    [Fact]
    public void Every_method_runs_when_none_is_named()
    {
        var race = RaceOf(Of("default") with { Entrants = [], Seeds = 1 });
        Assert.Equal(
            new ToyKind().Methods.Select(method => method.Name),
            race.Methods.Select(it => it.Label));
    }

    [Theory]
    [InlineData("nope", "has no method \"nope\"")]
    [InlineData("default,extra=101", "from 0 to 100")]
    [InlineData("default@0s", "must be above 0")]
    [InlineData("default@soon", "must read like")]
    [InlineData("default,", "must read like")]
    [InlineData("extra=1", "must follow the method")]
    [InlineData("seeded,seeded", "given twice")]
    public void A_wrong_entrant_is_refused_before_any_run(string methods, string cause)
    {
        var faults = Scenarios.FaultsOf(() => Of(methods).Run(line => Assert.Fail(line)));
        Assert.Contains(cause, Assert.Single(faults).Message);
    }

    [Fact]
    public void Wrong_options_are_all_named()
    {
        var faults = Scenarios.FaultsOf(
            () => (Of("default") with { Seeds = 0, Target = double.NaN }).Run());
        Assert.Equal(["seeds", "target"], faults.Select(fault => fault.Path));
        Assert.Equal(
            "toy, objectives",
            Assert.Single(Scenarios.FaultsOf(() => Of("default", "joy").Run())).Path);
    }

    [Fact]
    public void A_stopped_bench_keeps_the_runs_that_had_finished()
    {
        using var stop = new CancellationTokenSource();
        var report = Of("seeded,patient").Run(_ => stop.Cancel(), stop.Token);
        Assert.False(report.IsComplete);
        Assert.Equal(
            ["1/1", "not run"], BenchTables.Of(report.Problems[0]).Rows.Select(row => row[2]));
        Assert.Contains("Stopped early", BenchPage.Write(report));
    }

    [Fact]
    public void Memory_that_a_run_touches_shows_in_its_peak()
    {
        var (block, memory) = MemoryWatch.During(
            () => Enumerable.Repeat((byte)1, 200_000_000).ToArray());
        Assert.InRange(memory.AddedMegabytes, block.Length / 2e6, memory.PeakMegabytes);
    }
}
