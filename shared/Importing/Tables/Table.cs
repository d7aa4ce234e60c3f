namespace Replan.Importing;

/// <summary>
/// A table that a kind reads: a CSV file or a sheet, told from others by its headers and then by
/// its name.
/// </summary>
/// <param name="required">Columns that must be there, with a value in every row.</param>
internal sealed class Table(
    string name, IReadOnlyList<Column> required, IReadOnlyList<Column>? optional = null)
{
    public string Name => name;

    public IReadOnlyList<Column> Required { get; } = required;

    /// <summary>
    /// The columns that messages and the template call needed. They are more than the required ones
    /// where some may stand in another file of this table.
    /// </summary>
    public IReadOnlyList<Column> Essential { get; init; } = required;

    public IReadOnlyList<Column> Columns { get; } = [.. required, .. optional ?? []];

    /// <summary>
    /// Another table's columns, which are read here too but left out of the template.
    /// </summary>
    public IReadOnlyList<Column> AlsoTakes { get; init; } = [];

    /// <summary>Whether the kind can do without it.</summary>
    public bool IsOptional { get; init; }

    /// <summary>Other names for its file or sheet.</summary>
    public IReadOnlyList<string> Synonyms { get; init; } = [];

    /// <summary>What a row stands for, for the template's guide.</summary>
    public string Help { get; init; } = "";

    /// <summary>
    /// Makes it a matrix: every further column is read as this one, into <see cref="Row.Others"/>,
    /// and its header is an id of what <see cref="Column.Names"/> says. The first declared column
    /// may then have an empty header.
    /// </summary>
    public Column? Others { get; init; }

    /// <summary>The headers of the further columns in the template.</summary>
    public IReadOnlyList<string> ExampleOthers { get; init; } = [];

    /// <summary>
    /// The template's rows, as <c>Van 7 | Brakes | 2027-01-29</c>. A kind's examples together make
    /// a valid problem.
    /// </summary>
    public IReadOnlyList<string> Examples { get; init; } = [];
}
