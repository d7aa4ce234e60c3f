using Replan.Scheduling;

namespace Replan.Benchmarks;

internal static class Draws
{
    public static double Uniform(this Rng rng, double least, double most) =>
        double.Lerp(least, most, rng.NextDouble());

    public static T OneOf<T>(this Rng rng, params IReadOnlyList<T> choices) =>
        choices[rng.Next(choices.Count)];

    /// <summary>So many different items, in the order of the list.</summary>
    public static List<T> Subset<T>(this Rng rng, IReadOnlyList<T> items, int count)
    {
        var kept = items.ToList();
        while (kept.Count > count) kept.RemoveAt(rng.Next(kept.Count));
        return kept;
    }
}
