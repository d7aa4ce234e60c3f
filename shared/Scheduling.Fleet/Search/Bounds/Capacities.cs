using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// What the vehicles share, in the rows of <see cref="Prices"/>, and the scale of each row's price.
/// </summary>
internal sealed class Capacities
{
    // The highest prices, in Weights.Unit for a visit.
    private const double MostTeamPrice = 1e4;
    private const double MostDemandPrice = 200;

    private readonly FleetSearchModel _model;

    public Capacities(FleetSearchModel model, Weights weights)
    {
        _model = model;
        var unit = weights.Unit / weights.UnitTicks;
        var teamTicks = model.Workshops.Sum(workshop => workshop.Teams) * model.BusyHours.Length;
        Rows = [.. model.Workshops.Select(workshop => workshop.Capacity), .. model.Spare];
        PerTick =
        [
            .. model.Workshops.Select(workshop => unit / (workshop.Teams * workshop.Hours.Length)),
            .. model.Spare.Select(_ => 2 * unit / teamTicks),
        ];
        MostPrice =
        [
            .. model.Workshops.Select(_ => MostTeamPrice * unit),
            .. model.Spare.Select(_ => Math.Min(weights.Shortfall, MostDemandPrice * unit)),
        ];
    }

    /// <summary>
    /// Team-ticks by slot for each workshop; then spare vehicle-ticks by day for each selection.
    /// </summary>
    public int[][] Rows { get; }

    /// <summary>
    /// By row: such that overbooking a workshop twofold comes to one <see cref="Weights.Unit"/> a
    /// visit.
    /// </summary>
    public double[] PerTick { get; }

    /// <summary>By row. The price of a demand that cannot be met would rise without end.</summary>
    public double[] MostPrice { get; }

    /// <summary>Adds a visit's working ticks to each of its slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CountWork(int[] bySlot, SearchWorkshop workshop, in Booking visit, int sign)
    {
        var room = workshop.ClosingOf(visit.Slot) - visit.Start;
        var left = visit.Length;
        for (var slot = visit.Slot; left > 0; slot++)
        {
            bySlot[slot] += sign * Math.Min(left, room);
            left -= room;
            room = workshop.Hours.Length;
        }
    }

    /// <summary>Adds what a visit takes of each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(int[][] use, in Booking visit, int sign)
    {
        CountWork(use[visit.Workshop], _model.Workshops[visit.Workshop], visit, sign);
        var duty = _model.DutyOf(visit.Vehicle);
        var resolution = _model.Resolution;
        var hours = _model.BusyHours;
        var firstDay = Math.Max(resolution.DayOf(visit.Arrive), duty.From);
        foreach (var selection in duty.Selections)
        {
            var byDay = use[_model.Workshops.Length + selection];
            for (var day = firstDay; day < duty.Until; day++)
            {
                var midnight = resolution.StartOf(day);
                if (midnight >= visit.End) break;
                byDay[day] += sign * hours.TicksWithin(midnight, visit.Arrive, visit.End);
            }
        }
    }
}
