using Replan.Lab;

namespace Replan.Cli;

/// <summary>What bench and tune share: many problems in, and tables out.</summary>
internal static class LabFiles
{
    public const string Help =
        "Problems, one to a file; a folder is one problem, made of its spreadsheets";

    /// <summary>Every file that a problem is read from.</summary>
    public static IEnumerable<string> FilesOf(string path) => !Directory.Exists(path)
        ? [path]
        : Directory.GetFiles(path)
            .Where(file => Path.GetExtension(file).ToLowerInvariant() is ".csv" or ".xlsx")
            .Order();

    /// <exception cref="BadInputException">
    /// Files have faults; those of all are listed, each with its file.
    /// </exception>
    public static async Task<List<NamedProblem>> ReadAsync(
        InputFlags input, ParseResult given, CancellationToken cancel)
    {
        var paths = input.Paths(given).Distinct().ToList();
        var problems = new List<NamedProblem>();
        var faults = new List<Fault>();
        foreach (var path in paths)
        {
            try
            {
                if (!FilesOf(path).Any())
                {
                    throw new BadInputException(
                        path, "holds no spreadsheets; name the files in it");
                }

                var name = paths.Count(other => Stem(other) == Stem(path)) > 1 ? path : Stem(path);
                var scenario = await input.ReadAsync(given, cancel, FilesOf(path));
                problems.Add(new NamedProblem(name, scenario) { File = Path.GetFullPath(path) });
            }
            catch (BadInputException bad)
            {
                faults.AddRange(bad.Faults.Select(
                    fault => fault.Path.Contains(Stem(path))
                        ? fault
                        : fault with { Path = $"{path}, {fault.Path}" }));
            }
        }

        return faults.Count == 0 ? problems : throw new BadInputException(faults);
    }

    public static void Show(TextTable table)
    {
        Terminal.Table(table.Columns, table.Rows);
        foreach (var note in table.Notes) Terminal.Say($"  {note}");
    }

    public static string ToJson(object report) =>
        JsonSerializer.Serialize(report, Json.Indented) + "\n";

    private static string Stem(string path) =>
        Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(path));
}
