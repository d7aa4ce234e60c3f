namespace Replan.Scheduling.Machines;

/// <summary>A span in which a machine or one crew is taken.</summary>
/// <param name="Owner">The part that holds it unless it moves. With none, it always holds.</param>
internal readonly record struct Booking(double From, double To, int Owner = Booking.NoOwner)
{
    public const int NoOwner = -1;
}
