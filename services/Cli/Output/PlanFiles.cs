namespace Replan.Cli;

/// <summary>
/// The files that <c>--out</c> writes, by their extension. Any other extension is JSON.
/// </summary>
internal static class PlanFiles
{
    public static Option<string[]> Option() =>
        new("--out", "-o")
        {
            Description =
                "Write the plan to a .json, .csv, .xlsx, .ics, .html, .geojson or .vroom file; "
                + "may be repeated",
            HelpName = "FILE",
        };

    public static string FormatOf(string path) =>
        Path.GetExtension(path).TrimStart('.').ToLowerInvariant() switch
        {
            "htm" => "html",
            var name when name is "geojson" or "vroom" || Exporter.Formats.Contains(name) => name,
            _ => "json",
        };

    /// <summary>
    /// Refuses, before any time is spent, a file that could not be written or that would overwrite
    /// an input.
    /// </summary>
    public static void Check(string path, IEnumerable<string> inputs)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new BadInputException("--out", $"must name a file, not \"{path}\"");
        }

        var full = Path.GetFullPath(path);
        if (!Directory.Exists(Path.GetDirectoryName(full)))
        {
            throw new BadInputException(
                "--out", $"there is no folder {Path.GetDirectoryName(full)}");
        }

        if (inputs.Any(input => Path.GetFullPath(input) == full))
        {
            throw new BadInputException("--out", $"would overwrite the input {path}");
        }
    }

    /// <summary>Null when the format shows a plan and there is none.</summary>
    public static byte[]? Render(string path, Scenario scenario, Result result) =>
        (FormatOf(path), result.Recommended) switch
        {
            ("json", _) =>
                [.. JsonSerializer.SerializeToUtf8Bytes(result, Json.Indented), (byte)'\n'],
            (_, null) => null,
            ("geojson", { } plan) => GeoJson.Write(Json.ToElement(scenario.Problem), plan),
            ("vroom", { } plan) => VroomSolution.Write(Json.ToElement(scenario.Problem), plan),
            (var format, { } plan) => Exporter.Write(format, SheetOf(scenario, result, plan)).Bytes,
        };

    private static PlanSheet SheetOf(Scenario scenario, Result result, Plan plan) =>
        new(scenario.Problem.Name ?? result.Kind, result.Kind, plan, result.Calendar)
        {
            Alerts = result.Alerts,
        };

    /// <summary>
    /// Refuses a format that the problem cannot have, such as a calendar without dates.
    /// </summary>
    public static void CheckFormat(string path, Scenario scenario)
    {
        if (FormatOf(path) is not ("ics" or "geojson" or "vroom")) return;
        var bounds = new Dictionary<string, double>();
        Plan[] plans = [new Plan([])];
        var empty = new Result(scenario.Kind.Name, SolveStatus.Unknown, 0, bounds, plans, []);
        Render(path, scenario, empty with { Calendar = scenario.Problem.Calendar });
    }
}
