using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>A drive from one location to another. Without a road, both are infinite.</summary>
internal readonly record struct Leg(double Km, double Time)
{
    public bool HasRoad => double.IsFinite(Time);

    /// <summary>This leg, or one of no length without a road, so that totals stay finite.</summary>
    public Leg OrNothing => HasRoad ? this : default;

    /// <summary>What two legs by way of a site add to the direct one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Leg Detour(Leg into, Leg onward, Leg direct) =>
        new(into.Km + onward.Km - direct.Km, into.Time + onward.Time - direct.Time);
}
