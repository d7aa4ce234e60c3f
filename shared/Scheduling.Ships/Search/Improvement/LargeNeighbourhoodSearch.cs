namespace Replan.Scheduling.Ships;

/// <summary>
/// One worker's re-planning: it removes a few related ships and puts each back on its best
/// timetable. While rules must be kept, penalties start low and rise where overuse lasts, so the
/// ship that can give way most cheaply does.
/// </summary>
internal sealed class LargeNeighbourhoodSearch
{
    // The steps of a short round. Some rounds are twice, four or eight times as long, and so on.
    private const int LeastSteps = 30;
    private const int StepsPerShip = 6;
    private const int RoundsPerLength = 8;

    /// <summary>One round in this many begins from the published plan, not the best.</summary>
    private const int RoundsPerRestart = 4;

    /// <summary>How many times its steps a round may add while it has no valid plan.</summary>
    private const int MostOvertime = 3;

    // Each round draws its least penalty and first temperature from these, in typical changes.
    private const double LeastDraw = 0.05;
    private const double PenaltySpread = 0.5;
    private const double TemperatureSpread = 0.4;

    /// <summary>Cooling is linear, from this many first temperatures down by one.</summary>
    private const double CoolingFrom = 1.05;

    // What a penalty is multiplied by at each step.
    private const float Rise = 1.15f;
    private const float FallWhileBroken = 0.998f;
    private const float FallWhileValid = 0.97f;

    /// <summary>In typical changes.</summary>
    private const double MostPenalty = 1e4;

    private const double WorkPerRecountedCell = 2e-7;

    private readonly ReplanModel _replan;
    private readonly Rng _rng;
    private readonly ReplanSolution _solution;
    private readonly RelatedRemoval _removal;
    private readonly BestInsertion _insertion;
    private readonly int[] _movable;
    private readonly double[] _work;
    private readonly Timetable[] _before;

    /// <summary>The search ends when its budget has spent this much.</summary>
    private double _lastWork;
    private bool _isOver;

    public LargeNeighbourhoodSearch(ReplanModel replan, Rng rng, ReplanCandidate best)
    {
        _replan = replan;
        _rng = rng;
        Best = best;
        var ships = Enumerable.Range(0, replan.Ranges.Length).ToList();
        _movable = [.. ships.Where(ship => replan.Ranges[ship].Size > 0)];
        _work = [.. ships.Select(ship => BestInsertion.WorkOf(replan, ship))];
        _before = [.. best.Timetables.Select(timetable => timetable.Copy())];
        _solution = new ReplanSolution(replan);
        _removal = new RelatedRemoval(replan, _solution, _movable, rng);
        _insertion = new BestInsertion(replan, _solution, rng);
    }

    public ReplanCandidate Best { get; private set; }

    public void Run(Budget budget, double effort)
    {
        _lastWork = budget.Spent + effort;
        if (_movable.Length == 0) return;
        for (var round = 0; !budget.IsOver && budget.Spent < _lastWork; round++)
        {
            var restarts = round % RoundsPerRestart == RoundsPerRestart / 2;
            foreach (var ship in _movable)
            {
                var timetable = restarts ? _replan.Ranges[ship].Nominal : Best.Timetables[ship];
                _solution.Set(ship, timetable);
            }

            var doublings = int.TrailingZeroCount((round / RoundsPerLength) + 1);
            Round(budget, (LeastSteps + (StepsPerShip * _movable.Length)) << doublings);
        }
    }

    private void Round(Budget budget, int steps)
    {
        var load = _solution.Load;
        var scale = _replan.Scale;
        var isStrict = !_replan.IsLenient;
        var leastPenalty = scale * Draw(PenaltySpread) / _replan.Objectives.PeriodUnit;
        var hot = scale * Draw(TemperatureSpread);
        if (!isStrict)
        {
            // Half the rounds are hot enough to trade one harm for another.
            leastPenalty = _replan.HarmPrice;
            if (!_rng.Chance(0.5)) hot *= _replan.HarmPrice / scale;
        }

        load.ResetPenalties(leastPenalty, isStrict ? 1 : ReplanModel.ResourceHarm);
        load.Recount();
        var total = _solution.Total();
        var overtime = 0;
        for (var step = 0; step < steps;)
        {
            Step(budget, hot * (CoolingFrom - ((double)step / steps)), total.Price + total.Penalty);
            if (_isOver) return;
            var fall = load.Excess > 0 ? FallWhileBroken : FallWhileValid;
            if (isStrict) load.AdjustPenalties(Rise, fall, leastPenalty, MostPenalty * scale);
            load.Recount();
            total = _solution.Total();

            // Without a valid plan the round goes on for longer, since its penalties are still
            // learning where the trouble is.
            if (isStrict && total.Harm > 0 && overtime < MostOvertime * steps) overtime++;
            else step++;
        }
    }

    private double Draw(double spread) => LeastDraw + (spread * _rng.NextDouble());

    /// <param name="energy">The price and penalty before the step.</param>
    private void Step(Budget budget, double temperature, double energy)
    {
        var model = _replan.Model;
        var ships = _removal.Pick(isOverused: _solution.Load.Excess > 0);
        var work = WorkPerRecountedCell * model.Width * (1 + model.Limits.Length);
        foreach (var ship in ships)
        {
            _before[ship].CopyFrom(_solution.Timetables[ship]);
            _solution.Remove(ship);
        }

        foreach (var ship in ships)
        {
            _insertion.Insert(ship, noise: temperature * _rng.NextDouble());
            work += _work[ship];
        }

        _solution.Load.Recount();
        var (score, harm, price, penalty) = _solution.Total();
        if (Best.IsBeatenBy(harm, price))
        {
            Best = _solution.Snapshot();
            if (harm == 0) budget.Found(_replan.Objectives.FirstValue(score));
        }

        if (!Annealing.Accepts(price + penalty - energy, temperature, _rng))
        {
            foreach (var ship in ships) _solution.Set(ship, _before[ship]);
        }

        _isOver = !budget.Spend(work) || budget.Spent >= _lastWork;
    }
}
