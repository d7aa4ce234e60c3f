using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// A Lagrangian bound that knows more of queues and crews than <see cref="LagrangianRelaxation"/>.
/// A part can follow only a part that is there, and no two can follow the same one, so following
/// costs a toll which the predecessor earns. A machine that works has one first part. And the crews
/// cannot stay busy to the end, because each setup is followed by its part's work.
/// </summary>
/// <remarks>
/// The crews' time is weighed in full until a tail before the end, and from there ever less, so
/// they have the makespan less half of the tail. A setup is then weighed by at least its part's
/// work over the tail. Its tolls are scaled alike, which is valid because a predecessor is earlier
/// and so weighs no less.
/// </remarks>
internal sealed class SequenceRelaxation
{
    private const double WorkPerPair = 2e-5;

    /// <summary>With fewer steps the tolls do not settle, and the bound gains nothing.</summary>
    private const int LeastSteps = 100;

    private const int MostSteps = 20_000;

    /// <summary>Each has its list of shortest setups, so this limits the memory.</summary>
    private const int MostPairs = 100_000;

    // A toll's steps, in setups after a good predecessor.
    private const double FirstStep = 0.06;
    private const double LastStep = 0.002;

    /// <summary>How much larger the steps of the weights' logarithms are.</summary>
    private const double WeightPace = 8;

    /// <summary>How much of its direction a toll keeps from one step to the next.</summary>
    private const double Momentum = 0.7;

    private const double LeastWeight = 1e-9;

    private readonly MachinesSearchModel _model;
    private readonly ShortestSetups _shortest;
    private readonly double _ceiling;
    private readonly int _machines;

    /// <summary>By part: the most work that it can have, within the ceiling.</summary>
    private readonly double[] _mostWork;

    /// <summary>By part, in periods of setup.</summary>
    private readonly double[] _tolls;

    /// <summary>By part: how many follow it, less how far it is there; with momentum.</summary>
    private readonly double[] _excess;

    /// <summary>By machine: the toll of being first. Below 0 it is a reward.</summary>
    private readonly double[] _firstTolls;
    private readonly double[] _firstParts;
    private readonly double[] _work;

    /// <summary>By machine: its setups, with the tolls that they pay and earn.</summary>
    private readonly double[] _setups;

    /// <summary>By machine, and last for the crews, as are the loads.</summary>
    private readonly double[] _weights;
    private readonly double[] _loads;
    private double _tail;

    /// <summary>By how much the crews' load falls for each period that the tail grows.</summary>
    private double _tailLoss;

    private SequenceRelaxation(MachinesSearchModel model, double ceiling)
    {
        _model = model;
        _ceiling = (ceiling * (1 + Tolerances.Rounding)) + Tolerances.Rule;
        _machines = model.MachineCount;
        _shortest = new ShortestSetups(model);
        _mostWork =
        [
            .. from m in Enumerable.Range(0, _machines)
               from job in Enumerable.Range(0, model.JobCount)
               select MostWork(m, job),
        ];
        _tolls = new double[model.PairCount];
        _excess = new double[model.PairCount];
        _firstTolls = new double[_machines];
        _firstParts = new double[_machines];
        _work = new double[_machines];
        _setups = new double[_machines];
        _weights = new double[_machines + 1];
        _loads = new double[_machines + 1];
    }

    /// <summary>The known bound, if the work is too little to raise it.</summary>
    /// <param name="ceiling">The makespan of some plan.</param>
    public static double Raise(
        double known,
        ModelStatistics statistics,
        MachinesSearchModel model,
        double ceiling,
        Budget budget)
    {
        var toList = ShortestSetups.WorkPerArc * model.JobCount * model.PairCount;
        var steps = Math.Min(MostSteps, (budget.Left - toList) / (WorkPerPair * model.PairCount));
        var setup = statistics.SetupTime - statistics.SetupSpread;
        var scale = setup + (statistics.SetupSpread * model.MachineCount / model.JobCount);
        var hasScale = scale > 0 && known > 0 && double.IsFinite(ceiling);
        if (steps < LeastSteps || model.PairCount > MostPairs || !hasScale) return known;
        var relaxation = new SequenceRelaxation(model, ceiling);
        budget.Spend(toList);
        relaxation.Start(statistics, known);
        return relaxation.Maximise(known, scale, (int)steps, budget);
    }

    /// <summary>Negative where the part cannot be there at all.</summary>
    private double MostWork(int machine, int job)
    {
        if (!_model.CanRun(machine, job)) return -1;
        var first = _model.Setup(machine, MachinesSearchModel.None, job);
        var setup = Math.Min(first, _shortest.ArcsInto(_model.PartOf(machine, job))[0].Setup);
        var room = _ceiling - _model.BusyUntil[machine] - setup;
        var time = _model.Time(machine, job);
        if (time <= room) return time;
        return _model.MinShare[job] < 1 && room > 0 ? room : -1;
    }

    private void Start(ModelStatistics statistics, double known)
    {
        var crewWeight = _model.AreCrewsScarce ? 0.3 : 0;
        for (var m = 0; m < _machines; m++) _weights[m] = (1 - crewWeight) * statistics.Weights[m];
        _weights[_machines] = crewWeight;
        _tail = _model.AreCrewsScarce ? Math.Min(known, 0.5 * statistics.JobTime) : 0;
    }

