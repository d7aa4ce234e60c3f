namespace Replan.Scheduling.Fleet;

/// <summary>
/// Moves prices along the overbooking: a projected subgradient method with momentum and a cooling step. Good prices
/// change slowly from day to day, so each day also feels the overbooking of the days around it.
/// </summary>
internal sealed class PriceSteps(FleetModel model, Capacities capacities)
{
    /// <summary>The first and last step, in <see cref="Weights.Unit"/>s for a workshop that is overbooked twofold.</summary>
    private const double FirstStep = 0.02;
    private const double LastStep = 0.0002;

    /// <summary>The step for prices that are nearly right.</summary>
    private const double FineStep = 0.00004;

    private const double Momentum = 0.5;

    /// <summary>
    /// How much the days around count against the day itself, and how their weight fades with each day of distance.
    /// </summary>
    private const double Neighbourhood = 2;
    private const double Fade = 0.85;

    /// <summary>What a price's own step is multiplied by while it keeps its direction, and when it turns.</summary>
    private const double Growth = 1.12;
    private const double Cut = 0.5;
    private const double MostGain = 300;

    private readonly double[][] _drift = Array.ConvertAll(capacities.Rows, row => new double[row.Length]);
    private readonly double[][] _gain = Array.ConvertAll(capacities.Rows, row => new double[row.Length]);
    private readonly double[] _behind = new double[model.Days];

    /// <summary>Whether the prices start out nearly right, so that a long step would only spoil them.</summary>
    public bool IsFine { get; set; }

    /// <summary>False when no price has a reason to move.</summary>
    /// <param name="progress">From 0 to 1.</param>
    public bool Take(Prices prices, int[][] use, double progress)
    {
        var step = IsFine ? FineStep : Annealing.Temperature(FirstStep, LastStep, progress);
        var hasMoved = false;
        for (var row = 0; row < use.Length; row++)
        {
            hasMoved |= Move(row, prices.Rows[row], use[row], step * capacities.PerTick[row]);
        }

        return hasMoved;
    }

    private bool Move(int row, double[] price, int[] use, double step)
    {
        var limit = capacities.Rows[row];
        var drift = _drift[row];
        var gain = _gain[row];
        var hasMoved = false;
        var end = limit.Length;
        var most = capacities.MostPrice[row];
        while (end > 0 && Pressure(end - 1) == 0 && price[end - 1] == 0) end--;
        for (var (at, sum) = (0, 0.0); at < end; at++) _behind[at] = sum = (Fade * sum) + Pressure(at);
        for (var (at, ahead) = (end - 1, 0.0); at >= 0; at--)
        {
            var pressure = Pressure(at);
            var around = (_behind[at] + (Fade * ahead)) * (1 - Fade) / (1 + Fade);
            ahead = (Fade * ahead) + pressure;
            hasMoved = hasMoved || pressure != 0;
            if (limit[at] == FleetModel.NoDemand) continue;

            // A price that keeps going one way has far to go, and takes ever longer steps.
            gain[at] = Math.Clamp(gain[at] * (pressure * drift[at] > 0 ? Growth : Cut), 1, MostGain);
            drift[at] = (Momentum * drift[at]) + use[at] - limit[at] + (Neighbourhood * around);
            price[at] = Math.Clamp(price[at] + (step * gain[at] * drift[at]), 0, most);
        }

        return hasMoved;

        double Pressure(int at) =>
            (price[at] == 0 && use[at] < limit[at]) || (price[at] == most && use[at] > limit[at]) ? 0 : use[at] - limit[at];
    }
}
