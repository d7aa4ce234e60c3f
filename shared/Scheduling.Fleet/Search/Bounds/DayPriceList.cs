namespace Replan.Scheduling.Fleet;

/// <summary>
/// Prices and downtime as running sums, so that any visit is priced by a few subtractions.
/// </summary>
internal sealed class DayPriceList : PriceList
{
    private readonly FleetSearchModel _model;

    public DayPriceList(FleetSearchModel model)
    {
        _model = model;
        In = Table();
        Out = Table();
        Day = Table();
        foreach (var (index, workshop) in model.Workshops.Index())
        {
            Array.Copy(workshop.Day, Day[index], workshop.Slots);
        }

        Away = Array.ConvertAll(model.Duties, _ => new double[model.Days + 1]);

        double[][] Table() => Array.ConvertAll(
            model.Workshops, workshop => new double[workshop.Slots + SearchWorkshop.Padding]);
    }

    /// <summary>
    /// By workshop, then slot. Team and downtime for a visit of slots [a, b) come to <c>Out[b] -
    /// In[a]</c>.
    /// </summary>
    public double[][] In { get; }

    public double[][] Out { get; }

    /// <summary>By workshop, then slot: its day, as a vector can load it.</summary>
    public double[][] Day { get; }

    /// <summary>By duty, then day: the demand prices of all earlier days.</summary>
    public double[][] Away { get; }

    public override void Set(Prices prices, double share, double perTick)
    {
        for (var workshop = 0; workshop < In.Length; workshop++)
        {
            var days = Day[workshop];
            var price = prices.Rows[workshop];
            var entering = In[workshop];
            var leaving = Out[workshop];
            var sum = 0.0;
            for (var slot = 0; slot < price.Length; slot++)
            {
                entering[slot] = sum + (perTick * days[slot]);
                sum += share * price[slot];
                leaving[slot + 1] = sum + (perTick * (days[slot] + 1));
            }
        }

        for (var index = 0; index < Away.Length; index++)
        {
            var duty = _model.Duties[index];
            var away = Away[index];
            var sum = 0.0;
            for (var day = 0; day < _model.Days && duty.Selections.Length > 0; day++)
            {
                sum += share * prices.OfDemands(duty, day);
                away[day + 1] = sum;
            }
        }
    }
}
