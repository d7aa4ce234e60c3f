using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A place in a route, with all that is needed to judge an insertion beside it in constant time.
/// </summary>
internal struct Stop
{
    /// <summary>-1 at the start and the end of the route.</summary>
    public int Job;

    public int Place;

    /// <summary>The earliest that the team can leave.</summary>
    public double End;

    /// <summary>The latest arrival that keeps every later window and the end of the day.</summary>
    public double Latest;

    /// <summary>The leg that leads here.</summary>
    public Leg In;

    /// <summary>The work and driving from here to the end of the route, without waiting.</summary>
    public double Remaining;

    /// <summary>The windows from here on keep the team out until then.</summary>
    public double EarliestReturn;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double ReturnAfter(double arrival) =>
        double.MaxNative(arrival + Remaining, EarliestReturn);
}
