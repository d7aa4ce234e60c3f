namespace Replan.Scheduling.Machines;

/// <summary>
/// The second stage: annealing on whole plans. After each move the shares are levelled and the crews timetabled, but only if the
/// move's price, and then its levelled loads, leave it a chance.
/// </summary>
internal sealed class PlanAnnealer(Worker worker)
{
    private const int Batch = 16;
    private const double WorkPerMove = 1.6e-4;
    private const double WorkPerLevelledMachine = 6e-5;
    private const double WorkPerTimedPart = 3e-5;

    /// <summary>A re-plan minds where a part lands more than its setups, and must not move jobs for the guide's sake.</summary>
    private const double AnchoredWhim = 0.6;
    private const double AnchoredGuide = 0.15;

    private readonly Mill _mill = worker.Mill;
    private readonly Layout _layout = worker.Layout;
    private readonly Timetable _timetable = worker.Timetable;
    private readonly Rng _rng = worker.Rng;
    private readonly Balancer _balancer = new(worker.Mill);
    private readonly double[] _waits = new double[worker.Mill.Machines];
    private readonly double[] _newWaits = new double[worker.Mill.Machines];
    private readonly double[] _ends = new double[worker.Mill.Machines];
    private readonly double[] _foreseen = new double[worker.Mill.Machines];

    /// <summary>Whether moving a job has a price, so that shares must be left alone where they can be.</summary>
    private readonly bool _isAnchored = worker.Mill.Brief is { Published: not null, ChangeCost: > 0 };

    /// <summary>With few jobs a timetable is cheap and prices say little, so more moves are let through.</summary>
    private readonly double _ease = Math.Max(1, 25.0 / worker.Mill.Jobs);
    private double _cost;
    private double _slack;
    private double _meanWait;
    private double _work;

    /// <param name="hot">In periods of setup, as is <paramref name="cold"/>.</param>
    public void Run(Budget budget, double hot, double cold)
    {
        worker.Moves.Whim = _isAnchored ? AnchoredWhim : _mill.HasWaits || _mill.CanSplit ? worker.Tuning.Whim : 0;
        worker.Moves.Ends = _ends;
        worker.Prices.UseFixedWeights();
        _timetable.Run(_layout);
        Accept(CostOf(_timetable.Ends) + _timetable.Penalty, _timetable.Ends, budget);
        var unit = worker.Prices.Unit + (_isAnchored ? 0.25 * _mill.Brief.ChangeCost / hot : 0);
        for (_work = 0; budget.Spend(_work) && !worker.HasReachedGoal;)
        {
            var temperature = unit * Annealing.Temperature(hot, cold, budget.Fraction);
            _work = Batch * WorkPerMove;
            for (var i = 0; i < Batch; i++)
            {
                var threshold = Annealing.Threshold(temperature, _rng);
                var draw = _rng.NextDouble();
                if (!TryMove(threshold + (_slack * draw * draw * draw)) || !Judge(_cost + threshold, budget)) _layout.Undo();
            }
        }
    }

    private bool TryMove(double allowance)
    {
        var moves = worker.Moves;
        if (_mill.HasWaits && _rng.NextDouble() < Math.Max(_isAnchored ? 0.1 : 0.01, 0.5 / _mill.Jobs))
        {
            return _rng.Next(_isAnchored ? 2 : 16) > 0 ? moves.Nudge() : Retune();
        }

        return _rng.Next(_mill.CanSplit ? 32 : 23) switch
        {
            < 8 => moves.Reorder(allowance),
            < 14 => moves.Relocate(allowance),
            < 22 => moves.Swap(allowance),
            < 23 => moves.RelocateRun(allowance),
            < 27 => moves.Split(allowance),
            < 28 => moves.Shift(allowance),
            _ => moves.Resplit(allowance),
        };
    }

