using System.Text.Json;

namespace Replan.Scheduling.Fleet.Tests;

/// <summary>Small made-up fleets. Day 0 is Monday 4 January 2027.</summary>
internal static class Fleets
{
    public const string Weekdays = """, "workingDays": ["mon", "tue", "wed", "thu", "fri"]""";

    public static FleetKind Kind { get; } = new();

    /// <summary>
    /// A workshop that does brakes in two days, and oil, tyres and a major service in one, with no
    /// setup time.
    /// </summary>
    public static string WorkshopJson(string id = "w", int teams = 1, string more = "") => $$$"""
        {"id": "{{{id}}}", "teams": {{{teams}}}, "setupCost": 100{{{more}}},
         "repairs": {"brakes": {"time": 2, "cost": 400}, "oil": {"time": 1, "cost": 100},
                     "tyres": {"time": 1, "cost": 300}, "major": {"time": 1, "cost": 900}}
        }
        """;

    public static string Van(string id, string components, string more = "") =>
        $$"""{"id": "{{id}}"{{more}}, "components": [{{components}}]}""";

    /// <summary>A one-off service with a life of 100 days.</summary>
    public static string Due(string service, int day, string more = "") =>
        $$"""{"id": "{{service}}", "due": {{day}}, "lastRepair": {{day - 100}}{{more}} }""";

    public static string Document(
        string workshops, string[] vehicles, string more = "", string start = "2027-01-04") => $$"""
        {"kind": "fleet", "calendar": {"start": "{{start}}", "unit": "day"},
         "downtimeCost": 100{{more}},
         "workshops": [{{workshops}}], "vehicles": [{{string.Join(',', vehicles)}}]}
        """;

    public static Scenario Open(string workshops, string[] vehicles, string more = "") =>
        Kind.Open(Document(workshops, vehicles, more));

    /// <summary>
    /// The scenario after one more report, whose id is its place in the history: r1, r2, ...
    /// </summary>
    public static Scenario Told(
        this Scenario scenario, string type, double at, string fields = "") => scenario.After(
        $$"""{"id": "r{{scenario.Reports.Count + 1}}", "type": "{{type}}", "at": {{at}}"""
        + (fields == "" ? "}" : $", {fields} }}"));

    public static string Task(string id) => $"\"task\": \"{id}\"";

    public static FleetProblem Fleet(this Scenario scenario) => (FleetProblem)scenario.Problem;

    public static Component Service(this Scenario scenario, string id) =>
        scenario.Fleet().Vehicles[0].Components.Single(service => service.Id == id);

    /// <summary>The due day of each task to be planned for the first vehicle's service.</summary>
    public static int[] DueDays(this Scenario scenario, string service) =>
    [
        .. scenario.Fleet().TasksOf(scenario.Fleet().Vehicles[0])
            .Where(task => task.Component.Id == service && task.State == TaskState.Open)
            .Select(task => task.Due),
    ];

    public static (double Arrive, double Start, double End) Times(
        this Result result, string task) =>
        result.Row(task) is var row ? (row.Arrive ?? -1, row.Start, row.End) : default;

    public static string[] Moved(this Result result) =>
        [.. result.Plan().Changes.Where(change => change.IsMove).Select(change => change.Task)];

    public static string Text(this Problem problem) =>
        JsonSerializer.Serialize(problem, problem.GetType(), Json.Options);

    /// <summary>
    /// A random fleet with tight windows and few teams. Odd seeds add calendars, deadlines, parts
    /// and classes.
    /// </summary>
    public static Scenario Random(
        int seed, int vehicles, int services, int days, bool recurs = false)
    {
        var rng = new Rng(seed);
        var isRich = seed % 2 == 1;
        var workshops = Enumerable.Range(0, 2).Select(workshop => new
        {
            Id = $"w{workshop}",
            Teams = workshop == 0 ? 1 + (vehicles / 5) : 1,
            SetupTime = rng.Next(2),
            SetupCost = 40 * rng.Next(4),
            WorkingDays = isRich && rng.Chance(0.7)
                ? new[] { "mon", "tue", "wed", "thu", "fri" }
                : null,
            Repairs = Enumerable.Range(0, services).Where(_ => workshop == 0 || rng.Chance(0.7))
                .ToDictionary(
                    service => $"s{service}",
                    _ => new { Time = rng.Between(1, 2), Cost = 50 * rng.Next(6) }),
        }).ToList();
        var fleet = Enumerable.Range(0, vehicles).Select(vehicle => new
        {
            Id = $"v{vehicle}",
            Class = vehicle % 2 == 0 ? "van" : "truck",
            Components = Enumerable.Range(0, services)
                .Select(service => (Service: service, Due: rng.Between(-1, days)))
                .Select(part => new
                {
                    Id = $"s{part.Service}",
                    part.Due,
                    LastRepair = part.Due - rng.Between(5, 2 * days),
                    EveryDays = recurs && rng.Chance(0.5) ? rng.Between(20, 50) : (int?)null,
                    Anchor = rng.Chance(0.5) ? "fixed" : "completion",
                    Includes = recurs && part.Service == 0 && rng.Chance(0.5)
                        ? new[] { "s1" }
                        : null,
                    Deadline = isRich && rng.Chance(0.2)
                        ? part.Due + rng.Between(4, 8)
                        : (int?)null,
                    PartsReady = isRich && rng.Chance(0.2)
                        ? part.Due - rng.Between(-1, 4)
                        : (int?)null,
                }).ToList(),
        }).ToList();
        var from = rng.Next(days);
        var needed = (isRich ? (vehicles + 1) / 2 : vehicles) - rng.Next(2);
        var demand = new
        {
            Id = "d",
            From = from,
            To = from + 3,
            Vehicles = needed,
            Class = isRich
            ? "van"
            : null
        };
        var calendar = new { Start = "2027-01-04", Unit = "day" };
        return Scenario.Read(Kind, Json.ToElement(
            new
            {
                Kind = "fleet",
                Calendar = calendar,
                Horizon = days,
                KeepCompleted = 10,
                DowntimeCost = 60,
                Workshops = workshops,
                Vehicles = fleet,
                Demands = new[] { demand }
            }));
    }
}
