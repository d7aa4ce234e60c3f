namespace Replan.Scheduling.Shop;

/// <summary>Random draws that several moves make.</summary>
internal static class Draws
{
    /// <summary>An index below <paramref name="count"/> that is not the given one.</summary>
    public static int OtherThan(this Rng rng, int index, int count) =>
        (index + 1 + rng.Next(count - 1)) % count;

    public static int OneOf(this Rng rng, List<int> items) => items[rng.Next(items.Count)];
}
