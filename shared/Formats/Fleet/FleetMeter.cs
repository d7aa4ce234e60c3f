using System.Text.Json.Nodes;
using static Replan.Formats.FleetColumns;

namespace Replan.Formats;

/// <summary>Works out each vehicle's odometer or hour meter, and its usage, from all the readings that the tables hold.</summary>
/// <param name="AssumedPerDay">The usage when no vehicle's is known.</param>
internal sealed record FleetMeter(
    Column Reading, Column PerDay, Column Last, Column DueAt, Column Every, double AssumedPerDay)
{
    // Usage is told from readings at least and at most so many days apart, where there is a choice.
    private const int ShortestSpan = 7, LongestSpan = 730;

    public static FleetMeter Distance { get; } = new(Odometer, KmPerDay, LastKm, DueKm, EveryKm, 100);

    public static FleetMeter Hours { get; } = new(EngineHours, HoursPerDay, LastHours, DueHours, EveryHours, 4);

    /// <summary>The document's meter of each vehicle that has one.</summary>
    public Dictionary<FleetVehicle, JsonNode> Read(Sheets sheets, IReadOnlyList<FleetVehicle> vehicles, bool showsMiles)
    {
        var states = vehicles.Select(StateOf).ToList();
        var unread = states.FindAll(state => state.Latest is { IsEmpty: true, HasFault: false });
        DoWithout(sheets, [.. unread.Select(state => state.Vehicle)], isAnyRead: unread.Count < states.Count);
        var usual = states.Select(state => state.Given.Number ?? state.Learnt).OfType<double>().Median();
        var meters = new Dictionary<FleetVehicle, JsonNode>();
        var assumed = new List<string>();
        foreach (var (vehicle, latest, at, given, learnt) in states)
        {
            if (latest is { IsEmpty: true, HasFault: false }) continue;
            TakeDistanceLeft(vehicle, latest);
            if (latest.Column == Last && vehicle.Services.Exists(UsesIt))
            {
                sheets.Log.Assume($"A vehicle with no {Reading.Name} of its own has the latest reading of its services.");
            }

            if (vehicle.Services.Exists(IsEstimated))
            {
                sheets.Log.Assume($"Where a service has a last date and no {Last.Name}, that reading is estimated from daily use.");
            }

            var needsUsage = given.IsEmpty && vehicle.Services.Exists(UsesIt);
            if (needsUsage && learnt is null) assumed.Add(vehicle.Id);
            else if (needsUsage) sheets.Log.Assume($"Where {PerDay.Name} is not given, it is worked out from the vehicle's readings.");
            meters[vehicle] = latest.As(new JsonObject
            {
                ["reading"] = latest.Json,
                ["at"] = at.Json,
                ["perDay"] = needsUsage ? given.As(learnt ?? usual ?? AssumedPerDay) : given.Json,
            });
        }

        if (assumed.Count > 0)
        {
            var unit = showsMiles && this == Distance ? "miles" : Reading.Unit;
            var usage = (usual ?? AssumedPerDay) * Measures.Ratio(Reading.Unit, unit);
            sheets.Log.Assume($"Nothing shows the daily use of {CellText.QuoteSome(assumed)}, so {usage:0.#} {unit} a day is "
                + $"assumed{(usual is null ? "" : ", like the others")}. A column \"{PerDay.Name}\" changes that.");
        }

        return meters;
    }

    private bool UsesIt(ServiceRecord record) =>
        record.Gives(Every) || record.Gives(DueAt) || (this == Distance && record.Gives(KmLeft));

    private bool IsEstimated(ServiceRecord record) =>
        record.Gives(Every) && record.Gives(LastDone) && !record.Gives(Last) && !record.Gives(DueAt);

    private State StateOf(FleetVehicle vehicle)
    {
        var current = vehicle.Rows.Where(row => !row[Reading].IsEmpty || row[Reading].HasFault).ToList();
        var newest = current.Max(row => row[ReadOn].Number);
        var latest = current.FindAll(row => row[ReadOn].IsEmpty);
        if (latest.Count == 0) latest = current.FindAll(row => row[ReadOn].Number == newest);

        // A log may hold two readings of one day. Exports give 0 for a reading that nobody took.
        var isLog = current.Select(row => row[ReadOn].Number).OfType<double>().Distinct().Count() > 1;
        var past = vehicle.Rows
            .SelectMany(row => new[]
            {
                (Reading: row[Reading], Day: row[ReadOn]),
                (Reading: row[Last], Day: ServiceRecords.IsPastJob(row) ? row[JobDate] : row[LastDone]),
            })
            .Where(entry => entry.Reading.Number > 0 && !entry.Day.IsEmpty)
            .OrderBy(entry => entry.Day.Number).ThenBy(entry => entry.Reading.Number).ToList();
        var (reading, day) = latest.Count > 0
            ? (isLog ? latest.Select(row => row[Reading]).OrderBy(cell => cell.Number).Last() : latest.Agreed(Reading),
                (isLog ? latest : vehicle.Rows).Agreed(ReadOn))
            : past.LastOrDefault((HighestUndated(vehicle), vehicle.Rows[0][ReadOn]));
        var today = Math.Floor(day.Number ?? 0);
        var usage = past
            .Select(entry => (Days: today - Math.Floor(entry.Day.Number ?? 0), Used: reading.Number - entry.Reading.Number))
            .Where(span => span.Days >= 1 && span.Used > 0)
            .OrderBy(span => span.Days is < ShortestSpan or > LongestSpan)
            .Select(span => span.Used / span.Days).FirstOrDefault();
        return new State(vehicle, reading, day, vehicle.Fact(PerDay), usage is { } rate ? Math.Round(rate, 3) : null);
    }

    private Cell HighestUndated(FleetVehicle vehicle) =>
        vehicle.Rows.Select(row => row[Last]).Where(cell => cell.Number > 0).MaxBy(cell => cell.Number)
        ?? vehicle.Rows[0][Reading];

    private void TakeDistanceLeft(FleetVehicle vehicle, Cell latest)
    {
        foreach (var record in vehicle.Services.Where(record => this == Distance && record[DueKm].IsEmpty))
        {
            if (latest.Number + record[KmLeft].Number is { } due) record[DueKm] = record[KmLeft].Derive(DueKm, Math.Max(0, due));
        }
    }

    /// <summary>A vehicle without this meter is planned by its other dates and intervals.</summary>
    private void DoWithout(Sheets sheets, List<FleetVehicle> vehicles, bool isAnyRead)
    {
        var needy = vehicles.SelectMany(vehicle => vehicle.Services.Where(UsesIt).Select(record => (vehicle, record))).ToList();
        Column[] own = this == Distance ? [Every, DueAt, KmLeft] : [Every, DueAt];
        var others = FleetTables.Intervals.Concat([Due, Deadline, DueKm, DueHours]).Except(own).ToList();
        var stranded = needy.FindAll(need => !others.Exists(need.record.Gives) || need.record.Template?[Every].Number > 0);
        if (!isAnyRead && stranded.Count > 1)
        {
            var first = stranded[0].record;
            sheets.Log.Faults.Add(
                $"{stranded[0].vehicle.Rows[0].Grid.Place}, column {CellText.Quote(Reading.Name)}",
                $"is missing, but {first.Name.Text} is due by it; add it, or name the one that holds it with "
                + $"--map \"Your header={Reading.Name}\"");
            throw RepeatedFaults.Of(sheets);
        }

        // The document's reader refuses a listed row or a class that cannot do without.
        var eased = needy.Except(stranded.Where(need => need.record is not { Listed: null, Template: null })).ToList();
        foreach (var (vehicle, record) in eased)
        {
            record.Drop([.. own, Last]);
            if (!record.HasTrigger) vehicle.Services.Remove(record);
        }

        if (eased.Count == 0) return;
        var names = CellText.QuoteSome(eased.Select(need => need.vehicle.Id).Distinct());
        sheets.Log.Warn($"there is no {Reading.Name} for {names}, so no service falls due by it there; add the readings.");
    }

    /// <param name="Given">Its usage as a column gives it.</param>
    /// <param name="Learnt">Its usage as its readings show it.</param>
    private sealed record State(FleetVehicle Vehicle, Cell Latest, Cell At, Cell Given, double? Learnt);
}
