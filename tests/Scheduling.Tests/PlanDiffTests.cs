using CsCheck;

namespace Replan.Scheduling.Tests;

public sealed class PlanDiffTests
{
    /// <summary>From so few values that split tasks and equal rows are common.</summary>
    private static readonly Gen<Plan> Plans = Gen.Select(
        Gen.Int[0, 3], Gen.Int[0, 1], Gen.Int[0, 2])
        .Select((task, machine, start) =>
            new Assignment($"j{task}", $"m{machine}", start, start + 1)).List[0, 8]
        .Select(rows => new Plan(Assignment.InOrder(rows)));

    [Fact]
    public void The_changes_of_several_revisions_applied_at_once_give_the_last_plan() =>
        Plans.Array[2, 6].Sample(
            plans =>
                Assert.Equal(
                    plans[^1].Assignments,
                    PlanDiff.Apply(plans[0].Assignments,
                    [.. plans.Zip(plans[1..])
                        .SelectMany(step => PlanDiff.Between(step.First, step.Second))])),
            seed: "0000000000001", iter: 500, threads: 1);

    [Fact]
    public void A_longer_end_is_a_change_but_no_move()
    {
        var row = new Assignment("j1", "m1", 0, 5);
        Assert.False(
            Assert.Single(
                PlanDiff.Between(new Plan([row]), new Plan([row with { End = 8 }]))).IsMove);
        Assert.True(
            Assert.Single(
                PlanDiff.Between(
                    new Plan([row]), new Plan([row with { Resource = "m2" }]))).IsMove);
    }
}
