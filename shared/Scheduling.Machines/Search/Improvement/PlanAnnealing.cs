namespace Replan.Scheduling.Machines;

/// <summary>
/// The second stage: annealing on whole plans. After each move the shares are levelled and the
/// crews timetabled, but only if the move's price, and then its levelled loads, leave it a chance.
/// </summary>
internal sealed class PlanAnnealing(SearchThread thread, MachinesSearchSettings tuning) : IAnnealer
{
    private const int MovesPerBatch = 16;
    private const double WorkPerMove = 1.6e-4;
    private const double WorkPerLevelledMachine = 6e-5;

    /// <summary>A re-plan minds where a part lands more than what its setups are.</summary>
    private const double ReplanRandomPlaceChance = 0.6;

    /// <summary>A re-plan must not move jobs only to lower the machines' mean end.</summary>
    private const double ReplanGuideWeight = 0.15;

    /// <summary>The share of the change cost that a re-plan's first temperature gains.</summary>
    private const double ReplanHeat = 0.25;

    /// <summary>With fewer jobs than this a timetable is cheap, and prices say little.</summary>
    private const double FewJobs = 25;

    private readonly MachinesSearchModel _model = thread.Model;
    private readonly MachinesSolution _solution = thread.Solution;
    private readonly Timetable _timetable = thread.Timetable;
    private readonly Neighbourhoods _moves = thread.Moves;
    private readonly Rng _rng = thread.Rng;
    private readonly ShareLeveller _leveller = new(thread.Model);
    private readonly bool _hasChangeCost = thread.Model.HasChangeCost;

    /// <summary>How much more readily moves are let through to the timetable.</summary>
    private readonly double _leniency = Math.Max(1, FewJobs / thread.Model.JobCount);

    /// <summary>By machine, in the accepted solution.</summary>
    private readonly double[] _ends = new double[thread.Model.MachineCount];

    /// <summary>By machine, in the accepted solution: its end less its load.</summary>
    private readonly double[] _waits = new double[thread.Model.MachineCount];
    private readonly double[] _trialWaits = new double[thread.Model.MachineCount];
    private readonly double[] _forecastEnds = new double[thread.Model.MachineCount];
    private double _cost;
    private double _meanWait;

    /// <summary>By how much a move's price may pass the threshold and still be timed.</summary>
    private double _priceSlack;
    private double _batchWork;

    public SearchThread Thread => thread;

    /// <param name="hot">In periods of setup, as is <paramref name="cold"/>.</param>
    public void Run(Budget budget, double hot, double cold)
    {
        thread.MoveContext.RandomPlaceChance = RandomPlaceChance();
        thread.MoveContext.Ends = _ends;
        thread.Prices.UseFixedWeights();
        _timetable.Run(_solution);
        Accept(TimedCost(), _timetable.Ends, budget);
        var replanUnit = _hasChangeCost ? ReplanHeat * _model.Brief.ChangeCost / hot : 0;
        var unit = thread.Prices.Unit + replanUnit;
        _batchWork = 0;
        while (budget.Spend(_batchWork) && !thread.HasReachedGoal)
        {
            var temperature = unit * Annealing.Temperature(hot, cold, budget.Fraction);
            _batchWork = MovesPerBatch * WorkPerMove;
            for (var i = 0; i < MovesPerBatch; i++)
            {
                var threshold = Annealing.Threshold(temperature, _rng);
                var draw = _rng.NextDouble();
                var allowance = threshold + (_priceSlack * draw * draw * draw);
                if (!TryMove(allowance) || !TryAccept(_cost + threshold, budget)) _solution.Undo();
            }
        }
    }

    private double RandomPlaceChance()
    {
        if (_hasChangeCost) return ReplanRandomPlaceChance;
        return _model.HasWaits || _model.CanSplit ? tuning.RandomPlaceChance : 0;
    }

    private bool TryMove(double allowance)
    {
        var dispatchChance = Math.Max(_hasChangeCost ? 0.1 : 0.01, 0.5 / _model.JobCount);
        if (_model.HasWaits && _rng.NextDouble() < dispatchChance)
        {
            if (_rng.Next(_hasChangeCost ? 2 : 16) > 0) _moves.Dispatch.ChangeBias();
            else _moves.Dispatch.ChangePolicy();
            return true;
        }

        return _rng.Next(_model.CanSplit ? 32 : 23) switch
        {
            < 8 => _moves.SegmentExchange.TryMake(allowance),
            < 14 => _moves.Relocate.TryMake(allowance),
            < 22 => _moves.Swap.TryMake(allowance),
            < 23 => _moves.RelocateSegment.TryMake(allowance),
            < 27 => _moves.Split.TryMake(allowance),
            < 28 => _moves.ShiftShare.TryMake(allowance),
            _ => _moves.MergeAndSplit.TryMake(allowance),
        };
    }

