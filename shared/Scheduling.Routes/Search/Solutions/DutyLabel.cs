using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>One way of getting as far as some job, reload or break of a route.</summary>
internal struct DutyLabel
{
    public const int None = -1;

    public DutyStep Step;

    /// <summary>The label before it, or <see cref="None"/>.</summary>
    public int Parent;

    public double SetsOff;
    public double Start;
    public double Setup;

    /// <summary>When the team can go on. At the end of the route, when it is back.</summary>
    public double Free;

    public double Cost;

    /// <summary>The team must be back by then, having gone without some breaks.</summary>
    public double Deadline;

    /// <summary>When the team first set off.</summary>
    public double Departure;

    /// <summary>The time since then, without waiting.</summary>
    public double Busy;

    public double Driving;
    public double Km;

    /// <summary>The first break that is neither taken nor gone without.</summary>
    public int NextBreak;

    /// <summary>The last stop that the present load can serve.</summary>
    public int LastStop;

    /// <summary>Whether whatever can follow the other can follow this, at no more cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Dominates(in DutyLabel other, bool limitsLength) =>
        Free <= other.Free
        && Cost <= other.Cost
        && NextBreak == other.NextBreak
        && Deadline >= other.Deadline
        && LastStop >= other.LastStop
        && (!limitsLength
            || (Departure >= other.Departure
                && Busy <= other.Busy
                && Driving <= other.Driving
                && Km <= other.Km));
}

internal enum DutyStep
{
    Start,
    Job,
    Reload,
    Break,
    Home,
}
