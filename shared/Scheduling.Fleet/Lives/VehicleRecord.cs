namespace Replan.Scheduling.Fleet;

/// <summary>What a schedule's reports have said of one vehicle, each by its report's id.</summary>
internal sealed class VehicleRecord
{
    private readonly List<(string Report, LifeEvent Event)> _events = [];
    private readonly List<Reading> _km = [];
    private readonly List<Reading> _hours = [];
    private readonly List<(string Report, string? Class, int? Until)> _facts = [];

    public void Add(LifeEvent happened, string report) => _events.Add((report, happened));

    /// <summary>A completion also renews the services that its own includes.</summary>
    public void AddIncludedWork(Vehicle was, Vehicle now, double day, string report)
    {
        var isOwnNoted = _events.Count > 0 && _events[^1].Report == report;
        var own = isOwnNoted ? _events[^1].Event.Service : null;
        foreach (var service in now.Components.Where(it => it.Id != own && it.Fault is null))
        {
            if (was.Find(service.Id) is not { } earlier) continue;
            var isRenewed =
                service.LastRepair != earlier.LastRepair || service.Passed != earlier.Passed;
            if (isRenewed) Add(new LifeEvent(service.Id, LifeEventType.Renewed, day), report);
        }
    }

    /// <summary>Services that come, go or are given another last repair.</summary>
    public void AddChanges(Vehicle? was, Vehicle now, double day, string report)
    {
        if (was is null || was.Class != now.Class || was.Until != now.Until)
        {
            _facts.Add((report, now.Class, now.Until));
        }

        AddReadings(was, now, report);
        foreach (var service in now.Components.Where(it => it is { Fault: null, Broken: false }))
        {
            AddLastRepair(was?.Find(service.Id), service, Math.Max(day, now.From ?? day), report);
        }

        // Completed one-off work is forgotten in time, yet its part stays in use.
        var dropped = was?.Components.Where(it => !it.IsSpent && now.Find(it.Id) is null) ?? [];
        foreach (var service in dropped.Where(it => it.Fault is null))
        {
            Add(new LifeEvent(service.Id, LifeEventType.Left, day), report);
        }
    }

    public void AddReadings(Vehicle? was, Vehicle now, string report)
    {
        AddReading(_km, was?.Odometer, now.Odometer, report);
        AddReading(_hours, was?.HourMeter, now.HourMeter, report);
    }

    /// <param name="present">Null once the problem has forgotten the vehicle.</param>
    public VehicleHistory ToHistory(Vehicle? present, HashSet<string> retracted, int today)
    {
        var facts = _facts.FindLast(it => !retracted.Contains(it.Report));
        var until = Math.Min(today, facts.Until ?? today);
        var events = _events.Where(it => !retracted.Contains(it.Report)).Select(it => it.Event);
        return new VehicleHistory(
            facts.Class,
            [.. events],
            new MeterLog(OnFirstMeter(_km, retracted), present?.Odometer?.PerDay),
            new MeterLog(OnFirstMeter(_hours, retracted), present?.HourMeter?.PerDay),
            until);
    }

    private static void AddReading(List<Reading> log, Meter? was, Meter? now, string report)
    {
        if (now is null || (now.At == was?.At && now.Reading == was.Reading)) return;
        log.Add(new Reading(report, now.At, now.Reading, Readings.Shift(was, now)));
    }

    /// <summary>The readings as they would be had the meter never been replaced.</summary>
    private static IEnumerable<MeterReading> OnFirstMeter(
        List<Reading> log, HashSet<string> retracted)
    {
        var shift = 0.0;
        foreach (var reading in log.Where(it => !retracted.Contains(it.Report)))
        {
            shift += reading.Shift;
            yield return new MeterReading(reading.Day, reading.Value - shift);
        }
    }

    private void AddLastRepair(Component? earlier, Component service, double day, string report)
    {
        if (service.LastRepair is not { } last || last == earlier?.LastRepair) return;
        Add(new LifeEvent(service.Id, LifeEventType.Entered, day) { RenewedOn = last }, report);
        if (service.LastKm is { } km) _km.Add(new Reading(report, last, km, Shift: 0));
        if (service.LastHours is { } hours) _hours.Add(new Reading(report, last, hours, Shift: 0));
    }

    /// <param name="Shift">
    /// Of a new meter's first: what turns the old one's readings into its.
    /// </param>
    private readonly record struct Reading(string Report, int Day, double Value, double Shift);
}
