using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>A plan of any kind, with what its readers need to know about it.</summary>
public sealed record PlanSheet(string Title, string Kind, Plan Plan, PlanCalendar? Calendar)
{
    public int? Revision { get; init; }

    public DateTimeOffset? PublishedAt { get; init; }

    /// <summary>
    /// The hash of the last event that the plan takes into account, by which a printout is tied to
    /// the audit trail.
    /// </summary>
    public string? HeadHash { get; init; }

    /// <summary>What people should act on.</summary>
    public IReadOnlyList<Alert> Alerts { get; init; } = [];
}

public sealed record Export(byte[] Bytes, string ContentType);

/// <summary>Writes a plan for the people who do the work.</summary>
public static class Exporter
{
    /// <summary>Each is also its file's extension.</summary>
    public static IReadOnlyList<string> Formats { get; } = ["csv", "xlsx", "ics", "html"];

    /// <exception cref="BadInputException">
    /// There is no such format, or it needs a calendar that the problem lacks.
    /// </exception>
    public static Export Write(string format, PlanSheet sheet) => format.ToLowerInvariant() switch
    {
        "csv" => CsvExport.Write(sheet),
        "xlsx" => WorkbookExport.Write(sheet),
        "ics" => WriteCalendar(sheet),
        "html" => HtmlExport.Write(sheet),
        _ => throw new BadInputException(
            "format", $"must be one of {string.Join(", ", Formats)}, not {CellText.Quote(format)}"),
    };

    private static Export WriteCalendar(PlanSheet sheet)
    {
        var calendar = sheet.Calendar
            ?? throw new BadInputException(
                "format",
                "ics needs dates: give the problem a calendar, or import it with --start");
        var changedAt = sheet.PublishedAt ?? DateTimeOffset.UtcNow;
        var entries = sheet.Plan.Assignments.Select(
            row => new FeedEntry(row, sheet.Revision ?? 0, IsCancelled: false, changedAt));
        return CalendarFeed.Write(
            sheet.Title, $"{sheet.Kind}/{sheet.Title}", calendar, entries,
            new FeedOptions { Alerts = sheet.Alerts });
    }
}
