namespace Replan.Scheduling.Fleet;

/// <summary>
/// What one service knows of one meter, so that kilometres and engine hours follow the same rules.
/// </summary>
/// <param name="Last">The reading when it was last done, as told.</param>
/// <param name="Estimate">That reading, where none was told.</param>
/// <param name="From">The reading that the interval runs from, when it is neither of those.</param>
internal readonly record struct MeterTerms(
    double? Every, double? Due, double? Last, double? Estimate, double? From)
{
    /// <summary>Readings that differ by less than this are the same reading.</summary>
    private const double Precision = 1e-3;

    public double? Start => From ?? Last ?? Estimate;

    /// <summary>
    /// The due reading is one interval on from a known one, and was not stated by itself.
    /// </summary>
    public bool IsDerived => Start + Every - Due is > -Precision and < Precision;

    public static MeterTerms Km(Component service) =>
        new(
            service.EveryKm,
            service.DueKm,
            service.LastKm,
            service.CountedFrom?.EstimatedKm,
            service.CountedFrom?.Km);

    public static MeterTerms Hours(Component service) => new(
        service.EveryHours,
        service.DueHours,
        service.LastHours,
        service.CountedFrom?.EstimatedHours,
        service.CountedFrom?.Hours);

    public static Component Apply(Component service, MeterTerms km, MeterTerms hours)
    {
        var start = (service.CountedFrom ?? new()) with
        {
            Km = km.From,
            Hours = hours.From,
            EstimatedKm = km.Estimate,
            EstimatedHours = hours.Estimate,
        };
        return service with
        {
            DueKm = km.Due,
            DueHours = hours.Due,
            LastKm = km.Last,
            LastHours = hours.Last,
            CountedFrom = start == new IntervalStart() ? null : start,
        };
    }

    /// <summary>
    /// With a due reading that the series has reached by itself, and the start that leads to it.
    /// </summary>
    public MeterTerms DueAt(double? due)
    {
        var fromLastRepair = this with { Due = due, From = null };
        return fromLastRepair.IsDerived
            ? fromLastRepair
            : fromLastRepair with { From = due - Every };
    }

    /// <summary>
    /// With other knowledge of the last repair, which a derived due reading follows.
    /// </summary>
    public MeterTerms WithLast(double? told, double? estimate)
    {
        var isEstimated = told is null && Every is not null;
        var changed = this with { Last = told, Estimate = isEstimated ? estimate : null };
        return IsDerived && changed.Start is { } start
            ? changed with { Due = start + Every }
            : changed;
    }

    /// <summary>In the numbers of a new meter.</summary>
    public MeterTerms ShiftedBy(double shift) =>
        new(Every, Due + shift, Last + shift, Estimate + shift, From + shift);
}