    /// <summary>Changes a setting of the timetable.</summary>
    private bool Retune()
    {
        var policy = _layout.Policy;
        var draw = _rng.NextDouble();
        var makespan = Timetable.Makespan(_mill, _layout, _ends);
        var reach = draw * draw * draw * Math.Max(worker.Survey.JobTime, 0.3 * makespan);
        _layout.Policy = _rng.Next(_isAnchored ? 16 : 2) switch
        {
            0 => policy with { Urgency = Math.Clamp(policy.Urgency * Math.Exp((2 * draw) - 1), 0.002, 1) },
            1 => policy with { Haste = 0.6 * draw },
            var way => policy with { Deadline = way < 6 ? makespan + reach : makespan - reach },
        };
        return true;
    }

    /// <summary>Accepts the layout as it now is, or with its shares levelled, if it costs no more than a limit.</summary>
    private bool Judge(double limit, Budget budget)
    {
        var levels = !_layout.SplitJobs.IsEmpty && (!_mill.HasWaits || _rng.Next(_isAnchored ? 2 : 8) > 0);
        if (levels) Level(_waits);
        if (!_mill.HasWaits) return CostOf(_layout.Load) is var plain && plain <= limit && Accept(plain, _layout.Load, budget);

        // Waits give way to added load, so a forecast that keeps them may be too high by about their size.
        var draw = _rng.NextDouble();
        var margin = worker.Tuning.Margin * _ease * _meanWait * draw * draw;
        if (_mill.HasFixtures ? CostOf(_layout.Load) > limit : Forecast(_waits) - margin > limit) return false;
        var cost = Time();
        if (cost > limit && levels && !_isAnchored)
        {
            for (var m = 0; m < _newWaits.Length; m++) _newWaits[m] = _timetable.Ends[m] - _layout.Load[m];
            Level(_newWaits);
            if (Forecast(_newWaits) <= limit) cost = Time();
        }

        return cost <= limit && Accept(cost, _timetable.Ends, budget);
    }

    private void Level(double[] waits)
    {
        var passes = _balancer.Level(_layout, waits, worker.Moves.Job, _isAnchored, _rng.Next(1 << 16));
        _work += WorkPerLevelledMachine * passes * (_mill.Machines + _layout.SplitJobs.Length);
    }

    private double Time()
    {
        _work += WorkPerTimedPart * (_mill.HasFixtures ? 2 : 1) * (_mill.Jobs + _mill.Machines);
        _timetable.Run(_layout);
        return CostOf(_timetable.Ends) + _timetable.Penalty;
    }

    private double Forecast(double[] waits)
    {
        for (var m = 0; m < waits.Length; m++) _foreseen[m] = _layout.Load[m] + waits[m];
        return CostOf(_foreseen);
    }

    /// <summary>The makespan, blended with the mean end and the priced loads so that a gain on any machine counts.</summary>
    private double CostOf(double[] ends)
    {
        var weights = worker.Survey.Weights;
        var mean = 0.0;
        var tuning = worker.Tuning;
        for (var m = 0; m < ends.Length; m++) mean += weights[m] * ends[m];
        var guide = (0.9 * mean) + (0.1 * worker.Prices.Total());
        var share = _isAnchored ? AnchoredGuide : tuning.Guide;
        return ((1 - share) * Timetable.Makespan(_mill, _layout, ends)) + (share * guide);
    }

    private bool Accept(double cost, double[] ends, Budget budget)
    {
        _layout.Commit();
        ends.CopyTo(_ends, 0);
        _cost = cost;
        _meanWait = 0;
        for (var m = 0; m < ends.Length; m++) _meanWait += (_waits[m] = ends[m] - _layout.Load[m]) / ends.Length;
        var excess = Math.Abs(cost - worker.Prices.Total());
        _slack = _mill.HasFixtures
            ? excess + worker.Survey.JobTime
            : worker.Tuning.Slack * _ease * Math.Min(excess, _ease * worker.Survey.JobTime * worker.Prices.Unit);
        worker.Refocus(ends);
        worker.Offer(ends, budget);
        return true;
    }
}
