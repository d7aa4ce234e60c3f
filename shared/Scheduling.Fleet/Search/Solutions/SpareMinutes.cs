using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// For one selection and each minute of the days on which it is needed: how many more of its
/// vehicles can be away. Below 0, a demand is missed.
/// </summary>
internal sealed class SpareMinutes
{
    private const int PerDay = Resolution.MinutesPerDay;

    /// <summary>By day: where its minutes begin, or -1 if it has no demand.</summary>
    private readonly int[] _firstOfDay;
    private readonly short[] _spare;

    /// <param name="levels">
    /// Those with a demand, in the model's minutes. Demands cover whole days.
    /// </param>
    public SpareMinutes(IReadOnlyList<SpareLevel> levels, int days)
    {
        _firstOfDay = new int[days];
        Array.Fill(_firstOfDay, -1);
        var minutes = new List<short>();
        foreach (var (from, to, spare) in levels)
        {
            for (var minute = from; minute < to; minute++)
            {
                if (minute % PerDay == 0) _firstOfDay[minute / PerDay] = minutes.Count;
                minutes.Add((short)Math.Min(spare, short.MaxValue));
            }
        }

        _spare = [.. minutes];
    }

    public SpareMinutes(SpareMinutes other)
    {
        _firstOfDay = other._firstOfDay;
        _spare = [.. other._spare];
    }

    public void CopyFrom(SpareMinutes other) => other._spare.CopyTo(_spare, 0);

    /// <summary>The minutes of [from, to) with at most so many to spare.</summary>
    /// <param name="after">Raised to the minute after the last of them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CountUpTo(short most, int from, int to, ref int after)
    {
        var count = 0;
        for (; from < to; from = EndOfDay(from))
        {
            var minutes = WithinDay(from, to);
            var last = minutes.LastIndexOfAnyInRange(short.MinValue, most);
            if (last < 0) continue;
            after = Math.Max(after, from + last + 1);
            foreach (var spare in minutes[..(last + 1)]) count += spare <= most ? 1 : 0;
        }

        return count;
    }

    public int CountUpTo(short most, int from, int to)
    {
        var after = 0;
        return CountUpTo(most, from, to, ref after);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(short vehicles, int from, int to)
    {
        for (; from < to; from = EndOfDay(from))
        {
            var minutes = WithinDay(from, to);
            var vectors = MemoryMarshal.Cast<short, Vector<short>>(minutes);
            foreach (ref var vector in vectors) vector += new Vector<short>(vehicles);
            var rest = minutes[(vectors.Length * Vector<short>.Count)..];
            foreach (ref var spare in rest) spare += vehicles;
        }
    }

    private static int EndOfDay(int minute) => minute - (minute % PerDay) + PerDay;

    /// <summary>
    /// The part of a span that lies in its first day; empty if that has no demand.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<short> WithinDay(int from, int to)
    {
        var first = _firstOfDay[from / PerDay];
        if (first < 0) return [];
        return _spare.AsSpan(first + (from % PerDay), Math.Min(to, EndOfDay(from)) - from);
    }
}
