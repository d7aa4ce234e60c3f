namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// All that the tables say of one service of one vehicle, which may come from several rows.
/// </summary>
/// <param name="name">The cell that names the service.</param>
internal sealed class ServiceRecord(string vehicle, Cell name)
{
    private static readonly Column[] OfOneOccurrence =
        [LastDone, LastKm, LastHours, Due, DueKm, DueHours, KmLeft, Deadline, PartsReady];

    private static readonly Column[] Lasting =
        [.. FleetTables.Intervals, .. FleetTables.Terms, Legal];
    private static readonly Column[] Triggers =
        [Due, DueKm, DueHours, KmLeft, Deadline, .. FleetTables.Intervals];

    private readonly Dictionary<Column, Cell> _facts = [];

    public string Vehicle => vehicle;

    public Cell Name => name;

    /// <summary>
    /// The row of a list of services that gives it, as opposed to a history or a column.
    /// </summary>
    public Row? Listed { get; set; }

    /// <summary>The days on which it was done, in order.</summary>
    public List<double> DaysDone { get; } = [];

    /// <summary>The odometer's readings at which it was done, in order.</summary>
    public List<double> KmDone { get; } = [];

    /// <summary>The row of its class's programme, which the document applies by itself.</summary>
    public Row? Template { get; set; }

    /// <summary>Whether a cell that would say when it is due could not be read.</summary>
    public bool HasFault => Triggers.Any(column => this[column].HasFault);

    /// <summary>Whether a history, and no list, tells of it.</summary>
    public bool IsOfHistory => name.Row.Find(JobDate) is not null;

    public bool HasOwnFacts => _facts.Values.Any(cell => !cell.IsEmpty);

    public bool Recurs => FleetTables.Intervals.Any(Gives);

    /// <summary>Whether anything says when it is due.</summary>
    public bool HasTrigger => Triggers.Any(Gives);

    public Cell this[Column column]
    {
        get => _facts.GetValueOrDefault(column) ?? new Cell(name.Row, column, column.Name, default);
        set => _facts[column] = value;
    }

    public bool Gives(Column column) =>
        IsGiven(this[column]) || (Template is not null && IsGiven(Template[column]));

    public void Drop(params Column[] columns)
    {
        foreach (var column in columns) _facts.Remove(column);
    }

    /// <summary>
    /// Rows come in the order of the days on which they were done, and those without such a day
    /// last.
    /// </summary>
    public void Add(Row row, bool isPast)
    {
        var done = !isPast || row[JobDate].IsEmpty ? row[LastDone] : row[JobDate];
        if (done.Number is { } day)
        {
            if (Math.Floor(day) > DaysDone.LastOrDefault(double.MaxValue)) Drop(OfOneOccurrence);
            if (!DaysDone.Contains(Math.Floor(day))) DaysDone.Add(Math.Floor(day));
        }

        if (row[LastKm].Number is > 0 and var km) KmDone.Add(km);
        foreach (var column in OfOneOccurrence.Concat(Lasting))
        {
            Take(column, column == LastDone ? done : row.Find(column));
        }

        if (row.Find(JobDate) is not { } date)
        {
            Take(JobHours, row.Find(JobHours));
            Take(Days, row.Find(Days));
            Take(Cost, row.Find(Cost));
        }
        else if (!isPast && !IsBookedBefore(date))
        {
            Take(Due, date);
        }

        var isOfOtherRows = this[Due].Row != this[LastDone].Row || row.Find(JobDate) is not null;
        if (isOfOtherRows && this[Due].Number <= this[LastDone].Number) Drop(Due, Deadline);
    }

    /// <summary>Takes from the programme what its own rows leave open.</summary>
    public void FillFrom(IReadOnlyList<Row> programme)
    {
        var hasSpan = Gives(EveryDays) || Gives(EveryMonths);
        foreach (var column in Lasting.Where(column => !IsGiven(this[column])))
        {
            if (!hasSpan || (column != EveryDays && column != EveryMonths))
            {
                Take(column, programme.Agreed(column));
            }
        }
    }

    /// <summary>Fleet systems export 0 for an interval that does not apply.</summary>
    public static bool IsGiven(Cell cell) =>
        !cell.IsEmpty && !(cell.Number == 0 && FleetTables.Intervals.Contains(cell.Column));

    private bool IsBookedBefore(Cell date) =>
        this[Due].Number < date.Number && this[Due].Row.Find(JobDate) == this[Due];

    private void Take(Column column, Cell? cell)
    {
        if (cell is not null && (!cell.IsEmpty || cell.HasFault || !_facts.ContainsKey(column)))
        {
            _facts[column] = cell;
        }
    }
}
