using System.Text.Json.Nodes;

namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// Writes the document's components and the services of its classes, and notes what they leave to
/// be assumed.
/// </summary>
internal sealed class FleetComponents(Sheets sheets, RepairTerms terms)
{
    private readonly SortedSet<string> _legal = [];
    private readonly List<string> _neverDone = [];
    private readonly List<string> _oneOffs = [];
    private bool _hasShortWindows;

    public bool HasDeadlines { get; private set; }

    public JsonObject OfClass(Row row) => Write(row[Service], column => row[column]);

    public JsonArray OfVehicle(FleetVehicle vehicle)
    {
        vehicle.Services.ForEach(Complete);
        return vehicle.Services.Where(
            record => record.Name.Row != record.Template || record.HasOwnFacts)
            .ToJson(record => Write(record.Name, column => record[column]));
    }

    public void Note()
    {
        if (_legal.Count > 0)
        {
            sheets.Log.Assume("Taken to be required by law, with the due date as a deadline: "
                + $"{CellText.QuoteSome(_legal)}. A Legal column with \"no\", in a table with a "
                + "Service column, changes that.");
        }

        if (_neverDone.Count > 0)
        {
            sheets.Log.Assume("Nothing says when these were last done or are next due: "
                + $"{CellText.QuoteSome(_neverDone)}. They count as done at the start, and as "
                + "due at "
                + "the meter's next multiple of their interval. Last done or Due date "
                + "changes that.");
        }

        if (_hasShortWindows)
        {
            sheets.Log.Assume(
                "A service with no interval and no Last done is planned at most 9 days early. "
                + "Early days changes that.");
        }

        if (_oneOffs.Count > 0)
        {
            sheets.Log.Assume("With no interval, these are planned once: "
                + $"{CellText.QuoteSome(_oneOffs.Distinct())}. An Every months or Every km column "
                + "makes them recur.");
        }
    }

    /// <summary>Fleet systems export 0 for an interval that does not apply.</summary>
    private static JsonNode Interval(Cell cell) => cell.Number == 0 ? cell.As(null) : cell.Json;

    private static JsonNode ReadAnchor(Cell cell) => cell.As(
        cell.Choice(
            "completion|completed|done|last done|floating", "fixed|due|due date|fixed date"));

    private void Complete(ServiceRecord record)
    {
        var name = record.Name.Text;
        var isDated = record.Gives(Due) || record.Gives(DueKm) || record.Gives(DueHours);
        var hasPast = record.Gives(LastDone) || record.Gives(LastKm) || record.Gives(LastHours);
        if (!isDated && record.Gives(Deadline) && !(record.Recurs && hasPast))
        {
            record[Due] = record[Deadline];
            isDated = true;
        }

        // A list of services beside a price list has columns for deadlines, and is taken at its
        // word.
        var isSpelledOut = record.Listed is not null && terms.HasLength(name);
        if (ServiceNames.IsLegal(name) && !isSpelledOut && !record.Gives(Legal)
            && !record.Gives(GraceDays))
        {
            record[Legal] = record.Name.Derive(Legal, true);
            _legal.Add(name);
        }

        if (record[LastDone].Column == JobDate && record[LastKm].Number == 0) record.Drop(LastKm);
        if (record.Recurs && !isDated && !hasPast) _neverDone.Add($"{record.Vehicle}/{name}");
        if (!record.Recurs && !isSpelledOut) _oneOffs.Add(name);
        _hasShortWindows |= !record.Recurs && !record.Gives(LastDone) && !record.Gives(EarlyDays)
            && !record.Gives(DueSpread);
    }

    private JsonObject Write(Cell name, Func<Column, Cell> cell)
    {
        var grace = cell(GraceDays).IsEmpty && cell(Legal).Flag == true && cell(Deadline).IsEmpty
            ? cell(Legal).Derive(GraceDays, 0.0)
            : cell(GraceDays);
        HasDeadlines |= !grace.IsEmpty || !cell(Deadline).IsEmpty;
        var hasOwnLength = !cell(OwnHours).IsEmpty || !cell(OwnDays).IsEmpty
            || terms.HasLength(name.Text);
        var hours = hasOwnLength ? cell(OwnHours) : cell(JobHours);
        var days = hasOwnLength ? cell(OwnDays) : cell(Days);
        var cost = !cell(OwnCost).IsEmpty || terms.HasCost(name.Text) ? cell(OwnCost) : cell(Cost);
        Cell[] given = [cell(JobHours), cell(Days), cell(Cost)];
        foreach (var unused in given.Except([hours, days, cost]).Where(own => !own.IsEmpty))
        {
            sheets.Log.Note(
                unused.Row.Grid,
                $"the workshops' own figures count before {CellText.Quote(unused.Header)}; Own "
                + "hours, Own "
                    + "days and Own cost replace them.");
        }

        return new RecordJson
        {
            [nameof(Component.Id)] = name.Json,
            [nameof(Component.Due)] = cell(Due).Json,
            [nameof(Component.DueSpread)] = cell(DueSpread).Json,
            [nameof(Component.LastRepair)] = cell(LastDone).Json,
            [nameof(Component.DueKm)] = cell(DueKm).Json,
            [nameof(Component.DueHours)] = cell(DueHours).Json,
            [nameof(Component.LastKm)] = cell(LastKm).Json,
            [nameof(Component.LastHours)] = cell(LastHours).Json,
            [nameof(Component.EveryDays)] = Interval(cell(EveryDays)),
            [nameof(Component.EveryMonths)] = Interval(cell(EveryMonths)),
            [nameof(Component.EveryKm)] = Interval(cell(EveryKm)),
            [nameof(Component.EveryHours)] = Interval(cell(EveryHours)),
            [nameof(Component.Anchor)] = ReadAnchor(cell(Anchor)),
            [nameof(Component.Includes)] = cell(Includes).Json,
            [nameof(Component.Deadline)] = cell(Deadline).Json,
            [nameof(Component.GraceDays)] = grace.Json,
            [nameof(Component.PartsReady)] = cell(PartsReady).Json,
            [nameof(Component.EarlyDays)] = cell(EarlyDays).Json,
            [nameof(Component.LateDays)] = cell(LateDays).Json,
            [nameof(Component.LateFactor)] = cell(LateFactor).Json,
            [nameof(Component.Hours)] = hours.Json,
            [nameof(Component.Time)] = hours.IsEmpty ? days.Json : null,
            [nameof(Component.Cost)] = cost.Json,
        };
    }
}
