using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>A report, with who sent it and what it was about.</summary>
/// <param name="Time">When it was recorded.</param>
/// <param name="At">When it happened, in periods.</param>
/// <param name="Name">What its task is called, without its asset.</param>
internal sealed record LogEntry(
    long Version, DateTimeOffset Time, string Actor, string? ActorId, string Id, string Type,
    double At, string? Task,
    string? Asset, string? Name, JsonElement Report)
{
    public bool? IsRetracted { get; init; }

    /// <summary>Of a retraction: the report that it takes back.</summary>
    public JsonElement? Retracts { get; init; }

    /// <summary>Of a completion.</summary>
    public CompletedWork? Work { get; init; }
}

/// <summary>A completed task, as it was planned and as it went.</summary>
/// <param name="Planned">
/// In the plan that was published when it was first reported; null if that did not have it.
/// </param>
/// <param name="Actual">
/// In the plan that followed its completion. Its cost is there only if a report gave one.
/// </param>
internal sealed record CompletedWork(double? Due, WorkSpan? Planned, WorkSpan Actual);

/// <param name="Arrive">When the asset goes out of service.</param>
internal sealed record WorkSpan(
    string? Resource, double Arrive, double Start, double End, double? Cost, bool? IsOnTime)
{
    public static WorkSpan Of(Assignment row, double? cost, TaskTerms? terms) => new(
        row.Resource,
        Math.Min(row.Start, row.Arrive ?? row.Start),
        row.Start,
        row.End,
        cost,
        terms?.IsOnTime(row.Start, row.End));
}
