namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// Tells a history of jobs from a list of services by what changes among one vehicle's rows.
/// </summary>
internal sealed class JobRepeats(List<GridRow> body, List<FleetColumn> columns)
{
    private readonly FleetColumn? _vehicle = columns.Find(column => column.Column == Vehicle);
    private readonly FleetColumn? _service = columns.Find(column => column.Column == Service);

    /// <summary>
    /// Whether a vehicle's service comes again with another date, or its odometer differs.
    /// </summary>
    public bool ByDate(FleetColumn dates)
    {
        if (columns.Exists(column => column.Column == Model)) return false;
        var dated = body.FindAll(line => line[dates.Index].Text is not null);
        var repeats = dated.GroupBy(line => (Text(line, _vehicle), Text(line, _service)))
            .Sum(same => same.DistinctBy(line => Text(line, dates)).Count() - 1);

        // In a list of due dates, a rare repeat is a slip.
        var hasDue = columns.Exists(column => column.Role == HeaderRole.Due);
        if (repeats > 0 && (!hasDue || 4 * repeats >= dated.Count)) return true;
        var meters = columns.Where(column => column.Measure == HeaderMeasure.Distance)
            .Where(column => column.Role is HeaderRole.None or HeaderRole.Last)
            .ToList();
        return meters is [{ Role: HeaderRole.None } meter] && Varies(meter, dated);
    }

    /// <summary>Whether each row is a job that is known by its reading alone.</summary>
    public bool IsUndatedHistory(FleetColumn meter)
    {
        var saysWhen = columns.Exists(column => column.Measure == HeaderMeasure.Date
            || column.Role is HeaderRole.Due or HeaderRole.Every or HeaderRole.Left);
        var isReading = _vehicle is not null || meter.Says("odometer", "odo");
        return _service is not null && isReading && !saysWhen && Varies(meter, body);
    }

    private static string? Text(GridRow line, FleetColumn? column) =>
        column is null ? null : line[column.Index].Text?.ToUpperInvariant();

    private bool Varies(FleetColumn meter, List<GridRow> lines) => lines.GroupBy(
        line => Text(line, _vehicle))
        .Any(
            same => same.Select(line => Text(line, meter)).OfType<string>().Distinct().Count() > 1);
}
