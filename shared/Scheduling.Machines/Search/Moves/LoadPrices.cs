using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// What a change of load is worth in makespan. Each machine has a weight, which is either fixed or
/// rises with its load, as in an augmented Lagrangian; the crews' time has a price of its own.
/// </summary>
internal sealed class LoadPrices(
    MachinesSearchModel model, ModelStatistics statistics, MachinesSolution solution)
{
    /// <summary>The makespan is taken as this norm of the machines' and the crews' loads.</summary>
    private const double Norm = 8;

    /// <summary>However busy the crews are, the machines' time keeps some value.</summary>
    private const double LeastMachineShare = 0.02;

    private readonly double[] _load = solution.Load;
    private readonly double[] _weights = [.. statistics.Weights];

    /// <summary>By machine: its closed hours, which count as a load that is always there.</summary>
    private readonly double[] _closed = statistics.Bound.ClosedTime;

    /// <summary>By machine: the load above which it is charged.</summary>
    private readonly double[] _freeLoads = new double[model.MachineCount];

    /// <summary>By machine: its load, raised in proportion to its weight.</summary>
    private readonly double[] _raisedLoads = new double[model.MachineCount];

    /// <summary>How far the makespan is set by the machines and not by the crews.</summary>
    private double _machineShare = 1;

    /// <summary>The factor of the squared excess; 0 while the weights are fixed.</summary>
    private double _curvature;

    /// <summary>By machine: its load and closed hours when the prices were last adapted.</summary>
    public double[] Ends { get; } = new double[model.MachineCount];

    /// <summary>Of a period of setup, on top of what it costs its machine.</summary>
    public double CrewPrice { get; private set; }

    /// <summary>What a period of setup costs on an average machine: a temperature's unit.</summary>
    public double Unit => (_machineShare / model.MachineCount) + CrewPrice;

    /// <summary>The price of adding work and setups to a machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int machine, double work, double setups) =>
        OfLoad(machine, work + setups) + (CrewPrice * setups);

    /// <summary>The price of the whole solution at the fixed weights.</summary>
    public double Total()
    {
        var total = 0.0;
        for (var m = 0; m < _load.Length; m++) total += _weights[m] * _load[m];
        return (_machineShare * total) + (CrewPrice * solution.SetupTotal);
    }

    public void UseFixedWeights()
    {
        statistics.Weights.CopyTo(_weights, 0);
        _curvature = 0;
        UpdateEnds();
        PriceCrews();
    }

    /// <summary>
    /// Sets the level above which each machine's load is charged by its square, and moves the
    /// weights towards the loads.
    /// </summary>
    /// <param name="softness">The excess load that doubles an average machine's weight.</param>
    /// <param name="pace">How much of that rise becomes the machine's weight.</param>
    public void Adapt(double softness, double pace)
    {
        UpdateEnds();
        PriceCrews();
        var totalExcess = softness * _load.Length;
        var makespan = solution.Makespan(Ends);
        for (var m = 0; m < _load.Length; m++)
        {
            _raisedLoads[m] = Math.Min(makespan, Ends[m]) + (totalExcess * _weights[m]);
        }

        var level = LevelExceededBy(totalExcess);
        for (var m = 0; m < _load.Length; m++)
        {
            _freeLoads[m] = level - (totalExcess * _weights[m]) - _closed[m];
            var wanted = Math.Max(0, _raisedLoads[m] - level) / totalExcess;
            _weights[m] += pace * (wanted - _weights[m]);
        }

        _curvature = _machineShare / (2 * totalExcess);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OfLoad(int machine, double delta)
    {
        if (_curvature == 0) return _machineShare * _weights[machine] * delta;
        var excess = _load[machine] - _freeLoads[machine];
        var before = double.MaxNative(0, excess);
        var after = double.MaxNative(0, excess + delta);
        return _curvature * ((after * after) - (before * before));
    }

    /// <summary>The level above which the raised loads add up to a given amount.</summary>
    private double LevelExceededBy(double amount)
    {
        var level = double.NegativeInfinity;
        var lastCount = int.MaxValue;
        while (true)
        {
            var sum = 0.0;
            var count = 0;
            foreach (var load in _raisedLoads)
            {
                if (load <= level) continue;
                sum += load;
                count++;
            }

            if (count >= lastCount || count == 0) return level;
            level = (sum - amount) / count;
            lastCount = count;
        }
    }

    private void UpdateEnds()
    {
        for (var m = 0; m < _load.Length; m++) Ends[m] = _load[m] + _closed[m];
    }

    private void PriceCrews()
    {
        if (!model.AreCrewsScarce && !model.Brief.Problem.CrewsHaveHours) return;
        var crewLoad = Math.Max(0, solution.SetupTotal) / model.CrewCount;
        var crewPace = statistics.Bound.CrewPace;
        var machineLoad = Math.Max(1e-9, solution.Makespan(Ends));
        var ratio = Math.Pow(crewPace * crewLoad / machineLoad, Norm);
        _machineShare = Math.Max(LeastMachineShare, 1 / (1 + ratio));
        CrewPrice = (1 - _machineShare) / model.CrewCount;
    }
}
