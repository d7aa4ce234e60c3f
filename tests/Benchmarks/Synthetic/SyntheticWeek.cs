using Replan.Scheduling;

namespace Replan.Benchmarks;

/// <summary>
/// A week of field work for crews that work from Monday to Friday, with a lunch break and a limit
/// on driving. Of the jobs, 15% have an appointment, 40% a due date, and about 3% are tied to
/// another: done with it, done after it, or fitting a part that it collects.
/// </summary>
internal static class SyntheticWeek
{
    private const int JobsPerTeam = 50;
    private const int WorkingDays = 5;
    private const int Bases = 4;
    private const int Day = 24 * 60;
    private const int Opens = 8 * 60;
    private const int Closes = 17 * 60;

    /// <summary>Of every so many jobs, three are tied to the job before them.</summary>
    private const int TieCycle = 100;

    private const int Together = 10;
    private const int Follows = 40;
    private const int Fits = 70;

    private static readonly int[] Ties = [Together, Follows, Fits];
    private static readonly string[] Skills = ["s1", "s2", "s3", "s4"];

    public static object Make(Recipe recipe, Rng rng)
    {
        var teams = recipe.Resources ?? Math.Max(2, recipe.Size / JobsPerTeam);
        var jobs = Enumerable.Range(1, recipe.Size);
        var places = Enumerable.Range(1, Bases).Select(number => $"base{number}")
            .Concat(jobs.Select(number => $"p{number}"));
        return new
        {
            Kind = "routes",
            Name = $"{recipe}",
            Calendar = new PlanCalendar("2027-01-04", TimeUnit.Minute, "Europe/Rome"),
            LateCostPerDay = 25,
            Locations = places.Select(id => SyntheticRoutes.Location(id, rng)).ToList(),
            Teams = Enumerable.Range(1, teams).Select(number => Team(number, rng)).ToList(),
            Jobs = jobs.Select(number => Job(number, rng)).ToList(),
        };
    }

    private static object Team(int number, Rng rng) => new
    {
        Id = $"t{number}",
        Base = $"base{1 + (number % Bases)}",
        Skills = rng.Subset(Skills, number % 3 == 0 ? 3 : 4),
        Shifts = Enumerable.Range(0, WorkingDays)
            .Select(day => new[] { (day * Day) + Opens, (day * Day) + Closes })
            .ToList(),
        Break = new { Duration = 30, Window = new[] { 12 * 60, 14 * 60 } },
        MaxDriving = 240,
        MaxOvertime = 60,
        OvertimePerHour = rng.Between(24, 32),
        CostPerKm = rng.OneOf(0.35, 0.5, 0.7),
    };

    private static object Job(int number, Rng rng)
    {
        var place = number % TieCycle;
        var before = $"j{number - 1}";
        var isTied = Ties.Contains(place) || Ties.Contains(place + 1);
        var percentile = rng.Next(100);
        var midnight = Day * rng.Next(WorkingDays);
        var opens = midnight + Opens + (60 * rng.Between(1, 5));
        return new
        {
            Id = $"j{number}",
            Location = $"p{(place == Together ? number - 1 : number)}",
            Duration = rng.OneOf(15, 20, 30, 30, 45),
            Skills = rng.Subset(Skills, 1),
            Window = percentile < 15 && !isTied ? new[] { opens, opens + 180 } : null,
            Due = percentile >= 60 ? midnight : (int?)null,
            With = place == Together ? before : null,
            After = place == Follows ? before : null,
            Delivers = place == Fits ? before : null,
        };
    }
}
