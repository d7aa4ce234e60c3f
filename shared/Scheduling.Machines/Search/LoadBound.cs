namespace Replan.Scheduling.Machines;

/// <summary>
/// A Lagrangian bound on the makespan. It is at least any weighted mean of the machines' loads and the crews' load, and so at
/// least what the jobs weigh when each goes where it weighs least, with its least setup. Subgradient steps find the weights.
/// </summary>
internal sealed class LoadBound
{
    private const double WorkPerPair = 1.5e-6;

    private readonly Mill _mill;
    private readonly double[][] _leastSetups;

    /// <param name="leastSetups">By machine and job: the least setup after any other job.</param>
    /// <param name="ceiling">
    /// The makespan of some plan. No better plan has a longer part, so long jobs need several setups.
    /// </param>
    /// <param name="work">What it may spend.</param>
    public LoadBound(Mill mill, double[][] leastSetups, double ceiling, Budget budget, double work)
    {
        _mill = mill;
        _leastSetups = leastSetups;
        var steps = (int)Math.Clamp(work / (4 * WorkPerPair * (mill.Jobs + 20) * mill.Machines), 1, 1500);
        var any = Costs(ceiling, Position.Any);
        var later = Costs(ceiling, Position.Later);
        var first = Costs(ceiling, Position.First);
        (var value, Weights) = Ascend(any, null, false, steps, budget);
        value = Math.Max(value, Ascend(later, first, false, steps, budget).Value);
        if (mill.Crews < mill.Machines) value = Math.Max(value, Ascend(any, null, true, steps, budget).Value);
        Value = Math.Max(Math.Max(value, LongestJob()), mill.LastBegunEnd);
    }

    private enum Position
    {
        Any,
        First,
        Later,
    }

    public double Value { get; }

    /// <summary>By machine, adding up to 1: what a period of its time is worth in makespan.</summary>
    public double[] Weights { get; }

    /// <summary>By job and then machine: the machine time and the crew time for each unit of share.</summary>
    private (double Machine, double Crew)[] Costs(double ceiling, Position position)
    {
        var costs = new (double, double)[_mill.Jobs * _mill.Machines];
        for (var m = 0; m < _mill.Machines; m++)
        {
            for (var j = 0; j < _mill.Jobs; j++)
            {
                var first = _mill.Setup(m, Mill.None, j);
                var later = _leastSetups[m][j];
                var time = _mill.Time(m, j);
                var setup = position switch { Position.First => first, Position.Later => later, _ => Math.Min(first, later) };
                var room = (ceiling * (1 + 1e-9)) + 1e-4 - _mill.BusyUntil[m] - setup;
                var fits = _mill.CanRun(m, j) && room > 0 && (room >= time || _mill.MinShare[j] < 1);
                var setups = fits ? setup * Math.Max(1, time / room) : 0;

                // A job may fit only as a machine's first, so a later place must stay open to it at some finite cost.
                costs[(j * _mill.Machines) + m] = fits ? (time + setups, setups)
                    : position == Position.Later ? (time + setup, 0)
                    : (double.PositiveInfinity, 0);
            }
        }

        return costs;
    }

    /// <param name="firsts">
    /// With these, <paramref name="costs"/> leave out first setups, and each machine saves on one job instead.
    /// </param>
    private (double Value, double[] Weights) Ascend(
        (double Machine, double Crew)[] costs, (double Machine, double Crew)[]? firsts, bool withCrews, int steps, Budget budget)
    {
        var machines = _mill.Machines;
        var weights = new double[machines + 1];
        var loads = new double[machines + 1];
        Array.Fill(weights, 1.0 / (withCrews ? 2 * machines : machines));
        weights[machines] = withCrews ? 0.5 : 0;
        var best = 0.0;
        var bestWeights = weights[..machines];
        for (var step = 0; step < steps && !budget.IsInterrupted; step++)
        {
            Assign(costs, firsts, weights, loads);
            budget.Spend(WorkPerPair * costs.Length);
            var value = 0.0;
            var sum = 0.0;
            var scale = 1e-9;
            for (var m = 0; m <= machines; m++)
            {
                value = value + (weights[m] * loads[m]);
                scale = scale + (Math.Abs(loads[m]) / machines);
            }

            if (!double.IsFinite(value)) break;
            if (value > best)
            {
                best = value;
                bestWeights = weights[..machines];
            }

            var size = Annealing.Temperature(0.4, 0.001, (double)step / steps) / scale;
            for (var m = 0; m <= machines; m++)
            {
                var factor = Math.Exp(Math.Clamp(size * (loads[m] - value), -1, 1));
                sum += weights[m] = weights[m] == 0 ? 0 : 1e-12 + (weights[m] * factor);
            }

            for (var m = 0; m <= machines; m++) weights[m] /= sum;
        }

        return (best, bestWeights);
    }

    private void Assign(
        (double Machine, double Crew)[] costs, (double Machine, double Crew)[]? firsts, double[] weights, double[] loads)
    {
        var machines = _mill.Machines;
        var crewWeight = weights[machines] / _mill.Crews;
        _mill.BusyUntil.CopyTo(loads, 0);
        loads[machines] = 0;
        Span<(double Saving, int Row, int From)> savings = stackalloc (double, int, int)[machines];
        for (var row = 0; row < costs.Length; row += machines)
        {
            var least = double.PositiveInfinity;
            var home = 0;
            for (var m = 0; m < machines; m++)
            {
                var cost = (weights[m] * costs[row + m].Machine) + (crewWeight * costs[row + m].Crew);
                if (cost < least)
                {
                    least = cost;
                    home = m;
                }
            }

            loads[home] += costs[row + home].Machine;
            loads[machines] += costs[row + home].Crew / _mill.Crews;
            for (var m = 0; firsts is not null && m < machines; m++)
            {
                var saving = least - (weights[m] * firsts[row + m].Machine);
                if (saving > savings[m].Saving) savings[m] = (saving, row, home);
            }
        }

        for (var m = 0; firsts is not null && m < machines; m++)
        {
            var (saving, row, from) = savings[m];
            if (saving <= 0) continue;
            loads[from] -= costs[row + from].Machine;
            loads[m] += firsts[row + m].Machine;
        }
    }

    /// <summary>
    /// When the slowest job would end if it had every machine to itself, or its best one where it cannot be split.
    /// </summary>
    private double LongestJob()
    {
        var longest = 0.0;
        for (var j = 0; j < _mill.Jobs; j++)
        {
            var alone = double.PositiveInfinity;
            var soonest = double.PositiveInfinity;
            var rate = 0.0;
            var head = 0.0;
            for (var m = 0; m < _mill.Machines; m++)
            {
                if (!_mill.CanRun(m, j)) continue;
                var ready = _mill.Free[m] + Math.Min(_mill.Setup(m, Mill.None, j), _leastSetups[m][j]);
                alone = Math.Min(alone, ready + _mill.Time(m, j));
                soonest = Math.Min(soonest, ready);
                rate = rate + (1 / _mill.Time(m, j));
                head = soonest + (1 / rate);
            }

            longest = Math.Max(longest, _mill.MinShare[j] < 1 ? head : alone);
        }

        return longest;
    }
}
