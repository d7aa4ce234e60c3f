namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>Which of the fleet's columns a role and a measure make together.</summary>
internal static class ColumnMeanings
{
    /// <summary>Null if they make no sense together.</summary>
    public static Column? Of(HeaderRole role, HeaderMeasure measure, string? unit) =>
        (role, measure) switch
        {
            (HeaderRole.Last, HeaderMeasure.Date) => LastDone,
            (HeaderRole.Last, HeaderMeasure.Distance) => LastKm,
            (HeaderRole.Last, HeaderMeasure.Hours) => LastHours,
            (HeaderRole.Due, HeaderMeasure.Date) or (HeaderRole.Left, HeaderMeasure.Span) => Due,
            (HeaderRole.Due or HeaderRole.Expiry, HeaderMeasure.Distance) => DueKm,
            (HeaderRole.Due or HeaderRole.Expiry, HeaderMeasure.Hours) => DueHours,
            (HeaderRole.Expiry, HeaderMeasure.Date) => Deadline,
            (HeaderRole.Dated, HeaderMeasure.Date) => JobDate,
            (HeaderRole.Left, HeaderMeasure.Distance) => KmLeft,
            (HeaderRole.Every, HeaderMeasure.Span) =>
                Measures.Ratio(unit, "months") is null ? EveryDays : EveryMonths,
            (HeaderRole.Every, HeaderMeasure.Distance) => EveryKm,
            (HeaderRole.Every, HeaderMeasure.Hours) => EveryHours,
            (HeaderRole.Current, HeaderMeasure.Date) => ReadOn,
            (HeaderRole.Current, HeaderMeasure.Distance) => Odometer,
            (HeaderRole.Current, HeaderMeasure.Hours) => EngineHours,
            (HeaderRole.Usage, HeaderMeasure.Distance) => KmPerDay,
            (HeaderRole.Usage, HeaderMeasure.Hours) => HoursPerDay,
            (HeaderRole.Length, HeaderMeasure.Span) => Days,
            (HeaderRole.Length, HeaderMeasure.Hours) => JobHours,
            (HeaderRole.Cost, HeaderMeasure.None) => Cost,
            _ => null,
        };

    public static Column? Of(HeaderRole role, string unit) => Of(role, MeasureOf(unit), unit);

    public static HeaderMeasure MeasureOf(string unit)
    {
        if (Measures.Ratio(unit, "km") is not null) return HeaderMeasure.Distance;
        return Measures.Ratio(unit, "h") <= 1 ? HeaderMeasure.Hours : HeaderMeasure.Span;
    }

    /// <summary>
    /// Gives each service at most one column of each meaning: a mapped one, then an exact one, then
    /// the first.
    /// </summary>
    public static void Assign(List<FleetColumn> columns)
    {
        var taken = new HashSet<(string?, Column)>();
        var ranked = columns.OrderBy(column => !column.IsMapped)
            .ThenBy(column => column.Content.IsEmpty)
            .ThenBy(column => column.Role == HeaderRole.Left)
            .ThenBy(column => !column.IsExact)
            .ThenBy(column => column.Words.Role == HeaderRole.None)
            .ThenBy(column => !(column.Role == HeaderRole.Cost && column.Says("total")))
            .ThenBy(column => Array.IndexOf(Of(column)?.Keys ?? [], CellText.Key(column.Meaning)));
        foreach (var column in ranked)
        {
            if (Of(column) is not { } meant) continue;
            if (column.Service is not null && FleetTables.VehicleFacts.Contains(meant)) continue;
            if (meant == KmLeft && taken.Contains((column.Service, DueKm))) continue;

            // With a unit column, its meaning changes from row to row.
            if (!taken.Add((column.Service, meant)) && column.UnitColumns.Count == 0) continue;
            column.Column = meant;
            column.IsExact = column.IsMapped
                || HeaderNames.WithAndWithoutRemark(column.Meaning).Any(meant.Keys.Contains);
        }
    }

    private static Column? Of(FleetColumn column) =>
        Of(column.Role, column.Measure, column.Unit ?? column.Words.Unit);
}
