using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

/// <summary>One thread's blocks on the grid, with their cost and harm kept up to date as they are lifted and placed.</summary>
internal sealed partial class Board
{
    /// <summary>Harm below this is rounding.</summary>
    public const double Harmless = 1e-9;

    /// <summary>The work of one pass through an inner loop, in milliseconds.</summary>
    private const double WorkPerStep = 9e-6;

    private readonly Block[] _blocks;
    private readonly double[] _reserve;
    private readonly double[] _floor;
    private readonly double[] _room;
    private readonly double _megawattHarm;
    private long _steps;

    public Board(Grid grid)
    {
        Grid = grid;
        _blocks = grid.Blocks;
        _floor = grid.Floor;
        _megawattHarm = grid.Harms.Megawatt;
        _reserve = new double[grid.Stride];
        _room = new double[grid.Room.Length];
        Starts = new int[grid.Blocks.Length];
        _costs = new double[grid.Stride];
        _harms = new double[grid.Stride];
        Clear();
    }

    public Grid Grid { get; }

    /// <summary>A lifted block keeps the start that it last had.</summary>
    public int[] Starts { get; }

    /// <summary>The squared reserve and the tolls.</summary>
    public double Cost { get; private set; }

    /// <summary>The weighted breaches: 0 when every rule that can be kept is kept.</summary>
    public double Harm { get; private set; }

    public void Clear()
    {
        Grid.Reserve.CopyTo(_reserve, 0);
        Grid.Room.CopyTo(_room, 0);
        Cost = 0;
        Harm = 0;
        foreach (var reserve in _reserve) Cost += reserve * reserve;
        _steps += _reserve.Length / 2 + _room.Length / 16;
    }

    /// <summary>Counts afresh, which also sheds the rounding that moves have gathered.</summary>
    public void Load(ReadOnlySpan<int> starts)
    {
        Clear();
        for (var i = 0; i < starts.Length; i++) Place(i, starts[i]);
    }

    public void Place(int block, int start) => Apply(_blocks[block], Starts[block] = start, 1);

    public void Lift(int block) => Apply(_blocks[block], Starts[block], -1);

    /// <summary>Charges the budget for all that the board has done since last time, and says whether to go on.</summary>
    public bool Charge(Budget budget)
    {
        var work = _steps * WorkPerStep;
        _steps = 0;
        return budget.Spend(work);
    }

    /// <summary>Counts a caller's own steps.</summary>
    public void Count(long steps) => _steps += steps;

    /// <summary>The change in cost if a block with a steady loss alone went to another start. It touches nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShiftCost(Block block, double[] loss, int from, int to)
    {
        var reserve = _reserve;
        var sum = Vector<double>.Zero;
        var lanes = Vector<double>.Count;
        var i = 0;
        do
        {
            // Two vectors a turn cover most outages, which keeps the loop's branch predictable.
            sum += loss.At(i) * (reserve.At(from + i) - reserve.At(to + i));
            i += lanes;
            sum += loss.At(i) * (reserve.At(from + i) - reserve.At(to + i));
            i += lanes;
            _steps++;
        }
        while (i < loss.Length);

        var moved = Math.Min(block.Length, Math.Max(to - from, from - to));
        var cost = 2 * (Vector.Sum(sum) + (loss[0] * loss[0] * moved));
        return block.HasTolls ? cost + block.Toll(to) - block.Toll(from) : cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Short(Vector<double> room) => Vector.MinNative(room, default);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(Block block, int start, double sign)
    {
        var reserve = _reserve;
        var room = _room;
        var lanes = Vector<double>.Count;
        var end = start + block.Length;
        var cost = Vector<double>.Zero;
        var harm = Vector<double>.Zero;
        for (var period = block.OffFrom(start); period < end; period += lanes)
        {
            var within = Vector.LessThan<double>(Vector<double>.Indices, new Vector<double>(end - period));
            var loss = (block.Loss.At(period) & within) * sign;
            var before = reserve.At(period);
            var floor = _floor.At(period);
            var after = before - loss;
            reserve.Put(period, after);
            cost -= loss * (before + after);
            harm += (Short(before - floor) - Short(after - floor)) * _megawattHarm;
        }

        foreach (var use in block.Uses)
        {
            for (var i = 0; i < block.Length; i += lanes)
            {
                var before = room.At(use.Offset + start + i);
                var after = before - (use.Amounts.At(i) * sign);
                room.Put(use.Offset + start + i, after);
                harm += (Short(before) - Short(after)) * use.Harm;
            }
        }

        (Cost, Harm) = (Cost + Vector.Sum(cost), Harm + Vector.Sum(harm));
        if (block.HasTolls) (Cost, Harm) = (Cost + (sign * block.Toll(start)), Harm + (sign * block.HarmOutsideWindow(start)));
        _steps += 4 + ((block.Uses.Length + 1) * block.Length / 8);
    }
}
