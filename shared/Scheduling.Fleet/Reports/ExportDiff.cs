using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The reports that bring a running schedule in line with a newer export. Each is applied as it is
/// found, so the next comparison sees its effect: a completion, say, has already dated the
/// service's next occurrence.
/// </summary>
internal sealed class ExportDiff
{
    private static readonly string[] Dates =
        ["due", "lastRepair", "dueKm", "dueHours", "lastKm", "lastHours"];
    private static readonly string[] Terms =
    [
        "everyDays", "everyMonths", "everyKm", "everyHours", "anchor", "includes", "deadline",
        "graceDays", "partsReady", "earlyDays", "lateDays", "lateFactor", "time", "hours", "cost",
        "repairs", "dueSpread", "life",
    ];

    private static readonly string[] WorkshopFields =
    [
        "teams", "setupTime", "setupHours", "setupCost", "opens", "closes", "repairs",
        "workingDays", "holidays", "closures",
    ];

    private static readonly string[] VehicleFields =
        ["class", "site", "from", "until", "odometer", "hourMeter", "setups"];

    private readonly FleetProblem _newer;
    private readonly int _at;
    private readonly List<JsonObject> _reports = [];
    private Scenario _scenario;

    private ExportDiff(Scenario current, FleetProblem newer, int at)
    {
        _scenario = current;
        _newer = newer;
        _at = at;
    }

    private FleetProblem Current => (FleetProblem)_scenario.Problem;

    /// <exception cref="BadInputException">
    /// The export counts time in another unit, or implies a report that cannot apply.
    /// </exception>
    public static List<JsonObject> Between(Scenario current, FleetProblem newer, int at)
    {
        var diff = new ExportDiff(current, Redating.To(current.Problem.Calendar, newer, at), at);
        diff.CompareWorkshops();
        diff.CompareVehicles();

        // Repairs that were still needed a moment ago can go now.
        diff.CompareWorkshops();
        diff.CompareDemands();
        return diff._reports;
    }

    private static JsonObject NodeOf<T>(T value) =>
        JsonSerializer.SerializeToNode(value, Json.Options) as JsonObject ?? [];

    /// <summary>The named fields that differ, with null for one that has gone.</summary>
    private static JsonObject Changes<T>(T before, T after, params IEnumerable<string> fields)
    {
        var old = NodeOf(before);
        var given = NodeOf(after);
        return new(fields.Where(field => !JsonNode.DeepEquals(old[field], given[field]))
            .Select(field => KeyValuePair.Create(field, given[field]?.DeepClone())));
    }

    private void CompareWorkshops()
    {
        foreach (var listed in _newer.Workshops) Compare(listed);
        foreach (var gone in Current.Workshops.Where(
            known => _newer.FindWorkshop(known.Id) is null))
        {
            var isDownForGood = _scenario.Situation.Outages.Any(
                outage => outage.Resource == gone.TeamId(0) && outage.Until == Limits.LatestDay);
            if (isDownForGood) continue;
            var report = new JsonObject { ["resource"] = gone.Id, ["until"] = Limits.LatestDay };
            Send(ReportType.ResourceDown, report);
        }
    }

    private void Compare(Workshop listed)
    {
        var newHolidays = (_newer.Holidays ?? []).Except(Current.Holidays ?? []);
        var holidays = (listed.Holidays ?? []).Union(newHolidays);
        var workshop = listed with { Holidays = holidays.OrNull() };
        if (Current.FindWorkshop(listed.Id) is not { } earlier)
        {
            Send(FleetReports.WorkshopChanged, new() { ["workshop"] = NodeOf(workshop) });
            return;
        }

        var stillNeeded = earlier.Repairs.Where(
            repair => !listed.Repairs.ContainsKey(repair.Key) && IsOnlyAt(earlier, repair.Key));
        workshop = workshop with
        {
            Repairs = listed.Repairs.Concat(stillNeeded).ToDictionary(),
            Opens = listed.Opens ?? earlier.Opens,
            Closes = listed.Closes ?? earlier.Closes,
        };
        var changes = Changes(earlier, workshop, WorkshopFields);
        SendChanges(FleetReports.WorkshopChanged, "workshop", listed.Id, changes);
    }

