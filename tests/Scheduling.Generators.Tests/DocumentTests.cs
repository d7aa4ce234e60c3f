using static Replan.Scheduling.Generators.Tests.Systems;

namespace Replan.Scheduling.Generators.Tests;

public sealed class DocumentTests
{
    private static readonly Scenario Two =
        Flat(8, 10, Units(Unit("a", 0, 4, "5, 5"), Unit("b", 2, 6, "8")));

    [Theory]
    [InlineData("""{"id": "base", "capacity": 5}""", "units[1].id", "here and at units[0].id")]
    [InlineData("""{"id": "crew", "capacity": 5}""", "units[1].id", "the name of the crew")]
    [InlineData("""{"id": "a", "capacity": -5}""", "units[1].capacity", "at least 0")]
    [InlineData(
        """{"id": "a", "capacity": 2000000000}""", "units[1].capacity", "at most 1000000000")]
    [InlineData("""{"id": "a", "capacity": [5, 5]}""", "units[1].capacity", "a list of 8")]
    [InlineData("""{"id": "a", "capacity": 5, "earliest": 1}""", "units[1].crew", "is missing")]
    [InlineData("""{"id": "a", "capacity": 5, "crew": []}""", "units[1].crew", "must not be empty")]
    [InlineData("""{"id": "a", "capacity": 5, "crew": 3}""", "units[1].duration", "is missing")]
    [InlineData(
        """{"id": "a", "capacity": 5, "crew": [3], "duration": 2}""",
        "units[1].duration",
        "crew lists 1")]
    [InlineData(
        """{"id": "a", "capacity": 5, "earliest": 4, "latest": 3, "crew": [1]}""",
        "units[1].latest",
        "before the earliest")]
    [InlineData(
        """{"id": "a", "capacity": 5, "earliest": 7, "crew": [1, 1]}""",
        "units[1].earliest",
        "would end after")]
    [InlineData(
        """{"id": "a", "capacity": 5, "failedAt": 3, "earliest": 1, "crew": [1]}""",
        "units[1].earliest",
        "before the unit failed")]
    public void A_bad_unit_has_one_fault_with_its_place(string unit, string path, string message) =>
        AssertFault(() => Flat(8, 10, unit), path, message);

    [Fact]
    public void An_exclusion_set_names_known_units() => AssertFault(
        () => Flat(
            8,
            10,
            Unit("u12", 0, 4, "5"),
            """, "exclusions": [{"id": "x", "units": ["u13"], "max": 1}]"""),
        "exclusions[0].units[0]",
        "did you mean \"u12\"");

    [Fact]
    public void A_problem_past_the_size_limit_is_refused() => AssertFault(
        () => Flat(
            10_000,
            10,
            Units([.. Enumerable.Range(0, 1000).Select(i => Unit($"u{i}", 0, 1, "1"))])),
        "units",
            "at most 10000000");

    [Theory]
    [InlineData(""" "type": "breakdown", "at": 8, "task": "a" """, "at", "the plan ended")]
    [InlineData(""" "type": "breakdown", "at": 1, "task": "z" """, "task", "there is no task")]
    [InlineData(
        """ "type": "demand-changed", "at": 1, "demand": [1, 2]""", "demand", "a list of 8")]
    [InlineData(""" "type": "demand-changed", "at": 1""", "demand", "is missing")]
    [InlineData(
        """ "type": "demand-added", "at": 1, "demand": {"from": 4, "to": 3, "load": 5}""",
        "demand.to",
        "at least 5")]
    [InlineData(
        """ "type": "demand-added", "at": 1, "demand": {"from": 7, "load": [5, 5]}""",
        "demand.load",
        "a list of 1")]
    [InlineData(
        """ "type": "task-added", "at": 1, "task": {"id": "a", "capacity": 5}""",
        "task.id",
        "already has an outage")]
    [InlineData(""" "type": "task-added", "at": 1, "task": "n" """, "task", "must be an object")]
    [InlineData(
        """ "type": "task-changed", "at": 1, "task": {"id": "z", "duration": 2}""",
        "task.id",
        "there is no unit")]
    [InlineData(""" "type": "task-changed", "at": 1, "task": "a" """, "task", "nothing is changed")]
    [InlineData(
        """ "type": "task-cancelled", "at": 1, "task": "base" """, "task", "there is no task")]
    [InlineData(
        """ "type": "pinned", "at": 1, "task": "a", "resource": "b" """,
        "resource",
        "leave the resource out")]
    public void A_report_that_cannot_apply_is_refused(string report, string path, string message) =>
        AssertFault(() => Two.After($$"""{"id": "r", {{report}}}"""), path, message);

    [Fact]
    public void A_problem_changed_by_reports_reads_back_the_same()
    {
        var scenario = Two.After(
            """
            {"id": "1", "type": "task-added", "at": 1, "task": {"id": "n", "capacity": 9,
             "duration": 2, "availableFrom": 3}}
            """,
            """{"id": "2", "type": "crew-changed", "at": 2, "crew": 12}""",
            """{"id": "3", "type": "demand-changed", "at": 2, "safetyMargin": 0.1}""",
            """{"id": "4", "type": "task-changed", "at": 5, "task": "b", "duration": 8}""",
            """{"id": "5", "type": "breakdown", "at": 7, "task": "a", "duration": 4}""");
        var problem = (GeneratorsProblem)scenario.Problem;
        Assert.Equal(scenario.Document(), Kind.Open(scenario.Document()).Document());
        Assert.Equal((10, 12, 0.1), (problem.Crew[1], problem.Crew[2], problem.SafetyMargin));
        Assert.Equal(
            (0, 9, 3),
            (
                problem.Units[^1].Capacity[2],
                problem.Units[^1].Capacity[3],
                problem.Units[^1].Earliest));
    }

    [Theory]
    [InlineData("a", 5, 7, "window")]
    [InlineData("a", 0, 3, "duration")]
    [InlineData("a", 0.5, 2.5, "whole-periods")]
    [InlineData("a", 3, 5, "crew")]
    [InlineData("a", 7, 9, "window horizon")]
    [InlineData("a", -1e15, 1e15, "duration window horizon not-before-now crew")]
    [InlineData("base", 0, 2, "known-task each-task-once")]
    public void The_checker_names_the_rules_that_a_row_breaks(
        string task, double start, double end, string rules)
    {
        var verdict = Planner.Check(
            Two, new Plan([new(task, null, start, end), new("b", null, 4, 5)]));
        Assert.Equal(
            rules, string.Join(' ', verdict.Violations.Select(violation => violation.Rule)));
    }

    [Fact]
    public void Charts_show_the_plans_supply_and_crew()
    {
        var charts = ((IKind)Kind).Charts(
            Two.Brief(), new Plan([new("a", null, 0, 2), new("b", null, 4, 5)]));
        Assert.Equal(
            [150, 200, 150, 200, 200], charts[0].Series[0].Points.Select(point => point.Y));
        Assert.Equal([5, 0, 8, 0, 0], charts[2].Series[0].Points.Select(point => point.Y));
    }

    private static void AssertFault(Func<object> action, string path, string message)
    {
        var fault = Assert.Single(Scenarios.FaultsOf(action));
        Assert.Equal(path, fault.Path);
        Assert.Contains(message, fault.Message);
    }
}
