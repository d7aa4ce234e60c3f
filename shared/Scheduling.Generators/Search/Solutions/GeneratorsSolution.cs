using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Generators;

/// <summary>
/// One thread's starts, with their cost and harm kept up to date as outages are removed and placed.
/// </summary>
internal sealed partial class GeneratorsSolution
{
    /// <summary>Harm below this is rounding.</summary>
    public const double Harmless = Tolerances.Rounding;

    /// <summary>
    /// The work of a step: about one pass through an inner loop. The counts of steps in this kind
    /// are fitted to timings.
    /// </summary>
    private const double WorkPerStep = 9e-6;

    private readonly SearchOutage[] _outages;
    private readonly double[] _reserve;
    private readonly double[] _leastReserve;
    private readonly double[] _room;
    private readonly double _megawattHarm;
    private long _steps;

    public GeneratorsSolution(GeneratorsSearchModel model)
    {
        Model = model;
        Starts = new int[model.Outages.Length];
        _outages = model.Outages;
        _leastReserve = model.LeastReserve;
        _megawattHarm = model.Harms.Megawatt;
        _reserve = new double[model.Stride];
        _room = new double[model.Room.Length];
        _addedCosts = new double[model.Stride];
        _addedHarms = new double[model.Stride];
        Clear();
    }

    public GeneratorsSearchModel Model { get; }

    /// <summary>A removed outage keeps the start that it last had.</summary>
    public int[] Starts { get; }

    /// <summary>The squared reserve and the start costs.</summary>
    public double Cost { get; private set; }

    /// <summary>The weighted breaches: 0 when every rule that can be kept is kept.</summary>
    public double Harm { get; private set; }

    public bool IsHarmless => Harm < Harmless;

    public void Clear()
    {
        Model.Reserve.CopyTo(_reserve, 0);
        Model.Room.CopyTo(_room, 0);
        Cost = 0;
        Harm = 0;
        foreach (var reserve in _reserve) Cost += reserve * reserve;
        _steps += (_reserve.Length / 2) + (_room.Length / 16);
    }

    /// <summary>Counts afresh, which also sheds the rounding that moves have gathered.</summary>
    public void Load(ReadOnlySpan<int> starts)
    {
        Clear();
        for (var i = 0; i < starts.Length; i++) Place(i, starts[i]);
    }

    public void Place(int outage, int start)
    {
        Starts[outage] = start;
        Apply(_outages[outage], start, sign: 1);
    }

    public void Remove(int outage) => Apply(_outages[outage], Starts[outage], sign: -1);

    public void Move(int outage, int start)
    {
        Remove(outage);
        Place(outage, start);
    }

    /// <summary>Spends the steps since last time and, as a budget, says whether to go on.</summary>
    public bool Spend(Budget budget)
    {
        var work = _steps * WorkPerStep;
        _steps = 0;
        return budget.Spend(work);
    }

    /// <summary>Counts a caller's own steps.</summary>
    public void CountSteps(long steps) => _steps += steps;

    /// <summary>
    /// The change in cost if an outage with a steady loss alone went to another start.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RelocationCost(SearchOutage outage, double[] loss, int from, int to)
    {
        var reserve = _reserve;
        var sum = Vector<double>.Zero;
        var i = 0;
        do
        {
            // Two vectors a turn cover most outages, which keeps the loop's branch predictable.
            sum += loss.At(i) * (reserve.At(from + i) - reserve.At(to + i));
            i += Vector<double>.Count;
            sum += loss.At(i) * (reserve.At(from + i) - reserve.At(to + i));
            i += Vector<double>.Count;
            _steps++;
        }
        while (i < loss.Length);

        var periodsMoved = Math.Min(outage.Length, Math.Max(to - from, from - to));
        var cost = 2 * (Vector.Sum(sum) + (loss[0] * loss[0] * periodsMoved));
        return outage.HasStartCosts ? cost + outage.StartCost(to) - outage.StartCost(from) : cost;
    }

    /// <summary>Room where it is negative, and else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Lack(Vector<double> room) => Vector.MinNative(room, default);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(SearchOutage outage, int start, double sign)
    {
        var reserve = _reserve;
        var room = _room;
        var end = start + outage.Length;
        var cost = Vector<double>.Zero;
        var harm = Vector<double>.Zero;
        for (var period = outage.OffFrom(start); period < end; period += Vector<double>.Count)
        {
            var left = new Vector<double>(end - period);
            var within = Vector.LessThan<double>(Vector<double>.Indices, left);
            var loss = (outage.Loss.At(period) & within) * sign;
            var least = _leastReserve.At(period);
            var before = reserve.At(period);
            var after = before - loss;
            reserve.Put(period, after);
            cost -= loss * (before + after);
            harm += (Lack(before - least) - Lack(after - least)) * _megawattHarm;
        }

        foreach (var use in outage.Uses)
        {
            for (var i = 0; i < outage.Length; i += Vector<double>.Count)
            {
                var before = room.At(use.Offset + start + i);
                var after = before - (use.Amounts.At(i) * sign);
                room.Put(use.Offset + start + i, after);
                harm += (Lack(before) - Lack(after)) * use.Harm;
            }
        }

        Cost += Vector.Sum(cost);
        Harm += Vector.Sum(harm);
        if (outage.HasStartCosts)
        {
            Cost += sign * outage.StartCost(start);
            Harm += sign * outage.HarmOutsideWindow(start);
        }

        _steps += 4 + ((outage.Uses.Length + 1) * outage.Length / 8);
    }
}
