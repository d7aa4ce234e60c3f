using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The limits of a whole-day fleet as an augmented Lagrangian. Each day of a workshop or a demand
/// has a price. A vehicle too many pays a surcharge on top, and a place left free earns the price
/// less a discount, so both exactly full days and the right prices are sought at once.
/// </summary>
internal sealed class OverbookingPenalties
{
    private readonly FleetSearchModel _model;

    /// <summary>By row of <see cref="Prices"/>: where it begins in the flat arrays.</summary>
    private readonly int[] _rowFrom;

    /// <summary>Use less capacity.</summary>
    private readonly int[] _excess;
    private readonly double[] _prices;

    /// <summary>By day: the first day from it on that has any demand.</summary>
    private readonly int[] _nextDemand;

    public OverbookingPenalties(FleetSearchModel model, Prices prices)
    {
        _model = model;
        int[][] limits = [.. model.Workshops.Select(workshop => workshop.Capacity), .. model.Spare];
        _excess = [.. limits.SelectMany(row => row).Select(limit => -limit)];
        _prices = [.. prices.Rows.SelectMany(row => row)];
        _rowFrom = new int[limits.Length + 1];
        foreach (var (row, limit) in limits.Index())
        {
            _rowFrom[row + 1] = _rowFrom[row] + limit.Length;
        }

        _nextDemand = new int[model.Days + 1];
        _nextDemand[model.Days] = model.Days;
        for (var day = model.Days - 1; day >= 0; day--)
        {
            var hasDemand = model.Spare.Any(spare => spare[day] != FleetSearchModel.NoDemand);
            _nextDemand[day] = hasDemand ? day : _nextDemand[day + 1];
        }
    }

    /// <summary>For the first vehicle too many; the penalty grows with their square.</summary>
    public double Surcharge { get; set; }

    /// <summary>The same for places left free.</summary>
    public double Discount { get; set; }

    /// <summary>The vehicle-days beyond all limits when the prices last moved.</summary>
    public int Overbooking { get; private set; }

    /// <summary>Whether any demand holds on one of the days [from, to).</summary>
    public bool HasDemand(int from, int to) => _nextDemand[from] < to;

    /// <summary>What it would cost to have one more of a duty's vehicles away on a day.</summary>
    public double CostAway(Duty duty, int day)
    {
        if (_nextDemand[day] != day || day < duty.From || day >= duty.Until) return 0;
        var cost = 0.0;
        foreach (var selection in duty.Selections)
        {
            var at = DemandRow(selection) + day;
            cost += CostOfOneMore(_prices[at], _excess[at]);
        }

        return cost;
    }

    public bool IsOverbookedDuring(in Booking visit)
    {
        var work = _excess.AsSpan(_rowFrom[visit.Workshop] + visit.Slot, visit.Length);
        if (work.ContainsAnyInRange(1, int.MaxValue)) return true;
        foreach (var selection in _model.DutyOf(visit.Vehicle).Selections)
        {
            var away = _excess.AsSpan(
                DemandRow(selection) + visit.Arrive, visit.End - visit.Arrive);
            if (away.ContainsAnyInRange(1, int.MaxValue)) return true;
        }

        return false;
    }

    /// <summary>Counts a visit in, or with a sign of -1 out.</summary>
    /// <returns>The change in the penalties.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Count(in Booking visit, int sign)
    {
        var first = _rowFrom[visit.Workshop] + visit.Slot;
        var change = Count(first, first + visit.Length, sign);
        if (!HasDemand(visit.Arrive, visit.End)) return change;
        var duty = _model.DutyOf(visit.Vehicle);
        var from = Math.Max(_nextDemand[visit.Arrive], duty.From);
        var to = Math.Min(visit.End, duty.Until);
        foreach (var selection in duty.Selections)
        {
            change += Count(DemandRow(selection) + from, DemandRow(selection) + to, sign);
        }

        return change;
    }

    /// <summary>The same where the change is of no interest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Recount(in Booking visit, int sign)
    {
        var excess = _excess;
        var first = _rowFrom[visit.Workshop] + visit.Slot;
        for (var at = first; at < first + visit.Length; at++) excess[at] += sign;
        if (!HasDemand(visit.Arrive, visit.End)) return;
        var duty = _model.DutyOf(visit.Vehicle);
        var from = Math.Max(_nextDemand[visit.Arrive], duty.From);
        var to = Math.Min(visit.End, duty.Until);
        foreach (var selection in duty.Selections)
        {
            var row = DemandRow(selection);
            for (var day = from; day < to; day++) excess[row + day] += sign;
        }
    }

    /// <summary>A subgradient step, for each vehicle too many and for each place free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MovePrices(double rise, double fall)
    {
        Overbooking = 0;
        for (var at = 0; at < _excess.Length; at++)
        {
            Overbooking += Math.Max(0, _excess[at]);
            var step = _excess[at] > 0 ? rise : fall;
            _prices[at] = double.MaxNative(0, _prices[at] + (step * _excess[at]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Count(int from, int to, int sign)
    {
        var excesses = _excess.AsSpan();
        var prices = _prices.AsSpan();
        var sum = 0.0;
        for (var at = from; at < to; at++)
        {
            var before = excesses[at];
            excesses[at] = before + sign;
            sum += CostOfOneMore(prices[at], Math.Min(before, before + sign));
        }

        return sign * sum;
    }

    /// <summary>It has no branch, as one would be mispredicted half of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOfOneMore(double price, int excess)
    {
        // The middle of the step from this excess to the next: 0.5 for the first vehicle too many.
        var middle = excess + 0.5;
        var surcharge = Surcharge * double.MaxNative(0, middle);
        var discount = Discount * double.MinNative(0, middle);
        return double.MaxNative(0, price + (2 * (surcharge + discount)));
    }

    private int DemandRow(int selection) => _rowFrom[_model.Workshops.Length + selection];
}
