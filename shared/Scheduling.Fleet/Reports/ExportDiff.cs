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
    private static readonly string[] Dates = ["due", "lastRepair", "dueKm", "dueHours", "lastKm", "lastHours"];
    private static readonly string[] Terms =
    [
        "everyDays", "everyMonths", "everyKm", "everyHours", "anchor", "includes", "deadline", "graceDays", "partsReady",
        "earlyDays", "lateDays", "lateFactor", "time", "hours", "cost", "repairs",
    ];

    private static readonly string[] WorkshopFields =
    [
        "teams", "setupTime", "setupHours", "setupCost", "opens", "closes", "repairs", "workingDays", "holidays", "closures",
    ];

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
        foreach (var vehicle in diff._newer.Vehicles) diff.Compare(vehicle);
        var listed = newer.Vehicles.Select(vehicle => vehicle.Id).ToHashSet();
        foreach (var gone in diff.Current.Vehicles.Where(vehicle => !listed.Contains(vehicle.Id)
            && !(vehicle.Until <= Math.Max(at, diff.Current.Today))))
        {
            diff.Send(FleetReports.VehicleRetired, new() { ["vehicle"] = gone.Id });
        }

        // Repairs that were still needed a moment ago can go now.
        diff.CompareWorkshops();
        diff.CompareDemands();
        return diff._reports;
    }

    private static JsonObject NodeOf<T>(T value) => JsonSerializer.SerializeToNode(value, Json.Options) as JsonObject ?? [];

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
        foreach (var listed in _newer.Workshops)
        {
            var holidays = (listed.Holidays ?? []).Union((_newer.Holidays ?? []).Except(Current.Holidays ?? []));
            var workshop = listed with { Holidays = holidays.OrNull() };
            if (Current.Workshops.FirstOrDefault(known => known.Id == listed.Id) is not { } earlier)
            {
                Send(FleetReports.WorkshopChanged, new() { ["workshop"] = NodeOf(workshop) });
                continue;
            }

            var lastResort =
                earlier.Repairs.Where(repair => !listed.Repairs.ContainsKey(repair.Key) && IsOnlyAt(earlier, repair.Key));
            workshop = workshop with
            {
                Repairs = listed.Repairs.Concat(lastResort).ToDictionary(),
                Opens = listed.Opens ?? earlier.Opens,
                Closes = listed.Closes ?? earlier.Closes,
            };
            SendChanges(FleetReports.WorkshopChanged, "workshop", listed.Id, Changes(earlier, workshop, WorkshopFields));
        }

        foreach (var closed in Current.Workshops.Where(known => _newer.Workshops.All(listed => listed.Id != known.Id)))
        {
            if (_scenario.Situation.Outages.Any(outage => outage.Resource == closed.TeamId(0)
                && outage.Until == Limits.LatestDay))
            {
                continue;
            }

            Send(ReportType.ResourceDown, new() { ["resource"] = closed.Id, ["until"] = Limits.LatestDay });
        }
    }

    private bool IsOnlyAt(Workshop workshop, string service) =>
        Current.Workshops.All(other => other.Id == workshop.Id || !other.Repairs.ContainsKey(service))
        && Current.Vehicles.SelectMany(vehicle => vehicle.Components)
        .Concat((Current.Classes ?? []).SelectMany(known => known.Services))
            .Any(known => known.Id == service);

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
            if (!(listed.Until <= _at)) Send(FleetReports.VehicleAdded, new() { ["vehicle"] = NodeOf(listed) });
            return;
        }

        // An export that is silent on when a vehicle joins or leaves does not undo a report that
        // said so.
        var details = listed with { From = listed.From ?? earlier.From, Until = listed.Until ?? earlier.Until };
        details = details with
        {
            Odometer = WithUsage(earlier.Odometer, listed.Odometer),
            HourMeter = WithUsage(earlier.HourMeter, listed.HourMeter),
        };
        SendChanges(FleetReports.VehicleChanged, "vehicle", listed.Id,
            Changes(earlier, details, "class", "site", "from", "until", "odometer", "hourMeter", "setups"));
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
            Send(ReportType.TaskCancelled, new() { ["task"] = Pending(listed.Id, gone.Id)[0].Id, ["series"] = true });
        }

        // Usage learned from readings is better than an export's estimate.
        static Meter? WithUsage(Meter? known, Meter? given) =>
            known is null ? given : known with { PerDay = known.PerDay ?? given?.PerDay };
    }

    private void CompareMeter(string vehicle, string unit, Meter? known, Meter? listed)
    {
        if (known is null || listed is null || listed.Reading == known.Reading || listed.Reading == known.Queried?.Reading
            || listed.At < known.At)
        {
            return;
        }

        Send(FleetReports.MeterRead, new() { ["vehicle"] = vehicle, [unit] = listed.Reading }, Math.Clamp(listed.At, 0, _at));
    }

    /// <summary>A later date for the last repair means that the work was done then.</summary>
    private void CompleteIfDone(string vehicle, Component listed)
    {
        if (Find(vehicle)?.Find(listed.Id) is not { IsSpent: false } known || listed.LastRepair is not { } day) return;
        if (day < 0 || day > _at || day <= known.LastRepair) return;
        var pending = Pending(vehicle, listed.Id);
        var task = pending.Where((other, index) => index == 0 || other.First <= day).Last();
        var started = (int?)_scenario.Situation.Starts.GetValueOrDefault(task.Id)?.At;
        if (known.Broken && day < known.Due) return;

        // A date is a day on which it was done, where a number would be the moment at which that
        // day began.
        var doneOn = Math.Max(day, started ?? day);
        var at = Current.Calendar is { Unit: TimeUnit.Day } calendar ? (JsonNode)calendar.Describe(doneOn) : doneOn;
        Send(ReportType.Completed, new() { ["task"] = task.Id }, at);
    }

    private void Compare(string vehicle, Component listed)
    {
        var known = Find(vehicle)?.Find(listed.Id);
        if (known is null || known.IsSpent)
        {
            if (known is not null && Triggers.Of(known).HasSameDues(Triggers.Of(listed))) return;
            if (known is not null && listed.LastRepair <= known.LastRepair
                && listed.Due <= known.Done?[^1].At + known.Done?[^1].Life / 10)
            {
                return;
            }

            var added = Changes(new Component(listed.Id), listed, [.. Dates, .. Terms]);
            SendChanges(ReportType.TaskAdded, "task", listed.Id, added, vehicle);
            return;
        }

        // The schedule knows better than an export that has not caught up with a completion or a
        // breakdown.
        var isBehind = known.Broken || (known.Passed > 0 && !(listed.LastRepair >= known.LastRepair));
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
        };
        var changes = Changes(known, dated, [.. Dates, .. Terms]);
        if (changes.Count == 0) return;

        // Left out, they would be derived anew from the other changes.
        if (dated.Due is { } due) changes["due"] = due;
        if (dated.DueKm is { } km && changes.ContainsKey("lastKm")) changes["dueKm"] = km;
        if (dated.DueHours is { } hours && changes.ContainsKey("lastHours")) changes["dueHours"] = hours;
        SendChanges(ReportType.TaskChanged, "task", listed.Id, changes, vehicle);
    }

    private Vehicle? Find(string id) => Current.Vehicles.FirstOrDefault(vehicle => vehicle.Id == id);

    private List<FleetTask> Pending(string vehicle, string service) =>
        [.. Current.TasksOf(Current.Vehicles.First(known => known.Id == vehicle))
            .Where(task => task.Component.Id == service && task.State != TaskState.Done)];

    private void SendChanges(string type, string field, string id, JsonObject changes, string? vehicle = null)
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
