namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;

/// <summary>A column of a fleet's grid, and what it has been found to hold.</summary>
internal sealed class FleetColumn
{
    public FleetColumn(int index, string header, HeaderNames names, IEnumerable<GridRow> body)
    {
        Index = index;
        Header = header;
        IsMapped = names.IsMapped(header);
        Content = new ColumnContent(body, index);
        Meaning = names.Meant(header);
        Words = FleetHeader.Of(Meaning);
        TakeWords();
    }

    public int Index { get; }

    public string Header { get; }

    public bool IsMapped { get; }

    /// <summary>The header, or the name or synonym that it stands for.</summary>
    public string Meaning { get; private set; }

    public FleetHeader Words { get; private set; }

    public ColumnContent Content { get; }

    /// <summary>
    /// What it is read as; null if it is ignored. A cell or a unit beside it may still say
    /// otherwise.
    /// </summary>
    public Column? Column { get; set; }

    /// <summary>Whether the header is that column's name or synonym, or is mapped to it.</summary>
    public bool IsExact { get; set; }

    /// <summary>Whether its cells, not its header, showed what it holds.</summary>
    public bool IsGuessed { get; set; }

    public HeaderRole Role { get; set; }

    public HeaderMeasure Measure { get; set; }

    /// <summary>
    /// The service that the header names; null where it is the row's own, or has no name.
    /// </summary>
    public string? Service { get; set; }

    /// <summary>The unit of its plain numbers, where that was guessed.</summary>
    public string? Unit { get; set; }

    /// <summary>The columns that may give its unit, row by row, best first.</summary>
    public IReadOnlyList<FleetColumn> UnitColumns { get; set; } = [];

    /// <summary>Whether its header names no measure, or only "time".</summary>
    public bool LacksMeasure =>
        Measure == HeaderMeasure.None || (Measure == HeaderMeasure.Span && Words.Unit is null);

    public bool Says(params string[] words) => Words.Words.Any(words.Contains);

    /// <summary>Its place among a column's name and synonyms; null if it is none of them.</summary>
    public int? RankAs(Column known) => HeaderNames.WithAndWithoutRemark(Meaning)
        .Select(key => (int?)Array.IndexOf(known.Keys, key)).FirstOrDefault(rank => rank >= 0);

    /// <summary>Marks it as a column whose name it has.</summary>
    public void Take(Column known)
    {
        Column = known;
        IsExact = true;
    }

    /// <summary>
    /// Reads it as the name or synonym that it spells, as "LASTDONE" spells "Last done".
    /// </summary>
    public void Rename(string name)
    {
        Meaning = name;
        Words = FleetHeader.Of(name);
        IsExact = true;
        TakeWords();
    }

    private void TakeWords()
    {
        Role = Words.Role;
        Measure = Words.Measure;
        Service = Words.Service;
    }
}
