namespace Replan.Importing;

/// <summary>
/// The files that a kind reads besides its document. A kind's class implements it.
/// </summary>
internal interface IKindFormats
{
    ISheetSet Sheets { get; }

    /// <summary>For the kind whose parts have lives.</summary>
    IHistoryTables? History => null;

    IReadOnlyList<ITextFormat> TextFormats => [];
}
