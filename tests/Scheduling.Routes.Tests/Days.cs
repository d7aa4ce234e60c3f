using System.Text.Json.Nodes;

namespace Replan.Scheduling.Routes.Tests;

/// <summary>
/// Short ways to write a routes problem. Quotes may be single, to keep the cases readable.
/// </summary>
internal static class Days
{
    public const string OneTeam = "{'id':'t1','base':'0','shift':[0,480]}";
    public const string TwoTeams = OneTeam + ",{'id':'t2','base':'0','shift':[0,480]}";

    public static RoutesKind Kind { get; } = new();

    /// <summary>
    /// Locations 0 to 100 along a straight road, each named after its km, at a km a minute.
    /// </summary>
    public static Scenario OnALine(string teams, string jobs, string more = "")
    {
        var marks = Enumerable.Range(0, 21).Select(step => 5 * step).ToList();
        var rows = marks.Select(from => string.Join(',', marks.Select(to => Math.Abs(from - to))));
        var matrix = $"[[{string.Join("],[", rows)}]]";
        return WithMatrix(marks.Select(mark => $"{mark}"), matrix, teams, jobs, more);
    }

    public static Scenario WithMatrix(
        IEnumerable<string> places, string matrix, string teams, string jobs, string more = "") =>
        Open(
        $"'locations':[{string.Join(',', places.Select(place => $"{{'id':'{place}'}}"))}],"
        + $"'travel':{{'distances':{matrix},'times':{matrix}}},"
        + $"'teams':[{teams}],'jobs':[{jobs}]{more}");

    public static Scenario Open(string fields) =>
        Kind.Open(Quoted($"{{'kind':'routes',{fields}}}"));

    public static string Job(string id, object site, double duration, string more = "") =>
        $"{{'id':'{id}','location':'{site}','duration':{duration}{More(more)}}}";

    public static string Jobs(params string[] jobs) => string.Join(',', jobs);

    public static Scenario Then(
        this Scenario scenario, double at, string type, string fields = "") => scenario.After(
        Quoted(
            $"{{'id':'r{scenario.Reports.Count + 1}','type':'{type}',"
            + $"'at':{at}{More(fields)}}}"));

    public static double Cost(this Result result) => result.Plan().Objectives["cost"];

    public static string[] Order(this Result result) =>
        [.. result.Plan().Assignments.Select(row => row.Task)];

    public static string Reason(this Result result, string task) =>
        result.Plan().Unassigned.Single(left => left.Task == task).Reason;

    /// <summary>Solves by ruin and recreate even where the size would allow a proof.</summary>
    public static Result Search(this Scenario scenario, double work = 5) => Planner.Solve(
        scenario, new SolveOptions
        {
            Work = work,
            Threads = 2,
            Parameters = new Dictionary<string, string> { ["exactUpTo"] = "0" },
        });

    public static JsonObject Document(this Scenario scenario) =>
        JsonObject.Create(Json.ToElement(scenario.Problem))!;

    public static string Quoted(string json) => json.Replace('\'', '"');

    private static string More(string fields) => fields.Length > 0 ? $",{fields}" : "";
}
