namespace Replan.Scheduling.Machines;

/// <summary>A part of the published plan that has not begun. Its times count from now.</summary>
/// <param name="Setup">The length of the setup that it was published with.</param>
internal sealed record PublishedPart(
    Assignment Row, int Machine, int Job, double SetupStart, double Setup, double Start)
{
    public double Share => Row.Share ?? 1;

    /// <summary>Whether a crew is booked for its published setup, while the part stays.</summary>
    public bool IsBooked { get; set; }
}
