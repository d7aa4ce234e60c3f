using static Replan.Scheduling.Routes.Tests.Days;

namespace Replan.Scheduling.Routes.Tests;

public sealed class DocumentTests
{
    [Theory]
    [InlineData(OneTeam + "," + OneTeam, "", "teams[1].id", "here and at teams[0].id")]
    [InlineData("{'id':'t1','shift':[0,480]}", "", "teams[0].base", "is missing")]
    [InlineData(
        "{'id':'t1','base':'0','shift':[480,0]}", "", "teams[0].shift", "ends before it begins")]
    [InlineData(
        "{'id':'t1','base':'0','shift':[0,480],'vehicle':{'fuelPer100Km':8}}",
        "",
        "teams[0].vehicle.fuelPrice",
        "is missing")]
    [InlineData(
        OneTeam,
        "{'id':'a','location':'101','duration':1}",
        "jobs[0].location",
        "no location \"101\"")]
    [InlineData(
        OneTeam,
        "{'id':'a','location':'5','duration':1,'skipcost':3}",
        "jobs[0].skipcost",
        "did you mean \"skipCost\"")]
    [InlineData(
        OneTeam,
        "{'id':'a','location':'5','duration':1,'skipCost':1e12}",
        "jobs[0].skipCost",
        "at most 4000000000")]
    [InlineData(
        OneTeam,
        "{'id':'a','location':'5','duration':1,'window':[0,1],'windows':[[0,1]]}",
        "jobs[0].windows",
        "not both")]
    public void A_fault_names_its_place_and_cause(
        string teams, string jobs, string path, string cause)
    {
        var fault = Assert.Single(Scenarios.FaultsOf(() => OnALine(teams, jobs)));

        Assert.Equal(path, fault.Path);
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void A_matrix_must_be_square() =>
        Assert.Equal(
            "travel.distances[1]",
            Scenarios.FaultsOf(() => WithMatrix(["0", "a"], "[[0,1],[1]]", OneTeam, ""))[0].Path);

    [Fact]
    public void Without_matrices_every_location_needs_coordinates() => Assert.Equal(
        "locations[0].lat",
            Assert.Single(
                Scenarios.FaultsOf(
                    () => Open($"'locations':[{{'id':'0'}}],'teams':[{OneTeam}],'jobs':[]"))).Path);

    [Fact]
    public void A_problem_reads_back_as_it_was_written() => Assert.All(
        Enumerable.Range(1, 10).Select(seed => new RandomDays(seed).Day(jobs: 20, teams: 5)).Append(
            Kind.OpenSample("routes-demo.json")),
        scenario => Assert.Equal(
            scenario.Document().ToJsonString(),
            Kind.Open(scenario.Document().ToJsonString()).Document().ToJsonString()));

    [Theory]
    [InlineData("skills", "a t2 10 20")]
    [InlineData("known-team", "a t9 10 20")]
    [InlineData("travel-time", "a t1 9 19")]
    [InlineData("duration", "a t1 10 15")]
    [InlineData("window", "a t1 101 111")]
    [InlineData("urgent-first", "a t1 10 20,u t1 30 40")]
    [InlineData("capacity", "a t1 10 20,heavy t1 30 40")]
    [InlineData("max-overtime", "a t1 10 20,u t2 470 480")]
    [InlineData("break", "a t1 10 20,b t1 300 310")]
    [InlineData("break", "a t1 10 20,t1/break t1 20 50,b t1 300 310")]
    [InlineData("break", "a t1 10 20,t1/break t1 200 230,b t1 220 230")]
    [InlineData("each-task-once", "a t1 10 20,b t2 10 20,b t2 20 30")]
    [InlineData("required-work", "b t1 10 20")]
    public void The_checker_names_the_one_rule_that_an_edited_plan_breaks(string rule, string rows)
    {
        var scenario = OnALine(
            "{'id':'t1','base':'0','shift':[0,480],'skills':['gas'],'capacity':5,"
            + "'break':{'duration':30,'window':[200,260]}},"
            + "{'id':'t2','base':'0','shift':[0,480]}",
            Jobs(
                Job("a", 10, 10, "'skills':['gas'],'window':[0,100]"),
                Job("b", 10, 10, "'skipCost':1"),
                Job("u", 10, 10, "'urgent':true,'skipCost':1"),
                Job("heavy", 10, 10, "'load':6,'skipCost':1")));
        var plan = new Plan(
            [.. rows.Split(',').Select(row => row.Split(' ')).Select(
                row => new Assignment(row[0], row[1], int.Parse(row[2]), int.Parse(row[3])))]);
        var leftOut = scenario.Outline.Tasks.Except(plan.Assignments.Select(row => row.Task));

        var verdict = Planner.Check(
            scenario,
            plan with { Unassigned = [.. leftOut.Select(task => new Unassigned(task, ""))] });

        Assert.Equal(rule, Assert.Single(verdict.Violations).Rule);
    }
}
