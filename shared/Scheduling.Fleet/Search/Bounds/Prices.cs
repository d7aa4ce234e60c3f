namespace Replan.Scheduling.Fleet;

/// <summary>
/// The price of a tick on each day of each workshop and demand: the Lagrange multipliers of the
/// shared limits.
/// </summary>
internal sealed class Prices(FleetSearchModel model)
{
    /// <summary>A row for each workshop, by slot; then a row for each selection, by day.</summary>
    public double[][] Rows { get; } =
    [
        .. model.Workshops.Select(workshop => new double[workshop.Slots]),
        .. model.Spare.Select(spare => new double[spare.Length]),
    ];

    /// <summary>
    /// The price of a tick away, over all the demands that a vehicle counts towards on a day.
    /// </summary>
    public double OfDemands(Duty duty, int day)
    {
        if (day < duty.From || day >= duty.Until) return 0;
        var sum = 0.0;
        foreach (var selection in duty.Selections)
        {
            sum += Rows[model.Workshops.Length + selection][day];
        }

        return sum;
    }

    public void CopyFrom(Prices other)
    {
        for (var row = 0; row < Rows.Length; row++) other.Rows[row].CopyTo(Rows[row], 0);
    }
}

/// <summary>Prices in the form in which a <see cref="VisitFinder"/> reads them fastest.</summary>
internal abstract class PriceList
{
    public static PriceList For(FleetSearchModel model) =>
        model.Resolution.IsHours ? new HourPriceList(model) : new DayPriceList(model);

    /// <param name="share">How much of each price to charge.</param>
    /// <param name="perTick">The price of downtime.</param>
    public abstract void Set(Prices prices, double share, double perTick);
}
