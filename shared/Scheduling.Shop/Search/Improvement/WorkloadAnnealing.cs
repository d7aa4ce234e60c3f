namespace Replan.Scheduling.Shop;

/// <summary>
/// Anneals the choice of machines alone. The workloads do not depend on the order, so a move costs
/// almost nothing, and the long chains of exchanges that even out nearly full machines come within
/// reach.
/// </summary>
internal sealed class WorkloadAnnealing(ShopSearchModel model, Rng rng)
{
    private const int MovesPerTemperature = 256;
    private const double WorkPerMove = 3e-5;

    /// <summary>The first temperature over the last.</summary>
    private const double Cooling = 8;

    /// <summary>A smaller gain is only the rounding error of the running sum.</summary>
    private const double LeastGain = 1e-9;

    private readonly int[] _flexible =
    [
        .. model.Operations.Index()
            .Where(entry => entry.Item is { Options.Length: > 1, IsPinned: false })
            .Select(entry => entry.Index),
    ];

    /// <summary>A decoded copy in the same order, with the cheapest choices found.</summary>
    /// <param name="heat">The first temperature, in mean times of overload.</param>
    public ShopSolution Improve(ShopSolution start, LoadPrices prices, double heat, Budget budget)
    {
        var best = start.Clone();
        int[] choices = [.. start.Choice];
        var loads = LoadsOf(start);
        var hot = heat * model.MeanTime * (prices.WorkloadPrice + prices.OverloadPrice);
        var price = 0.0;
        var least = 0.0;
        while (_flexible.Length > 0 && budget.Spend(MovesPerTemperature * WorkPerMove))
        {
            var temperature = Annealing.Temperature(hot, hot / Cooling, budget.Fraction);
            for (var move = 0; move < MovesPerTemperature; move++)
            {
                var operation = _flexible[rng.Next(_flexible.Length)];
                var options = model.Operations[operation].Options;
                var choice = rng.Next(options.Length);
                var from = options[choices[operation]];
                var to = options[choice];
                if (from.Machine == to.Machine) continue;
                var change = prices.Of(loads[from.Machine], -from.Time)
                    + prices.Of(loads[to.Machine], to.Time);
                if (!Annealing.Accepts(change, temperature, rng)) continue;

                choices[operation] = choice;
                loads[from.Machine] -= from.Time;
                loads[to.Machine] += to.Time;
                price += change;
                if (price >= least - LeastGain) continue;
                least = price;
                choices.AsSpan().CopyTo(best.Choice);
            }
        }

        Decoder.For(model).Decode(best);
        return best;
    }

    private long[] LoadsOf(ShopSolution solution)
    {
        long[] loads = [.. model.Machines.Select(machine => machine.FixedLoad)];
        foreach (var operation in solution.Order)
        {
            var option = model.OptionOf(operation, solution);
            loads[option.Machine] += option.Time;
        }

        return loads;
    }
}
