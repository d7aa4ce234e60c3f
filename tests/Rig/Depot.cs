using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Rig;

/// <summary>
/// A made-up fleet in hours, miles and pounds, whose first oil changes are pinned. On
/// <see cref="Tuesday"/>, two are past and unreported, one of them overdue; each bay has one; and
/// one is two days off.
/// </summary>
public static class Depot
{
    public const string Tuesday = "2027-01-12T10:20:00Z";

    private static readonly (string Van, string Due, string Start, int Bay)[] OilChanges =
    [
        ("Van 1", "2027-01-13", "2027-01-12T10:00", 1),
        ("Van 2", "2027-01-13", "2027-01-12T13:00", 2),
        ("Van 3", "2027-01-08", "2027-01-07T08:00", 1),
        ("Van 4", "2027-01-20", "2027-01-06T08:00", 2),
        ("Van 10", "2027-01-15", "2027-01-14T08:00", 1),
    ];

    public static string Problem { get; } = JsonSerializer.Serialize(
        new
        {
            Kind = "fleet",
            Name = "Depot",
            Calendar = new { Start = "2027-01-04", Unit = "day", TimeZone = "Europe/London" },
            Waiting = "on-road",
            Currency = "GBP",
            ShowDistancesIn = "miles",
            Workshops = new[]
            {
                new
                {
                    Id = "Yard",
                    Teams = 2,
                    Opens = "08:00",
                    Closes = "17:00",
                    WorkingDays = (string[])["mon", "tue", "wed", "thu", "fri"],
                    Repairs = new Dictionary<string, object>
                    {
                        ["Oil change"] = new { Hours = 1, Cost = 95 },
                    },
                },
            },
            Vehicles = OilChanges.Select(oil => new
            {
                Id = oil.Van,
                Odometer = new { Miles = 50_000, MilesPerDay = 40, At = 0 },
                Components = new[]
                {
                    new { Id = "Oil change", oil.Due, LastRepair = "2026-07-10", EveryMonths = 6 },
                },
            }),
        },
        Json.Options);

    /// <summary>It returns once the pinned plan is published.</summary>
    public static async Task<string> OpenAsync(Api api)
    {
        var id = await api.PlanAsync(Problem);
        var pins = OilChanges.Select(oil => new
        {
            Id = $"pin {oil.Van}",
            Type = "pinned",
            At = 0,
            Task = $"{oil.Van}/Oil change",
            Resource = $"Yard/{oil.Bay}",
            oil.Start,
        });
        await api.PlanCoveringAsync(id, await api.ReportAsync(id, pins.ToList()));
        return id;
    }
}
