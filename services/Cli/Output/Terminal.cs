using Spectre.Console;

namespace Replan.Cli;

/// <summary>
/// Writes for people. Users' text stays text: it is neither markup nor a control sequence.
/// </summary>
internal static class Terminal
{
    private const int PipeWidth = 400;

    public static void Say(string text = "") => Console.WriteLine(Plain(text));

    /// <summary>On standard error, where it does not spoil a result that is piped on.</summary>
    public static void Note(string text) => Console.Error.WriteLine(Plain(text));

    /// <summary>What was assumed in reading an input, and its warnings.</summary>
    public static void Notes(IEnumerable<string> notes)
    {
        foreach (var note in notes)
        {
            var isWarning = note.StartsWith(Imported.Warning, StringComparison.Ordinal);
            Note(isWarning ? $"warning: {note[Imported.Warning.Length..]}" : $"note: {note}");
        }
    }

    public static void WriteJson(object value)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, Json.Indented);
        output.Write("\n"u8);
    }

    public static void Table(IEnumerable<string> columns, IEnumerable<IEnumerable<string?>> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var column in columns)
        {
            table.AddColumn(
                new TableColumn(new Text(Plain(column), new Style(decoration: Decoration.Bold))));
        }

        foreach (var row in rows) table.AddRow(row.Select(cell => new Text(Plain(cell ?? ""))));
        if (Console.IsOutputRedirected) AnsiConsole.Profile.Width = PipeWidth;
        AnsiConsole.Write(table);
    }

    public static string Number(double value) => value.ToString("#,0.####");

    private static string Plain(string text) =>
        string.Concat(
            text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));
}
