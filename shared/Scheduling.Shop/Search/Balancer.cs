namespace Replan.Scheduling.Shop;

/// <summary>
/// Anneals the choice of machines alone. The workloads do not depend on the order, so a move costs almost nothing, and the long
/// chains of exchanges that even out nearly full machines come within reach.
/// </summary>
internal sealed class Balancer(Floor floor, Rng rng)
{
    private const int MovesPerLook = 256;

    private readonly int[] _flexible =
        [.. floor.Steps.Index().Where(entry => entry.Item is { Options.Length: > 1, Pin: < 0 }).Select(entry => entry.Index)];

    /// <summary>A copy in the same order with the cheapest choices found, not yet decoded.</summary>
    /// <param name="heat">The first temperature, in mean times of overload.</param>
    public Schedule Improve(Schedule start, Aim aim, double heat, Budget budget)
    {
        var best = start.Clone();
        var choices = (int[])start.Choice.Clone();
        long[] loads = [.. floor.Machines.Select(machine => machine.SettledLoad)];
        foreach (var (index, step) in floor.Steps.Index())
        {
            loads[step.Options[choices[index]].Machine] += step.Options[choices[index]].Time;
        }

        var hot = heat * floor.MeanTime * (aim.WorkloadPrice + aim.OverloadPrice);
        var price = 0.0;
        var least = 0.0;
        while (_flexible.Length > 0 && budget.Spend(MovesPerLook * 3e-5))
        {
            var temperature = Annealing.Temperature(hot, hot / 8, budget.Fraction);
            for (var move = 0; move < MovesPerLook; move++)
            {
                var step = _flexible[rng.Next(_flexible.Length)];
                var options = floor.Steps[step].Options;
                var choice = rng.Next(options.Length);
                var from = options[choices[step]];
                var to = options[choice];
                var change = aim.Price(loads[from.Machine], -from.Time) + aim.Price(loads[to.Machine], to.Time);
                if (from == to || !Annealing.Accepts(change, temperature, rng)) continue;
                (choices[step], loads[from.Machine], loads[to.Machine]) =
                    (choice, loads[from.Machine] - from.Time, loads[to.Machine] + to.Time);
                if ((price += change) >= least - 1e-9) continue;
                least = price;
                choices.AsSpan().CopyTo(best.Choice);
            }
        }

        return best;
    }
}
