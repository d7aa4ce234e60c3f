using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The price of a minute on each day, and running sums for visits that span several.
/// </summary>
internal sealed class HourPriceList : PriceList
{
    private readonly FleetSearchModel _model;

    /// <summary>By workshop, then slot: the price of one team for all earlier slots.</summary>
    private readonly double[][] _teamBefore;

    /// <summary>By duty, then day: the price of being away for all earlier days.</summary>
    private readonly double[][] _demandBefore;

    public HourPriceList(FleetSearchModel model)
    {
        _model = model;
        Team = Array.ConvertAll(model.Workshops, workshop => new double[workshop.Slots + 1]);
        _teamBefore = Array.ConvertAll(model.Workshops, workshop => new double[workshop.Slots + 1]);
        Demand = Array.ConvertAll(model.Duties, _ => new double[model.Days + 1]);
        _demandBefore = Array.ConvertAll(model.Duties, _ => new double[model.Days + 1]);
    }

    /// <summary>By workshop, then slot: the price of a team's minute.</summary>
    public double[][] Team { get; }

    /// <summary>
    /// By duty, then day: the price of a minute away during
    /// <see cref="FleetSearchModel.BusyHours"/>.
    /// </summary>
    public double[][] Demand { get; }

    /// <summary>
    /// The price of one team from the model's start until a minute within a slot's hours.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TeamUntil(int workshop, int slot, int minute)
    {
        var passed = minute - _model.Workshops[workshop].OpeningOf(slot);
        return _teamBefore[workshop][slot] + (Team[workshop][slot] * passed);
    }

    /// <summary>The price of being away from the model's start until a minute.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DemandUntil(int duty, int minute)
    {
        var hours = _model.BusyHours;
        var day = minute / Resolution.MinutesPerDay;
        var passed = Math.Clamp((minute % Resolution.MinutesPerDay) - hours.Opens, 0, hours.Length);
        return _demandBefore[duty][day] + (Demand[duty][day] * passed);
    }

    /// <summary>Downtime is left to the finder, as it runs through closed hours too.</summary>
    public override void Set(Prices prices, double share, double perTick)
    {
        for (var workshop = 0; workshop < Team.Length; workshop++)
        {
            var price = prices.Rows[workshop];
            var length = _model.Workshops[workshop].Hours.Length;
            for (var slot = 0; slot < price.Length; slot++)
            {
                Team[workshop][slot] = share * price[slot];
                var wholeSlot = Team[workshop][slot] * length;
                _teamBefore[workshop][slot + 1] = _teamBefore[workshop][slot] + wholeSlot;
            }
        }

        for (var index = 0; index < Demand.Length; index++)
        {
            var duty = _model.Duties[index];
            for (var day = 0; day < _model.Days && duty.Selections.Length > 0; day++)
            {
                Demand[index][day] = share * prices.OfDemands(duty, day);
                var wholeDay = Demand[index][day] * _model.BusyHours.Length;
                _demandBefore[index][day + 1] = _demandBefore[index][day] + wholeDay;
            }
        }
    }
}
