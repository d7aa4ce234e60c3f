using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>What the vehicles share, in the rows of <see cref="Prices"/>, and the scale of each row's price.</summary>
internal sealed class Capacities
{
    private readonly FleetModel _model;

    public Capacities(FleetModel model, Weights weights)
    {
        _model = model;
        var unit = weights.Unit / weights.UnitTicks;
        var teamTicks = model.Shops.Sum(shop => shop.Teams) * model.BusyHours.Length;
        Rows = [.. model.Shops.Select(shop => shop.Capacity), .. model.Spare];
        PerTick =
        [
            .. model.Shops.Select(shop => unit / (shop.Teams * shop.Hours.Length)),
            .. model.Spare.Select(_ => 2 * unit / teamTicks),
        ];
        MostPrice =
        [
            .. model.Shops.Select(_ => 1e4 * unit),
            .. model.Spare.Select(_ => Math.Min(weights.Shortfall, 200 * unit)),
        ];
    }

    /// <summary>Team-ticks by slot for each workshop; then spare vehicle-ticks by day for each selection.</summary>
    public int[][] Rows { get; }

    /// <summary>By row: such that overbooking a workshop twofold comes to one <see cref="Weights.Unit"/> a visit.</summary>
    public double[] PerTick { get; }

    /// <summary>By row. The price of a demand that cannot be met would rise without end.</summary>
    public double[] MostPrice { get; }

    /// <summary>Adds a visit's working ticks to each of its slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CountWork(int[] bySlot, Garage shop, in Booking visit, int sign)
    {
        var room = shop.ClosingOf(visit.Slot) - visit.Start;
        var slot = visit.Slot;
        for (var left = visit.Length; left > 0; left -= room, room = shop.Hours.Length)
        {
            bySlot[slot++] += sign * Math.Min(left, room);
        }
    }

    /// <summary>Adds what a visit takes of each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(int[][] use, in Booking visit, int sign)
    {
        CountWork(use[visit.Shop], _model.Shops[visit.Shop], visit, sign);
        var duty = _model.Duties[_model.DutyOf[visit.Vehicle]];
        var resolution = _model.Resolution;
        var hours = _model.BusyHours;
        foreach (var selection in duty.Selections)
        {
            var byDay = use[_model.Shops.Length + selection];
            for (var day = Math.Max(resolution.DayOf(visit.Arrive), duty.From); day < duty.Until; day++)
            {
                var midnight = resolution.StartOf(day);
                if (midnight >= visit.End) break;
                var away = Math.Min(visit.End, midnight + hours.Closes) - Math.Max(visit.Arrive, midnight + hours.Opens);
                byDay[day] += sign * Math.Max(0, away);
            }
        }
    }
}
