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

    public static IReadOnlyList<ISheetSet> SheetSets { get; } =
        [.. Kinds.Select(kind => kind.Sheets).OrderBy(set => set.Kind, StringComparer.Ordinal)];

    public static IHistoryTables History =>
        Kinds.Select(kind => kind.History).OfType<IHistoryTables>().Single();

    public static IReadOnlyList<ITextFormat> TextFormats { get; } =
    [
        .. Kinds.SelectMany(kind => kind.TextFormats)
            .OrderBy(format => format.Name, StringComparer.Ordinal),
    ];

    public static ISheetSet? SheetsOf(string kind) =>
        SheetSets.FirstOrDefault(set => set.Kind == kind);
}
