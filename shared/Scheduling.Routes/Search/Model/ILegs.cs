using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// The legs into and out of one place. Each form is a struct, so that the insertion loop is
/// compiled for it.
/// </summary>
internal interface ILegs
{
    /// <summary>Whether a job on the way is sure never to shorten a drive.</summary>
    bool IsMetric { get; }

    Leg From(int place);

    Leg To(int place);
}

internal readonly struct MatrixLegs(
    double[] kmIn, double[] timeIn, double[] kmOut, double[] timeOut) : ILegs
{
    public bool IsMetric => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg From(int place) => place < 0 ? default : new Leg(kmIn[place], timeIn[place]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg To(int place) => place < 0 ? default : new Leg(kmOut[place], timeOut[place]);
}

internal readonly struct GreatCircleLegs(Roads roads, int centre) : ILegs
{
    public bool IsMetric => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg From(int place) => roads.Between(centre, place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg To(int place) => roads.Between(centre, place);
}

/// <summary>For a team with roads or a speed of its own.</summary>
internal readonly struct TeamLegs(Roads roads, int centre) : ILegs
{
    public bool IsMetric => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg From(int place) => roads.Between(place, centre);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg To(int place) => roads.Between(centre, place);
}
