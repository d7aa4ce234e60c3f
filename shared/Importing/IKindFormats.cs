namespace Replan.Importing;

/// <summary>
/// The files of a kind besides its document and its result. A kind's class implements it.
/// </summary>
internal interface IKindFormats
{
    ISheetSet Sheets { get; }

    /// <summary>For the kind whose parts have lives.</summary>
    IHistoryTables? History => null;

    IReadOnlyList<ITextFormat> TextFormats => [];

    IReadOnlyList<IPlanFormat> PlanFormats => [];
}
