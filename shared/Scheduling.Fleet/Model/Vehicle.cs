using System.Text.Json.Serialization;

namespace Replan.Scheduling.Fleet;

public sealed record Vehicle(string Id)
{
    private Derived<Forecast> _forecast;

    public string? Class { get; init; }

    public string? Site { get; init; }

    public int? From { get; init; }

    /// <summary>The first day on which it is no longer in the fleet.</summary>
    public int? Until { get; init; }

    public Meter? Odometer { get; init; }

    public Meter? HourMeter { get; init; }

    /// <summary>Services of its class that it does not have.</summary>
    public IReadOnlyList<string>? Without { get; init; }

    /// <summary>By workshop id.</summary>
    public IReadOnlyDictionary<string, VehicleSetup>? Setups { get; init; }

    /// <summary>
    /// How many faults have been reported for it, so that each has an id of its own.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Faults { get; init; }

    /// <summary>Its own services and those of its class.</summary>
    public IReadOnlyList<Component> Components { get; init; } = [];

    internal bool UsesHours =>
        Setups?.Values.Any(setup => setup.Hours is not null) == true
        || Components.Any(component => component.UsesHours);

    /// <summary>What each of its visits to a workshop takes before any repair.</summary>
    internal Repair SetupAt(Workshop workshop)
    {
        var own = Setups?.GetValueOrDefault(workshop.Id);
        var usual = new Repair(workshop.SetupTime, workshop.SetupCost)
        {
            Hours = workshop.SetupHours,
        };
        return usual.With(own?.Time, own?.Hours, own?.Cost);
    }

    /// <summary>
    /// A report changes one vehicle, so the others keep their forecasts until the day changes.
    /// </summary>
    internal Forecast ForecastIn(FleetProblem problem)
    {
        var known = _forecast.Of(this, vehicle => new Forecast(problem, vehicle));
        if (known.HoldsIn(problem)) return known;
        var fresh = new Forecast(problem, this);
        _forecast = default;
        _forecast.Of(this, _ => fresh);
        return fresh;
    }

    internal Component? Find(string component) =>
        Components.FirstOrDefault(other => other.Id == component);

    internal Vehicle With(Component component) =>
        this with { Components = Components.Put(component, other => other.Id) };
}
