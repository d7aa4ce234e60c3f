namespace Replan.Scheduling.Machines;

/// <summary>
/// A bound on the makespan: the best of three Lagrangian relaxations, the longest job and the work
/// that has begun. Where there are shifts, it also asks by when they hold enough working time.
/// </summary>
internal sealed class MachinesLowerBound
{
    private const int MostSteps = 1500;

    private const int CalendarRounds = 3;

    private readonly MachinesSearchModel _model;
    private readonly SearchCalendar? _calendar;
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
        SearchCalendar? calendar,
        double[][] leastSetups,
        double ceiling,
        Budget budget,
        double work)
    {
        _model = model;
        _calendar = calendar;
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
        ClosedTime = new double[model.MachineCount];
        if (calendar is null) return;
        var crews = CrewCapacity(calendar);
        var timeForSetups = crews.TimeToDo(SumOfLeast(anywhere, (_, cost) => cost.Crew));
        Value = Math.Max(Value, Math.Min(calendar.Horizon, timeForSetups));
        for (var round = 0; round < CalendarRounds; round++)
        {
            Weights = WeightsUnderShifts(calendar, anywhere, steps, budget);
            Value = Math.Max(Value, TimeForWork(calendar, anywhere));
        }

        if (Value > 0) CrewPace = Math.Max(1, crews.TimeToDo(Value * model.CrewCount) / Value);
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

    /// <summary>By machine: how long it is closed between being free and about the bound.</summary>
    public double[] ClosedTime { get; }

    /// <summary>The time that passes, on average, for each period that a crew works.</summary>
    public double CrewPace { get; } = 1;

    /// <summary>The least time that a job keeps machines busy, with one setup.</summary>
    public double LeastMachineTime(int job) =>
        _model.MachinesFor(job).Min(m => _model.Time(m, job) + LeastSetup(m, job, Position.Any));

    /// <summary>
    /// When a job would end if it had every machine to itself, or its best one where it cannot be
    /// split.
    /// </summary>
    public double EarliestEnd(int job)
    {
        var endAlone = double.PositiveInfinity;
        var firstStart = double.PositiveInfinity;
        var rate = 0.0;
        var canSplit = _model.MinShare[job] < 1;
        for (var m = 0; m < _model.MachineCount; m++)
        {
            if (!_model.CanRun(m, job)) continue;
            var start = EndOfWork(m, _model.FreeFrom[m], LeastSetup(m, job, Position.Any));
            if (!canSplit) endAlone = Math.Min(endAlone, EndOfWholeJob(m, job, start));
            firstStart = Math.Min(firstStart, start);
            rate += 1 / _model.Time(m, job);
        }

        return canSplit ? firstStart + (1 / rate) : endAlone;
    }

    private double EndOfWork(int machine, double start, double work) =>
        _calendar?.Machines[machine].InService.Finish(start, work) ?? start + work;

    private double EndOfWholeJob(int machine, int job, double ready)
    {
        var time = _model.Time(machine, job);
        if (_calendar is null || _model.IsPausable[job] || time == 0)
        {
            return EndOfWork(machine, ready, time);
        }

        return _calendar.Machines[machine].InService.EarliestFit(ready, time) + time;
    }

    /// <summary>Closed hours up to the bound so far count as a load already there.</summary>
    private double[] WeightsUnderShifts(
        SearchCalendar calendar, ShareCost[] costs, int steps, Budget budget)
    {
        for (var m = 0; m < ClosedTime.Length; m++)
        {
            var free = _model.FreeFrom[m];
            var open = calendar.Machines[m].InService.WorkBetween(free, Value);
            ClosedTime[m] = Math.Max(0, Value - free - open);
        }

        double[] baseLoads = [.. _model.FreeFrom.Zip(
            ClosedTime, (free, closed) => Math.Min(Value, free + closed))];
        var relaxation = new LagrangianRelaxation(_model, costs) { BaseLoads = baseLoads };
        return relaxation.Maximise(steps, budget).Weights;
    }

    /// <summary>When the machines' weighted hours first hold the jobs' least weight.</summary>
    private double TimeForWork(SearchCalendar calendar, ShareCost[] costs)
    {
        var weights = Weights;
        var work = SumOfLeast(costs, (machine, cost) => weights[machine] * cost.Machine);
        return CapacityCurve.OfMachines(_model, calendar, m => weights[m]).TimeToDo(work);
    }

    private CapacityCurve CrewCapacity(SearchCalendar calendar)
    {
        var now = _model.Brief.Now;
        var roster = CrewRoster.AtWork(_model.Brief, now, now + calendar.Horizon);
        return new CapacityCurve(roster.Steps.Select(step =>
            (new TimeRange(step.Range.From - now, step.Range.To - now), (double)step.Crews)));
    }

    /// <summary>The sum over the jobs of the least value on any machine that has room.</summary>
    private double SumOfLeast(ShareCost[] costs, Func<int, ShareCost, double> value)
    {
        var sum = 0.0;
        for (var row = 0; row < costs.Length; row += _model.MachineCount)
        {
            var least = double.PositiveInfinity;
            for (var m = 0; m < _model.MachineCount; m++)
            {
                var cost = costs[row + m];
                if (double.IsFinite(cost.Machine)) least = Math.Min(least, value(m, cost));
            }

            if (double.IsFinite(least)) sum += least;
        }

        return sum;
    }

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
}
