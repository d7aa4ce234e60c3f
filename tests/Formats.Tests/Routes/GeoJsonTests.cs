using Replan.Scheduling;
using Replan.Scheduling.Routes;

namespace Replan.Formats.Tests.Routes;

public sealed class GeoJsonTests
{
    [Fact]
    public void A_plan_is_a_line_for_each_team_and_a_point_for_each_job_and_base()
    {
        var job = RoutesJson.Job("<x>", "Kaggio", 5, "'skills':['none']");
        var scenario = new RoutesKind().OpenSample("routes-sicily.json")
            .After(RoutesJson.Quoted($"{{'id':'r1','type':'task-added','at':0,'task':{job}}}"));

        var written =
            Json.Parse(GeoJson.Write(Json.ToElement(scenario.Problem), scenario.Solve().Plan()));

        var features = written.GetProperty("features").EnumerateArray().ToLookup(
            feature => feature.GetProperty("properties").GetProperty("role").GetString());
        Assert.Equal(
            [("route", 4), ("job", 10), ("unassigned", 1), ("base", 1)],
            features.Select(role => (role.Key, role.Count())));
        Assert.All(features["route"], line => Assert.Equal(
            "[13.366667,38.116667]",
            line.GetProperty("geometry").GetProperty("coordinates")[0].GetRawText()));
        Assert.All(features["job"], job => Assert.Matches(
            @"^2027-01-04T\d\d:\d\d:\d\d\+01:00$",
            job.GetProperty("properties").GetProperty("start").GetString()));
        Assert.Equal(
            "<x>",
            features["unassigned"].Single().GetProperty("properties").GetProperty("task")
                .GetString());
    }

    [Theory]
    [InlineData("{'kind':'shop'}")]
    [InlineData("{'kind':'routes','locations':[{'id':'a','x':1,'y':2}]}")]
    public void It_needs_a_routes_problem_with_coordinates(string problem) =>
        Assert.Contains(
            "lat and lon",
                Assert.Single(
                    Scenarios.FaultsOf(
                        () =>
                            GeoJson.Write(
                                Json.Parse(RoutesJson.Quoted(problem)), new Plan([])))).Message);
}
