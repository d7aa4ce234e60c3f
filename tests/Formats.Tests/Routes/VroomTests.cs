using System.Text.Json;
using Replan.Scheduling;
using Replan.Scheduling.Routes;

namespace Replan.Formats.Tests.Routes;

/// <summary>VROOM's input through to its output. The files here are made up.</summary>
public sealed class VroomTests
{
    /// <summary>
    /// The skills leave one plan: job 1 by van, then the shipment; job 2 by bike.
    /// </summary>
    public const string EveryField = """
        {"vehicles": [
          {"id": 7, "description": "Van", "start_index": 0, "end_index": 0, "type": "van",
           "capacity": [9, 4], "skills": [1], "time_window": [0, 20000], "speed_factor": 2,
           "max_tasks": 3, "max_travel_time": 5000, "max_distance": 90000,
           "costs": {"fixed": 100, "per_hour": 7200, "per_km": 10, "per_task_hour": 360},
           "breaks": [{"id": 4, "description": "Tea", "service": 100, "time_windows": [[1500, 1600]]},
                      {"id": 5, "service": 50, "max_load": [9, 4],
                       "time_windows": [[4000, 4100], [4200, 4300]]}],
           "steps": [{"type": "start"}, {"type": "job", "id": 1}, {"type": "end"}]},
          {"id": 8, "profile": "bike", "start_index": 0, "skills": [2], "capacity": [1, 1]}],
         "jobs": [
          {"id": 1, "description": "Pump", "location_index": 1, "location": [13.4, 38.1],
           "setup": 60, "service": 900, "service_per_type": {"van": 300},
           "setup_per_type": {"lorry": 5}, "delivery": [2, 1], "pickup": [1, 0], "skills": [1],
           "priority": 30, "time_windows": [[1000, 1000]]},
          {"id": 2, "location_index": 2, "skills": [2]}],
         "shipments": [
          {"amount": [5, 2], "skills": [1], "priority": 5,
           "pickup": {"id": 1, "location_index": 2, "service": 40, "time_windows": [[3000, 3000]]},
           "delivery": {"id": 1, "location_index": 1, "time_windows": [[5000, 5000]]}}],
         "matrices": {
          "car": {"durations": [[0, 600, 800], [600, 0, 400], [800, 400, 0]],
                  "distances": [[0, 6000, 8000], [6000, 0, 4000], [8000, 4000, 0]]},
          "bike": {"durations": [[0, 70, 90], [70, 0, 50], [90, 50, 0]],
                   "distances": [[0, 700, 900], [700, 0, 500], [900, 500, 0]],
                   "costs": [[0, 7, 11], [7, 0, 5], [11, 5, 0]]}}}
        """;

    private const string Crowded = """
        {"vehicles": [{"id": 1, "start": [13.3, 38.1], "capacity": [1],
                       "time_window": [1799049600, 1799078400]}],
         "jobs": [{"id": 1, "location": [13.31, 38.1], "delivery": [1], "description": "Near"},
                  {"id": 2, "location": [13.4, 38.1], "delivery": [1], "priority": 9}]}
        """;

    [Fact]
    public void Every_field_shows_in_the_steps()
    {
        var van = Solve(EveryField).GetProperty("routes")[0];

        string[] expected =
        [
            "start - 700+0+0+0 [2,1]",
            "job 1 1000+0+60+300 [1,0]",
            "break 4 1500+0+0+100 [1,0]",
            "pickup 1 1660+1340+0+40 [6,2]",
            "break 5 3240+760+0+50 [6,2]",
            "delivery 1 4050+950+0+0 [1,0]",
            "end - 5300+0+0+0 [1,0]",
        ];
        Assert.Equal(expected, van.GetProperty("steps").EnumerateArray().Select(Describe));
        Assert.Equal(
            "7 Van 1000 20000 40", Values(van, "vehicle description duration distance priority"));
        Assert.Equal("[7,3] [6,2] []", Values(van, "delivery pickup violations"));
        Assert.Equal(
            "Pump [13.4,38.1] 1 1",
            Values(Steps(van)[1], "description location location_index job"));
        Assert.Equal("Tea", Values(Steps(van)[2], "description"));
    }

    [Fact]
    public void Costs_are_vroom_s()
    {
        var solution = Solve(EveryField);

        // The van: 100 fixed, 1,000 s at 2, 20 km at 10, and 400 s of work at 0.1.
        var costs =
            solution.GetProperty("routes").EnumerateArray().Select(route => Values(route, "cost"));
        Assert.Equal(["2340", "11"], costs);
        Assert.Equal(
            "2351 2 0 60", Values(solution.GetProperty("summary"), "cost routes unassigned setup"));
    }

