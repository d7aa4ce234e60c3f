namespace Replan.Scheduling.Fleet;

/// <summary>
/// Moves prices along the overbooking: a projected subgradient method with momentum and a shrinking
/// step. Good prices change slowly from day to day, so each day also feels the overbooking of the
/// days around it.
/// </summary>
internal sealed class SubgradientSteps(FleetSearchModel model, Capacities capacities)
{
    // Steps are in Weights.Unit, for a workshop that is overbooked twofold.
    private const double FirstStep = 0.02;
    private const double LastStep = 0.0002;

    /// <summary>The step for prices that are nearly right.</summary>
    private const double FineStep = 0.00004;

    private const double Momentum = 0.5;

    /// <summary>How much the days around count against the day itself.</summary>
    private const double Neighbourhood = 2;

    /// <summary>What their weight is multiplied by for each day of distance.</summary>
    private const double Fade = 0.85;

    /// <summary>What a price's own step is multiplied by while it keeps its direction.</summary>
    private const double Growth = 1.12;

    /// <summary>The same when it turns.</summary>
    private const double Cut = 0.5;

    private const double MostGain = 300;

    private readonly double[][] _direction = Zeros(capacities);
    private readonly double[][] _gain = Zeros(capacities);

    /// <summary>By day of the row in hand: the faded sum of the subgradient up to it.</summary>
    private readonly double[] _behind = new double[model.Days];

    /// <summary>
    /// Whether the prices start out nearly right, so that a long step would only spoil them.
    /// </summary>
    public bool IsFine { get; set; }

    /// <summary>False when no price has a reason to move.</summary>
    /// <param name="progress">From 0 to 1.</param>
    public bool TryStep(Prices prices, int[][] use, double progress)
    {
        var step = IsFine ? FineStep : Annealing.Temperature(FirstStep, LastStep, progress);
        var hasMoved = false;
        for (var row = 0; row < use.Length; row++)
        {
            hasMoved |= TryStep(row, prices.Rows[row], use[row], step * capacities.PerTick[row]);
        }

        return hasMoved;
    }

    private static double[][] Zeros(Capacities capacities) =>
        Array.ConvertAll(capacities.Rows, row => new double[row.Length]);

    private bool TryStep(int row, double[] price, int[] use, double step)
    {
        var limit = capacities.Rows[row];
        var most = capacities.MostPrice[row];
        var direction = _direction[row];
        var gain = _gain[row];
        var end = limit.Length;
        while (end > 0 && Subgradient(end - 1) == 0 && price[end - 1] == 0) end--;
        var behind = 0.0;
        for (var at = 0; at < end; at++)
        {
            behind = (Fade * behind) + Subgradient(at);
            _behind[at] = behind;
        }

        var hasMoved = false;
        var ahead = 0.0;
        for (var at = end - 1; at >= 0; at--)
        {
            var own = Subgradient(at);
            var around = (_behind[at] + (Fade * ahead)) * (1 - Fade) / (1 + Fade);
            ahead = (Fade * ahead) + own;
            hasMoved |= own != 0;
            if (limit[at] == FleetSearchModel.NoDemand) continue;

            // A price that keeps going one way has far to go, and takes ever longer steps.
            gain[at] = Math.Clamp(gain[at] * (own * direction[at] > 0 ? Growth : Cut), 1, MostGain);
            var kept = Momentum * direction[at];
            direction[at] = kept + use[at] - limit[at] + (Neighbourhood * around);
            price[at] = Math.Clamp(price[at] + (step * gain[at] * direction[at]), 0, most);
        }

        return hasMoved;

        double Subgradient(int at)
        {
            var overbooked = use[at] - limit[at];
            var cannotFollow = overbooked < 0 ? price[at] == 0 : price[at] == most;
            return cannotFollow ? 0 : overbooked;
        }
    }
}
