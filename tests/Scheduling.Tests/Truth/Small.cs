using Replan.Scheduling.Kinds;

namespace Replan.Scheduling.Tests;

/// <summary>Problems small enough to be worked on paper. Day 0 is Monday 2027-01-04.</summary>
internal static class Small
{
    public const string Daily = """ "calendar": {"start": "2027-01-04", "unit": "day"}, """;

    public static Moment Open(string json) =>
        Moment.Opening(AllKinds.Registry.Read(Json.Parse(json)));

    public static string Due(string service, int day, string more = "") =>
        $$"""{"id": "{{service}}", "due": {{day}}, "lastRepair": {{day - 200}} {{more}} }""";

    /// <summary>One team, and vans a, b, c... with the services given for each.</summary>
    public static Moment Vans(
        string[] services,
        string settings = "",
        string workshop = "",
        string length = "\"time\": 1") => Open($$"""
        {"kind": "fleet", {{Daily}} "horizon": 150, {{settings}}
         "workshops": [{"id": "w", "teams": 1, "setupCost": 80, {{workshop}} "repairs": {
            "oil": { {{length}}, "cost": 100}, "test": { {{length}}, "cost": 100}, "major": { {{length}}, "cost": 100} } }],
         "vehicles": [{{string.Join(", ", services.Select((own, van) => $$"""{"id": "{{(char)('a' + van)}}", "components": [{{own}}]}"""))}}]}
        """);

    /// <summary>Jobs a, b and c, each one operation of 10 on the one machine.</summary>
    public static Moment ThreeJobs(string settings = "") => Open($$"""
        {"kind": "shop", {{settings}} "machines": ["m"], "jobs": [
            {"id": "a", "operations": [{"id": "o", "times": {"m": 10} }]},
            {"id": "b", "release": 10, "operations": [{"id": "o", "times": {"m": 10} }]},
            {"id": "c", "release": 20, "operations": [{"id": "o", "times": {"m": 10} }]}]}
        """);

    /// <summary>One job, ten minutes from the depot, that must start from 300 to 400.</summary>
    public static Moment Route(string settings = "", int shiftEnd = 480) => Open($$"""
        {"kind": "routes", {{settings}} "locations": [{"id": "D"}, {"id": "A"}], "travel": {"times": [[0, 10], [10, 0]]},
         "teams": [{"id": "t", "base": "D", "shift": [0, {{shiftEnd}}]}],
         "jobs": [{"id": "a", "location": "A", "duration": 30, "window": [300, 400]}]}
        """);

    public static Moment Told(this Moment moment, string type, object at, string task) =>
        moment.Then(type, at, new { task });

    public static Moment Undo(this Moment moment, double at, string report = "r1") =>
        moment.Then(ReportType.Retracted, at, new { report });

    public static (double Start, double End, WorkState? State) At(
        this Moment moment, string task) =>
        moment.Result.Row(task) is var row ? (row.Start, row.End, row.State) : default;

    public static IEnumerable<string?> Alerts(this Moment moment, string type) =>
        moment.Result.Alerts.Where(alert => alert.Type == type).Select(alert => alert.Task);

    public static string CauseOf(this Moment moment, string task) =>
        moment.Plan.Changes.Single(change => change.Task == task).Cause;
}