    [Fact]
    public void Priority_decides_what_is_unassigned_and_timestamps_come_back()
    {
        var solution = Solve(Crowded);

        var left = Assert.Single(solution.GetProperty("unassigned").EnumerateArray());
        Assert.Equal(
            "1 job Near [13.31,38.1] -",
            Values(left, "id type description location location_index"));
        var start = Steps(solution.GetProperty("routes")[0])[0];
        Assert.Equal("start 1799049600", Values(start, "type arrival"));
    }

    [Fact]
    public void Pickups_alone_are_one_load_to_or_tools()
    {
        var scenario = Import("""
            {"matrix": [[0, 60], [60, 0]],
             "vehicles": [{"id": 1, "start_index": 0, "capacity": [3]},
                          {"id": 2, "start_index": 0, "capacity": [3]}],
             "jobs": [{"id": 5, "location_index": 1, "pickup": [2]},
                      {"id": 6, "location_index": 1, "pickup": [2]}]}
            """).Scenario;

        var result = Planner.Solve(scenario, new SolveOptions { Method = "or-tools", Work = 1000 });

        Assert.True(result.KeepsEveryRule);
        Assert.NotEqual(result.Row("5").Resource, result.Row("6").Resource);
    }

    [Fact]
    public void A_key_that_vroom_passes_over_is_a_warning()
    {
        var imported = Import(Crowded.Replace("\"priority\"", "\"priorty\""));

        var warning = Assert.Single(
            imported.Notes, note => note.StartsWith(Imported.Warning, StringComparison.Ordinal));
        Assert.Contains("\"priorty\" (is it \"priority\"?)", warning);
    }

    [Fact]
    public void Any_routes_plan_is_numbered_and_its_times_add_up()
    {
        var scenario = new RoutesKind().OpenSample("routes-demo.json");

        var routes =
            Write(scenario, scenario.Solve().Plan()).GetProperty("routes").EnumerateArray();

        Assert.NotEmpty(routes);
        Assert.All(routes.SelectMany(route => Steps(route).Zip(Steps(route).Skip(1))), pair =>
        {
            var free = Sum(pair.First, "arrival", "waiting_time", "setup", "service");
            var travel = Sum(pair.Second, "duration") - Sum(pair.First, "duration");
            Assert.Equal(free + travel, Sum(pair.Second, "arrival"));
        });
        var stops = routes.SelectMany(Steps).Where(step => Values(step, "type") == "job");
        var jobs = ((RoutesProblem)scenario.Problem).Jobs;
        Assert.All(
            stops,
            stop => Assert.Equal(jobs[(int)Sum(stop, "id") - 1].Id, Values(stop, "description")));
    }

    [Fact]
    public void A_plan_that_breaks_rules_lists_its_violations()
    {
        var scenario = Import(Crowded).Scenario;
        var plan = new Plan([new("1", "1", 500, 500), new("2", "1", 1000, 1000)]);

        var summary = Write(scenario, plan).GetProperty("summary");

        Assert.Equal(
            """[{"cause":"load"},{"cause":"delay","duration":2400}]""", Values(summary, "violations"));
    }

    [Fact]
    public void Another_kind_is_refused()
    {
        var shop = new Scheduling.Shop.ShopKind().OpenSample("shop-demo.json");

        Assert.Equal(
            "format", Assert.Single(Scenarios.FaultsOf(() => Write(shop, new Plan([])))).Path);
    }

    private static Imported Import(string text) =>
        EveryKindTests.Importer.Import([InputFile.FromText("in.json", text)]);

    private static JsonElement Solve(string text)
    {
        var scenario = Import(text).Scenario;
        return Write(scenario, scenario.Solve().Recommended!);
    }

    private static JsonElement Write(Scenario scenario, Plan plan) =>
        Json.Parse(VroomSolution.Write(Json.ToElement(scenario.Problem), plan));

    private static List<JsonElement> Steps(JsonElement route) =>
        [.. route.GetProperty("steps").EnumerateArray()];

    private static long Sum(JsonElement step, params string[] names) =>
        names.Sum(name => step.GetProperty(name).GetInt64());

    private static string Values(JsonElement owner, string names) => string.Join(
        ' ',
        names.Split(' ').Select(
            name => owner.TryGetProperty(name, out var value) ? $"{value}" : "-"));

    private static string Describe(JsonElement step)
    {
        var times = Values(step, "arrival waiting_time setup service").Replace(' ', '+');
        return $"{Values(step, "type id")} {times} {Values(step, "load")}";
    }
}
