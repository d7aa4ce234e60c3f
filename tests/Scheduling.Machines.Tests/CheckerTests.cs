using static Replan.Scheduling.Machines.Tests.Problems;

namespace Replan.Scheduling.Machines.Tests;

public class CheckerTests
{
    private const string Splits = "\"splitting\": true,";

    private static readonly Assignment A = Part("a", "m1", 0, 2, 12);
    private static readonly Assignment B = Part("b", "m2", 2, 4, 14);
    private static readonly Assignment C = Part("c", "m1", 12, 14, 24);
    private static readonly Assignment HalfOfC = Part("c", "m1", 12, 14, 19, 0.5);
    private static readonly Assignment OtherHalf = Part("c", "m2", 14, 16, 21, 0.5);

    [Fact]
    public void A_sound_plan_breaks_nothing()
    {
        var verdict = Planner.Check(
            Plain(Splits + "\"setupCrews\": 1,"), new Plan([A, B, HalfOfC, OtherHalf]));

        Assert.Empty(verdict.Violations);
        Assert.Equal(
            (21, 8, 4),
            (
                verdict.Objectives["makespan"],
                verdict.Objectives["setupTime"],
                verdict.Objectives["parts"]));
    }

    [Fact]
    public void Each_rule_is_broken_by_its_own_fault()
    {
        Breaks("whole-job", "", A, B);
        Breaks("whole-job", Splits, A, B, HalfOfC);
        Breaks("known-task", "", A, B, C, Part("x", "m2", 20, 22, 23));
        Breaks("known-resource", "", A, B, C, C with { Resource = "crews" });
        Breaks("no-splitting", "", A, B, HalfOfC, OtherHalf);
        Breaks("one-part-per-machine", Splits, A, B, HalfOfC, Part("c", "m1", 19, 21, 26, 0.5));
        Breaks("smallest-part", Splits + "\"minPart\": 0.6,", A, B, HalfOfC, OtherHalf);
        Breaks("length", "", A, B, C with { End = 23 });
        Breaks("setup", "", A, B, C with { SetupStart = 13 });
        Breaks("one-at-a-time", "", A, B, Part("c", "m1", 11, 13, 23));
        Breaks("setup-crews", "\"setupCrews\": 1,", A, Part("b", "m2", 1, 3, 13), C);
        Breaks("not-before-now", "", A with { SetupStart = -1 }, B, C);

        static void Breaks(string rule, string settings, params Assignment[] rows) =>
            Assert.Equal(
                [rule],
                Planner.Check(Plain(settings), new Plan(rows)).Violations
                    .Select(violation => violation.Rule)
                    .Distinct());
    }

    [Theory]
    [InlineData(
        "resource-down",
        """ "type": "resource-down", "resource": "m1", "from": 12.5, "until": 13 """)]
    [InlineData(
        "setup-crews",
        """ "type": "resource-down", "resource": "crews", "from": 13, "until": 14 """)]
    [InlineData("pin", """ "type": "pinned", "task": "c", "resource": "m2" """)]
    [InlineData("pin", """ "type": "pinned", "task": "c", "start": 15 """)]
    [InlineData("known-task", """ "type": "task-cancelled", "task": "c" """)]
    [InlineData(
        "able-machine", """ "type": "task-changed", "task": {"id": "c", "times": {"m1": null}} """)]
    public void A_report_makes_a_rule(string rule, string report)
    {
        var scenario = Plain().After($$"""{"id": "r", "at": 0, {{report}}}""");

        Assert.Equal(
            rule, Assert.Single(Planner.Check(scenario, new Plan([A, B, C])).Violations).Rule);
    }

    [Fact]
    public void Begun_work_may_not_move()
    {
        var scenario = Plain().After("""{"id": "r", "type": "clock", "at": 3}""");
        var verdict = Planner.Check(
            scenario,
            new Plan([A, Part("b", "m2", 3, 5, 15), C]),
            new Baseline(new Plan([A, B, C])));

        Assert.Equal("begun-work", Assert.Single(verdict.Violations).Rule);
    }

    [Fact]
    public void Charts_show_where_the_time_goes()
    {
        var charts = ((IKind)Kind).Charts(
            Kind.Prepare(Plain("\"setupCrews\": 1,")), new Plan([A, B, C]));

        Assert.Equal(
            [[20, 10], [4, 2], [0, 2]],
            charts[0].Series.Select(series => series.Points.Select(point => point.Y).ToArray()));
        Assert.Equal(
            [(0, 1), (2, 1), (4, 0), (12, 1), (14, 0), (24, 0)],
            charts[1].Series[0].Points.Select(point => (point.X, point.Y)));
    }
}
