using Replan.Scheduling;

namespace Replan.Benchmarks;

/// <summary>
/// A year in weeks, with least demand in summer. Of each four neighbouring units, only one may be
/// out at a time.
/// </summary>
internal static class SyntheticGenerators
{
    private const int Weeks = 52;
    private const int Midsummer = Weeks / 2;
    private const int UnitsPerStation = 4;

    /// <summary>The crew on hand, as a multiple of what an average week needs.</summary>
    private const double CrewRoom = 1.4;

    public static object Make(Recipe recipe, Rng rng)
    {
        var units = Enumerable.Range(1, recipe.Size).Select(number => Draw(number, rng)).ToList();
        var installed = units.Sum(unit => unit.Capacity);
        var crewWeeks = units.Sum(unit => unit.Crew.Sum());
        var stations = units.Select(unit => unit.Id).Chunk(UnitsPerStation);
        return new
        {
            Kind = "generators",
            Name = $"{recipe}",
            Calendar = new PlanCalendar("2027-01-04", TimeUnit.Week),
            Demand = Enumerable.Range(0, Weeks)
                .Select(week => Math.Round(installed * ShareInDemand(week, rng)))
                .ToList(),
            SafetyMargin = 0.15,
            Crew = Math.Max(25, Math.Round(CrewRoom * crewWeeks / Weeks)),
            Units = units,
            Exclusions = stations.Select(
                (ids, i) => new { Id = $"x{i + 1}", Units = ids, Max = 1 }),
        };
    }

    private static double ShareInDemand(int week, Rng rng)
    {
        var winter = (double)Math.Abs(week - Midsummer) / Midsummer;
        return double.Lerp(0.62, 0.76, winter) + rng.Uniform(-0.03, 0.03);
    }

    private static Unit Draw(int number, Rng rng)
    {
        var length = rng.Between(1, 6);
        var earliest = rng.OneOf(0, 0, 13, 26);
        var latest = Math.Min(Weeks - length, earliest + rng.OneOf(25, 51));
        var capacity = rng.OneOf(20, 50, 76, 100, 155, 197, 350, 400);
        var crew = Enumerable.Range(0, length).Select(_ => rng.Between(4, 15)).ToList();
        return new Unit($"u{number}", capacity, earliest, latest, crew);
    }

    private sealed record Unit(string Id, int Capacity, int Earliest, int Latest, List<int> Crew);
}
