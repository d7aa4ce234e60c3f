namespace Replan.Formats;

/// <summary>What the files alone cannot say.</summary>
public sealed record ImportOptions
{
    /// <summary>The name of a format, in place of detecting it.</summary>
    public string? Format { get; init; }

    /// <summary>The date, or date and time, of period 0.</summary>
    public string? Start { get; init; }

    /// <summary>Which problem to take from a file that holds several, from 1.</summary>
    public int? Instance { get; init; }

    /// <summary>The IANA time zone of the dates, such as <c>Europe/Rome</c>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// The length of a period: minute, hour, day or week. Each kind has its default.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>How to read 03/04/2027: <c>dmy</c> or <c>mdy</c>.</summary>
    public string? DateOrder { get; init; }

    /// <summary>The decimal mark: <c>point</c> or <c>comma</c>.</summary>
    public string? Decimal { get; init; }

    /// <summary>The unit of distances that name none: <c>km</c> or <c>miles</c>.</summary>
    public string? DistanceUnit { get; init; }

    /// <summary>
    /// The kind of problem that spreadsheets hold, in place of telling it from their headers.
    /// </summary>
    public string? Kind { get; init; }

    /// <summary>
    /// From a header in the user's file to the name of a column, or to <c>ignore</c>.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>
    /// Is told what each spreadsheet's columns were taken for, even when the import then fails.
    /// </summary>
    public Action<TableReading>? OnTable { get; init; }
}
