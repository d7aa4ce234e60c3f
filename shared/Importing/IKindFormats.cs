namespace Replan.Importing;

/// <summary>
/// The files that a kind reads besides its document. A kind's class implements it.
/// </summary>
internal interface IKindFormats
{
    ISheetSet Sheets { get; }

    IReadOnlyList<ITextFormat> TextFormats => [];
}
