namespace Replan.Scheduling.Machines.Tests;

public class ShiftSearchTests
{
    private const string Makespan = "makespan";
    private const string Tardiness = "weightedTardiness";

    [Theory]
    [InlineData(Makespan, true), InlineData(Tardiness, true), InlineData(Tardiness, false)]
    public void Tiny_problems_agree_with_brute_force(string objective, bool hasShifts)
    {
        var solved = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            var made = ShiftProblem.Random(seed, 4, 2 + (seed % 2), hasShifts);
            var plans = made.EveryPlan();

            var result = (made.Problem with { Objectives = [objective] }).Open().Solve(work: 25);

            Assert.True(result.KeepsEveryRule == plans.Count > 0, $"seed {seed}");
            if (plans.Count == 0) continue;
            var optimum = plans.Min(plan => objective == Makespan ? plan.Makespan : plan.Tardiness);
            Assert.Equal((seed, optimum), (seed, result.Plan().Objectives[objective]));
            Assert.InRange(result.Bounds[objective], 0, optimum);
            solved++;
        }

        Assert.True(solved > 12);
    }

    [Theory, InlineData(Makespan, Tardiness), InlineData(Tardiness, Makespan)]
    public void The_front_of_a_tiny_problem_is_whole(string first, string second)
    {
        var points = 0;
        for (var seed = 0; seed < 12; seed++)
        {
            var made = ShiftProblem.Random(seed, 4, 2, hasShifts: seed % 2 == 0);
            var front = Pareto.Front(made.EveryPlan(), plan => [plan.Makespan, plan.Tardiness]);
            if (front.Count == 0) continue;

            var scenario = (made.Problem with { Objectives = [first, second] }).Open();
            var found = scenario.Solve(work: 40).Plans
                .Select(plan => (plan.Objectives[Makespan], plan.Objectives[Tardiness]));

            Assert.Equal(front, found.Order());
            points += front.Count;
        }

        Assert.True(points > 15);
    }

    [Theory, InlineData(Makespan), InlineData(Tardiness)]
    public void Split_plans_keep_every_rule_and_are_no_worse_than_whole_ones(string objective)
    {
        for (var seed = 0; seed < 15; seed++)
        {
            var made = ShiftProblem.Random(seed, 3, 3);
            var plans = made.EveryPlan();
            if (plans.Count == 0) continue;
            var problem = made.Problem with { Splitting = true, Objectives = [objective] };

            var result = problem.Open().Solve(work: 20);

            var whole = plans.Min(plan => objective == Makespan ? plan.Makespan : plan.Tardiness);
            Assert.True(result.KeepsEveryRule, $"seed {seed}");
            Assert.InRange(result.Plan().Objectives[objective], 0, whole + 0.01);
        }
    }

    [Fact]
    public void Without_waits_the_forecast_of_each_move_is_its_change_in_tardiness()
    {
        var problem = ShiftProblem.Random(3, 30, 3, hasShifts: false).Problem;
        var brief = Problems.Kind.Prepare((problem with { SetupCrews = null }).Open());
        var model = MachinesSearchModelBuilder.Build(brief, [Tardiness]);
        var budget = new Budget(null, 100);
        var statistics = new ModelStatistics(model, null, double.PositiveInfinity, budget);
        var thread = new SearchThread(model, statistics, null, new Rng(1), goal: 0);
        thread.StartFrom(MachinesConstruction.Build(model, null, budget));
        thread.MoveContext.KeepsPartsNearTheirTime = true;
        var all = thread.Moves;
        Move[] moves = [all.SegmentExchange, all.Relocate, all.Swap, all.RelocateSegment];
        var forecast = new TardinessForecast(model, model.DueDates!, thread.Solution);
        var made = 0;
        for (var i = 0; i < 1000; i++)
        {
            var before = Recount();
            forecast.Reset(thread.Timetable.Ends);
            if (!moves[i % moves.Length].TryMake(double.PositiveInfinity)) continue;

            Assert.Equal(Recount() - before, forecast.Change(), 1e-6);
            thread.Solution.Commit();
            made++;
        }

        Assert.True(made > 500);

        double Recount()
        {
            thread.Timetable.Run(thread.Solution);
            return thread.Timetable.Score(thread.Solution);
        }
    }
}
