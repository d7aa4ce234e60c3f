using System.Text.Json.Serialization;

namespace Replan.Scheduling.Routes.Formats;

// The records of VROOM's output. Times are in seconds and distances in metres.

internal sealed record VroomSolution(
    int Code,
    VroomSummary Summary,
    IReadOnlyList<VroomSubject> Unassigned,
    IReadOnlyList<VroomRoute> Routes);

/// <summary>The sums that a route and the summary both have.</summary>
internal record VroomTotals
{
    public long Cost { get; init; }

    public long Setup { get; init; }

    public long Service { get; init; }

    /// <summary>The time on the road.</summary>
    public long Duration { get; init; }

    public long WaitingTime { get; init; }

    public long Priority { get; init; }

    public long? Distance { get; init; }

    public double[]? Delivery { get; init; }

    /// <summary>The older name of <see cref="Delivery"/>, which VROOM still writes.</summary>
    public double[]? Amount => Delivery;

    public double[]? Pickup { get; init; }

    public IReadOnlyList<VroomViolation> Violations { get; init; } = [];
}

internal sealed record VroomSummary(int Routes, int Unassigned) : VroomTotals;

internal sealed record VroomRoute(ulong Vehicle, string? Description) : VroomTotals
{
    [JsonPropertyOrder(1)]
    public IReadOnlyList<VroomStep> Steps { get; init; } = [];
}

/// <summary>What a step is about, and all that is said of a task that is left out.</summary>
internal record VroomSubject([property: JsonPropertyOrder(-2)] string Type)
{
    [JsonPropertyOrder(-1)]
    public ulong? Id { get; init; }

    public string? Description { get; init; }

    public double[]? Location { get; init; }

    public int? LocationIndex { get; init; }
}

internal sealed record VroomStep : VroomSubject
{
    public VroomStep(VroomSubject subject)
        : base(subject)
    {
    }

    /// <summary>The older name of a task's id, which VROOM still writes.</summary>
    public ulong? Job => Type == "break" ? null : Id;

    public long Arrival { get; init; }

    public long WaitingTime { get; init; }

    public long Setup { get; init; }

    public long Service { get; init; }

    /// <summary>The time on the road so far.</summary>
    public long Duration { get; init; }

    public long? Distance { get; init; }

    /// <summary>What is on board after the step.</summary>
    public double[]? Load { get; init; }

    public IReadOnlyList<VroomViolation> Violations { get; init; } = [];
}

internal sealed record VroomViolation(string Cause, long? Duration = null);
