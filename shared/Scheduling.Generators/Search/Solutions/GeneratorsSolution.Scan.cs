using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

// Prices all the starts of a removed outage at once, a vector of starts at a time.
internal sealed partial class GeneratorsSolution
{
    /// <summary>From this many periods on, an outage's neighbouring starts hardly differ.</summary>
    private const int VeryLong = 64;

    private readonly double[] _addedCosts;
    private readonly double[] _addedHarms;

    /// <summary>After a <see cref="Scan"/>: the cost that each start would add.</summary>
    public ReadOnlySpan<double> AddedCosts => _addedCosts;

    /// <summary>After a <see cref="Scan"/>: the harm that each start would add.</summary>
    public ReadOnlySpan<double> AddedHarms => _addedHarms;

    public void Scan(int index) => PriceStarts(_outages[index], Vector<double>.Count);

    /// <summary>
    /// The start at which a removed outage adds least, with each unit of harm at that price. A very
    /// long one is tried only at a few starts in each quarter of its length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int BestStart(int index, double harmPrice)
    {
        var outage = _outages[index];
        var isVeryLong = outage.Length >= VeryLong;
        var step = isVeryLong ? outage.Length / 4 : Vector<double>.Count;
        var tried = isVeryLong ? Vector<double>.Count : outage.Choices;
        PriceStarts(outage, step);
        var best = outage.First;
        var least = double.PositiveInfinity;
        for (var from = outage.First; from <= outage.Last; from += Math.Max(step, tried))
        {
            var until = Math.Min(from + tried, outage.Last + 1);
            for (var start = from; start < until; start++)
            {
                var added = _addedCosts[start] + (harmPrice * _addedHarms[start]);
                if (added >= least) continue;
                best = start;
                least = added;
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceStarts(SearchOutage outage, int step)
    {
        var reserve = _reserve;
        var room = _room;
        for (var start = outage.First; start <= outage.Last; start += step)
        {
            var cost = Vector<double>.Zero;
            var shortfall = Vector<double>.Zero;
            for (var period = start; period < start + outage.Length; period++)
            {
                var loss = outage.Loss.At(period);
                var before = reserve.At(period);
                cost += loss * (loss - before - before);
                shortfall += Profile.AddedExcess(before - _leastReserve.At(period), loss);
            }

            var harm = Vector<double>.Zero;
            foreach (var use in outage.Uses)
            {
                var excess = Vector<double>.Zero;
                for (var i = 0; i < outage.Length; i++)
                {
                    var amount = new Vector<double>(use.Amounts[i]);
                    excess += Profile.AddedExcess(room.At(use.Offset + start + i), amount);
                }

                harm += excess * use.Harm;
            }

            cost.CopyTo(_addedCosts, start);
            (harm + (shortfall * _megawattHarm)).CopyTo(_addedHarms, start);
        }

        if (outage.HasStartCosts) AddStartCosts(outage);
        var stepsPerStart = 4 + ((outage.Uses.Length + 1) * outage.Length);
        _steps += 4 + ((long)outage.Choices * stepsPerStart / (3 * step));
    }

    /// <summary>A failed unit is also off in every period before its start.</summary>
    private void AddStartCosts(SearchOutage outage)
    {
        var waitCost = 0.0;
        var waitHarm = 0.0;
        for (var start = outage.First; start <= outage.Last; start++)
        {
            _addedCosts[start] += waitCost + outage.StartCost(start);
            _addedHarms[start] += waitHarm + outage.HarmOutsideWindow(start);
            if (start < outage.WaitsFrom) continue;
            var loss = outage.Loss[start];
            var spare = Math.Max(0, _reserve[start] - _leastReserve[start]);
            waitCost += loss * (loss - (2 * _reserve[start]));
            waitHarm += _megawattHarm * Math.Max(0, loss - spare);
        }
    }
}
