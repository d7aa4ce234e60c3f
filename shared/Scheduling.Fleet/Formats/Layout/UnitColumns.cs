namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;

/// <summary>
/// Pairs columns such as "Interval unit" and "Meter type" with the numbers that they measure.
/// </summary>
internal static class UnitColumns
{
    public static bool IsOne(FleetColumn column) =>
        !column.Content.IsEmpty && !column.Says("threshold", "soon", "fuel")
        && column.Content.Texts.All(text => UnitIn(column, text) is not null);

    /// <summary>Those that share a word of its header come first, then the nearest.</summary>
    public static List<FleetColumn> Of(FleetColumn column, List<FleetColumn> sources)
    {
        var takesNone = column.Words.Unit is not null || column.Measure == HeaderMeasure.Date
            || column.Role == HeaderRole.Cost;
        if (takesNone) return [];
        return [.. sources
            .Where(
                source => source.Service == column.Service
                    || !ServiceNames.IsWork(source.Service ?? ""))
            .Where(source => column.Role == HeaderRole.Length
                ? source.Role == HeaderRole.Length || source.Index == column.Index + 1
                : source.Role != HeaderRole.Length)
            .Where(
                source => source.Content.Texts.Any(
                    text => Fits(column, source, UnitIn(source, text))))
            .OrderByDescending(source => source.Words.Words.Intersect(column.Words.Words).Count())
            .ThenBy(source => Math.Abs(source.Index - column.Index - 0.5))];
    }

    /// <summary>The unit that a line gives a column's number, if it gives one.</summary>
    public static string? UnitOf(FleetColumn column, GridRow line) => column.UnitColumns
        .Select(source => (Source: source, Unit: UnitIn(source, line[source.Index].Text ?? "")))
        .FirstOrDefault(given => Fits(column, given.Source, given.Unit)).Unit;

    /// <summary>
    /// A letter is a unit only under a header about a meter, where M is no month.
    /// </summary>
    private static string? UnitIn(FleetColumn source, string text) => CellText.Key(text) switch
    {
        "m" when IsOfMeter(source) => "miles",
        "k" when IsOfMeter(source) => "km",
        _ => Measures.UnitIn(text),
    };

    private static bool IsOfMeter(FleetColumn source) =>
        source.Words.Measure >= HeaderMeasure.Distance;

    private static bool Fits(FleetColumn column, FleetColumn source, string? unit)
    {
        if (unit is null) return false;
        var measure = ColumnMeanings.MeasureOf(unit);
        if (column.Role == HeaderRole.Length) return measure != HeaderMeasure.Distance;
        return column.Words.Measure switch
        {
            HeaderMeasure.None when column.Role == HeaderRole.Every => true,
            HeaderMeasure.None or HeaderMeasure.Meter => measure != HeaderMeasure.Span,
            HeaderMeasure.Distance when measure == HeaderMeasure.Hours => IsOfMeter(source),
            var own => measure == own,
        };
    }
}
