namespace Replan.Scheduling.Ships;

/// <summary>
/// One worker's annealing runs over unbroken cycles. For a front, each run weighs the objectives
/// differently.
/// </summary>
internal sealed class ShipsAnnealing
{
    private const int FirstSweeps = 300;
    private const int QuenchSweeps = 4;
    private const double QuenchTemperature = 1e-5;

    /// <summary>A smaller fleet gets the sweeps of this many ships.</summary>
    private const int FewestShipsCounted = 10;

    /// <summary>A front gets at least this many runs from each worker, if each can sweep.</summary>
    private const int FrontRuns = 24;
    private const int FewestSweeps = 20;

    /// <summary>Some runs are twice, four or eight times as long, so many at a time.</summary>
    private const int RunsPerLength = 8;

    /// <summary>A run from a known solution skips up to this much of the cooling.</summary>
    private const double MostCoolingSkipped = 0.7;

    /// <summary>What the objectives count for until some plan keeps the rules.</summary>
    private const double WeightWhileBroken = 0.05;

    // The weights of a front's runs: the others' beside a single objective, and a random blend's.
    private const double MinorWeight = 0.05;
    private const double LeastWeight = 0.01;
    private const double WeightSkew = 1.5;

    // How fast penalties fall where there is room, as shares of how fast they rise.
    private const float FallWhileValid = 0.1f;
    private const float FallWhileBroken = 0.01f;

    /// <summary>As a multiple of the least.</summary>
    private const double MostPenalty = 1e4;

    private const double WorkPerArchived = 1e-6;

    private readonly ShipsSearchModel _model;
    private readonly SearchObjectives _objectives;
    private readonly Rates? _fixedRates;
    private readonly ShipsSearchSettings _settings;
    private readonly Rng _rng;
    private readonly Archive _archive;
    private readonly HeatBathMove _move;
    private readonly double[] _work;
    private readonly int[] _movable;
    private readonly double _leastPenalty;
    private readonly double _mostPenalty;

    // What the last sweep met.
    private bool _ranOut;
    private bool _metValid;

    /// <param name="fixedRates">The rates of every run, where one plan is wanted.</param>
    public ShipsAnnealing(
        ShipsSearchModel model,
        CycleTargets targets,
        Archive archive,
        Rates? fixedRates,
        ShipsSearchSettings settings,
        Rng rng)
    {
        _model = model;
        _archive = archive;
        _objectives = archive.Objectives;
        _fixedRates = fixedRates;
        _settings = settings;
        _rng = rng;
        _move = new HeatBathMove(model, targets, rng);
        _work = [.. model.Ships.Select(ship => HeatBathMove.WorkOf(model, ship))];
        _movable = [.. Enumerable.Range(0, model.Ships.Length).Where(CanMove)];
        _leastPenalty = settings.LeastPenalty / _objectives.PeriodUnit;
        _mostPenalty = _leastPenalty * MostPenalty * Math.Max(1, targets.MovePrice);

        bool CanMove(int ship) => model.Ships[ship] is { IsFree: true } or { Choices.Length: > 0 };
    }

    /// <summary>
    /// One short run from a random solution, which is offered first so that there is always a plan.
    /// </summary>
    public void Begin(Budget budget, int run)
    {
        _move.StartFrom(ShipsConstruction.AtRandom(_model, _rng));
        Offer(budget);
        Anneal(budget, RatesOf(run), _settings.Hot, FirstSweeps);
    }

