using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

internal sealed partial class Board
{
    private readonly double[] _costs;
    private readonly double[] _harms;

    /// <summary>After a <see cref="Scan"/>: the cost that each start of the block would add, by period.</summary>
    public ReadOnlySpan<double> AddedCosts => _costs;

    /// <summary>After a <see cref="Scan"/>: the harm that each start of the block would add, by period.</summary>
    public ReadOnlySpan<double> AddedHarms => _harms;

    /// <summary>Prices every start of a lifted block, a vector of starts at a time.</summary>
    public void Scan(int index) => Price(_blocks[index], Vector<double>.Count);

    /// <summary>
    /// The start at which a lifted block adds least, with each unit of harm at that price. A very long block, for which
    /// near starts hardly differ, is tried only at a few starts in each quarter of its length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int BestStart(int index, double harmPrice)
    {
        var block = _blocks[index];
        var (step, tried) = block.Length < 64 ? (Vector<double>.Count, block.Choices) : (block.Length / 4, Vector<double>.Count);
        Price(block, step);
        var best = block.First;
        var least = double.PositiveInfinity;
        for (var from = block.First; from <= block.Last; from += Math.Max(step, tried))
        {
            var until = Math.Min(from + tried, block.Last + 1);
            for (var start = from; start < until; start++)
            {
                var added = _costs[start] + (harmPrice * _harms[start]);
                if (added < least)
                {
                    best = start;
                    least = added;
                }
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Price(Block block, int step)
    {
        var reserve = _reserve;
        var room = _room;
        for (var start = block.First; start <= block.Last; start += step)
        {
            var cost = Vector<double>.Zero;
            var shortfall = Vector<double>.Zero;
            var harm = Vector<double>.Zero;
            for (var period = start; period < start + block.Length; period++)
            {
                var loss = block.Loss.At(period);
                var before = reserve.At(period);
                cost += loss * (loss - before - before);
                shortfall += Profile.AddedExcess(before - _floor.At(period), loss);
            }

            foreach (var use in block.Uses)
            {
                var excess = Vector<double>.Zero;
                for (var i = 0; i < block.Length; i++)
                {
                    excess += Profile.AddedExcess(room.At(use.Offset + start + i), new Vector<double>(use.Amounts[i]));
                }

                harm += excess * use.Harm;
            }

            cost.CopyTo(_costs, start);
            (harm + (shortfall * _megawattHarm)).CopyTo(_harms, start);
        }

        if (block.HasTolls) AddTolls(block);
        _steps += 4 + ((long)block.Choices * (4 + ((block.Uses.Length + 1) * block.Length)) / (3 * step));
    }

    private void AddTolls(Block block)
    {
        var waitCost = 0.0;
        var waitHarm = 0.0;
        for (var start = block.First; start <= block.Last; start++)
        {
            _costs[start] += waitCost + block.Toll(start);
            _harms[start] += waitHarm + block.HarmOutsideWindow(start);
            if (start < block.WaitsFrom) continue;
            var loss = block.Loss[start];
            waitCost += loss * (loss - (2 * _reserve[start]));
            waitHarm += _megawattHarm * Math.Max(0, loss - Math.Max(0, _reserve[start] - _floor[start]));
        }
    }
}