    private void CompareVehicles()
    {
        foreach (var vehicle in _newer.Vehicles) Compare(vehicle);
        var listed = _newer.Vehicles.Select(vehicle => vehicle.Id).ToHashSet();
        foreach (var gone in Current.Vehicles.Where(vehicle => !listed.Contains(vehicle.Id)))
        {
            if (gone.Until <= Math.Max(_at, Current.Today)) continue;
            Send(FleetReports.VehicleRetired, new() { ["vehicle"] = gone.Id });
        }
    }

    private bool IsOnlyAt(Workshop workshop, string service) =>
        Current.Services.Any(known => known.Id == service) && !Current.Workshops.Any(
            other => other.Id != workshop.Id && other.Repairs.ContainsKey(service));

    private void CompareDemands()
    {
        foreach (var demand in _newer.Demands)
        {
            if (Current.Demands.FirstOrDefault(known => known.Id == demand.Id) is { } earlier)
            {
                SendChanges(ReportType.DemandChanged, "demand", demand.Id,
                    Changes(earlier, demand, "from", "to", "vehicles", "class", "site"));
            }
            else if (demand.To > _at)
            {
                Send(ReportType.DemandAdded, new() { ["demand"] = NodeOf(demand) });
            }
        }

        foreach (var gone in Current.Demands.Where(known => known.To > _at && known.Vehicles > 0
            && _newer.Demands.All(demand => demand.Id != known.Id)))
        {
            SendChanges(ReportType.DemandChanged, "demand", gone.Id, new() { ["vehicles"] = 0 });
        }
    }

    private void Compare(Vehicle listed)
    {
        if (Find(listed.Id) is not { } earlier)
        {
            if (listed.Until <= _at) return;
            Send(FleetReports.VehicleAdded, new() { ["vehicle"] = NodeOf(listed) });
            return;
        }

        // An export that is silent on when a vehicle joins or leaves does not undo a report that
        // said so.
        var details = listed with
        {
            From = listed.From ?? earlier.From,
            Until = listed.Until ?? earlier.Until,
            Odometer = WithUsage(earlier.Odometer, listed.Odometer),
            HourMeter = WithUsage(earlier.HourMeter, listed.HourMeter),
        };
        var changes = Changes(earlier, details, VehicleFields);
        SendChanges(FleetReports.VehicleChanged, "vehicle", listed.Id, changes);
        if (details.Until <= _at) return;
        CompareMeter(listed.Id, "km", earlier.Odometer, listed.Odometer);
        CompareMeter(listed.Id, "hours", earlier.HourMeter, listed.HourMeter);
        var inOrder = listed.Components.OrderBy(service => service.LastRepair)
            .ThenByDescending(service => Forecast.IncludedBy(listed, service).Count);
        foreach (var service in inOrder) CompleteIfDone(listed.Id, service);
        foreach (var service in listed.Components) Compare(listed.Id, service);
        var known = Find(listed.Id)?.Components ?? [];

        // An export lists services, so its silence on a reported fault says nothing.
        var services = known.Where(service => service is { IsSpent: false, Fault: null });
        foreach (var gone in services.Where(service => listed.Find(service.Id) is null))
        {
            var next = Pending(listed.Id, gone.Id)[0];
            Send(ReportType.TaskCancelled, new() { ["task"] = next.Id, ["series"] = true });
        }

        // Usage learned from readings is better than an export's estimate.
        static Meter? WithUsage(Meter? known, Meter? given) =>
            known is null ? given : known with { PerDay = known.PerDay ?? given?.PerDay };
    }

    private void CompareMeter(string vehicle, string unit, Meter? known, Meter? listed)
    {
        if (known is null || listed is null || listed.At < known.At) return;
        if (listed.Reading == known.Reading || listed.Reading == known.Queried?.Reading) return;
        var report = new JsonObject { ["vehicle"] = vehicle, [unit] = listed.Reading };
        Send(FleetReports.MeterRead, report, Math.Clamp(listed.At, 0, _at));
    }

