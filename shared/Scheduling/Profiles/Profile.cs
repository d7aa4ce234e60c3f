using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling;

/// <summary>
/// Vectorised arithmetic on a stretch of a resource's room: its capacity less its use, period by
/// period, negative where it is overused. Pass the slice that a block covers. Sums must fit
/// <c>T</c>.
/// </summary>
public static class Profile
{
    /// <summary>
    /// Places a block that uses the same amount in every period. A negative amount lifts it off
    /// again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Take<T>(Span<T> room, T amount)
        where T : unmanaged, INumber<T>
    {
        var i = 0;
        for (; i <= room.Length - Vector<T>.Count; i += Vector<T>.Count)
        {
            (new Vector<T>(room[i..]) - new Vector<T>(amount)).CopyTo(room[i..]);
        }

        for (; i < room.Length; i++) room[i] -= amount;
    }

    /// <summary>
    /// Adds an amount that varies by period, from the start of <paramref name="room"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Give<T>(Span<T> room, ReadOnlySpan<T> use)
        where T : unmanaged, INumber<T>
    {
        var i = 0;
        for (; i <= use.Length - Vector<T>.Count; i += Vector<T>.Count)
        {
            (new Vector<T>(room[i..]) + new Vector<T>(use[i..])).CopyTo(room[i..]);
        }

        for (; i < use.Length; i++) room[i] += use[i];
    }

    /// <summary>
    /// By how much the overuse of each lane would grow if that amount, 0 or more, were placed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> AddedExcess<T>(Vector<T> room, Vector<T> amount) =>
        Vector.MaxNative(amount - Vector.MaxNative(room, default), default);
}
