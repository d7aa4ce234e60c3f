using System.Text.Json;
using System.Text.Json.Nodes;
using Replan.Scheduling;
using Replan.Scheduling.Kinds;

namespace Replan.Formats;

/// <summary>
/// The spreadsheets and text formats of all kinds. They are sorted by name, which settles the
/// choice between two that fit a file equally well.
/// </summary>
internal static class KindFormats
{
    private static readonly IKindFormats[] Kinds =
        [.. AllKinds.Registry.All.OfType<IKindFormats>()];

    // A problem document needs no tables, and should not wait for them to be set up.
    private static readonly Lazy<ISheetSet[]> Sets = new(
        () =>
            [.. Kinds.Select(kind => kind.Sheets)
                .OrderBy(set => set.Kind, StringComparer.Ordinal)]);

    public static IReadOnlyList<ISheetSet> SheetSets => Sets.Value;

    public static IHistoryTables History =>
        Kinds.Select(kind => kind.History).OfType<IHistoryTables>().Single();

    public static IReadOnlyList<ITextFormat> TextFormats { get; } =
    [
        .. Kinds.SelectMany(kind => kind.TextFormats)
            .OrderBy(format => format.Name, StringComparer.Ordinal),
    ];

    /// <summary>A plan in a format that needs its problem too.</summary>
    /// <exception cref="BadInputException">The problem's kind has no such format.</exception>
    public static JsonObject WritePlan(string format, JsonElement problem, Plan plan)
    {
        var scenario = AllKinds.Registry.ReadAccepted(problem);
        var offered = (scenario.Kind as IKindFormats)?.PlanFormats ?? [];
        var writer = offered.FirstOrDefault(own => own.Name == format)
            ?? throw new BadInputException(
                "format", $"a {scenario.Kind.Name} plan cannot be written as {format}");
        return writer.Write(scenario.Problem, plan);
    }

    public static ISheetSet? SheetsOf(string kind) =>
        SheetSets.FirstOrDefault(set => set.Kind == kind);
}
