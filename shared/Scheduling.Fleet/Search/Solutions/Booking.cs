namespace Replan.Scheduling.Fleet;

/// <summary>
/// A visit in the search: one group of a vehicle's graph at a workshop, in the model's ticks.
/// </summary>
internal record struct Booking
{
    public int Vehicle;
    public int Group;
    public int Workshop;

    /// <summary>-1 where teams are only counted.</summary>
    public int Team;

    public int Arrive;

    /// <summary>The slot in which it starts.</summary>
    public int Slot;

    /// <summary>In working ticks.</summary>
    public int Length;

    public int Start;
    public int End;

    /// <summary>The weight of the jobs that it takes from their published places.</summary>
    public int Moves;

    /// <summary>
    /// Above 0 when it breaks a rule; it grows with the tasks affected and their delay.
    /// </summary>
    public int Harm;

    /// <summary>Setup, repairs and penalties.</summary>
    public double Cost;

    /// <summary>Those expected before the vehicle arrives.</summary>
    public double Failures;

    public readonly Place Place => new(Workshop, Team, Arrive, Start);

    public readonly bool Overlaps(in Booking other) =>
        Math.Max(Arrive, other.Arrive) < Math.Min(End, other.End);
}
