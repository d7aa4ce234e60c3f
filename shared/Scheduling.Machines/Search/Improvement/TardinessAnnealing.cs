namespace Replan.Scheduling.Machines;

/// <summary>
/// Annealing on the weighted tardiness, alone or in a sum with the makespan. Loads say nothing of
/// due dates, so moves are not priced. They keep a part near its time instead, and a forecast from
/// the changed queues decides which are worth a timetable.
/// </summary>
internal sealed class TardinessAnnealing(
    SearchThread thread, DueDates dues, ObjectiveWeights weights) : IAnnealer
{
    private const int MovesPerBatch = 16;
    private const double WorkPerMove = 2.5e-4;
    private const double WorkPerForecastPart = 4e-6;
    private const double RandomPlaceChance = 0.5;

    /// <summary>
    /// What a period of the machines' mean load counts for, in mean weights. It keeps setups short
    /// among jobs that are on time, which leaves room for the late ones.
    /// </summary>
    private const double LoadWeight = 0.2;

    /// <summary>Of the makespan's weight, how much goes to the mean load instead.</summary>
    private const double GuideShare = 0.3;

    /// <summary>With fewer jobs than this, every move is timed.</summary>
    private const int FewJobs = 15;

    /// <summary>How far a forecast may be off where machines wait, in jobs.</summary>
    private const double ForecastMargin = 0.5;

    private readonly MachinesSearchModel _model = thread.Model;
    private readonly MachinesSolution _solution = thread.Solution;
    private readonly Timetable _timetable = thread.Timetable;
    private readonly Neighbourhoods _moves = thread.Moves;
    private readonly Rng _rng = thread.Rng;
    private readonly TardinessForecast _forecast = new(thread.Model, dues, thread.Solution);
    private readonly JobLeveller _leveller = new(thread.Model, thread.Solution);

    /// <summary>What a period's delay of one job costs: a temperature's unit.</summary>
    private readonly double _unit = weights.Sum(1.0 / thread.Model.MachineCount, dues.MeanWeight);

    /// <summary>What a period of the machines' total load costs.</summary>
    private readonly double _loadPrice =
        weights.Sum(GuideShare, LoadWeight * dues.MeanWeight) / thread.Model.MachineCount;

    /// <summary>By machine, in the accepted solution.</summary>
    private readonly double[] _ends = new double[thread.Model.MachineCount];
    private double _cost;
    private double _totalLoad;
    private double _batchWork;

    /// <summary>The objectives of the solution that was last timed.</summary>
    private (double Makespan, double Tardiness) _timed;

    public SearchThread Thread => thread;

    public void Run(Budget budget, double hot, double cold)
    {
        thread.MoveContext.RandomPlaceChance = RandomPlaceChance;
        thread.MoveContext.KeepsPartsNearTheirTime = true;
        thread.MoveContext.Ends = _ends;
        thread.Prices.UseFixedWeights();
        RunTimetable();
        Accept(budget);
        _batchWork = 0;
        while (budget.Spend(_batchWork) && !thread.HasReachedGoal)
        {
            var temperature = _unit * Annealing.Temperature(hot, cold, budget.Fraction);
            _batchWork = MovesPerBatch * WorkPerMove;
            for (var i = 0; i < MovesPerBatch; i++)
            {
                var threshold = Annealing.Threshold(temperature, _rng);
                if (TryMove(threshold) && IsWithin(_cost + threshold)) Accept(budget);
                else _solution.Undo();
            }
        }
    }

    private bool TryMove(double threshold)
    {
        var dispatchChance = Math.Max(_model.HasChangeCost ? 0.05 : 0.005, 0.5 / _model.JobCount);
        if (_model.HasWaits && _rng.NextDouble() < dispatchChance)
        {
            ChangeDispatch();
            return true;
        }

        if (!DrawMove().TryMake(double.PositiveInfinity) || !IsWorthTiming(threshold)) return false;
        if (thread.FixedTimes is { Published.Length: > 0 } fixedTimes)
        {
            _moves.Dispatch.HurryOvertakers(_solution.MachineOfEdit(0), fixedTimes);
        }

        return true;
    }

    private Move DrawMove() => _rng.Next(_model.CanSplit ? 32 : 27) switch
    {
        < 10 => _moves.SegmentExchange,
        < 17 => _moves.Relocate,
        < 25 => _moves.Swap,
        < 27 => _moves.RelocateSegment,
        < 29 => _moves.Split,
        _ => _moves.ShiftShare,
    };

    private void ChangeDispatch()
    {
        if (_model.HasChangeCost && _rng.Next(2) == 0) _moves.Dispatch.ChangeHurry();
        else if (_rng.Next(8) > 0) _moves.Dispatch.ChangeBias();
        else _moves.Dispatch.ChangePolicy();
    }

    private bool IsWorthTiming(double threshold)
    {
        if (_model.JobCount < FewJobs) return true;
        var change = (weights.Tardiness * _forecast.Change())
            + (_loadPrice * (TotalLoad() - _totalLoad));
        _batchWork += WorkPerForecastPart * _forecast.PartsRead;

        // The forecast is exact but for waits, split jobs and the makespan.
        var isExact = !_model.HasWaits && !_model.CanSplit && weights.Makespan == 0;
        var draw = isExact ? 0 : _rng.NextDouble();
        var margin = ForecastMargin * _unit * thread.Statistics.JobTime * draw * draw * draw;
        var changeCost = _model.HasChangeCost ? _model.Brief.ChangeCost * draw : 0;
        return change <= threshold + margin + changeCost;
    }

    /// <summary>A split job that has moved gets a second chance with level shares.</summary>
    private bool IsWithin(double limit)
    {
        RunTimetable();
        if (TimedCost() <= limit) return true;
        if (!_leveller.TryLevel(thread.MoveContext.Job, _timetable.Times)) return false;
        RunTimetable();
        return TimedCost() <= limit;
    }

    private void RunTimetable()
    {
        _batchWork += _timetable.WorkPerRun;
        _timetable.Run(_solution);
        _timed = (_solution.Makespan(_timetable.Ends), _timetable.Tardiness(_solution, dues));
        thread.Archive?.Add(_solution, _timetable, _timed.Makespan, _timed.Tardiness);
    }

    private double TimedCost() => weights.Sum((1 - GuideShare) * _timed.Makespan, _timed.Tardiness)
        + (_loadPrice * TotalLoad())
        + _timetable.Penalty;

    private double TotalLoad()
    {
        var total = 0.0;
        foreach (var load in _solution.Load) total += load;
        return total;
    }

    private void Accept(Budget budget)
    {
        _solution.Commit();
        _cost = TimedCost();
        _totalLoad = TotalLoad();
        _timetable.Ends.CopyTo(_ends, 0);
        _forecast.Reset(_ends);
        _batchWork += WorkPerForecastPart * _model.JobCount;
        thread.MoveContext.UpdateCriticalMachine(_ends);
        var score = weights.Sum(_timed.Makespan, _timed.Tardiness) + _timetable.Penalty;
        var first = _model.IsTardinessFirst ? _timed.Tardiness : _model.Brief.Now + _timed.Makespan;
        thread.KeepIfBest(score, first, budget);
    }
}
