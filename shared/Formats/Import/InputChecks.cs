using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>Refuses options and files that no format could use.</summary>
internal static class InputChecks
{
    public const int MostFiles = 500;

    private const int SampleLength = 2000;
    private const int LettersPerStrayControl = 30;

    private static readonly string[] Units = ["minute", "hour", "day", "week"];

    /// <summary>
    /// The options in their one spelling: keywords in lower case, the start in ISO 8601.
    /// </summary>
    public static ImportOptions Checked(ImportOptions options, KindRegistry kinds)
    {
        var faults = new Faults();
        options = options with
        {
            Format = OneOf("--format", options.Format, Importer.Formats),
            Unit = OneOf("--unit", options.Unit, Units),
            DateOrder = OneOf("--date-order", options.DateOrder, ["dmy", "mdy"]),
            Decimal = OneOf("--decimal", options.Decimal, ["point", "comma"]),
            DistanceUnit = OneOf("--distance-unit", options.DistanceUnit, ["km", "miles"]),
            Kind = OneOf("--kind", options.Kind, [.. kinds.All.Select(kind => kind.Name)]),
        };
        if (options.Start is { } start)
        {
            var written = DateText.Parse(start.Trim());
            var moment = written?.Resolve(Conventions.Of(options).IsDayFirst);
            if (moment is { HasDate: true, Offset: null })
            {
                options = options with { Start = moment.Iso };
            }
            else
            {
                const string Wanted = "a date such as 2027-01-04 or 2027-01-04T08:00";
                faults.Add("--start", $"must be {Wanted}, not {CellText.Quote(start)}");
            }
        }

        if (options.TimeZone is { } zone && SharedSettings.ZoneFault(zone) is { } cause)
        {
            faults.Add("--time-zone", cause);
        }

        if (options.Instance < 1)
        {
            faults.Add("--instance", $"must be at least 1, not {options.Instance}");
        }

        faults.ThrowIfAny();
        return options;

        string? OneOf(string option, string? given, IReadOnlyList<string> choices)
        {
            var choice = choices.FirstOrDefault(
                choice => choice.Equals(given?.Trim(), StringComparison.OrdinalIgnoreCase));
            if (given is null || choice is not null) return choice;
            faults.Add(
                option,
                $"must be one of {string.Join(", ", choices)}, not {CellText.Quote(given)}");
            return null;
        }
    }

    public static void Check(IReadOnlyList<InputFile> files)
    {
        if (files.Count is 0 or > MostFiles)
        {
            throw new BadInputException("$", $"give 1 to {MostFiles} files, not {files.Count}");
        }

        var faults = files.Where(file => !WorkbookFile.IsOne(file)).Select(Unreadable)
            .OfType<Fault>().ToList();
        if (faults.Count > 0) throw new BadInputException(faults) { IsMalformed = true };
    }

    private static Fault? Unreadable(InputFile file)
    {
        if (string.IsNullOrWhiteSpace(file.Text)) return new Fault(file.Name, "is empty");
        var opening = file.Text[..Math.Min(file.Text.Length, SampleLength)];
        var isBinary = opening.Count(IsBinary) > 2 + opening.Length / LettersPerStrayControl;
        if (isBinary || opening.StartsWith("%PDF", StringComparison.Ordinal))
        {
            return new Fault(file.Name, "is neither text nor an Excel workbook");
        }

        if (opening.TrimStart() is ['<', '?' or '!' or (>= 'A' and <= 'z'), ..]
            && opening.Contains("</", StringComparison.Ordinal))
        {
            return new Fault(
                file.Name,
                "is XML or a web page, which Replan does not read; save its table as CSV or .xlsx");
        }

        const string Foreign =
            "has text in an encoding other than UTF-8, UTF-16 and Windows-1252; save it as UTF-8";
        return file.Decoded.DoubtfulLine is { } line
            ? new Fault($"{file.Name}, line {line}", Foreign)
            : null;
    }

    // Fixed-width exports pad text with NUL, and terminals colour it with escapes.
    private static bool IsBinary(char letter) =>
        letter is > '\0' and < ' ' and not (>= '\t' and <= '\r' or '\e');
}
