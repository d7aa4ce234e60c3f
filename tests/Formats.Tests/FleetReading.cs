using System.Text.Json;
using Replan.Scheduling;

namespace Replan.Formats.Tests;

/// <summary>
/// Files imported with every kind to choose from, and their fleet in a form that is short to
/// assert.
/// </summary>
internal sealed class FleetReading(Imported imported)
{
    private const double KmInMile = 1.609344;
    private static readonly DateOnly Start = new(2027, 1, 4);

    private readonly JsonElement _document = Json.ToElement(imported.Scenario.Problem);

    public Imported Imported => imported;

    public string Notes => string.Join('\n', imported.Notes);

    public IEnumerable<string> Tasks => Vehicles.SelectMany(
        vehicle => vehicle.GetProperty("components").EnumerateArray()
            .Select(service => $"{Id(vehicle)}/{Id(service)}"));

    private IEnumerable<JsonElement> Vehicles => _document.GetProperty("vehicles").EnumerateArray();

    /// <param name="files">Each is a name, a line break and the content.</param>
    private static InputFile[] Files(params string[] files) =>
        [.. files.Select(file => file.Split('\n', 2))
            .Select(parts => InputFile.FromText(parts[0], parts[1]))];

    public static FleetReading Of(params string[] files) => Of(FleetFiles.FromMonday, files);

    public static FleetReading Of(ImportOptions options, params string[] files) =>
        new(EveryKindTests.Importer.Import(Files(files), options));

    public static string[] FaultsOf(ImportOptions options, params string[] files) =>
        [.. Scenarios.FaultsOf(() => Of(options, files)).Select(fault => fault.ToString())];

    public static double Miles(double miles) => Math.Round(miles * KmInMile, 1);

    public static double Day(string date) => DateOnly.Parse(date).DayNumber - Start.DayNumber;

    /// <summary>A number of a service, to one decimal; null if it has none.</summary>
    public double? Service(string task, string field)
    {
        var ids = task.Split('/', 2);
        var services = Vehicles.Single(vehicle => Id(vehicle) == ids[0]).GetProperty("components")
            .EnumerateArray();
        return Number(services.Single(service => Id(service) == ids[1]), field);
    }

    public double? Meter(string vehicle, string field, string meter = "odometer") =>
        Number(Vehicles.Single(other => Id(other) == vehicle).GetProperty(meter), field);

    /// <summary>A field of the document, by a path such as <c>workshops/0/opens</c>.</summary>
    public string Field(string path) => path.Split('/')
        .Aggregate(_document,
            (node, step) => int.TryParse(step, out var index)
                ? node[index]
                : node.GetProperty(step))
        .ToString();

    private static string? Id(JsonElement entity) => entity.GetProperty("id").GetString();

    private static double? Number(JsonElement entity, string field) =>
        entity.TryGetProperty(field, out var value) ? Math.Round(value.GetDouble(), 1) : null;
}
