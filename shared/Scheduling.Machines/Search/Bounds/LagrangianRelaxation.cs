namespace Replan.Scheduling.Machines;

/// <summary>The least machine time and crew time that a whole job takes on one machine.</summary>
internal readonly record struct ShareCost(double Machine, double Crew);

/// <summary>
/// The makespan is at least any weighted mean of the machines' loads and the crews' load, and so
/// at least what the jobs weigh when each goes where it weighs least. Exponentiated subgradient
/// steps look for the weights that make this highest.
/// </summary>
/// <param name="costs">By job and then machine.</param>
/// <param name="costsAsFirst">
/// With these, <paramref name="costs"/> leave out first setups, and each machine may instead take
/// one job as its first.
/// </param>
internal sealed class LagrangianRelaxation(
    MachinesSearchModel model, ShareCost[] costs, ShareCost[]? costsAsFirst = null)
{
    public const double WorkPerPair = 1.5e-6;

    private const double FirstStep = 0.4;
    private const double LastStep = 0.001;

    /// <summary>A weight that reached 0 could never grow again.</summary>
    private const double LeastWeight = 1e-12;

    private readonly int _machines = model.MachineCount;

    /// <summary>By machine, and last for the crews, as are the loads.</summary>
    private readonly double[] _weights = new double[model.MachineCount + 1];
    private readonly double[] _loads = new double[model.MachineCount + 1];

    public bool CountsCrews { get; init; }

    /// <summary>By machine: its load before any job is given to it.</summary>
    public double[] BaseLoads { get; init; } = model.BusyUntil;

    /// <summary>The highest bound found, and the machines' weights that give it.</summary>
    public (double Value, double[] Weights) Maximise(int steps, Budget budget)
    {
        Array.Fill(_weights, 1.0 / (CountsCrews ? 2 * _machines : _machines));
        _weights[_machines] = CountsCrews ? 0.5 : 0;
        var best = (Value: 0.0, Weights: _weights[.._machines]);
        for (var step = 0; step < steps && !budget.IsInterrupted; step++)
        {
            AssignJobs();
            budget.Spend(WorkPerPair * costs.Length);
            var value = 0.0;
            for (var i = 0; i < _loads.Length; i++) value += _weights[i] * _loads[i];
            if (!double.IsFinite(value)) break;
            if (value > best.Value) best = (value, _weights[.._machines]);
            StepWeights(value, Annealing.Temperature(FirstStep, LastStep, (double)step / steps));
        }

        return best;
    }

    /// <summary>Raises the weight of each load that is above the weighted mean.</summary>
    private void StepWeights(double meanLoad, double relativeStep)
    {
        var scale = 1e-9;
        foreach (var load in _loads) scale += Math.Abs(load) / _machines;
        var step = relativeStep / scale;
        var sum = 0.0;
        for (var i = 0; i < _weights.Length; i++)
        {
            if (_weights[i] == 0) continue;
            var factor = Math.Exp(Math.Clamp(step * (_loads[i] - meanLoad), -1, 1));
            _weights[i] = LeastWeight + (_weights[i] * factor);
            sum += _weights[i];
        }

        for (var i = 0; i < _weights.Length; i++) _weights[i] /= sum;
    }

    /// <summary>Works out the loads when each job goes where it weighs least.</summary>
    private void AssignJobs()
    {
        var weights = _weights;
        var crewWeight = weights[_machines] / model.CrewCount;
        BaseLoads.CopyTo(_loads, 0);
        _loads[_machines] = 0;
        Span<FirstJob> firstJobs = stackalloc FirstJob[_machines];
        for (var row = 0; row < costs.Length; row += _machines)
        {
            var (home, least) = LightestMachine(costs.AsSpan(row, _machines), crewWeight);
            _loads[home] += costs[row + home].Machine;
            _loads[_machines] += costs[row + home].Crew / model.CrewCount;
            if (costsAsFirst is null) continue;
            for (var m = 0; m < firstJobs.Length; m++)
            {
                var saving = least - (weights[m] * costsAsFirst[row + m].Machine);
                if (saving > firstJobs[m].Saving) firstJobs[m] = new FirstJob(saving, row, home);
            }
        }

        if (costsAsFirst is null) return;
        for (var m = 0; m < firstJobs.Length; m++)
        {
            var (saving, row, home) = firstJobs[m];
            if (saving <= 0) continue;
            _loads[home] -= costs[row + home].Machine;
            _loads[m] += costsAsFirst[row + m].Machine;
        }
    }

    private (int Machine, double Weight) LightestMachine(
        Span<ShareCost> byMachine, double crewWeight)
    {
        var best = (Machine: 0, Weight: double.PositiveInfinity);
        for (var m = 0; m < byMachine.Length; m++)
        {
            var weight = (_weights[m] * byMachine[m].Machine) + (crewWeight * byMachine[m].Crew);
            if (weight < best.Weight) best = (m, weight);
        }

        return best;
    }

    /// <summary>The job that saves most by leaving its home to be a machine's first.</summary>
    private readonly record struct FirstJob(double Saving, int Row, int Home);
}
