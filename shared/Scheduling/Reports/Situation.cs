using System.Collections.Immutable;

namespace Replan.Scheduling;

/// <summary>
/// What reports have said that means the same in every kind. The rest of their news is in the
/// problem itself.
/// </summary>
public sealed record Situation
{
    public static Situation AtOutset { get; } = new();

    /// <summary>The latest time that any standing report speaks of.</summary>
    public double Now { get; init; }

    /// <summary>
    /// One entry for each single resource: a closed workshop is listed team by team.
    /// </summary>
    public ImmutableList<Outage> Outages { get; init; } = [];

    /// <summary>
    /// The parts of outages that were over before they were reported. They stop no reported work,
    /// but they show that work which was only presumed did not happen.
    /// </summary>
    public ImmutableList<Outage> LateOutages { get; init; } = [];

    /// <summary>By task.</summary>
    public ImmutableDictionary<string, Pin> Pins { get; init; } = [];

    /// <summary>By task.</summary>
    public ImmutableDictionary<string, Actual> Starts { get; init; } = [];

    /// <summary>By task.</summary>
    public ImmutableDictionary<string, Actual> Completions { get; init; } = [];

    /// <summary>By task.</summary>
    public ImmutableDictionary<string, Failure> Breakdowns { get; init; } = [];

    /// <summary>
    /// By task: the last report that it did not happen, until it is reported started or completed.
    /// </summary>
    public ImmutableDictionary<string, Actual> Misses { get; init; } = [];

    /// <summary>
    /// By task: retracted reports that may have left a row in a plan of release 0.1.0.
    /// </summary>
    public ImmutableDictionary<string, ImmutableList<Withdrawal>> Withdrawn { get; init; } = [];
}

/// <summary>
/// A resource does no work during [From, Until). It never begins before the now of its report.
/// </summary>
/// <param name="Units">Of a pool, how many units are lost; null means all.</param>
public sealed record Outage(
    string Resource, double From, double Until, string Report, double? Units = null)
{
    public bool Overlaps(double start, double end) =>
        start < Until - Assignment.Tolerance && end > From + Assignment.Tolerance && end > start;
}

/// <summary>
/// A planner has fixed a task's resource or group of resources, its start, or both. With neither:
/// where it is published.
/// </summary>
public sealed record Pin(string Task, string? Resource, double? Start, string Report);

/// <summary>When work really started or ended, as told, and where if the report said.</summary>
public sealed record Actual(double At, string? Resource, string Report)
{
    /// <summary>
    /// Where the report gave a date and not a moment: the end of that day or period.
    /// <see cref="At"/> is its start.
    /// </summary>
    public double? Until { get; init; }

    /// <summary>Whether work that starts at this time started as told.</summary>
    public bool IsStart(double time) =>
        Math.Abs(time - At) <= Assignment.Tolerance || (time > At && time < Until);

    /// <summary>Whether work that ends at this time ended as told.</summary>
    public bool IsEnd(double time) => Until is { } until
        ? time > At && time <= until + Assignment.Tolerance
        : Math.Abs(time - At) <= Assignment.Tolerance;
}

/// <summary>
/// A retracted report of this type, which said that something happened at this time.
/// </summary>
public sealed record Withdrawal(string Type, double At, string Report);

/// <summary>An asset is out of service from <paramref name="At"/> until its task is done.</summary>
/// <param name="At">The report's time, or now if the report came late.</param>
/// <param name="Duration">How long the repair takes, where the report says.</param>
public sealed record Failure(double At, double? Duration, string Report);
