using Replan.Scheduling;

namespace Replan.Benchmarks;

/// <summary>
/// A year in whole days, in which each of eight components of every van falls due once. One dear
/// workshop repairs everything and the others six components each. Demand peaks every 40 days.
/// </summary>
internal static class SyntheticFleet
{
    private const int Year = 365;
    private const int VansPerWorkshop = 100;
    private const int PeakEvery = 40;

    /// <summary>Components share visits, so each bears only this part of a day's setup.</summary>
    private const double SetupShare = 0.6;

    private static readonly string[] Components =
        ["engine", "brakes", "springs", "tyres", "battery", "clutch", "cooling", "steering"];

    public static object Make(Recipe recipe, Rng rng)
    {
        var repairs = Components
            .Select(id => new UsualRepair(id, rng.Between(1, 3), 10 * rng.Between(12, 60)))
            .ToList();
        var teamsNeeded = recipe.Size * repairs.Sum(repair => repair.Days + SetupShare) / Year;
        var workshops = recipe.Resources ?? Math.Max(2, recipe.Size / VansPerWorkshop);
        var teamsEach = Math.Max(2, (int)Math.Round(teamsNeeded * recipe.Room / workshops));
        return new
        {
            Kind = "fleet",
            Name = $"{recipe}",
            Calendar = new PlanCalendar("2027-01-04", TimeUnit.Day),
            DowntimeCost = 100,
            Workshops = Enumerable.Range(1, workshops)
                .Select(number => Workshop(number, teamsEach, repairs, rng))
                .ToList(),
            Vehicles = Enumerable.Range(1, recipe.Size).Select(number => Van(number, rng)).ToList(),
            Demands = Enumerable.Range(1, (Year / PeakEvery) - 1)
                .Select(number => Peak(number, recipe.Size, teamsNeeded, rng))
                .ToList(),
        };
    }

    private static object Workshop(int number, int teams, List<UsualRepair> repairs, Rng rng)
    {
        var isMain = number == 1;
        var offered = isMain ? repairs : rng.Subset(repairs, 6);
        var priceLevel = isMain ? 1.25 : rng.Uniform(0.85, 1.2);
        return new
        {
            Id = $"w{number}",
            Teams = teams,
            SetupTime = 1,
            SetupCost = 10 * rng.Between(8, 16),
            Repairs = offered.ToDictionary(
                repair => repair.Component,
                repair => new { Time = repair.Days, Cost = Math.Round(repair.Cost * priceLevel) }),
        };
    }

    private static object Van(int number, Rng rng)
    {
        return new { Id = $"van-{number}", Components = Components.Select(Component).ToList() };

        object Component(string id)
        {
            var due = rng.Between(5, Year);
            var life = rng.Between(120, 400);
            return new { Id = id, Due = due, LastRepair = Math.Min(-1, due - life) };
        }
    }

    /// <summary>A peak leaves fewer vans to the workshops than they hold on a usual day.</summary>
    private static object Peak(int number, int vans, double usuallyAway, Rng rng)
    {
        var from = (number * PeakEvery) - 10;
        var spare = Math.Max(2, (int)Math.Round(usuallyAway * rng.Uniform(0.4, 0.8)));
        var to = from + rng.Between(4, 12);
        return new { Id = $"d{number}", From = from, To = to, Vehicles = vans - spare };
    }

    private sealed record UsualRepair(string Component, int Days, int Cost);
}
