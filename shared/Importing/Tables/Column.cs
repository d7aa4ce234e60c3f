namespace Replan.Importing;

/// <summary>The types of text come first: from <see cref="Number"/> on, a cell is parsed.</summary>
internal enum ColumnType
{
    /// <summary>Free text, or a keyword for <see cref="Cell.Choice"/>.</summary>
    Text,

    /// <summary>
    /// A name. Spellings that differ only in case or spacing become one, among columns that name
    /// the same thing.
    /// </summary>
    Id,

    /// <summary>Names, separated by commas, semicolons, bars or line breaks.</summary>
    Ids,

    /// <summary>A number, perhaps with a currency or unit.</summary>
    Number,

    /// <summary>Numbers, separated by spaces, semicolons, bars or a comma and a space.</summary>
    Numbers,

    /// <summary>
    /// A fraction: <c>15%</c> or <c>0.15</c>, or <c>15</c> under a header with a percent sign.
    /// </summary>
    Share,

    /// <summary>Yes or no.</summary>
    Flag,

    /// <summary>
    /// A moment: a date, a date and time, a time of day on the start's date, or a number of
    /// periods.
    /// </summary>
    Time,

    /// <summary>
    /// The last day, or the closing time, of a span, read as the span's exclusive end: a date alone
    /// counts in full, and so does the number of a day or week.
    /// </summary>
    End,

    /// <summary>
    /// A number of periods, or a length such as <c>90 min</c> or <c>1:30</c>. A unit in the header
    /// applies.
    /// </summary>
    Duration,
}

/// <summary>
/// A column of a table, or a setting. Headers match whatever their case, spacing, punctuation or
/// bracketed unit.
/// </summary>
/// <param name="synonyms">
/// Other headers for it. Where a file has several, the earliest here wins.
/// </param>
internal sealed class Column(string name, ColumnType type, params string[] synonyms)
{
    /// <summary>As <see cref="Per"/>, the plan's own period.</summary>
    public const string Period = "period";

    public string Name { get; } = name;

    public ColumnType Type => type;

    public IReadOnlyList<string> Synonyms { get; } = synonyms;

    /// <summary>What to put in it, for the template's guide.</summary>
    public string Help { get; init; } = "";

    /// <summary>
    /// What its ids name, where columns of different names share them, as Base and Location both
    /// name a "Location".
    /// </summary>
    public string Names { get; init; } = name;

    /// <summary>
    /// The unit of a number, such as km or MW. One given in a related unit, such as miles, is
    /// converted.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>
    /// Whether it counts in thousands, as an odometer does, so that 61.200 is no fraction.
    /// </summary>
    public bool IsLarge { get; init; }

    /// <summary>
    /// What a rate is given for, such as "day". One given for a week is converted.
    /// </summary>
    public string? Per { get; init; }

    /// <summary>
    /// What a number of any unit measures, where columns are compared: a load in pounds is
    /// converted to the kilograms of a capacity.
    /// </summary>
    public string? Measures { get; init; }

    /// <summary>Whether a header may give it for one piece. The kind allows for that.</summary>
    public bool MayBePerPiece { get; init; }

    /// <summary>A setting's value in the template.</summary>
    public string? Example { get; init; }

    internal string[] Keys { get; } = [CellText.Key(name), .. synonyms.Select(CellText.Key)];

    /// <summary>The name or synonym that has one of its keys.</summary>
    internal string Spelling(string key) =>
        Array.IndexOf(Keys, key) is > 0 and var rank ? Synonyms[rank - 1] : Name;
}
