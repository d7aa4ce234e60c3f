namespace Replan.Importing;

/// <summary>
/// What the cells under a header look like, judged by the first few hundred that are filled.
/// </summary>
internal sealed class ColumnContent
{
    private const int Sample = 300;

    private readonly Lazy<List<DateText>> _dates;

    public ColumnContent(IEnumerable<GridRow> body, int index)
    {
        var written = body.Select(line => line[index].Text).OfType<string>();
        Texts = [.. written.Where(IsValue).Take(Sample)];
        Numbers = [.. Texts.Select(NumberOf).OfType<double>().Order()];
        _dates = new(() => [.. Texts.Select(DateOf).OfType<DateText>()]);
    }

    public IReadOnlyList<string> Texts { get; }

    /// <summary>In rising order.</summary>
    public IReadOnlyList<double> Numbers { get; }

    public IReadOnlyList<DateText> Dates => _dates.Value;

    public bool IsEmpty => Texts.Count == 0;

    public bool HasDates => IsMost(Dates.Count);

    public bool HasNumbers => !HasDates && IsMost(Numbers.Count);

    public bool HasWords => !IsEmpty && !HasDates && !HasNumbers;

    /// <summary>Whether it gives the unit of another column, as "km" or "months".</summary>
    public bool HasUnits => !IsEmpty && Texts.All(text => Measures.UnitIn(text) is not null);

    public bool HasFlags =>
        Mostly(text => !char.IsDigit(text[0]) && CellReader.FlagIn(text) is not null);

    public bool HasRepeats => Texts.Distinct().Count() < Texts.Count;

    public double Median => Numbers.Count > 0 ? Numbers[Numbers.Count / 2] : 0;

    /// <summary>
    /// A number's likely size, for telling what it is. 61.200 counts as thousands.
    /// </summary>
    public static double? NumberOf(string text) => NumberText.Parse(text) is { } number
        ? Math.Max(number.WithPoint ?? double.MinValue, number.WithComma ?? double.MinValue)
        : null;

    public static DateText? DateOf(string text)
    {
        var date = DateText.Parse(text);
        if ((date?.DayFirst ?? date?.MonthFirst) is { HasDate: true }) return date;
        return DateText.MonthOf(text) is { } month ? new DateText(month, month) : null;
    }

    public bool Mostly(Func<string, bool> holds) => IsMost(Texts.Count(holds));

    private static bool IsValue(string text) =>
        !CellReader.MeansNothing(text, ColumnType.Number) && !CellReader.IsError(text);

    private bool IsMost(int count) => count > 0 && 2 * count >= Texts.Count;
}
