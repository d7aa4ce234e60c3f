using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Rig;

/// <summary>Made-up fleets and reports for tests of the services.</summary>
public static class Fleets
{
    /// <summary>
    /// Vans <c>van-1</c> to <c>van-N</c>, each with brakes and oil due from day 20 on, and teams to
    /// spare.
    /// </summary>
    public static string Of(int vans, string name = "Vans") => JsonSerializer.Serialize(
        new
        {
            Kind = "fleet",
            Name = name,
            Calendar = new { Start = "2027-01-04", Unit = "day", TimeZone = "Europe/Amsterdam" },
            Workshops = ((string[])["north", "south"]).Select((id, index) => new
            {
                Id = id,
                Teams = 2 + (vans / 20),
                SetupTime = 1,
                SetupCost = 80 + (20 * index),
                Repairs = new
                {
                    Brakes = new { Time = 2, Cost = 400 },
                    Oil = new { Time = 1, Cost = 90 },
                },
            }),
            Vehicles = Enumerable.Range(1, vans).Select(van => new
            {
                Id = $"van-{van}",
                Components = new[]
                {
                    new { Id = "brakes", Due = 20 + (van * 7 % 60), LastRepair = -40 },
                    new { Id = "oil", Due = 25 + (van * 11 % 60), LastRepair = -30 },
                },
            }),
        },
        Json.Options);

    /// <summary>One van, whose cheapest visit takes five days and ends on its deadline.</summary>
    public static string OnItsDeadline => """
        {"kind": "fleet", "calendar": {"start": "2027-01-04", "unit": "day"},
         "workshops": [{"id": "north", "teams": 1, "setupTime": 0, "setupCost": 50,
                        "repairs": {"test": {"time": 5, "cost": 400}}}],
         "vehicles": [{"id": "van-1", "components": [
           {"id": "test", "due": 50, "lastRepair": -50, "deadline": 54}]}]}
        """;

    /// <summary>Opens eight vans whose brakes all fail at 55 to 76 days of age.</summary>
    public static async Task<string> WithWornBrakesAsync(Api api)
    {
        var recurring = Of(8).Replace("\"brakes\",", "\"brakes\",\"everyDays\":200,");
        var id = await api.PlanAsync(recurring);
        var reports = Enumerable.Range(1, 8).SelectMany(van => (object[])
        [
            Breakdown($"b{van}", van, at: 12 + (3 * van)),
            Completion($"c{van}", $"van-{van}/brakes", at: 15 + (3 * van)),
        ]);
        await api.ReportAsync(id, reports.ToList());
        await api.SettleAsync(id);
        return id;
    }

    public static object Breakdown(string id, int van, int at = 1) =>
        new { Id = id, Type = "breakdown", At = at, Task = $"van-{van}/brakes" };

    public static object Completion(string id, string task, int at) =>
        new { Id = id, Type = "completed", At = at, Task = task };

    public static object Clock(string id, int at) => new { Id = id, Type = "clock", At = at };

    /// <summary>A report that always applies and often moves something.</summary>
    public static object Redate(string id, int van, int due) => new
    {
        Id = id,
        Type = "task-changed",
        At = 0,
        Task = new { Vehicle = $"van-{van}", Id = "oil", Due = due },
    };
}
