namespace Replan.Scheduling.Fleet.Formats;

using Replan.Importing;
using static HistoryTables;

/// <summary>Reads a history of jobs, each of which ends one life and begins the next.</summary>
internal sealed class JobHistory
{
    private readonly Sheets _sheets;
    private readonly FitOptions _options;
    private readonly List<Row> _jobs;
    private readonly JobNames _names;

    /// <summary>The span in which every failure is on record.</summary>
    private readonly double _from;
    private readonly double _until;

    public JobHistory(Sheets sheets, FitOptions options)
    {
        _sheets = sheets;
        _options = options;
        var done = sheets[Jobs].Where(IsDone).ToList();
        _from = ReadDay("from", options.From) ?? done.Min(row => row[Date].Number) ?? 0;
        _until = ReadDay("until", options.Until) ?? done.Max(row => row[Date].Number) ?? 0;
        _jobs = done.FindAll(row => DayOf(row) <= _until);
        _names = new JobNames(sheets, _jobs.Select(row => row[Service].Text));
    }

    public MaintenanceHistory Read()
    {
        if (_until < _from)
        {
            var option = _options.Until is null ? "from" : "until";
            _sheets.Log.Faults.Add(option, "leaves no day between the history's start and end");
        }

        var listed = _sheets[Vehicles].ToLookup(row => row[FleetColumns.Vehicle].Text);
        var jobs = _jobs.ToLookup(row => row[FleetColumns.Vehicle].Text);
        var vehicles = jobs.Select(it => it.Key).Union(listed.Select(it => it.Key))
            .Select(id => ReadVehicle([.. jobs[id]], [.. listed[id]]))
            .ToList();
        var unit = _options.By ?? AgeUnits.Days;
        if (_jobs.Count > 0 && vehicles.TrueForAll(vehicle => vehicle.UseOn(_until, unit) is null))
        {
            _sheets.Log.Faults.Add("by", $"is {unit}, but the history has no such readings");
        }

        var history = FleetLives.Of(AddFirstParts(vehicles), _options.Pool, (_, _) => unit);
        return history with
        {
            Durations = [.. _jobs.Select(DurationOf).OfType<ObservedDuration>()],
            Notes = [.. Assumptions(vehicles), .. history.Notes],
        };
    }

    private static double DayOf(Row row) => Math.Floor(row[Date].Number ?? 0);

    /// <summary>
    /// A vehicle that was new while the records ran has a new part for every service of its class,
    /// also for those that it has not needed yet.
    /// </summary>
    private static List<VehicleHistory> AddFirstParts(List<VehicleHistory> vehicles)
    {
        var servicesOfClass = vehicles
            .SelectMany(vehicle => vehicle.Events, (vehicle, job) => (vehicle.Class, job.Service))
            .Distinct()
            .ToLookup(it => it.Class, it => it.Service);
        return vehicles.ConvertAll(vehicle =>
        {
            if (vehicle.NewOn is not { } day) return vehicle;
            var parts = servicesOfClass[vehicle.Class]
                .Select(service => new LifeEvent(service, LifeEventType.Entered, day));
            return vehicle with { Events = [.. parts, .. vehicle.Events] };
        });
    }

    private bool IsDone(Row row)
    {
        if (row[FleetColumns.Vehicle].IsEmpty || row[Service].IsEmpty) return false;
        if (row[Date].IsEmpty) return false;
        if (!ServiceRecords.IsOpen(row) && !ServiceRecords.IsCancelled(row)) return true;
        var status = CellText.Quote(row[FleetColumns.Status].Text);
        _sheets.Log.Note(row.Grid, $"rows whose status is {status} were left out.");
        return false;
    }

    private double? ReadDay(string option, string? text)
    {
        if (text is null) return null;
        if (double.TryParse(text, out var day) && double.IsFinite(day)) return day;
        if (_sheets.Calendar?.TryGetTime(text, out day, out _) == true) return Math.Floor(day);
        _sheets.Log.Faults.Add(option, $"must be a date such as 2027-01-29, not \"{text}\"");
        return null;
    }

    private VehicleHistory ReadVehicle(List<Row> jobs, List<Row> listed)
    {
        var classes = listed.Concat(jobs).Select(row => row[FleetColumns.Class]);
        var newOn = listed.Max(row => row[InService].Number);
        var until = Math.Min(_until, listed.Min(row => row[Retired].Number) ?? _until);
        return new VehicleHistory(
            classes.FirstOrDefault(cell => !cell.IsEmpty)?.Text,
            [.. jobs.OrderBy(DayOf).SelectMany(EventsOf)],
            LogOf(FleetColumns.Odometer),
            LogOf(FleetColumns.EngineHours),
            until)
        {
            NewOn = newOn >= _from && newOn <= until ? newOn : null,
        };

        // The list's reading is that of the history's end. Exports write 0 for one not taken.
        MeterLog LogOf(Column meter)
        {
            var days = jobs.Select(DayOf).Concat(listed.Select(_ => until));
            var readings = days.Zip(jobs.Concat(listed), (day, row) => (day, row[meter].Number))
                .Where(reading => reading.Number > 0)
                .Select(reading => new MeterReading(reading.day, reading.Number ?? 0))
                .ToList();
            if (readings.Count > 0 && newOn is { } day) readings.Insert(0, new(day, 0));
            return new MeterLog(readings);
        }
    }

    private IEnumerable<LifeEvent> EventsOf(Row row)
    {
        var day = DayOf(row);
        var jobs = _names.JobsIn(row[Service].Text);
        var saysFailed = SaysFailed(row[Failed]);

        // Nothing tells how the cost of a line with several jobs is shared among them.
        var cost = jobs.Count == 1 ? row[FleetColumns.Cost].Number : null;
        foreach (var (service, isNamedFailure) in jobs)
        {
            if (day < _from)
            {
                yield return new(service, LifeEventType.Entered, _from) { RenewedOn = day };
                continue;
            }

            if (saysFailed ?? isNamedFailure) yield return new(service, LifeEventType.Failed, day);
            yield return new(service, LifeEventType.Renewed, day) { Cost = cost };
        }
    }

    private ObservedDuration? DurationOf(Row row)
    {
        if (row[PlannedHours].Number is not { } planned) return null;
        if (row[ActualHours].Number is not { } actual) return null;
        var services = _names.JobsIn(row[Service].Text).Select(job => job.Service);
        return new ObservedDuration(string.Join(", ", services), planned, actual);
    }

    private IEnumerable<string> Assumptions(List<VehicleHistory> vehicles)
    {
        var calendar = _sheets.Calendar;
        var isDated = _jobs.Exists(row => row[Date].Value is PlanMoment) && calendar is not null;
        yield return $"The history is taken to hold every failure from {Describe(_from)} to "
            + $"{Describe(_until)}, and every vehicle to be in use until then unless it has a day "
            + "under Retired. Each job makes its part as good as new.";
        if (_jobs.Exists(row => row[Failed].IsEmpty))
        {
            yield return "Where no column Failed says so, a job counts as a failure only if its "
                + "name has a word such as failed, broken, leak or repair.";
        }

        if (_options.By is null && vehicles.Exists(vehicle => vehicle.Odometer.HasReadings))
        {
            yield return "Ages are in days. For parts that wear by distance, count by km or miles.";
        }

        string? Describe(double day) =>
            isDated ? calendar?.Describe(Math.Floor(day)) : $"day {day}";
    }
}
