using System.Text.Json.Nodes;

namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;
using static FleetTables;

/// <summary>
/// How long each service takes and what it costs: as a workshop says, or else the programme, or
/// else the middle of what the vehicles' rows say, or else by assumption.
/// </summary>
internal sealed class RepairTerms
{
    private const double AssumedHours = 2;

    private readonly Sheets _sheets;
    private readonly Programme _programme;
    private readonly ILookup<string, Cell> _mentions;
    private readonly ILookup<string, Row> _offers;
    private readonly List<string> _needed;

    // The services that no price list names, and that every workshop is taken to do.
    private readonly List<string> _unlisted;
    private readonly SortedSet<string> _withoutLength = [];
    private readonly SortedSet<string> _withoutCost = [];
    private readonly SortedSet<string> _fromRows = [];

    public RepairTerms(
        Sheets sheets,
        Programme programme,
        ServiceRecords records,
        IEnumerable<FleetVehicle> vehicles)
    {
        _sheets = sheets;
        _programme = programme;
        _mentions = records.Mentions;
        _offers = sheets[Workshops].Where(row => !row[Service].IsEmpty)
            .ToLookup(row => row[Service].Text);
        var planned = vehicles.SelectMany(vehicle => vehicle.Services).ToList();
        var included = planned.SelectMany(record => record[Includes].Ids).Where(_mentions.Contains);
        _needed =
            [.. planned.Select(record => record.Name.Text).Concat(programme.Names).Concat(included)
            .Distinct()];
        _unlisted = FindUnlisted(planned);
        var hasHourCells = sheets.Cells.Any(
            cell => !cell.IsEmpty && HourColumns.Contains(cell.Column) && IsUsed(cell));
        var hasHours = hasHourCells
            || sheets[Workshops].Any(row => OpeningText.Span(row[WorkingDays].Text) is not null);
        var hasDays = sheets.Cells.Any(
            cell => !cell.IsEmpty && (cell.Column == Days || cell.Column == OwnDays));
        IsInHours = hasHours || (!hasDays && sheets.Calendar is { Unit: TimeUnit.Day });

        bool IsUsed(Cell cell) =>
            cell.Column != JobHours || !cell.Row[Workshop].IsEmpty
                || !HasLength(cell.Row[Service].Text);
    }

    public static Column[] HourColumns { get; } =
        [JobHours, SetupHours, OwnHours, OpeningHours, Opens, Closes];

    public bool IsInHours { get; }

    /// <summary>
    /// Whether a workshop says how long it takes, so that only an Own column can say otherwise.
    /// </summary>
    public bool HasLength(string service) => FirstLength(_offers[service]) is not null;

    public bool HasCost(string service) => _offers[service].Any(row => !row[Cost].IsEmpty);

    /// <param name="rows">A workshop's. If they name no service, it does them all.</param>
    public JsonObject RepairsOf(List<Row> rows)
    {
        var repairs = new JsonObject();
        var offers = rows.By(Service).ToList();
        foreach (var offer in offers)
        {
            repairs[offer.Key] = offer.First()[Service].As(Repair(offer.Key, [.. offer]));
        }

        foreach (var service in offers.Count > 0 ? _unlisted : _needed)
        {
            repairs[service] = Repair(service, offers.Count > 0 ? [] : rows);
        }

        foreach (var row in rows.Where(
            row => offers.Count > 0 && row[Service].IsEmpty && !row[Cost].IsEmpty))
        {
            row[Service].Fault("is empty, but the row has a cost");
        }

        return repairs;
    }

    /// <summary>Says what was assumed, once every workshop has been read.</summary>
    public void Note()
    {
        const string Table =
            "in the workshops' table, or in a table with a Service column, changes that.";
        var length = IsInHours ? $"{AssumedHours} hours" : "1 day";
        Say(_unlisted,
            "No workshop lists {0}, so each is taken to do it. A row in the workshops' table "
            + "changes that.");
        Say(
            _fromRows,
            $"The time or cost of {{0}} is the middle of what the vehicles' rows give. An Hours "
            + $"or Cost column {Table}");
        Say(_withoutLength,
            $"Nothing says how long {{0}} takes, so {length} is assumed. An Hours column {Table}");
        Say(
            _withoutCost,
            $"Nothing says what {{0}} costs, so it counts as 0. A Cost column {Table}");

        void Say(IReadOnlyCollection<string> services, string note)
        {
            if (services.Count > 0)
            {
                _sheets.Log.Assume(note.Replace("{0}", CellText.QuoteSome(services)));
            }
        }
    }