    /// <summary>
    /// Accepts the solution as it now is, or with its shares levelled, if it costs no more than a
    /// limit. Where machines wait, level shares are not always best, so some are left as they are.
    /// </summary>
    private bool TryAccept(double limit, Budget budget)
    {
        var levels = !_solution.SplitJobs.IsEmpty
            && (!_model.HasWaits || _rng.Next(_hasChangeCost ? 2 : 8) > 0);
        if (levels) LevelShares(_waits);
        if (_model.HasWaits && !IsWorthTiming(limit)) return false;
        var cost = _model.HasWaits ? TimeAndRelevel(limit, levels) : CostOf(_solution.Load);
        var isAccepted = cost <= limit;
        if (isAccepted) Accept(cost, _model.HasWaits ? _timetable.Ends : _solution.Load, budget);
        return isAccepted;
    }

    private bool IsWorthTiming(double limit)
    {
        // Waits give way to added load, so a forecast that keeps them may be too high by about
        // their size.
        var draw = _rng.NextDouble();
        var margin = tuning.ForecastMargin * _leniency * _meanWait * draw * draw;
        var hope = _model.HasFixedTimes ? CostOf(_solution.Load) : Forecast(_waits) - margin;
        return hope <= limit;
    }

    /// <summary>Shares that were levelled for the old waits are tried with the new ones.</summary>
    /// <returns>The cost of the timed solution.</returns>
    private double TimeAndRelevel(double limit, bool wasLevelled)
    {
        RunTimetable();
        var cost = TimedCost();
        if (cost <= limit || !wasLevelled || _hasChangeCost) return cost;
        for (var m = 0; m < _trialWaits.Length; m++)
        {
            _trialWaits[m] = _timetable.Ends[m] - _solution.Load[m];
        }

        LevelShares(_trialWaits);
        if (Forecast(_trialWaits) > limit) return cost;
        RunTimetable();
        return TimedCost();
    }

    /// <summary>Where moving a job has a price, the shares of other jobs are left alone.</summary>
    private void LevelShares(double[] waits)
    {
        var rotation = _rng.Next(1 << 16);
        _leveller.Level(_solution, waits, thread.MoveContext.Job, _hasChangeCost, rotation);
        var size = _model.MachineCount + _solution.SplitJobs.Length;
        _batchWork += WorkPerLevelledMachine * _leveller.Passes * size;
    }

    private void RunTimetable()
    {
        _batchWork += _timetable.WorkPerRun;
        _timetable.Run(_solution);
    }

    private double TimedCost() => CostOf(_timetable.Ends) + _timetable.Penalty;

    private double Forecast(double[] waits)
    {
        for (var m = 0; m < waits.Length; m++) _forecastEnds[m] = _solution.Load[m] + waits[m];
        return CostOf(_forecastEnds);
    }

    /// <summary>
    /// The makespan, blended with the mean end and the priced loads so that a gain on any machine
    /// counts.
    /// </summary>
    private double CostOf(double[] ends)
    {
        var weights = thread.Statistics.Weights;
        var meanEnd = 0.0;
        for (var m = 0; m < ends.Length; m++) meanEnd += weights[m] * ends[m];
        var guide = (0.9 * meanEnd) + (0.1 * thread.Prices.Total());
        var guideWeight = _hasChangeCost ? ReplanGuideWeight : tuning.GuideWeight;
        return ((1 - guideWeight) * _solution.Makespan(ends)) + (guideWeight * guide);
    }

    private void Accept(double cost, double[] ends, Budget budget)
    {
        _solution.Commit();
        ends.CopyTo(_ends, 0);
        _cost = cost;
        _meanWait = 0;
        for (var m = 0; m < ends.Length; m++)
        {
            _waits[m] = ends[m] - _solution.Load[m];
            _meanWait += _waits[m] / ends.Length;
        }

        _priceSlack = PriceSlack();
        thread.MoveContext.UpdateCriticalMachine(ends);
        thread.KeepIfBest(ends, budget);
    }

    /// <summary>A move can gain about as much as the prices fail to explain of the cost.</summary>
    private double PriceSlack()
    {
        var unexplained = Math.Abs(_cost - thread.Prices.Total());
        var jobTime = thread.Statistics.JobTime;
        if (_model.HasFixedTimes) return unexplained + jobTime;
        var priceOfJob = _leniency * jobTime * thread.Prices.Unit;
        return tuning.PriceSlack * _leniency * Math.Min(unexplained, priceOfJob);
    }
}
