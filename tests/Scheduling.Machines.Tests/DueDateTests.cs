using static Replan.Scheduling.Machines.Tests.Problems;

namespace Replan.Scheduling.Machines.Tests;

public class DueDateTests
{
    private const string Tardiness = "weightedTardiness";

    private static readonly Scenario ThreeJobs = Kind.Open("""
        {"kind": "machines", "objectives": ["weightedTardiness"],
         "jobs": [{"id": "a", "due": 10}, {"id": "b", "due": 12, "weight": 5}, {"id": "c"}],
         "machines": [{"id": "m", "times": [10, 10, 10]}]}
        """);

    [Fact]
    public void The_heavier_job_goes_first_and_the_late_one_is_flagged()
    {
        var result = ThreeJobs.Solve();

        Assert.Equal(["b", "a", "c"], Order(result));
        Assert.Equal(10, result.Plan().Objectives[Tardiness]);
        Assert.Equal(["a"], result.Plan().Breakdown!.ByAsset.Keys);
        var alert = Assert.Single(result.Alerts!);
        Assert.Equal((AlertType.DeadlineAtRisk, "a"), (alert.Type, alert.Task));
    }

    [Fact]
    public void A_job_is_as_late_as_its_last_part_so_its_parts_end_together()
    {
        var result = Kind.Open("""
            {"kind": "machines", "objectives": ["weightedTardiness"], "splitting": true,
             "jobs": [{"id": "a", "due": 0}],
             "machines": [{"id": "m1", "times": [30]}, {"id": "m2", "times": [60]}]}
            """).Solve();

        Assert.Equal(20, result.Plan().Objectives[Tardiness], 1e-3);
    }

    [Fact]
    public void A_job_that_becomes_urgent_overtakes_and_a_cleared_date_counts_no_more()
    {
        var urgent = ThreeJobs.After("""
            {"id": "r", "type": "task-changed", "at": 1,
             "task": {"id": "c", "due": 20, "weight": 9}}
            """);
        var result = urgent.Replan(ThreeJobs.Solve());

        Assert.Equal(["b", "c", "a"], Order(result));
        Assert.Equal(30, result.Makespan());
        var cleared = urgent.After(
            """{"id": "s", "type": "task-changed", "at": 2, "task": {"id": "a", "due": null}}""");
        Assert.Equal(0, cleared.Replan(result).Plan().Objectives[Tardiness]);
    }

    [Fact]
    public void A_late_job_takes_the_room_that_a_cancellation_leaves()
    {
        var cancelled = ThreeJobs.After(
            """{"id": "r", "type": "task-cancelled", "at": 0, "task": "b"}""");

        var result = cancelled.Replan(ThreeJobs.Solve());

        Assert.Equal((0, 20), (result.Row("a").Start, result.Row("c").Start));
    }

    [Fact]
    public void A_published_method_says_that_it_minimises_only_the_makespan()
    {
        var fault = Assert.Single(Scenarios.FaultsOf(() => ThreeJobs.Solve(method: "gha")));

        Assert.Contains("only the makespan", fault.Message);
    }

    private static IEnumerable<string> Order(Result result) =>
        result.Plan().Assignments.Select(row => row.Task);
}