    /// <summary>What a workshop's rows for a service agree on, if they say anything.</summary>
    private static Cell? Stated(List<Row> rows, Column column) =>
        rows.Count > 0 && rows.Agreed(column) is var cell && (!cell.IsEmpty || cell.HasFault)
            ? cell
            : null;

    private static Cell? FirstLength(IEnumerable<Row> rows) => rows
        .SelectMany(row => new[] { row[JobHours], row[Days] })
        .FirstOrDefault(cell => !cell.IsEmpty || cell.HasFault);

    private List<string> FindUnlisted(List<ServiceRecord> planned)
    {
        var isAllPriced =
            _sheets[Workshops].By(Workshop).All(rows => rows.Any(row => !row[Service].IsEmpty));
        if (_offers.Count == 0 || !isAllPriced) return [];

        // A name that a list of services or a class has, and the price lists lack, is far more
        // often a slip than a service.
        var ofAll = _programme.Names.Where(name => _programme.Rows[name].Any(Programme.IsForAll));
        var listed =
            planned.Where(record => record.Listed is not null).Select(record => record.Name.Text);
        var ofClasses = _programme.Classes.SelectMany(rows => rows)
            .Where(row => FirstLength([row]) is null).Select(row => row[Service].Text);
        var slips = listed.Except(ofAll).Concat(ofClasses);
        return [.. _needed.Except(slips).Where(name => !_offers.Contains(name))];
    }

    private JsonObject Repair(string service, List<Row> own)
    {
        var programme = _programme.Rows[service].ToList();
        var length = Stated(own, JobHours) ?? Stated(own, Days) ?? FirstLength(programme)
            ?? Middle(service, JobHours) ?? Middle(service, Days)
            ?? Blank(own, JobHours) ?? Blank(own, Days);
        var cost = Stated(own, Cost)
            ?? programme.Select(row => row[Cost]).FirstOrDefault(cell => !cell.IsEmpty)
            ?? Middle(service, Cost) ?? Blank(own, Cost);
        if (length is null) _withoutLength.Add(service);
        if (cost is null) _withoutCost.Add(service);
        var isHours = length is null ? IsInHours : length.Column == JobHours;
        if (length is { IsEmpty: true })
        {
            length.Fault("is empty, but the workshop's services need it");
        }

        var field = isHours && length is not { IsEmpty: true }
            ? nameof(Fleet.Repair.Hours)
            : nameof(Fleet.Repair.Time);
        var assumedLength = isHours ? AssumedHours : 1;
        return new RecordJson
        {
            [field] = length?.Json ?? assumedLength,
            [nameof(Fleet.Repair.Cost)] = cost?.Json ?? 0,
        };
    }

    /// <summary>
    /// A gap in a price list's own column, which is a fault and not something to assume.
    /// </summary>
    private static Cell? Blank(List<Row> own, Column column) =>
        own.Where(row => !row[Service].IsEmpty).Select(row => row.Find(column))
            .FirstOrDefault(cell => cell is not null);

    private Cell? Middle(string service, Column column)
    {
        // The cost of a visit with several jobs is that of none of them.
        var cells = _mentions[service].Where(name => name == name.Row[Service])
            .Select(name => name.Row[column])
            .Where(cell => cell.Number > 0).OrderBy(cell => cell.Number).ToList();
        if (cells.Count == 0) return null;
        if (cells.Exists(cell => cell.Row.Find(JobDate) is not null)
            || cells.Count < _mentions[service].Count())
        {
            _fromRows.Add(service);
        }

        return cells[(cells.Count - 1) / 2];
    }
}
