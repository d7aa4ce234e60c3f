using System.Text.Json;
using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Formats;

/// <summary>A valid problem, and what the user should know of how it was read.</summary>
public sealed record Imported(Scenario Scenario, string Format, IReadOnlyList<string> Notes)
{
    /// <summary>Opens each note about something that may matter and is not in the plan.</summary>
    public const string Warning = ImportLog.Warning;
}

/// <summary>Turns any supported input into a problem.</summary>
public sealed class Importer(KindRegistry kinds)
{
    private const string Document = "json";
    private const string Csv = "csv";
    private const string Workbook = "xlsx";

    /// <summary>The names that <see cref="ImportOptions.Format"/> takes.</summary>
    public static IReadOnlyList<string> Formats { get; } =
        [Document, Csv, Workbook, .. KindFormats.TextFormats.Select(format => format.Name)];

    /// <exception cref="BadInputException">The files have faults; all are listed.</exception>
    public Imported Import(IReadOnlyList<InputFile> files, ImportOptions? options = null)
    {
        options = InputChecks.Checked(options ?? new ImportOptions(), kinds);
        InputChecks.Check(files);
        var format = options.Format ?? Detect(files, options);
        var notes = new List<string>();
        if (format is Csv or Workbook)
        {
            var read = SpreadsheetImport.Read(files, options, kinds, notes);
            return new Imported(read, format, notes);
        }

        if (files is not [var file])
        {
            throw new BadInputException(
                files[1].Name, $"is one file too many: a {format} problem is one file");
        }

        var document = format == Document
            ? Json.Parse(file.Text, file.Name)
            : ReadText(format, file, options, notes);
        var scenario = kinds.Read(document);
        if (options.Kind is { } kind && kind != scenario.Kind.Name)
        {
            throw new BadInputException(
                "--kind", $"is {kind}, but {file.Name} holds a {scenario.Kind.Name} problem");
        }

        if (options.Start is not null && scenario.Problem.Calendar is null)
        {
            scenario = kinds.Read(WithCalendar(document, scenario.Kind.Name, options));
        }
        else if (options.Start is not null && scenario.Problem.Calendar?.Start != options.Start)
        {
            notes.Add($"{file.Name} has its own calendar, so --start is ignored.");
        }

        return new Imported(scenario, format, notes);
    }

    private static JsonElement ReadText(
        string format, InputFile file, ImportOptions options, List<string> notes)
    {
        var reader = KindFormats.TextFormats.First(text => text.Name == format);
        return JsonSerializer.SerializeToElement(reader.Read(file, options, notes));
    }

    private static string Detect(IReadOnlyList<InputFile> files, ImportOptions options)
    {
        if (files.Any(WorkbookFile.IsOne)) return Workbook;
        var file = files[0];
        var opening = file.Text.AsSpan().TrimStart();

        // JSON has no comments, but a file that opens with one is meant as JSON, whose reader names
        // the place.
        if (opening is ['/', '/' or '*', ..] && file.Text.Contains("\":"))
        {
            return Document;
        }

        if (opening is ['{', ..] && file.Text.Contains("\"kind\"")) return Document;
        var (best, likeness) = KindFormats.TextFormats.Select(
            format => (format.Name, Likeness: format.Likeness(file)))
            .OrderByDescending(guess => guess.Likeness).FirstOrDefault();
        if (opening is ['{' or '[', ..]) return likeness >= 1 ? best : Document;
        if (likeness >= 1) return best;
        if (files.Count > 1 || SpreadsheetImport.HasKnownHeaders(file, options)) return Csv;
        if (likeness > 0) return best;
        if (file.Text.AsSpan().ContainsAny(CsvFile.Separators) && !IsAllNumbers(file)) return Csv;
        var advice =
            "give a JSON problem document or spreadsheets, or name its format with --format: "
                + $"{string.Join(", ", Formats)}";
        throw new BadInputException(file.Name, $"is in no format that Replan knows; {advice}")
        {
            IsMalformed = true,
        };
    }

    /// <summary>A table has headers, so this is some benchmark's format.</summary>
    private static bool IsAllNumbers(InputFile file) => !file.Text.Any(char.IsLetter);

    private static JsonElement WithCalendar(
        JsonElement document, string kind, ImportOptions options)
    {
        var usualUnit = KindFormats.SheetsOf(kind)?.Unit ?? TimeUnit.Minute;
        var unit = options.Unit ?? Measures.NameOf(usualUnit);
        var dated = JsonObject.Create(document)!;
        dated["calendar"] = new JsonObject
        {
            ["start"] = options.Start,
            ["unit"] = unit,
            ["timeZone"] = options.TimeZone,
        };
        return JsonSerializer.SerializeToElement(dated);
    }
}
