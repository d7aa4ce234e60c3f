using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Replan.Scheduling.Ships;

/// <summary>
/// What it would cost one ship, removed from the load, to be in dock in each cell, as prefix sums.
/// Any docking is then priced by one subtraction, so a move can weigh every start and mode that the
/// ship has.
/// </summary>
internal sealed class PriceTable
{
    // The work of filling the table: for a cell, and in that for a usage and for a limit.
    private const double WorkPerCell = 1.5e-6;
    private const double PerUsage = 0.9;
    private const double PerLimit = 0.2;

    private readonly Load _load;
    private readonly int _cells;
    private readonly int _margin;

    /// <summary>By cell: the price of being out of service.</summary>
    private readonly float[] _away;

    /// <summary>By cell: the same with the resources of the usage in hand.</summary>
    private readonly float[] _docked;

    /// <summary>
    /// By usage. A margin on both sides repeats the end values, for dockings that overhang.
    /// </summary>
    private readonly double[][] _sums;

    public PriceTable(Load load)
    {
        var model = load.Model;
        _load = load;
        _cells = model.Width;
        _margin = model.LongestDocking + Vector<double>.Count;
        _away = new float[_cells];
        _docked = new float[_cells];
        _sums = new double[model.Ships.Max(ship => ship.Usages.Length)][];
        foreach (ref var sums in _sums.AsSpan()) sums = new double[_cells + 1 + (2 * _margin)];
    }

    /// <summary>The work of one <see cref="Fill"/>.</summary>
    public static double WorkOf(ShipsSearchModel model, SearchShip ship)
    {
        var limits = ship.StrengthLimits.Length + ship.ReadyGroups.Length
            + ship.Usages.Sum(usage => usage.Limits.Length);
        var perCell = (PerUsage * (ship.Usages.Length - 1)) + (PerLimit * limits);
        return model.Width * WorkPerCell * perCell;
    }

    /// <param name="readyRates">The price of an unready period, by readiness objective.</param>
    /// <param name="pull">
    /// The share of that price paid in a period that is unready already, fading the further it is
    /// from ready. It draws ships out of periods that could be won, where the objective is flat.
    /// </param>
    /// <param name="mayWait">Whether to price waiting too, where no mode needs that usage.</param>
    public void Fill(SearchShip ship, double[] readyRates, float pull = 0, bool mayWait = false)
    {
        Array.Clear(_away);
        foreach (var limit in ship.StrengthLimits) AddPenalties(_away, _away, limit, 1);
        foreach (var group in ship.ReadyGroups)
        {
            var rate = (float)readyRates[group] * _load.Model.CellLength;
            AddReadiness(_load.ReadyRoom[group], rate, pull);
        }

        if (mayWait || ship.MayUseNothing) Accumulate(_away, _sums[SearchShip.Waiting]);
        for (var usage = SearchShip.Waiting + 1; usage < ship.Usages.Length; usage++)
        {
            var (limits, units) = ship.Usages[usage];
            for (var i = 0; i < limits.Length; i++)
            {
                AddPenalties(i == 0 ? _away : _docked, _docked, limits[i], units[i]);
            }

            Accumulate(_docked, _sums[usage]);
        }
    }

