using System.Text.Json.Serialization;

namespace Replan.Scheduling;

/// <summary>
/// One row of a plan: a task, or a part or pass of one, on a resource during [Start, End), in
/// periods.
/// </summary>
public sealed record Assignment(string Task, string? Resource, double Start, double End)
{
    /// <summary>Times closer than this are the same time.</summary>
    public const double Tolerance = Tolerances.Search;

    private readonly Remark<WorkState?> _state;

    /// <summary>What the work is done on or for: the vehicle, unit, ship, job or site.</summary>
    public string? Asset { get; init; }

    /// <summary>
    /// What the work is, in its reporter's own words, where the task's id does not say.
    /// </summary>
    public string? Label { get; init; }

    /// <summary>Shop: who runs the operation, where it needs someone.</summary>
    public string? Worker { get; init; }

    /// <summary>
    /// When the asset, or in routes the team, gets there. It may then wait for the start.
    /// </summary>
    public double? Arrive { get; init; }

    /// <summary>Routes: when the team sets off for this job.</summary>
    public double? Depart { get; init; }

    /// <summary>
    /// Routes: where the team sets off from, when that is not the site of its previous job.
    /// </summary>
    public string? From { get; init; }

    /// <summary>Machines and shop: when the setup for this row begins.</summary>
    public double? SetupStart { get; init; }

    /// <summary>Machines: this part's share of its job.</summary>
    public double? Share { get; init; }

    /// <summary>Ships: the way the maintenance is done, from 0.</summary>
    public int? Mode { get; init; }

    /// <summary>Ships: which turn of the cycle this is.</summary>
    public int? Pass { get; init; }

    /// <summary>Ships: when a maintenance that is done in two parts stops.</summary>
    public double? PauseStart { get; init; }

    /// <summary>Ships: when it goes on.</summary>
    public double? PauseEnd { get; init; }

    /// <summary>
    /// True when the work was reported started, should have ended, and has not been reported
    /// completed.
    /// </summary>
    public bool? Overrunning { get; init; }

    /// <summary>
    /// What is known of the work; null while it is still to come. Rows that differ only in this are
    /// equal, so the passing of time is no change of plan.
    /// </summary>
    public WorkState? State
    {
        get => _state.Value;
        init => _state = new(value);
    }

    /// <summary>
    /// The first moment at which anything happens for this row; from then on it has begun.
    /// </summary>
    [JsonIgnore]
    public double BeginsAt
    {
        get
        {
            var arrival = Math.Min(Start, Arrive ?? Start);
            var preparation = Math.Min(Depart ?? Start, SetupStart ?? Start);
            return Math.Min(arrival, preparation);
        }
    }

    /// <summary>
    /// Whether the work is done elsewhere, at another time or in another way. A longer or shorter
    /// end is no move.
    /// </summary>
    public bool IsMovedFrom(Assignment before) =>
        Resource != before.Resource
        || Worker != before.Worker
        || (Mode ?? 0) != (before.Mode ?? 0)
        || (PauseStart, PauseEnd) != (before.PauseStart, before.PauseEnd)
        || Math.Abs(Start - before.Start) > Tolerance
        || Math.Abs((Arrive ?? Start) - (before.Arrive ?? before.Start)) > Tolerance;

    /// <summary>
    /// The one order in which plans list their rows: by time, then resource, then task.
    /// </summary>
    public static IReadOnlyList<Assignment> InOrder(IEnumerable<Assignment> rows) =>
    [
        .. rows.OrderBy(row => row.Start).ThenBy(row => row.End)
            .ThenBy(row => row.Resource, IdOrder.Instance).ThenBy(row => row.Task, IdOrder.Instance)
            .ThenBy(row => row.Pass).ThenBy(row => row.Share),
    ];
}
