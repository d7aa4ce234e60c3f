using Replan.Scheduling;

namespace Replan.Benchmarks;

/// <summary>
/// One day of field work from two bases, with four skills. Of the jobs, 8% are urgent, 22% have an
/// appointment and 20% may be left out at a price.
/// </summary>
internal static class SyntheticRoutes
{
    private const int JobsPerTeam = 6;
    private static readonly string[] Skills = ["s1", "s2", "s3", "s4"];

    public static object Make(Recipe recipe, Rng rng)
    {
        var teams = recipe.Resources ?? Math.Max(2, recipe.Size / JobsPerTeam);
        var jobs = Enumerable.Range(1, recipe.Size);
        string[] places = ["base1", "base2", .. jobs.Select(number => $"p{number}")];
        return new
        {
            Kind = "routes",
            Name = $"{recipe}",
            Calendar = new PlanCalendar("2027-01-04T08:00", TimeUnit.Minute, "Europe/Rome"),
            Travel = new { Speed = 50, Detour = 1.3 },
            Locations = places.Select(id => Location(id, rng)).ToList(),
            Teams = Enumerable.Range(1, teams).Select(number => Team(number, rng)).ToList(),
            Jobs = jobs.Select(number => Job(number, rng)).ToList(),
        };
    }

    /// <summary>Somewhere in about 33 by 53 km around Palermo.</summary>
    public static object Location(string id, Rng rng) => new
    {
        Id = id,
        Lat = Math.Round(rng.Uniform(37.85, 38.15), 5),
        Lon = Math.Round(rng.Uniform(13.0, 13.6), 5),
    };

    private static object Team(int number, Rng rng) => new
    {
        Id = $"t{number}",
        Base = number % 2 == 1 ? "base1" : "base2",
        Skills = rng.Subset(Skills, number % 3 == 1 ? 4 : 3),
        Shift = new[] { 0, 480 },
        MaxOvertime = 120,
        OvertimePerHour = rng.Between(24, 32),
        CostPerKm = rng.OneOf(0.35, 0.5, 0.7),
    };

    private static object Job(int number, Rng rng)
    {
        var percentile = rng.Next(100);
        var opens = 60 * rng.Between(1, 4);
        return new
        {
            Id = $"j{number}",
            Location = $"p{number}",
            Duration = rng.OneOf(20, 30, 45, 60, 90),
            Skills = rng.Subset(Skills, rng.Between(1, 2)),
            Urgent = percentile < 8,
            Window = percentile is >= 8 and < 30 ? new[] { opens, opens + 180 } : null,
            SkipCost = percentile is >= 30 and < 50 ? rng.Between(10, 60) : (int?)null,
        };
    }
}