    /// <summary>The price of all cells before <paramref name="cell"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Before(int usage, int cell) => _sums[usage][IndexOf(cell)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int usage, int from, int until)
    {
        var sums = _sums[usage];
        return sums[IndexOf(until)] - sums[IndexOf(from)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(SearchMode mode, int start)
    {
        var end = start + mode.Duration;
        if (mode.Variant.Pause == 0) return Of(mode.Usage, start, end);
        var stop = start + mode.Variant.PauseAfter;
        var resume = stop + mode.Variant.Pause;
        var work = Of(mode.Usage, start, stop) + Of(mode.Usage, resume, end);
        return work + Of(SearchShip.Waiting, stop, resume);
    }

    public double OfCycle(SearchShip ship, int start, ReadOnlySpan<short> modes)
    {
        var price = _load.Supplies?.PriceOfCycle(ship, _load.Model.PeriodOf(start), modes) ?? 0;
        foreach (var span in new CycleSpans(_load.Model, ship, start, modes))
        {
            price += Of(span.Usage, span.From, span.Until);
        }

        return price;
    }

    /// <summary>Prices a cycle from each of so many cells, counted from period 0.</summary>
    /// <param name="prices">At least a vector longer than <paramref name="count"/>.</param>
    public void PriceEveryStart(
        SearchShip ship, ReadOnlySpan<short> modes, int count, double[] prices)
    {
        Array.Clear(prices, 0, count + Vector<double>.Count);
        var model = _load.Model;
        foreach (var (usage, from, until) in new CycleSpans(model, ship, model.CellOf(0), modes))
        {
            // Only the shifts that bring some of the docking into the cells cost anything.
            var sums = _sums[usage];
            var first = Math.Max(0, 1 - until) & -Vector<double>.Count;
            var last = Math.Min(count, _cells - from);
            for (var shift = first; shift < last; shift += Vector<double>.Count)
            {
                var price = new Vector<double>(sums, _margin + until + shift)
                    - new Vector<double>(sums, _margin + from + shift);
                (new Vector<double>(prices, shift) + price).CopyTo(prices, shift);
            }
        }

        _load.Supplies?.AddCyclePrices(ship, modes, prices.AsSpan(0, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(int cell) => _margin + Math.Min(Math.Max(cell, 0), _cells);

    private void AddPenalties(float[] source, float[] target, int limit, float units)
    {
        var room = _load.Room[limit];
        var penalties = _load.Penalties[limit];
        var taken = new Vector<float>(units);
        for (var cell = 0; cell < target.Length; cell += Vector<float>.Count)
        {
            var excess = Profile.AddedExcess(new Vector<float>(room, cell), taken);
            var price = excess * new Vector<float>(penalties, cell);
            (new Vector<float>(source, cell) + price).CopyTo(target, cell);
        }
    }

    private void AddReadiness(float[] room, float rate, float pull)
    {
        var spoiling = new Vector<float>(rate);
        var pulling = new Vector<float>(rate * pull);
        for (var cell = 0; cell < room.Length; cell += Vector<float>.Count)
        {
            var left = new Vector<float>(room, cell);
            var faded = pulling / Vector.MaxNative(-left, Vector<float>.One);
            var isUnready = Vector.LessThan(left, default);
            var isJustReady = Vector.Equals(left, default);
            var price = Vector.ConditionalSelect(isUnready, faded, Vector<float>.Zero);
            price = Vector.ConditionalSelect(isJustReady, spoiling, price);
            (new Vector<float>(_away, cell) + price).CopyTo(_away, cell);
        }
    }

    private void Accumulate(float[] prices, double[] sums)
    {
        // Summing four cells among themselves first means that only one addition in four has to
        // wait for the one before it.
        var total = Vector128<double>.Zero;
        for (var cell = 0; cell < prices.Length; cell += 4)
        {
            var (low, high) = Vector128.Widen(Vector128.Create(prices, cell));
            low += ShiftedUp(low);
            high += ShiftedUp(high) + LastTwice(low);
            (low + total).CopyTo(sums, _margin + 1 + cell);
            (high + total).CopyTo(sums, _margin + 3 + cell);
            total += LastTwice(high);
        }

        sums.AsSpan(_margin + 1 + _cells).Fill(total[0]);
    }

    /// <summary>Turns (a, b) into (0, a): an index out of range gives 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> ShiftedUp(Vector128<double> pair) =>
        Vector128.Shuffle(pair, Vector128.Create(2L, 0));

    /// <summary>Turns (a, b) into (b, b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> LastTwice(Vector128<double> pair) =>
        Vector128.Shuffle(pair, Vector128.Create(1L, 1));
}
