using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// What a change of load is worth in makespan. Each machine has a weight, which is either fixed or rises with its load, as in an
/// augmented Lagrangian; the crews' time has a price of its own.
/// </summary>
internal sealed class Prices(Mill mill, Survey survey, Layout layout)
{
    /// <summary>The makespan is taken as this norm of the machines' and the crews' loads.</summary>
    private const double Norm = 8;

    private readonly double[] _weights = [.. survey.Weights];
    private readonly double[] _levels = new double[mill.Machines];
    private readonly double[] _loads = new double[mill.Machines];
    private readonly double[] _load = layout.Load;
    private double _machineShare = 1;
    private double _curve;

    /// <summary>Of a period of setup, on top of what it costs its machine.</summary>
    public double Crew { get; private set; }

    /// <summary>What a period of setup on an average machine costs in all: the unit of a temperature.</summary>
    public double Unit => (_machineShare / mill.Machines) + Crew;

    /// <summary>The price of adding to a machine's load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int machine, double delta)
    {
        if (_curve == 0) return _machineShare * _weights[machine] * delta;
        var above = _load[machine] - _levels[machine];
        var was = double.MaxNative(0, above);
        var now = double.MaxNative(0, above + delta);
        return _curve * ((now * now) - (was * was));
    }

    /// <summary>The price of the whole layout at the fixed weights.</summary>
    public double Total()
    {
        var total = 0.0;
        for (var m = 0; m < _load.Length; m++) total += _weights[m] * _load[m];
        return (_machineShare * total) + (Crew * layout.SetupTotal);
    }

    public void UseFixedWeights()
    {
        survey.Weights.CopyTo(_weights, 0);
        _curve = 0;
        PriceCrews();
    }

    /// <summary>
    /// Sets the level above which each machine's load is charged by its square, and moves the weights towards the loads.
    /// </summary>
    /// <param name="softness">The excess load that doubles an average machine's weight.</param>
    /// <param name="pace">How much of that rise becomes the machine's weight.</param>
    public void Adapt(double softness, double pace)
    {
        PriceCrews();
        var span = softness * _load.Length;
        var latest = Timetable.Makespan(mill, layout, _load);
        for (var m = 0; m < _load.Length; m++) _loads[m] = Math.Min(latest, _load[m]) + (span * _weights[m]);
        var level = WaterLevel(span);
        for (var m = 0; m < _load.Length; m++)
        {
            _levels[m] = level - (span * _weights[m]);
            _weights[m] += pace * ((Math.Max(0, _loads[m] - level) / span) - _weights[m]);
        }

        _curve = _machineShare / (2 * span);
    }

    /// <summary>The level above which the raised loads add up to a given amount.</summary>
    private double WaterLevel(double amount)
    {
        for (var (level, wet) = (double.NegativeInfinity, int.MaxValue); ;)
        {
            var sum = 0.0;
            var count = 0;
            foreach (var load in _loads)
            {
                if (load > level)
                {
                    sum = sum + load;
                    count = count + 1;
                }
            }

            if (count >= wet || count == 0) return level;
            level = (sum - amount) / count;
            wet = count;
        }
    }

    private void PriceCrews()
    {
        if (mill.Crews == mill.Machines) return;
        var ratio =
            Math.Pow(Math.Max(0, layout.SetupTotal) / mill.Crews / Math.Max(1e-9, Timetable.Makespan(mill, layout, _load)), Norm);
        _machineShare = Math.Max(0.02, 1 / (1 + ratio));
        Crew = (1 - _machineShare) / mill.Crews;
    }
}
