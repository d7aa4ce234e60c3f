using Replan.Scheduling;

namespace Replan.Benchmarks;

/// <summary>
/// The recipe of Avgerinos et al. A time is the job's size times the machine's slowness at it,
/// each from 1 to 10, plus up to 10. A setup is a random share of the next job's time.
/// </summary>
internal static class SyntheticMachines
{
    public static object Make(Recipe recipe, Rng rng)
    {
        var sizes = Enumerable.Range(0, recipe.Size).Select(_ => rng.Uniform(1, 10)).ToList();
        return new
        {
            Kind = "machines",
            Name = $"{recipe}",
            recipe.SetupCrews,
            Splitting = true,
            Jobs = Enumerable.Range(1, recipe.Size).Select(number => new { Id = $"j{number}" }),
            Machines = Enumerable.Range(1, recipe.Resources ?? 5)
                .Select(number => Machine(number, sizes, recipe, rng))
                .ToList(),
        };
    }

    private static object Machine(int number, List<double> sizes, Recipe recipe, Rng rng)
    {
        var (least, most) = recipe.SetupShare;
        var times = sizes.ConvertAll(TimeFor);
        return new
        {
            Id = $"m{number}",
            Times = times,
            FirstSetups = SetupsAfter(previous: -1),
            Setups = Enumerable.Range(0, times.Count).Select(SetupsAfter).ToList(),
        };

        double TimeFor(double size) =>
            Math.Round((size * rng.Uniform(1, 10)) + rng.Uniform(0, 10), 2);

        double[] SetupsAfter(int previous) =>
            [.. times.Select((time, job) => job == previous ? 0 : SetupFor(time))];

        double SetupFor(double time) => Math.Round(time * rng.Uniform(least, most), 2);
    }
}
