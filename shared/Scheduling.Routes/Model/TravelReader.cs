namespace Replan.Scheduling.Routes;

/// <summary>Reads how far apart the locations are.</summary>
internal static class TravelReader
{
    private const double UsualSpeed = 50;
    private const double UsualDetour = 1.3;
    private const int MostProfiles = 20;

    /// <param name="size">The number of locations.</param>
    public static Travel Read(Field? field, int size) =>
        field?.Object(fields => Read(fields, size) with { Profiles = ReadProfiles(fields, size) })
        ?? new Travel(UsualSpeed, UsualDetour);

    /// <summary>The legs from one location. Null stands for no road.</summary>
    public static double[] ReadRow(Field row, int size) =>
        row.Numbers(count: size, whenNull: double.PositiveInfinity);

    /// <summary>Where either row has no road, the other is given none.</summary>
    public static void CloseRoadsInBoth(double[] one, double[] other)
    {
        if (one.Length != other.Length) return;
        for (var at = 0; at < one.Length; at++)
        {
            if (double.IsFinite(one[at] + other[at])) continue;
            one[at] = double.PositiveInfinity;
            other[at] = double.PositiveInfinity;
        }
    }

    private static Travel Read(Fields fields, int size)
    {
        var distances = ReadMatrix(fields.Optional("distances"), size);
        var times = ReadMatrix(fields.Optional("times"), size);
        if (distances is not null && times is null)
        {
            fields["times"].Fault("is missing; distances need a matrix of times too");
        }

        var costs = ReadMatrix(fields.Optional("costs"), size);
        if (costs is not null && times is null)
        {
            fields["times"].Fault("is missing; costs need a matrix of times too");
        }

        // The last step passes on to the costs the roads that only the distances lack.
        Reconcile(costs, times);
        Reconcile(distances, times);
        Reconcile(costs, times);
        var speed = fields.Optional("speed")?.Number(0.1, 10_000) ?? UsualSpeed;
        var detour = fields.Optional("detour")?.Number(1, 100) ?? UsualDetour;
        return new Travel(speed, detour) { Distances = distances, Times = times, Costs = costs };
    }

    private static IReadOnlyDictionary<string, Travel>? ReadProfiles(Fields fields, int size)
    {
        var profiles = fields.Optional("profiles")
            ?.Map((_, profile) => profile.Object(own => Read(own, size)));
        if (profiles?.Count > MostProfiles)
        {
            fields["profiles"].Fault($"must hold at most {MostProfiles}, not {profiles.Count}");
        }

        return profiles;
    }

    private static void Reconcile(double[][]? other, double[][]? times)
    {
        if (other is null || times is null) return;
        for (var row = 0; row < Math.Min(other.Length, times.Length); row++)
        {
            CloseRoadsInBoth(other[row], times[row]);

            // Sharing equal rows halves what the search pulls through the cache.
            if (times[row].AsSpan().SequenceEqual(other[row])) times[row] = other[row];
        }
    }

    private static double[][]? ReadMatrix(Field? field, int size)
    {
        const int Most = RoutesProblem.MostLocationsInMatrix;
        if (field is null) return null;
        if (size > Most) field.Fault($"a matrix may cover at most {Most} locations, not {size}");
        return size is 0 or > Most ? [] : [.. field.List(row => ReadRow(row, size), size, size)];
    }
}
