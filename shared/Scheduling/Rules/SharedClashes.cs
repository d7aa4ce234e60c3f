namespace Replan.Scheduling;

/// <summary>
/// What the kinds have in common in finding clashes: proofs that no plan keeps every rule.
/// </summary>
public static class SharedClashes
{
    /// <summary>
    /// The clashes of the first finder that has any. Put the plainest first: a later one would
    /// often only restate its findings less clearly.
    /// </summary>
    public static IReadOnlyList<string> FirstFound(params Func<IEnumerable<string>>[] finders)
    {
        foreach (var find in finders)
        {
            List<string> clashes = [.. find()];
            if (clashes.Count > 0) return clashes;
        }

        return [];
    }

    /// <summary>
    /// Each two pieces of fixed work that follow each other on one holder and overlap.
    /// </summary>
    /// <param name="byHolder">The work of each machine, team or ship, in order of start.</param>
    public static IEnumerable<(THolder Holder, TWork First, TWork Second)> Overlaps<THolder, TWork>(
        IEnumerable<IGrouping<THolder, TWork>> byHolder,
        Func<TWork, double> start,
        Func<TWork, double> end) =>
        from work in byHolder
        from pair in work.Zip(work.Skip(1))
        where start(pair.Second) < end(pair.First)
        select (work.Key, pair.First, pair.Second);

    /// <summary>The clash of a pin to a resource that is unfit for its task.</summary>
    /// <param name="why">Follows "which", such as "cannot repair brakes".</param>
    public static string PinnedToUnable(Pin pin, string why) =>
        $"{pin.Task} is pinned to {pin.Resource} (report {pin.Report}), which {why}";

    /// <summary>"bay-1 at 2027-01-04", or whichever half the pin gives.</summary>
    public static string PlaceOf(Brief brief, Pin pin)
    {
        var time = pin.Start is { } start ? brief.Describe(start) : null;
        return string.Join(" at ", new[] { pin.Resource, time }.OfType<string>());
    }

    /// <summary>"j1 (pinned by report r7)".</summary>
    public static string Pinned(string name, string report) =>
        $"{name} (pinned by report {report})";

    /// <summary>"a, b, c and 4 more".</summary>
    public static string Listing(IReadOnlyCollection<string> names, int most)
    {
        var shown = string.Join(", ", names.Take(most));
        return names.Count > most ? $"{shown} and {names.Count - most} more" : shown;
    }
}
