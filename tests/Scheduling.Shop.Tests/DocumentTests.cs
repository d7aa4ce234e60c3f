namespace Replan.Scheduling.Shop.Tests;

public sealed class DocumentTests
{
    [Theory]
    [InlineData(
        """{"id":"a","operations":[{"id":"o","times":{"lathe":1}}]}""",
        "jobs[0].operations[0].times.lathe",
        "did you mean \"Lathe\"")]
    [InlineData(
        """{"id":"a","operations":[{"id":"o","times":{}}]}""",
        "jobs[0].operations[0].times",
        "at least one machine")]
    [InlineData(
        """{"id":"a","operations":[{"id":"o","times":{"Saw":-1}}]}""",
        "jobs[0].operations[0].times.Saw",
        "at least 0")]
    [InlineData("""{"id":"a","operations":[]}""", "jobs[0].operations", "must not be empty")]
    [InlineData(
        """{"id":"a","due":"2027-01-04","operations":[{"id":"o","times":{"Saw":1}}]}""",
        "jobs[0].due",
        "needs a calendar")]
    [InlineData(
        """{"id":"a","operations":[{"id":"o","times":{"Saw":1}},{"id":"o","times":{"Saw":1}}]}""",
        "jobs[0].operations[1].id",
        "jobs[0].operations[0].id")]
    [InlineData(
        """
        {"id":"a/b","operations":[{"id":"c","times":{"Saw":1}}]},
        {"id":"a","operations":[{"id":"b/c","times":{"Saw":1}}]}
        """,
        "jobs",
        "a/b/c")]
    public void A_fault_names_its_place_and_cause(string jobs, string path, string cause)
    {
        var fault = Assert.Single(
            Scenarios.FaultsOf(
                () => Shops.Kind.Open(
                    $$"""{"kind":"shop","machines":["Saw","Lathe"],"jobs":[{{jobs}}]}""")));
        Assert.Equal(path, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Theory]
    [InlineData("j1/o2", "m3", 3, 5, "able-machine")]
    [InlineData("j1/o2", "m2", 3, 6, "duration")]
    [InlineData("j1/o1", "m1", 10, 13, "job-order")]
    [InlineData("j2/o1", "m1", 2, 3, "machine-one-at-a-time")]
    [InlineData("j2/o2", "m3", 3, 4, "job-one-at-a-time")]
    [InlineData("j2/o2", "m3", 0, 1, "release")]
    [InlineData("j1/o1", "m1", -1, 2, "not-before-now")]
    [InlineData("j9/o1", "m1", 20, 21, "known-task")]
    public void Each_rule_catches_its_own_breach(
        string task, string machine, double start, double end, string rule)
    {
        var scenario = Shops.Open(new ShopProblem(
            ["m1", "m2", "m3"],
            [Shops.Job("j1", "m1:3 m2:2"), Shops.Job("j2", "*m1:1 m3:1") with { Release = 1 }]));
        Assignment[] valid =
        [
            new("j1/o1", "m1", 0, 3),
            new("j1/o2", "m2", 3, 5),
            new("j2/o1", "m1", 3, 4),
            new("j2/o2", "m3", 1, 2),
        ];
        Assert.Empty(Planner.Check(scenario, new Plan(valid)).Violations);

        var edited = new Plan(
            [.. valid.Where(row => row.Task != task), new(task, machine, start, end)]);

        Assert.Equal(rule, Assert.Single(Planner.Check(scenario, edited).Violations).Rule);
    }

    [Fact]
    public void The_demo_reads_back_as_itself_takes_its_reports_and_has_charts()
    {
        var scenario = Shops.Kind.OpenSample("shop-demo.json");
        var document = Json.ToElement(scenario.Problem);
        Assert.Equal(document.ToString(), Json.ToElement(Shops.Kind.Read(document)).ToString());

        var later = scenario.ApplyAll(
            Json.Parse(File.ReadAllText(Checkout.Sample("shop-demo-reports.json"))));
        var result = later.Replan(scenario.Solve());

        Assert.True(result.KeepsEveryRule);
        Assert.NotEmpty(result.Moved());
        var charts = ((IKind)Shops.Kind).Charts(Shops.Kind.Prepare(later), result.Plan());
        Assert.Equal(
            result.Value("totalWorkload"), charts[0].Series[0].Points.Sum(point => point.Y));
        Assert.Equal(0, charts[1].Series[0].Points[^1].Y);
        Assert.Equal(
            result.Value("weightedTardiness"), result.Plan().Breakdown!.ByAsset.Values.Sum());
    }
}
