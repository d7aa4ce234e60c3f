namespace Replan.Scheduling.Machines;

/// <summary>
/// A bound on the makespan: the best of three Lagrangian relaxations, the longest job and the work
/// that has begun.
/// </summary>
internal sealed class MachinesLowerBound
{
    private const int MostSteps = 1500;

    private readonly MachinesSearchModel _model;
    private readonly double[][] _leastSetups;
    private readonly double _ceiling;

    /// <param name="leastSetups">By machine and job: the least setup after any other job.</param>
    /// <param name="ceiling">
    /// The makespan of some plan. No better plan has a longer part, so long jobs need several
    /// setups.
    /// </param>
    /// <param name="work">What it may spend.</param>
    public MachinesLowerBound(
        MachinesSearchModel model,
        double[][] leastSetups,
        double ceiling,
        Budget budget,
        double work)
    {
        _model = model;
        _leastSetups = leastSetups;
        _ceiling = (ceiling * (1 + Tolerances.Rounding)) + Tolerances.Rule;
        var workPerStep =
            4 * LagrangianRelaxation.WorkPerPair * (model.JobCount + 20) * model.MachineCount;
        var steps = (int)Math.Clamp(work / workPerStep, 1, MostSteps);

        var anywhere = Costs(Position.Any);
        var plain = new LagrangianRelaxation(model, anywhere).Maximise(steps, budget);
        var asFirst = Costs(Position.First);
        var withFirsts = new LagrangianRelaxation(model, Costs(Position.Later), asFirst);
        var value = Math.Max(plain.Value, withFirsts.Maximise(steps, budget).Value);
        if (model.AreCrewsScarce)
        {
            var withCrews = new LagrangianRelaxation(model, anywhere) { CountsCrews = true };
            value = Math.Max(value, withCrews.Maximise(steps, budget).Value);
        }

        var longestJob = Enumerable.Range(0, model.JobCount).Select(EarliestEnd).Append(0).Max();
        Value = Math.Max(Math.Max(value, longestJob), model.LastBegunEnd);
        Weights = plain.Weights;
    }

    /// <summary>Where in its queue a part is taken to be.</summary>
    private enum Position
    {
        Any,
        First,
        Later,
    }

    public double Value { get; }

    /// <summary>By machine, adding up to 1: what a period of its time is worth.</summary>
    public double[] Weights { get; }

    /// <summary>By job and then machine.</summary>
    private ShareCost[] Costs(Position position)
    {
        var costs = new ShareCost[_model.PairCount];
        for (var m = 0; m < _model.MachineCount; m++)
        {
            for (var job = 0; job < _model.JobCount; job++)
            {
                costs[(job * _model.MachineCount) + m] = Cost(m, job, position);
            }
        }

        return costs;
    }

    private ShareCost Cost(int machine, int job, Position position)
    {
        var time = _model.Time(machine, job);
        var setup = LeastSetup(machine, job, position);
        var room = _ceiling - _model.BusyUntil[machine] - setup;
        var hasRoom = room > 0 && (room >= time || _model.MinShare[job] < 1);
        if (_model.CanRun(machine, job) && hasRoom)
        {
            var setups = setup * Math.Max(1, time / room);
            return new ShareCost(time + setups, setups);
        }

        // A job may fit only as a machine's first, so a later place must keep a finite cost.
        var machineTime = position == Position.Later ? time + setup : double.PositiveInfinity;
        return new ShareCost(machineTime, 0);
    }

    private double LeastSetup(int machine, int job, Position position)
    {
        var first = _model.Setup(machine, MachinesSearchModel.None, job);
        var later = _leastSetups[machine][job];
        return position switch
        {
            Position.First => first,
            Position.Later => later,
            _ => Math.Min(first, later),
        };
    }

    /// <summary>
    /// When a job would end if it had every machine to itself, or its best one where it cannot be
    /// split.
    /// </summary>
    private double EarliestEnd(int job)
    {
        var endAlone = double.PositiveInfinity;
        var firstStart = double.PositiveInfinity;
        var rate = 0.0;
        for (var m = 0; m < _model.MachineCount; m++)
        {
            if (!_model.CanRun(m, job)) continue;
            var start = _model.FreeFrom[m] + LeastSetup(m, job, Position.Any);
            endAlone = Math.Min(endAlone, start + _model.Time(m, job));
            firstStart = Math.Min(firstStart, start);
            rate += 1 / _model.Time(m, job);
        }

        return _model.MinShare[job] < 1 ? firstStart + (1 / rate) : endAlone;
    }
}
