using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>The tables of one import, with every cell read as its column's type.</summary>
internal sealed class Sheets(ImportLog log)
{
    private readonly Dictionary<Table, List<Row>> _rows = [];
    private readonly Dictionary<Column, Cell> _settings = [];

    /// <summary>Null when no start was given; then no cell holds a date.</summary>
    public PlanCalendar? Calendar { get; internal set; }

    public TimeUnit Unit { get; internal set; }

    /// <summary>As a cell or header writes it, if any does.</summary>
    public string? Currency { get; internal set; }

    /// <summary>
    /// The table's rows, from every file that holds it; none when it was not given.
    /// </summary>
    public IReadOnlyList<Row> this[Table table] => _rows.GetValueOrDefault(table) ?? [];

    public bool Has(Table table) => this[table].Count > 0;

    /// <summary>A row of the Settings table; an empty cell when it was not given.</summary>
    public Cell Setting(Column setting) =>
        _settings.GetValueOrDefault(setting)
        ?? new Cell(new Row(this, Grid.Absent("Settings"), 0), setting, setting.Name, default);

    /// <summary>Tells the user something about the reading that is no fault.</summary>
    public void Note(string note) => log.Note(note);

    /// <summary>
    /// A fault that belongs to no row, such as a table that another one calls for.
    /// </summary>
    public void Fault(Table table, string message) =>
        log.Faults.Add(
            this[table] is [var first, ..] ? first.Grid.Place : $"{table.Name} table", message);

    internal ImportLog Log => log;

    internal IEnumerable<Row> Rows => _rows.Values.SelectMany(rows => rows);

    internal IEnumerable<Cell> Cells => Rows.SelectMany(row => row.Cells).Concat(_settings.Values);

    internal void Add(Table table, Row row)
    {
        if (_rows.TryGetValue(table, out var rows)) rows.Add(row);
        else _rows[table] = [row];
    }

    internal bool TryAddSetting(Cell cell) => _settings.TryAdd(cell.Column, cell);
}
