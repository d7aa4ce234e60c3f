namespace Replan.Scheduling.Fleet;

public enum DistanceUnit
{
    Km,
    Miles,
}

/// <summary>
/// A problem holds kilometres. Input may give miles in their place, and messages may show them.
/// </summary>
internal static class Distances
{
    public const double KmPerMile = 1.609344;

    /// <summary>A distance in km, from whichever of its two fields is given.</summary>
    public static double? Distance(
        this Fields fields, string km, string miles, double min = 0, double max = Field.Largest)
    {
        var inKm = fields.Optional(km);
        if (fields.Optional(miles) is not { } inMiles) return inKm?.Number(min, max);
        if (inKm is not null) inMiles.Fault($"give {km} or {miles}, not both");

        // To the metre, so that a document reads back as it was written.
        return Math.Round(inMiles.Number(min, Math.Floor(max / KmPerMile)) * KmPerMile, 3);
    }

    /// <summary>
    /// A distance over its earlier value, which <c>null</c> in either field clears.
    /// </summary>
    public static double? OverDistance(
        this Fields fields,
        string km,
        string miles,
        double? earlier,
        double min = 0,
        double max = Field.Largest)
    {
        if (fields.Distance(km, miles, min, max) is { } given) return given;
        return earlier is null || fields.Clears(km) || fields.Clears(miles) ? null : earlier;
    }
}
