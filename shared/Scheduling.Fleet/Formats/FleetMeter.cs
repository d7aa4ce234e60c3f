using System.Text.Json.Nodes;

namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static FleetColumns;

/// <summary>
/// Works out each vehicle's odometer or hour meter, and its usage, from all the readings that the
/// tables hold.
/// </summary>
/// <param name="AssumedPerDay">The usage when no vehicle's is known.</param>
internal sealed record FleetMeter(
    Column Reading, Column PerDay, Column Last, Column DueAt, Column Every, double AssumedPerDay)
{
    // Usage is told from readings at least and at most so many days apart, where there is a choice.
    private const int ShortestSpan = 7;
    private const int LongestSpan = 730;

    public static FleetMeter Distance { get; } =
        new(Odometer, KmPerDay, LastKm, DueKm, EveryKm, 100);

    public static FleetMeter Hours { get; } =
        new(EngineHours, HoursPerDay, LastHours, DueHours, EveryHours, 4);

    /// <summary>The document's meter of each vehicle that has one.</summary>
    public Dictionary<FleetVehicle, JsonNode> Read(
        Sheets sheets, IReadOnlyList<FleetVehicle> vehicles, bool showsMiles)
    {
        var states = vehicles.Select(StateOf).ToList();
        var unread = states.FindAll(state => state.Latest is { IsEmpty: true, HasFault: false });
        var withoutMeter = unread.ConvertAll(state => state.Vehicle);
        DoWithout(sheets, withoutMeter, isAnyRead: unread.Count < states.Count);
        var usual =
            states.Select(state => state.Given.Number ?? state.Learnt).OfType<double>().Median();
        var meters = new Dictionary<FleetVehicle, JsonNode>();
        var assumed = new List<string>();
        foreach (var (vehicle, latest, at, given, learnt) in states)
        {
            if (latest is { IsEmpty: true, HasFault: false }) continue;
            TakeDistanceLeft(vehicle, latest);
            var isUsed = vehicle.Services.Exists(UsesIt);
            var needsUsage = isUsed && given.IsEmpty;
            if (needsUsage && learnt is null) assumed.Add(vehicle.Id);
            Say(isUsed && latest.Column == Last,
                $"A vehicle with no {Reading.Name} has the latest reading of its services.");
            Say(needsUsage && learnt is not null,
                $"Where {PerDay.Name} is not given, it is worked out from the vehicle's readings.");
            Say(
                vehicle.Services.Exists(IsEstimated),
                $"Where a service has a last date and no {Last.Name}, "
                + "that reading is estimated from daily use.");
            meters[vehicle] = latest.As(new RecordJson
            {
                [nameof(Meter.Reading)] = latest.Json,
                [nameof(Meter.At)] = at.Json,
                [nameof(Meter.PerDay)] = needsUsage
                    ? given.As(learnt ?? usual ?? AssumedPerDay)
                    : given.Json,
            });
        }

        if (assumed.Count > 0)
        {
            var unit = showsMiles && this == Distance ? "miles" : Reading.Unit;
            var usage = (usual ?? AssumedPerDay) * Measures.Ratio(Reading.Unit, unit);
            var source = usual is null ? "" : ", like the others";
            sheets.Log.Assume($"Nothing shows the daily use of {CellText.QuoteSome(assumed)}, so "
                + $"{usage:0.#} {unit} a day is assumed{source}. A column \"{PerDay.Name}\" "
                + "changes "
                + "that.");
        }

        return meters;

        void Say(bool applies, string note)
        {
            if (applies) sheets.Log.Assume(note);
        }
    }

    private bool UsesIt(ServiceRecord record) =>
        record.Gives(Every) || record.Gives(DueAt) || (this == Distance && record.Gives(KmLeft));

    private bool IsEstimated(ServiceRecord record) =>
        record.Gives(Every) && record.Gives(LastDone) && !record.Gives(Last)
            && !record.Gives(DueAt);

    private State StateOf(FleetVehicle vehicle)
    {
        var dated = DatedReadings(vehicle);
        var (reading, day) = CurrentReading(vehicle)
            ?? dated.LastOrDefault((HighestUndated(vehicle), vehicle.Rows[0][ReadOn]));
        var usage = dated
            .Select(
                entry =>
                    (Days: DayOf(day) - DayOf(entry.Day),
                        Used: reading.Number - entry.Reading.Number))
            .Where(span => span.Days >= 1 && span.Used > 0)
            .OrderBy(span => span.Days is < ShortestSpan or > LongestSpan)
            .Select(span => (double?)Math.Round(span.Used / span.Days ?? 0, 3))
            .FirstOrDefault();
        return new State(vehicle, reading, day, vehicle.Fact(PerDay), usage);

        static double DayOf(Cell cell) => Math.Floor(cell.Number ?? 0);
    }

    /// <summary>
    /// The one without a date, or else the newest. A log may hold two of one day.
    /// </summary>
    private (Cell Reading, Cell Day)? CurrentReading(FleetVehicle vehicle)
    {
        var rows =
            vehicle.Rows.Where(row => !row[Reading].IsEmpty || row[Reading].HasFault).ToList();
        if (rows.Count == 0) return null;
        var days = rows.Select(row => row[ReadOn].Number).OfType<double>().Distinct().ToList();
        if (days.Count < 2) return (rows.Agreed(Reading), vehicle.Rows.Agreed(ReadOn));
        var newest = rows.OrderBy(row => row[ReadOn].Number ?? double.MaxValue)
            .ThenBy(row => row[Reading].Number).Last();
        return (newest[Reading], newest[ReadOn]);
    }

    /// <summary>Oldest first. Exports give 0 for a reading that nobody took.</summary>
    private List<(Cell Reading, Cell Day)> DatedReadings(FleetVehicle vehicle)
    {
        var logged = vehicle.Rows.Select(row => (Reading: row[Reading], Day: row[ReadOn]));
        var ofJobs = vehicle.Rows.Select(row => (Reading: row[Last], Day: DayDone(row)));
        return [.. logged.Concat(ofJobs)
            .Where(entry => entry.Reading.Number > 0 && !entry.Day.IsEmpty)
            .OrderBy(entry => entry.Day.Number).ThenBy(entry => entry.Reading.Number)];
    }

    private static Cell DayDone(Row row) => row[ServiceRecords.IsPastJob(row) ? JobDate : LastDone];

    private Cell HighestUndated(FleetVehicle vehicle) =>
        vehicle.Rows.Select(row => row[Last]).Where(cell => cell.Number > 0)
            .MaxBy(cell => cell.Number)
        ?? vehicle.Rows[0][Reading];

    private void TakeDistanceLeft(FleetVehicle vehicle, Cell latest)
    {
        foreach (var record in vehicle.Services.Where(
            record => this == Distance && record[DueKm].IsEmpty))
        {
            if (latest.Number + record[KmLeft].Number is { } due)
            {
                record[DueKm] = record[KmLeft].Derive(DueKm, Math.Max(0, due));
            }
        }
    }

    /// <summary>A vehicle without this meter is planned by its other dates and intervals.</summary>
    private void DoWithout(Sheets sheets, List<FleetVehicle> vehicles, bool isAnyRead)
    {
        var needy = vehicles.SelectMany(
            vehicle => vehicle.Services.Where(UsesIt).Select(record => (vehicle, record))).ToList();
        Column[] own = this == Distance ? [Every, DueAt, KmLeft] : [Every, DueAt];
        var others =
            FleetTables.Intervals.Concat([Due, Deadline, DueKm, DueHours]).Except(own).ToList();
        var stranded = needy.FindAll(
            need => !others.Exists(need.record.Gives) || need.record.Template?[Every].Number > 0);
        if (!isAnyRead && stranded.Count > 1)
        {
            var first = stranded[0].record;
            sheets.Log.Faults.Add(
                $"{stranded[0].vehicle.Rows[0].Grid.Place}, column {CellText.Quote(Reading.Name)}",
                $"is missing, but {first.Name.Text} is due by it; add it, or name the one that "
                + "holds it with "
                + $"--map \"Your header={Reading.Name}\"");
            throw RepeatedFaults.Of(sheets);
        }

        // The document's reader refuses a listed row or a class that cannot do without.
        var eased = needy.Except(
            stranded.Where(need => need.record is not { Listed: null, Template: null }))
            .ToList();
        foreach (var (vehicle, record) in eased)
        {
            record.Drop([.. own, Last]);
            if (!record.HasTrigger) vehicle.Services.Remove(record);
        }

        if (eased.Count == 0) return;
        var names = CellText.QuoteSome(eased.Select(need => need.vehicle.Id).Distinct());
        sheets.Log.Warn(
            $"there is no {Reading.Name} for {names}, so no service falls due by it there; add "
            + "the readings.");
    }

    /// <param name="Given">Its usage as a column gives it.</param>
    /// <param name="Learnt">Its usage as its readings show it.</param>
    private sealed record State(
        FleetVehicle Vehicle, Cell Latest, Cell At, Cell Given, double? Learnt);
}