    private double Maximise(double known, double setupScale, int steps, Budget budget)
    {
        var best = known;
        for (var done = 0; done < steps && budget.Spend(WorkPerPair * _tolls.Length); done++)
        {
            if (!TryAssignJobs()) break;
            var value = 0.0;
            for (var i = 0; i < _loads.Length; i++) value += _weights[i] * _loads[i];
            best = Math.Max(best, value);
            var progress = Math.Max((double)done / steps, budget.Fraction);
            var step = Annealing.Temperature(FirstStep, LastStep, progress);
            StepTolls(step * setupScale);
            StepWeights(value, WeightPace * step / best);

            // The crews' share of a makespan is right only if the tail is no longer than that.
            var tailGain = Math.Clamp(0.5 - _tailLoss, -1, 1);
            _tail = Math.Min(best, _tail * Math.Exp(step * tailGain));
        }

        return best;
    }

    /// <summary>Works out the loads when each job goes where it weighs least.</summary>
    private bool TryAssignJobs()
    {
        Array.Clear(_firstParts);
        Array.Clear(_work);
        Array.Clear(_setups);
        _tailLoss = 0;
        for (var job = 0; job < _model.JobCount; job++)
        {
            if (!TryAssign(job)) return false;
        }

        var allSetups = 0.0;
        for (var m = 0; m < _machines; m++)
        {
            var setups = _setups[m] - (_firstTolls[m] * FirstPartsWanted(m));
            _loads[m] = _model.BusyUntil[m] + _work[m] + setups;
            allSetups += setups;
        }

        _loads[_machines] = (_tail / 2) + (allSetups / _model.CrewCount);
        return true;
    }

    /// <summary>
    /// A machine has at most one first part, and at least one in proportion to its work. The sign
    /// of its toll says which of the two is pressed.
    /// </summary>
    private double FirstPartsWanted(int machine) =>
        _firstTolls[machine] >= 0 ? 1 : _work[machine] / _ceiling;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAssign(int job)
    {
        var canSplit = _model.MinShare[job] < 1;
        var crewWeight = _weights[_machines] / _model.CrewCount;
        var best = (Weight: double.PositiveInfinity, Machine: -1, Arc: default(Arc), Count: 0.0);
        for (var m = 0; m < _machines; m++)
        {
            var part = _model.PartOf(m, job);
            if (_mostWork[part] < 0) continue;
            var arc = CheapestArc(m, job);
            var count = arc.Cost < 0 ? 1 : SetupsOfWholeJob(m, job);
            if (canSplit && arc.Cost < 0)
            {
                // A part that earns more than it pays is worth having, however small.
                AddSetups(m, job, arc, 1);
                count = 0;
            }

            var setupWeight = _weights[m] + crewWeight;
            var rewardPerWork = Math.Max(0, -_firstTolls[m]) / _ceiling;
            var weight = ((_weights[m] + (setupWeight * rewardPerWork)) * _model.Time(m, job))
                + (setupWeight * count * arc.Cost);
            if (weight < best.Weight) best = (weight, m, arc, count);
        }

        if (best.Machine < 0) return false;
        _work[best.Machine] += _model.Time(best.Machine, job);
        AddSetups(best.Machine, job, best.Arc, best.Count);
        if (best.Arc.Cost > 0 && _mostWork[_model.PartOf(best.Machine, job)] < _tail)
        {
            _tailLoss += best.Count * best.Arc.Cost / (_tail * _model.CrewCount);
        }

        return true;
    }

    /// <summary>Above 1 for a job in several parts, and below for one within the tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SetupsOfWholeJob(int machine, int job)
    {
        var workPerSetup = double.MaxNative(_mostWork[_model.PartOf(machine, job)], _tail);
        return workPerSetup > 0 ? _model.Time(machine, job) / workPerSetup : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Arc CheapestArc(int machine, int job)
    {
        var part = _model.PartOf(machine, job);
        var least = _model.Setup(machine, MachinesSearchModel.None, job) + _firstTolls[machine];
        var before = Arc.AsFirst;
        foreach (var (setup, other) in _shortest.ArcsInto(part))
        {
            if (setup >= least) break;
            var cost = other < 0 ? setup : setup + _tolls[_model.PartOf(machine, other)];
            if (cost >= least) continue;
            least = cost;
            before = other;
        }

        return new Arc(before, least - _tolls[part]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSetups(int machine, int job, Arc arc, double count)
    {
        _setups[machine] += count * arc.Cost;
        _excess[_model.PartOf(machine, job)] -= count;
        if (arc.Before == Arc.AsFirst) _firstParts[machine] += count;
        else if (arc.Before >= 0) _excess[_model.PartOf(machine, arc.Before)] += count;
    }

    private void StepTolls(double step)
    {
        for (var part = 0; part < _tolls.Length; part++)
        {
            _tolls[part] = double.MaxNative(0, _tolls[part] + (step * _excess[part]));

            // An excess that dwindled for ever would end among the slow, subnormal numbers.
            var isSpent = Math.Abs(_excess[part]) < Tolerances.Search;
            _excess[part] = isSpent ? 0 : Momentum * _excess[part];
        }

        for (var m = 0; m < _machines; m++)
        {
            _firstTolls[m] += step * Math.Clamp(_firstParts[m] - FirstPartsWanted(m), -3, 3);
        }
    }

    /// <summary>Raises the weight of each load that is above the weighted mean.</summary>
    private void StepWeights(double meanLoad, double step)
    {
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

    /// <param name="Cost">Its setup and the toll that it pays, less the one it earns.</param>
    private readonly record struct Arc(int Before, double Cost)
    {
        public const int AsFirst = -2;
    }
}