    /// <summary>A later date for the last repair means that the work was done then.</summary>
    private void CompleteIfDone(string vehicle, Component listed)
    {
        if (Find(vehicle)?.Find(listed.Id) is not { IsSpent: false } known) return;
        if (listed.LastRepair is not { } day) return;
        if (day < 0 || day > _at || day <= known.LastRepair) return;
        var pending = Pending(vehicle, listed.Id);
        var task = pending.Where((other, index) => index == 0 || other.First <= day).Last();
        var started = (int?)_scenario.Situation.Starts.GetValueOrDefault(task.Id)?.At;
        if (known.Broken && day < known.Due) return;

        // A date is a day on which it was done, where a number would be the moment at which that
        // day began.
        var doneOn = Math.Max(day, started ?? day);
        var at = Current.Calendar is { Unit: TimeUnit.Day } calendar
            ? (JsonNode)calendar.Describe(doneOn)
            : doneOn;
        Send(ReportType.Completed, new() { ["task"] = task.Id }, at);
    }

    private void AddIfNew(string vehicle, Component listed, Component? completed)
    {
        if (completed is not null)
        {
            var last = completed.Done?[^1];
            var isSameWork = listed.LastRepair <= completed.LastRepair
                && listed.Due <= last?.At + (last?.Life / 10);
            if (isSameWork || Triggers.Of(completed).HasSameDues(Triggers.Of(listed))) return;
        }

        var added = Changes(new Component(listed.Id), listed, [.. Dates, .. Terms]);
        SendChanges(ReportType.TaskAdded, "task", listed.Id, added, vehicle);
    }

    private void Compare(string vehicle, Component listed)
    {
        var known = Find(vehicle)?.Find(listed.Id);
        if (known is null || known.IsSpent)
        {
            AddIfNew(vehicle, listed, known);
            return;
        }

        // The schedule knows better than an export that has not caught up with a completion or a
        // breakdown.
        var hasCaughtUp = known.Passed == 0 || listed.LastRepair >= known.LastRepair;
        var isBehind = known.Broken || !hasCaughtUp;
        var dated = listed with
        {
            Due = isBehind || listed.IsDayAssumed ? known.Due : listed.Due,
            LastRepair = isBehind ? known.LastRepair : listed.LastRepair ?? known.LastRepair,
            DueKm = (isBehind || listed.IsReadingAssumed) && listed.DueKm is not null
                ? known.DueKm ?? listed.DueKm
                : listed.DueKm,
            DueHours = (isBehind || listed.IsReadingAssumed) && listed.DueHours is not null
                ? known.DueHours ?? listed.DueHours
                : listed.DueHours,
            LastKm = isBehind ? known.LastKm : listed.LastKm ?? known.LastKm,
            LastHours = isBehind ? known.LastHours : listed.LastHours ?? known.LastHours,
            Deadline = isBehind ? known.Deadline : listed.Deadline,

            // These come from a predictor or a fit, of which an export may know nothing.
            DueSpread = listed.DueSpread ?? known.DueSpread,
            Life = listed.Life ?? known.Life,
        };
        var changes = Changes(known, dated, [.. Dates, .. Terms]);
        if (changes.Count == 0) return;

        // Left out, they would be derived anew from the other changes.
        if (dated.Due is { } due) changes["due"] = due;
        if (dated.DueKm is { } km && changes.ContainsKey("lastKm")) changes["dueKm"] = km;
        if (dated.DueHours is { } hours && changes.ContainsKey("lastHours"))
        {
            changes["dueHours"] = hours;
        }

        SendChanges(ReportType.TaskChanged, "task", listed.Id, changes, vehicle);
    }

    private Vehicle? Find(string id) => Current.FindVehicle(id);

    private List<FleetTask> Pending(string vehicle, string service) =>
        [.. Current.TasksOf(Current.Vehicles.First(known => known.Id == vehicle))
            .Where(task => task.Component.Id == service && task.State != TaskState.Done)];

    private void SendChanges(
        string type, string field, string id, JsonObject changes, string? vehicle = null)
    {
        if (changes.Count == 0) return;
        changes.Insert(0, "id", id);
        if (vehicle is not null) changes.Insert(0, "vehicle", vehicle);
        Send(type, new() { [field] = changes });
    }

    private void Send(string type, JsonObject report, JsonNode? at = null)
    {
        report.Insert(0, "type", type);
        report.Insert(1, "at", at ?? _at);
        _reports.Add(report);
        var trial = report.DeepClone();
        var id = $"implied {_scenario.ReportCount}";
        while (_scenario.FindReport(id) is not null) id += "+";
        trial["id"] = id;
        _scenario = _scenario.Apply(JsonSerializer.SerializeToElement(trial), $"implied {type}");
    }
}
