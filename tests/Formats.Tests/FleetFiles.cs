using ClosedXML.Excel;
using Replan.Scheduling;
using Replan.Scheduling.Fleet;

namespace Replan.Formats.Tests;

/// <summary>The simplest fleet spreadsheets, and ways to import them changed.</summary>
internal static class FleetFiles
{
    public static readonly ImportOptions FromMonday = new() { Start = "2027-01-04" };

    public static string Services { get; } = Sample("services");

    public static string Workshops { get; } = Sample("workshops");

    public static string Demands { get; } = Sample("demands");

    public static Importer Importer { get; } = new(new KindRegistry(new FleetKind()));

    public static string CleanDocument { get; } = Import(Files()).Document();

    public static InputFile[] Files(
        string? services = null, string? workshops = null, string? demands = null) =>
    [
        InputFile.FromText("services.csv", services ?? Services),
        InputFile.FromText("workshops.csv", workshops ?? Workshops),
        InputFile.FromText("demands.csv", demands ?? Demands),
    ];

    /// <summary>All three files, each changed in the same way.</summary>
    public static InputFile[] Each(Func<string, string> change) =>
        Files(change(Services), change(Workshops), change(Demands));

    public static Imported Import(IReadOnlyList<InputFile> files, ImportOptions? options = null) =>
        Importer.Import(files, options ?? FromMonday);

    public static string[] Refusals(
        IReadOnlyList<InputFile> files, ImportOptions? options = null) =>
        [.. Scenarios.FaultsOf(() => Import(files, options)).Select(fault => fault.ToString())];

    public static string Document(this Imported imported) =>
        Json.ToElement(imported.Scenario.Problem).GetRawText();

    public static FleetProblem Fleet(this Imported imported) =>
        (FleetProblem)imported.Scenario.Problem;

    /// <summary>The three tables as Excel would hold them, with real numbers and dates.</summary>
    public static InputFile Workbook(Action<XLWorkbook>? change = null)
    {
        using var book = new XLWorkbook();
        foreach (var (name, table) in new[] { ("Services", Services), ("Workshops", Workshops),
            ("Demands", Demands) })
        {
            var sheet = book.AddWorksheet(name);
            foreach (var line in table.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            {
                sheet.AddRow(Array.ConvertAll(line.Split(','), Typed));
            }
        }

        change?.Invoke(book);
        return new InputFile("fleet.xlsx", book.ToBytes());
    }

    private static XLCellValue Typed(string text) =>
        double.TryParse(text, out var number) ? number
        : text.StartsWith("20", StringComparison.Ordinal) ? DateTime.Parse(text)
        : text;

    private static string Sample(string name) =>
        File.ReadAllText(Checkout.Sample($"fleet-spreadsheets/{name}.csv"));
}
