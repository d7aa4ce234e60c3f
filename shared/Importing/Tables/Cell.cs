using System.Text.Json.Nodes;
using NodaTime;

namespace Replan.Importing;

/// <summary>
/// One value, read as its column's type. Nothing here throws: a cell that could not be read has a
/// fault and is empty.
/// </summary>
internal sealed class Cell(Row row, Column column, string header, RawCell raw)
{
    public Row Row => row;

    public Column Column => column;

    /// <summary>The header as the file has it.</summary>
    public string Header { get; internal set; } = header;

    /// <summary>
    /// The column's name or synonym that the header stands for, which may name a unit.
    /// </summary>
    public string? Meaning { get; init; }

    /// <summary>Whether <see cref="Meaning"/> is the user's own word.</summary>
    public bool IsMapped { get; init; }

    /// <summary>Whether it is one of a matrix's further cells, whose header is an id.</summary>
    public bool IsOther { get; init; }

    /// <summary>
    /// Whether it was read by interpretation. A word where a date or number is due, such as
    /// "exempt", is then a warning and no fault, and a name may be another spelling of a listed
    /// one.
    /// </summary>
    public bool IsLenient { get; init; }

    /// <summary>A unit that counts before the header's, such as one from another column.</summary>
    public string? Unit { get; set; }

    /// <summary>
    /// What a rate is given for, where its header says so in other words, as "Annual mileage" does.
    /// </summary>
    public string? Per { get; init; }

    /// <summary>The unit that the number was converted from, if any was named.</summary>
    public string? WrittenUnit { get; internal set; }

    public string Place => $"{row.Place}, column {CellText.Quote(Header)}";

    public bool IsEmpty => Value is null;

    public bool HasFault { get; private set; }

    /// <summary>An id or text, or any other value as it was written; "" when empty.</summary>
    public string Text => Value as string ?? (IsEmpty ? "" : Written);

    /// <summary>A number or share; or a time, end or duration in periods.</summary>
    public double? Number => Value as double? ?? (Value as PlanMoment)?.Time;

    /// <summary>As <c>08:30</c>, if it is a time of day without a date.</summary>
    public string? TimeOfDay => Value is PlanMoment { IsTimeOfDay: true } moment
        ? OpeningText.Write((60 * moment.Written.Local.Hour) + moment.Written.Local.Minute)
        : null;

    public bool? Flag => Value as bool?;

    public IReadOnlyList<string> Ids => Value as string[] ?? [];

    public IReadOnlyList<double> Numbers => Value as double[] ?? [];

    /// <summary>
    /// The value as a new node of the document, through which a fault finds its way back to this
    /// cell. If the cell is empty, the node is left out of its object, or is null in its list.
    /// </summary>
    public JsonNode Json => As(Value switch
    {
        string text => text,
        double number => number,
        bool flag => flag,
        PlanMoment moment => moment.Iso,
        string[] ids => ids.ToJson(id => id),
        double[] numbers => numbers.ToJson(number => number),
        _ => null,
    });

    internal object? Value { get; set; }

    internal RawCell Raw => raw;

    internal string Written => raw.Text ?? "";

    /// <summary>
    /// A value worked out from this cell, traced to it as <see cref="Json"/> is. Null is left out.
    /// </summary>
    public JsonNode As(JsonNode? value)
    {
        if (value is null) return BlankNode.For(this);
        row.Sheets.Log.Origins[value] = this;
        return value;
    }

    /// <summary>
    /// A cell of any column that holds a value worked out from this one, and has its place.
    /// </summary>
    public Cell Derive(Column other, object? value) => new(row, other, Header, raw)
    {
        Value = value,
    };

    /// <summary>The value, or a default for an empty cell.</summary>
    public JsonNode Or(JsonNode fallback) => IsEmpty ? As(fallback) : Json;

    /// <summary>
    /// The keyword that the text stands for, or null. Each choice lists its spellings between bars,
    /// the keyword first: <c>"completion|done|floating"</c>. Any other text is a fault.
    /// </summary>
    public string? Choice(params string[] choices)
    {
        if (IsEmpty) return null;
        var spellings = choices.Select(choice => choice.Split('|')).ToList();
        var key = CellText.Key(Text);
        var keyword = spellings.Find(words => words.Any(word => CellText.Key(word) == key))?[0];
        if (keyword is null)
        {
            Fault($"must be one of {string.Join(", ", spellings.Select(words => words[0]))}");
        }

        return keyword;
    }

    /// <summary>
    /// This cell on the other's date, if it is a time of day alone and the other holds a date.
    /// </summary>
    public Cell On(Cell day)
    {
        if (Value is not PlanMoment { IsTimeOfDay: true } clock) return this;
        if (day.Value is not PlanMoment date || row.Sheets.Calendar is not { } calendar)
        {
            return this;
        }

        // A time of day alone was placed on the start's date.
        var days = Period.DaysBetween(calendar.ToMoment(0).Date, date.Written.Local.Date);
        var written = clock.Written with { Local = clock.Written.Local.PlusDays(days) };
        var moment = PlanMoment.Of(written, calendar, out _);
        return Derive(column, moment is null ? null : moment with { IsTimeOfDay = true });
    }

    /// <summary>
    /// This cell, or its next day if it is a time of day alone that lies before the other's, as a
    /// night shift's end does.
    /// </summary>
    public Cell After(Cell start)
    {
        if (Value is not PlanMoment { IsTimeOfDay: true } end) return this;
        if (!(end.Time < start.Number) || row.Sheets.Calendar is not { } calendar) return this;
        return Derive(column, PlanMoment.Of(end.Written.NextDay(), calendar, out _));
    }

    /// <summary>
    /// Records a fault at this file, row and column. The value is added unless the message quotes
    /// it.
    /// </summary>
    public void Fault(string message)
    {
        if (HasFault) return;
        var quoted = CellText.Quote(Written);
        var isShown = Written is "" or RawCell.UnsavedFormula || message.Contains(quoted)
            || message.EndsWith($"not {Written}", StringComparison.Ordinal);
        row.Sheets.Log.Faults.Add(
            Place, isShown ? message : $"{message} (the cell holds {quoted})");
        row.Sheets.Log.Faulty.Add(this);
        HasFault = true;
    }

    /// <summary>Marks it as covered by a fault elsewhere.</summary>
    internal void Excuse() => HasFault = true;

    internal bool Means(Cell other) => Number is { } number ? number == other.Number : Value switch
    {
        string[] ids => ids.Order().SequenceEqual(other.Ids.Order()),
        double[] numbers => numbers.SequenceEqual(other.Numbers),
        _ => Equals(Value, other.Value),
    };
}
