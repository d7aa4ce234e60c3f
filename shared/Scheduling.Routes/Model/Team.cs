using System.Text.Json.Serialization;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A crew with its vehicle, for one shift. Its skills and prices already include those of its
/// workers and vehicle.
/// </summary>
/// <param name="Shift">When it may first set off, and when overtime begins.</param>
public sealed record Team(string Id, IReadOnlyList<double> Shift)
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

    /// <summary>Null when its day starts at its first job.</summary>
    internal string? Origin => Start ?? Base;

    /// <summary>Null when its day ends at its last job.</summary>
    internal string? Destination => End ?? Base;

    internal double LatestReturn => Shift[1] + MaxOvertime;

    /// <summary>The task under which a plan lists this team's break.</summary>
    internal string BreakTask => $"{Id}/break";

    /// <summary>A day that ends later than this needs the break.</summary>
    internal double BreakNeededAfter =>
        Break is null ? double.PositiveInfinity : Shift[0] + Break.After ?? Break.Window[1];

    /// <summary>The names by which a site may admit it.</summary>
    internal IEnumerable<string> VehicleNames =>
        new[] { Id, Vehicle?.Id, Vehicle?.Type }.OfType<string>();

    internal bool Reaches(Location site) =>
        site.Vehicles is null || VehicleNames.Any(site.Vehicles.Contains);
}

/// <summary>
/// A rest between two jobs or on the road, taken only on a day that is long enough to need it.
/// </summary>
/// <param name="Window">Its earliest and latest start.</param>
/// <param name="After">
/// The longest day, from the start of the shift, that needs none. Null: a day that ends within the
/// window.
/// </param>
public sealed record Break(double Duration, IReadOnlyList<double> Window, double? After);

/// <param name="Wage">For an hour within the shift.</param>
public sealed record Worker(string Id, double Wage, IReadOnlyList<string> Skills);

/// <param name="FuelPrice">For the unit that <paramref name="FuelPer100Km"/> counts.</param>
public sealed record Vehicle(
    string? Id, string? Type, double? FuelPer100Km, double? FuelPrice, double? WearPerKm);
