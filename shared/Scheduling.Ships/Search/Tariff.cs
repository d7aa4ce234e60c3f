using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Replan.Scheduling.Ships;

/// <summary>
/// What it would cost one ship, lifted off the load, to be in dock in each cell, as running sums. Any block is then priced
/// by one subtraction, so a move can weigh every start and mode that the ship has.
/// </summary>
internal sealed class Tariff
{
    private readonly Load _load;
    private readonly int _cells;
    private readonly int _margin;
    private readonly float[] _away;
    private readonly float[] _docked;

    /// <summary>By footprint. A margin on both sides repeats the end values, for blocks that overhang.</summary>
    private readonly double[][] _sums;

    public Tariff(Load load)
    {
        var yard = load.Yard;
        _load = load;
        _cells = yard.Width;
        _margin = yard.LongestBlock + Vector<double>.Count;
        _away = new float[yard.Width];
        _docked = new float[yard.Width];
        _sums = [.. Enumerable.Range(0, yard.Hulls.Max(hull => hull.Footprints.Length))
            .Select(_ => new double[_cells + 1 + (2 * _margin)])];
    }

    /// <summary>The work of one quote.</summary>
    public static double WorkOf(Yard yard, Hull hull) => yard.Width * 1.5e-6 * (
        (0.9 * (hull.Footprints.Length - 1))
        + (0.2 * (hull.StrengthLanes.Length + hull.ReadyLanes.Length + hull.Footprints.Sum(print => print.Lanes.Length))));

    /// <param name="readyRates">The price of an unready period, for each readiness objective.</param>
    /// <param name="pull">
    /// The share of that price paid in a period that is unready already, fading the further it is from ready. It draws ships
    /// out of periods that could be won, where the objective itself is flat.
    /// </param>
    /// <param name="mayWait">Whether to price waiting too, where no mode needs that footprint.</param>
    public void Quote(Hull hull, double[] readyRates, float pull = 0, bool mayWait = false)
    {
        Array.Clear(_away);
        foreach (var lane in hull.StrengthLanes) AddTolls(_away, _away, lane, 1);
        foreach (var lane in hull.ReadyLanes)
        {
            AddReadiness(_load.ReadyRoom[lane], (float)readyRates[lane] * _load.Yard.Grid, pull);
        }

        if (mayWait || hull.HasBareMode) Accumulate(_away, _sums[Hull.Waiting]);
        for (var footprint = Hull.Waiting + 1; footprint < hull.Footprints.Length; footprint++)
        {
            var (lanes, units) = hull.Footprints[footprint];
            for (var i = 0; i < lanes.Length; i++) AddTolls(i == 0 ? _away : _docked, _docked, lanes[i], units[i]);
            Accumulate(_docked, _sums[footprint]);
        }
    }

    /// <summary>The price of all cells before <paramref name="cell"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Before(int footprint, int cell) => _sums[footprint][IndexOf(cell)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int footprint, int from, int until)
    {
        var sums = _sums[footprint];
        return sums[IndexOf(until)] - sums[IndexOf(from)];
    }

    public double OfCycle(Hull hull, int start, ReadOnlySpan<byte> modes)
    {
        var price = 0.0;
        foreach (var (footprint, from, until) in new Blocks(_load.Yard, hull, start, modes)) price += Of(footprint, from, until);
        return price;
    }

    /// <summary>Prices a cycle from each of the first <paramref name="count"/> cells, counted from period 0.</summary>
    /// <param name="prices">At least a vector longer than <paramref name="count"/>.</param>
    public void OfEveryStart(Hull hull, ReadOnlySpan<byte> modes, int count, double[] prices)
    {
        Array.Clear(prices, 0, count + Vector<double>.Count);
        foreach (var (footprint, from, until) in new Blocks(_load.Yard, hull, _load.Yard.CellOf(0), modes))
        {
            var sums = _sums[footprint];
            var last = Math.Min(count, _cells - from);
            for (var shift = Math.Max(0, 1 - until) & -Vector<double>.Count; shift < last; shift += Vector<double>.Count)
            {
                var price = new Vector<double>(sums, _margin + until + shift) - new Vector<double>(sums, _margin + from + shift);
                (new Vector<double>(prices, shift) + price).CopyTo(prices, shift);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(int cell) => _margin + Math.Min(Math.Max(cell, 0), _cells);

    private void AddTolls(float[] source, float[] target, int lane, float units)
    {
        var room = _load.Room[lane];
        var tolls = _load.Tolls[lane];
        for (var cell = 0; cell < target.Length; cell += Vector<float>.Count)
        {
            var excess = Profile.AddedExcess(new Vector<float>(room, cell), new Vector<float>(units));
            (new Vector<float>(source, cell) + (excess * new Vector<float>(tolls, cell))).CopyTo(target, cell);
        }
    }

    private void AddReadiness(float[] room, float rate, float pull)
    {
        for (var cell = 0; cell < room.Length; cell += Vector<float>.Count)
        {
            var left = new Vector<float>(room, cell);
            var faded = new Vector<float>(rate * pull) / Vector.MaxNative(-left, Vector<float>.One);
            var price = Vector.ConditionalSelect(Vector.LessThan(left, default), faded, Vector<float>.Zero);
            price = Vector.ConditionalSelect(Vector.Equals(left, default), new Vector<float>(rate), price);
            (new Vector<float>(_away, cell) + price).CopyTo(_away, cell);
        }
    }

    private void Accumulate(float[] prices, double[] sums)
    {
        var total = Vector128<double>.Zero;

        // Summing four cells among themselves first leaves one addition in four waiting on the one before.
        for (var cell = 0; cell < prices.Length; cell += 4)
        {
            var (low, high) = Vector128.Widen(Vector128.Create(prices, cell));
            low += Vector128.Shuffle(low, Vector128.Create(2L, 0));
            high += Vector128.Shuffle(high, Vector128.Create(2L, 0)) + Vector128.Shuffle(low, Vector128.Create(1L, 1));
            (low + total).CopyTo(sums, _margin + 1 + cell);
            (high + total).CopyTo(sums, _margin + 3 + cell);
            total += Vector128.Shuffle(high, Vector128.Create(1L, 1));
        }

        sums.AsSpan(_margin + 1 + _cells).Fill(total[0]);
    }
}
