using System.Text.Json.Serialization;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A crew with its vehicle. Its skills and prices already include those of its workers and vehicle.
/// Its limits and its fixed cost are for each shift.
/// </summary>
/// <param name="Shift">
/// When it may first set off, and when overtime begins. Null when it has <see cref="Shifts"/>.
/// </param>
public sealed record Team(string Id, IReadOnlyList<double>? Shift)
{
    /// <summary>
    /// Where its day starts and ends, unless <see cref="Start"/> or <see cref="End"/> says
    /// otherwise.
    /// </summary>
    public string? Base { get; init; }

    public string? Start { get; init; }

    public string? End { get; init; }

    public IReadOnlyList<string> Skills { get; init; } = [];

    public double MaxOvertime { get; init; }

    public double OvertimePerHour { get; init; }

    public double CostPerKm { get; init; }

    /// <summary>The price of an hour on the road.</summary>
    public double DrivingPerHour { get; init; }

    /// <summary>Paid once if the team does any job.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double FixedCost { get; init; }

    public double? Capacity { get; init; }

    public Break? Break { get; init; }

    public IReadOnlyList<Worker>? Workers { get; init; }

    public Vehicle? Vehicle { get; init; }

    /// <summary>In place of <see cref="Shift"/>: several, with a route in each.</summary>
    public IReadOnlyList<TeamShift>? Shifts { get; init; }

    /// <summary>A time within each day on which none of its weekly shifts begins.</summary>
    public IReadOnlyList<double>? Holidays { get; init; }

    /// <summary>In place of <see cref="Break"/>: several.</summary>
    public IReadOnlyList<Break>? Breaks { get; init; }

    /// <summary>The longest time from its departure, which may be late, to its return.</summary>
    public double? MaxDuration { get; init; }

    public double? MaxDriving { get; init; }

    public double? MaxDistance { get; init; }

    public int? MaxJobs { get; init; }

    /// <summary>In place of <see cref="Capacity"/>: one for each dimension of load.</summary>
    public IReadOnlyList<double>? Capacities { get; init; }

    public Reload? Reload { get; init; }

    /// <summary>Which of <see cref="Travel.Profiles"/> it travels by.</summary>
    public string? Profile { get; init; }

    /// <summary>Its travel times are divided by this.</summary>
    public double? SpeedFactor { get; init; }

    /// <summary>The price of an hour of setup and work.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double WorkingPerHour { get; init; }

    /// <summary>The jobs from which a first solve starts. They bind nothing.</summary>
    public IReadOnlyList<string>? InitialRoute { get; init; }

    public string? Description { get; init; }

    /// <summary>Null when its day starts at its first job.</summary>
    internal string? Origin => Start ?? Base;

    /// <summary>Null when its day ends at its last job.</summary>
    internal string? Destination => End ?? Base;

    internal IReadOnlyList<Break> AllBreaks => Breaks ?? (Break is null ? [] : [Break]);

    internal IReadOnlyList<double> AllCapacities =>
        Capacities ?? (Capacity is { } only ? [only] : []);

    /// <summary>Null when it may not reload.</summary>
    internal string? ReloadSite => Reload is null ? null : Reload.Location ?? Base ?? Start ?? End;

    /// <summary>The names by which a site may admit it.</summary>
    internal IEnumerable<string> VehicleNames =>
        new[] { Id, Vehicle?.Id, Vehicle?.Type }.OfType<string>();

    internal bool Reaches(Location site) =>
        site.Vehicles is null || VehicleNames.Any(site.Vehicles.Contains);
}

/// <summary>Lets a team go back during its shift, to unload and to load for more jobs.</summary>
/// <param name="Location">Null is its base.</param>
public sealed record Reload(double Duration, string? Location);

/// <param name="Wage">For an hour within the shift.</param>
public sealed record Worker(string Id, double Wage, IReadOnlyList<string> Skills);

/// <param name="FuelPrice">For the unit that <paramref name="FuelPer100Km"/> counts.</param>
public sealed record Vehicle(
    string? Id, string? Type, double? FuelPer100Km, double? FuelPrice, double? WearPerKm);
