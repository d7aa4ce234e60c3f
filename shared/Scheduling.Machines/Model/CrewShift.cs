namespace Replan.Scheduling.Machines;

/// <summary>Weekly hours of the setup crews, as a <see cref="Shift"/>.</summary>
public sealed record CrewShift(IReadOnlyList<string> Days, string From, string To)
{
    /// <summary>How many crews work it. Null is all of them.</summary>
    public int? Crews { get; init; }
}

/// <summary>Hours that setup crews work once, beyond their shifts.</summary>
public sealed record CrewOvertime(double From, double To)
{
    /// <summary>How many crews work them. Null is all of them.</summary>
    public int? Crews { get; init; }
}
