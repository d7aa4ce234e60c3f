using Replan.Scheduling.Kinds;

namespace Replan.Cli;

/// <summary>The files of a problem, and the flags that say how to read them.</summary>
internal sealed class InputFlags
{
    private readonly Option<string> _format =
        new("--format") { Description = "The format, in place of detecting it" };
    private readonly Option<string> _start = new("--start")
    {
        Description = "The date of period 0, such as 2027-01-04",
        HelpName = "DATE",
    };
    private readonly Option<string> _timeZone = new("--time-zone")
    {
        Description = "The time zone of the dates, such as Europe/Rome",
        HelpName = "ZONE",
    };
    private readonly Option<string> _unit = new("--unit")
    {
        Description = "The length of a period",
        HelpName = "minute|hour|day|week",
    };
    private readonly Option<string> _kind =
        new("--kind") { Description = "The kind of problem that spreadsheets hold" };
    private readonly Option<int?> _instance = new("--instance")
    {
        Description = "Which problem of a file that holds several, from 1",
        HelpName = "N",
    };
    private readonly Option<string> _osrm = new("--osrm")
    {
        Description = "Take road matrices from this OSRM server",
        HelpName = "URL",
    };
    private readonly Argument<string[]> _files = new("FILE") { Arity = ArgumentArity.OneOrMore };
    private readonly CellFlags _cells;

    public InputFlags(
        Command command,
        string files = "A problem document, spreadsheets, or a file of another tool; - is "
            + "standard input")
    {
        _files.Description = files;
        command.Add(_files);
        Option[] options = [_format, _start, _timeZone, _unit, _kind, _instance, _osrm];
        foreach (var option in options) command.Add(option);
        _cells = new CellFlags(command);
    }

    /// <exception cref="BadInputException">The file cannot be read.</exception>
    public static InputFile Load(string path)
    {
        try
        {
            if (path != "-") return InputFile.Load(path);
            using var input = Console.OpenStandardInput();
            using var bytes = new MemoryStream();
            input.CopyTo(bytes);
            return new InputFile("standard input", bytes.ToArray());
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "is a folder; name the files in it"
                : File.Exists(path) ? $"cannot be read: {error.Message}"
                : path.StartsWith('-') ? "is not an option of this command; see --help"
                : "there is no such file";
            throw new BadInputException(path, cause);
        }
    }

    public static JsonElement LoadJson(string path) => Json.Parse(Load(path).Text, path);

    public string[] Paths(ParseResult given) => given.GetRequiredValue(_files);

    /// <param name="paths">In place of all the files given.</param>
    public async Task<Scenario> ReadAsync(
        ParseResult given, CancellationToken cancel, IEnumerable<string>? paths = null)
    {
        var files = (paths ?? Paths(given)).Select(Load).ToList();
        var options = _cells.Options(given) with
        {
            Format = given.GetValue(_format),
            Start = given.GetValue(_start),
            TimeZone = given.GetValue(_timeZone),
            Unit = given.GetValue(_unit),
            Kind = given.GetValue(_kind),
            Instance = given.GetValue(_instance),
        };
        var imported = new Importer(AllKinds.Registry).Import(files, options);
        Terminal.Notes(imported.Notes);

        var osrm = given.GetValue(_osrm) ?? new Settings().Optional("OSRM_URL");
        return string.IsNullOrEmpty(osrm)
            ? imported.Scenario
            : await WithRoadsAsync(imported, Settings.WebAddress("--osrm", osrm), cancel);
    }

    private static async Task<Scenario> WithRoadsAsync(
        Imported imported, Uri server, CancellationToken cancel)
    {
        using var client = new HttpClient();
        return (await imported.WithRoadsAsync(client, server, cancel)).Scenario;
    }
}
