using System.Text.Json.Serialization;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Vehicles whose services fall due, the workshops that do them, and the days on which vehicles are
/// needed.
/// </summary>
public sealed record FleetProblem(
    IReadOnlyList<Workshop> Workshops, IReadOnlyList<Vehicle> Vehicles)
    : Problem(FleetKind.KindName)
{
    private const int UsualHorizon = 365;
    private const int UsualDaysKept = 30;

    private Derived<TaskList> _tasks;

    public IReadOnlyList<Demand> Demands { get; init; } = [];

    public IReadOnlyList<VehicleClass>? Classes { get; init; }

    public IReadOnlyList<int>? Holidays { get; init; }

    public double? DowntimeCost { get; init; }

    /// <summary>What a failure costs on top of its repair.</summary>
    public double? FailureCost { get; init; }

    /// <summary>How many days ahead recurring services are planned.</summary>
    public int? Horizon { get; init; }

    public int? KeepCompleted { get; init; }

    public Waiting? Waiting { get; init; }

    /// <summary>A day late costs this many times the day's share of the repair's cost.</summary>
    public double? LateFactor { get; init; }

    /// <summary>Days by which work should end before its deadline, where there is room.</summary>
    public int? DeadlineMargin { get; init; }

    public MissedDeadlines? MissedDeadlines { get; init; }

    /// <summary>What its costs are in, such as EUR.</summary>
    public string? Currency { get; init; }

    /// <summary>For messages only: the problem itself holds kilometres.</summary>
    public DistanceUnit? ShowDistancesIn { get; init; }

    /// <summary>The day of the latest report.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Today { get; init; }

    internal Resolution Resolution =>
        Workshops.Any(workshop => workshop.UsesHours) ? Resolution.Minutes : Resolution.Days;

    internal double MeanSetupCost =>
        Workshops.Select(workshop => workshop.SetupCost).Order().Average();

    internal double CostPerDayAway => DowntimeCost ?? MeanSetupCost;

    internal int PlannedUntil => Today + (Horizon ?? UsualHorizon);

    /// <summary>What ended before this day has left the problem.</summary>
    internal int RememberedFrom => Today - (KeepCompleted ?? UsualDaysKept);

    /// <summary>Whether its plans count expected failures.</summary>
    internal bool CountsFailures => FailureCost is not null
        || Objectives?.Contains(FleetCosts.Failures) == true
        || Services.Any(service => service.DueSpread > 0);

    internal TaskList Tasks => _tasks.Of(this, problem => new TaskList(problem));

    /// <summary>Those of every vehicle, and then of every class.</summary>
    internal IEnumerable<Component> Services => Vehicles.SelectMany(vehicle => vehicle.Components)
        .Concat((Classes ?? []).SelectMany(known => known.Services));

    internal IReadOnlyList<FleetTask> TasksOf(Vehicle vehicle) => vehicle.ForecastIn(this).Tasks;

    internal Vehicle? FindVehicle(string id) => Vehicles.FirstOrDefault(known => known.Id == id);

    internal Workshop? FindWorkshop(string id) => Workshops.FirstOrDefault(known => known.Id == id);

    internal IReadOnlyList<Component> ServicesOfClass(string? id) =>
        Classes?.FirstOrDefault(known => known.Id == id)?.Services ?? [];
}

/// <summary>Where a vehicle is while its work waits for a team.</summary>
public enum Waiting
{
    /// <summary>
    /// The paper's rule: it arrives within its window, and stands until its turn.
    /// </summary>
    AtWorkshop,

    /// <summary>
    /// It drives until its slot, if it can. Being past its window is priced, not forbidden.
    /// </summary>
    OnRoad,
}

/// <summary>What becomes of work whose deadline has already passed.</summary>
public enum MissedDeadlines
{
    /// <summary>
    /// No plan keeps every rule, so a planner must approve the least harmful one.
    /// </summary>
    Clash,

    /// <summary>It goes first, with an alert, in a plan that needs no approval.</summary>
    Urgent,
}

/// <summary>
/// So many vehicles, of a class or site if it names one, are needed on each day of [From, To).
/// </summary>
public sealed record Demand(
    string Id, int From, int To, int Vehicles, string? Class = null, string? Site = null);

/// <summary>The services that every vehicle of a class has.</summary>
public sealed record VehicleClass(string Id, IReadOnlyList<Component> Services);
