using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// A bit for each minute, day and night, of each team of one workshop. It is set while the team is
/// taken.
/// </summary>
internal sealed class TeamMinutes
{
    private const int BitsPerWord = 64;
    private const int WordShift = 6;

    private readonly ulong[][] _teams;

    /// <summary>No booking has reached past this word, so a copy can stop there.</summary>
    private int _wordsUsed;

    public TeamMinutes(SearchWorkshop workshop)
    {
        var minutes = workshop.Days * Resolution.MinutesPerDay;
        var words = (minutes >> WordShift) + 2;
        _teams = [.. Enumerable.Range(0, workshop.Teams).Select(_ => new ulong[words])];
        foreach (var (team, from, to) in workshop.Blocks)
        {
            Mark(team, Math.Max(0, from), Math.Min(minutes, to), isTaken: true);
        }

        // Every copy has the same blocks from the outset.
        _wordsUsed = 0;
    }

    /// <summary>
    /// The first minute of [from, limit) at which the team is free, or else the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextFree(int team, int from, int limit) =>
        Next(_teams[team], from, limit, flip: ulong.MaxValue);

    /// <summary>
    /// The first minute of [from, limit) at which the team is taken, or else the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextTaken(int team, int from, int limit) => Next(_teams[team], from, limit, flip: 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark(int team, int from, int to, bool isTaken)
    {
        var words = _teams[team];
        while (from < to)
        {
            var count = Math.Min(to - from, BitsPerWord - (from % BitsPerWord));
            var bits = (ulong.MaxValue >> (BitsPerWord - count)) << (from % BitsPerWord);
            ref var word = ref words[from >> WordShift];
            word = isTaken ? word | bits : word & ~bits;
            from += count;
        }

        _wordsUsed = Math.Max(_wordsUsed, Math.Min(words.Length, (to >> WordShift) + 1));
    }

    public void CopyFrom(TeamMinutes other)
    {
        var words = Math.Max(_wordsUsed, other._wordsUsed);
        for (var team = 0; team < _teams.Length; team++)
        {
            Array.Copy(other._teams[team], _teams[team], words);
        }

        _wordsUsed = other._wordsUsed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Next(ulong[] words, int from, int limit, ulong flip)
    {
        if (from >= limit) return limit;
        var index = from >> WordShift;
        var bits = (words[index] ^ flip) & (ulong.MaxValue << (from % BitsPerWord));
        while (bits == 0)
        {
            index++;
            if (index << WordShift >= limit) return limit;
            bits = words[index] ^ flip;
        }

        return Math.Min(limit, (index << WordShift) + BitOperations.TrailingZeroCount(bits));
    }
}
