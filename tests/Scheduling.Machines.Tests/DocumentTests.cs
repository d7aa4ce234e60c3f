namespace Replan.Scheduling.Machines.Tests;

public class DocumentTests
{
    private const string TwoJobs = """ "jobs": [{"id": "a"}, {"id": "b"}] """;

    private static readonly Scenario Matrix = Problems.Kind.Open($$"""
        {"kind": "machines", {{TwoJobs}},
         "machines": [{"id": "m", "times": [1, 2],
           "firstSetups": [3, 4], "setups": [[0, 5], [6, 0]]}]}
        """);

    [Theory]
    [InlineData("""{"id": "m", "times": [1]}""", "machines[0].times", "exactly 2")]
    [InlineData("""{"id": "m", "times": [1, -1]}""", "machines[0].times[1]", "at least 0")]
    [InlineData("""{"id": "m", "times": [1, 2e9]}""", "machines[0].times[1]", "at most 10000000")]
    [InlineData(
        """{"id": "m", "times": [1, 1], "setups": [[0, 1], [1]]}""",
        "machines[0].setups[1]",
        "exactly 2")]
    [InlineData("""{"id": "crews", "times": [1, 1]}""", "machines[0].id", "setup crews")]
    [InlineData(
        """{"id": "T1", "times": [1, 1]}, {"id": "T1", "times": [1, 1]}""",
        "machines[1].id",
        "machines[0].id")]
    public void A_faulty_machine_is_refused_at_its_place(string machines, string path, string cause)
    {
        var fault = Assert.Single(
            Scenarios.FaultsOf(
                () => Problems.Kind.Open(
                    $$"""{"kind": "machines", {{TwoJobs}}, "machines": [{{machines}}]}""")));

        Assert.Equal(path, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void With_families_every_job_needs_a_known_one()
    {
        var faults = Scenarios.FaultsOf(() => Problems.Kind.Open("""
            {"kind": "machines", "families": ["denim"],
             "jobs": [{"id": "a"}, {"id": "b", "family": "denin"}],
             "machines": [{"id": "m", "times": [1, 1]}]}
            """));

        Assert.Equal(["jobs[0].family", "jobs[1].family"], faults.Select(fault => fault.Path));
    }

    [Fact]
    public void A_problem_reads_back_as_it_is_written_after_reports()
    {
        var scenario = Problems.Kind.OpenSample("machines-demo.json")
            .ApplyAll(Json.Parse(File.ReadAllText(Checkout.Sample("machines-demo-reports.json"))))
            .After("""{"id": "x", "type": "task-cancelled", "at": 700, "task": "W-103"}""");
        var written = Json.ToElement(scenario.Problem);

        Assert.Equal(
            written.GetRawText(), Json.ToElement(Problems.Kind.Read(written)).GetRawText());
    }

    [Theory]
    [InlineData(""" "like": "b" """, "[1,2,2]", "[3,4,4]", "[[0,5,5],[6,0,0],[6,0,0]]")]
    [InlineData(
        """ "times": 9, "firstSetups": 7 """, "[1,2,9]", "[3,4,7]", "[[0,5,7],[6,0,7],[3,4,0]]")]
    [InlineData(
        """ "times": {"m": 9}, "setupsInto": {"m": [1, 2]}, "setupsOutOf": [[8, 9]] """,
        "[1,2,9]",
        "[3,4,2]",
        "[[0,5,1],[6,0,2],[8,9,0]]")]
    public void A_new_order_extends_the_tables(
        string form, string times, string firstSetups, string setups)
    {
        var problem = (MachinesProblem)Matrix.After(
            $$$"""
            {"id": "r", "type": "task-added", "at": 0, "task": {"id": "c", {{{form}}}}}
            """).Problem;

        Assert.Equal(
            $$"""{"id":"m","times":{{times}},"firstSetups":{{firstSetups}},"setups":{{setups}}}""",
            Json.ToElement(problem.Machines[0]).GetRawText());
    }

    [Theory]
    [InlineData(""" "task-added", "task": {"id": "a", "like": "b"} """, "task.id")]
    [InlineData(""" "task-added", "task": {"id": "c", "firstSetups": 1} """, "task.times")]
    [InlineData(""" "task-added", "task": {"id": "c", "times": 4} """, "task")]
    [InlineData(
        """ "task-added", "task": {"id": "c", "like": "a", "times": {"n": 4}} """, "task.times.n")]
    [InlineData(
        """ "task-added", "task": {"id": "c", "like": "a", "setupsInto": {"m": [1]}} """,
        "task.setupsInto.m")]
    [InlineData(""" "task-added", "task": "c" """, "task")]
    [InlineData(
        """ "task-changed", "task": {"id": "z", "times": 4, "firstSetups": 1} """, "task.id")]
    [InlineData(""" "task-cancelled", "task": "z" """, "task")]
    [InlineData(""" "pinned", "task": "a", "resource": "crews" """, "resource")]
    public void A_report_that_cannot_apply_is_refused(string rest, string path) =>
        Assert.Equal(
            path,
            Assert.Single(
                Scenarios.FaultsOf(
                    () => Matrix.After($$"""{"id": "r", "at": 0, "type": {{rest}}}"""))).Path);
}