    /// <summary>Runs until the budget is over or <paramref name="isFinal"/> holds.</summary>
    /// <param name="mayRestart">Whether a run may begin at random, not from the archive.</param>
    public void Continue(Budget budget, Func<Archive, bool> isFinal, bool mayRestart)
    {
        var usualSweeps = (double)_settings.Sweeps * Math.Max(FewestShipsCounted, _movable.Length);
        var sweepWork = _work.Sum();
        var longestRun = _archive.IsFront
            ? Math.Max(budget.Left / FrontRuns, FewestSweeps * sweepWork)
            : budget.Left;
        var canAffordRestart = mayRestart && usualSweeps * sweepWork <= longestRun;
        for (var run = 0; _movable.Length > 0 && !budget.IsOver; run++)
        {
            var rates = RatesOf(run);
            var known = canAffordRestart && run % 2 == 0 ? null : _archive.BestAt(rates);
            _move.StartFrom(known ?? ShipsConstruction.AtRandom(_model, _rng));

            // Lengths vary, because no one length suits every problem.
            var sweeps = usualSweeps * (1 << int.TrailingZeroCount((run / RunsPerLength) + 1));
            var hot = _settings.Hot;
            if (known is not null && run > 0)
            {
                var skipped = MostCoolingSkipped * _rng.NextDouble();
                hot = Annealing.Temperature(hot, _settings.Cold, skipped);
            }

            Anneal(budget.Next(longestRun), rates, hot, sweeps);
            if (isFinal(_archive)) budget.Finish();
        }
    }

    /// <summary>Each objective nearly alone first, and then blends at random.</summary>
    private Rates RatesOf(int run)
    {
        if (_fixedRates is not null) return _fixedRates;
        var weights = new double[_objectives.Count];
        if (run < weights.Length)
        {
            Array.Fill(weights, MinorWeight);
            weights[run] = 1;
            return _objectives.RatesFor(weights);
        }

        foreach (ref var weight in weights.AsSpan())
        {
            var exponential = -Math.Log(1 - _rng.NextDouble());
            weight = LeastWeight + Math.Pow(exponential, WeightSkew);
        }

        return _objectives.RatesFor(weights);
    }

    /// <summary>Cools over this many sweeps, or faster if the budget would end first.</summary>
    private void Anneal(Budget budget, Rates rates, double hot, double sweeps)
    {
        if (_movable.Length == 0) return;
        var load = _move.Load;
        var rise = _settings.Rise;
        var muted = rates.Times(WeightWhileBroken);
        var quenchWork = QuenchSweeps * _work.Sum();
        var cooling = budget.Next(Math.Max(budget.Left / 2, budget.Left - quenchWork));
        load.ResetPenalties(_leastPenalty);
        _ranOut = false;
        for (var sweep = 0; !_ranOut && sweep < sweeps; sweep++)
        {
            var fraction = Math.Max(sweep / sweeps, cooling.Fraction);
            var temperature = Annealing.Temperature(hot, _settings.Cold, fraction);
            Sweep(cooling, _archive.HasValid ? rates : muted, temperature, _settings.Pull);
            var fall = _metValid ? FallWhileValid : FallWhileBroken * (1 - (float)fraction);
            load.AdjustPenalties(1 + rise, 1 - (rise * fall), _leastPenalty, _mostPenalty);
        }

        Quench(budget, rates);
    }

    /// <summary>Settles what is too small to count while warm, such as a tie-break.</summary>
    private void Quench(Budget budget, Rates rates)
    {
        if (_archive.Entries is [var (_, best)]) _move.StartFrom(best.Solution);
        _move.Load.ResetPenalties(_mostPenalty);
        _ranOut = false;
        for (var sweep = 0; !_ranOut && sweep < QuenchSweeps; sweep++)
        {
            Sweep(budget, rates, QuenchTemperature, pull: 0);
        }
    }

    /// <summary>Moves each ship once, in random order.</summary>
    private void Sweep(Budget budget, Rates rates, double temperature, float pull)
    {
        var offerWork = WorkPerArchived * _archive.Entries.Count;
        _metValid = false;
        _rng.Shuffle<int>(_movable);
        foreach (var ship in _movable)
        {
            _move.Move(ship, rates, temperature, pull);
            Offer(budget);
            _ranOut = !budget.Spend(_work[ship] + offerWork);
            if (_ranOut) return;
        }
    }

    private void Offer(Budget budget)
    {
        var harm = _move.Harm;
        _metValid |= harm == 0;
        if (harm > 0 && _archive.HasValid) return;
        _archive.Offer(_move.Solution, _move.Score, harm, budget, _move.MovesPrice);
    }
}
