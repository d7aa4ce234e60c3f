namespace Replan.Scheduling.Ships;

/// <summary>
/// Plans unbroken cycles: a short run, a proof where the fleet is small, and annealing for the rest of the time.
/// </summary>
internal sealed class CycleSearch
{
    private readonly Brief<ShipsProblem> _brief;
    private readonly SearchSettings _settings;
    private readonly Goals _goals;
    private readonly Yard _fine;
    private readonly Yard _coarse;
    private readonly Anchors _anchors;
    private readonly Rates? _single;
    private readonly Harvest _harvest;
    private readonly double[] _weights;
    private readonly double[] _bounds;
    private int _streams;

    /// <param name="wantsOnePlan">Several objectives are blended by their weights, where otherwise they give a front.</param>
    public CycleSearch(Brief<ShipsProblem> brief, SearchSettings settings, bool wantsOnePlan)
    {
        var rotas = Rota.AllOf(brief.Problem);
        _brief = brief;
        _settings = settings;
        _goals = new Goals(brief.Problem, rotas, settings.Objectives);
        _weights = Preference.Of(brief.Problem, settings);
        _fine = Yard.ForCycles(brief, rotas, _goals);
        _anchors = new Anchors(brief, _fine, brief.Published is null ? 0 : _goals.MovePrice(brief));
        _coarse = _anchors.IsEmpty && _fine.CommonGrid() is > 1 and var grid ? Yard.ForCycles(brief, rotas, _goals, grid) : _fine;
        _single = wantsOnePlan || _goals.Count == 1 ? _goals.RatesFor(_weights) : null;
        _harvest = new Harvest(_goals, wantsOnePlan ? _single : null);
        _bounds = new double[_goals.Count];
        _goals.Losses(CycleBounds.Of(_fine, _goals), _bounds);
    }

    public bool HasValid => _harvest.HasValid;

    /// <summary>Whether no plan off the coarse grid can be better than the best on it.</summary>
    private bool IsGridEnough => _coarse == _fine || _fine.Hulls.All(hull => !hull.IsFree)
        || (_brief.Problem.Repeat && (_goals.Count == 1 || _goals.Groups.Count == 0));

    public Outcome Run(Budget whole)
    {
        var mostPlans = _harvest.IsFront ? Harvest.MostPlans(_fine, _settings) : 1;
        var budget = Harvest.LeavingTimeToCheck(whole, _fine, mostPlans);
        var isFirstSolve = !Standing.IsReplan(_brief);
        if (isFirstSolve) budget.Proved(_goals.Value(0, _bounds[0]));
        Anneal(_coarse, budget.Part(0.5), (annealer, own, share, worker) => annealer.Begin(own, share, worker));

        // A proved clash leaves only the least harmful plan to find, which is not worth the whole budget.
        var clashes = HasValid || !isFirstSolve || budget.IsInterrupted ? [] : Clashes.InCycles(_brief);
        if (clashes.Count > 0) budget = budget.Next(Math.Min(budget.Left, 20.0 * _fine.Hulls.Length));
        var exact = IsGridEnough ? _coarse : _fine;
        var isProved = IsAtBounds(_harvest) || (_anchors.IsEmpty && clashes.Count == 0 && !budget.IsOver
            && Exhaustion.IsWorthTrying(exact) && Prove(exact, budget.Part(0.6)));
        if (!isProved)
        {
            Improve(_coarse, IsGridEnough ? budget : budget.Part(0.7), mayScatter: true);
            if (!IsGridEnough) Improve(_fine, budget, mayScatter: false);
            isProved = IsAtBounds(_harvest);
        }

        var outcome = _harvest.ToOutcome(_fine, mostPlans, _weights);
        if (!isFirstSolve) return outcome;
        if (!HasValid) return outcome with { Clashes = isProved ? [Clashes.AfterTryingAll(_brief, outcome.Plans[0])] : clashes };
        var bounds = Enumerable.Range(0, _goals.Count).Select(objective => _goals.Value(
            objective, isProved ? _harvest.Entries.Min(entry => _goals.Loss(objective, entry.Item.Tally)) : _bounds[objective]))
                .ToList();
        budget.Proved(bounds[0]);
        return outcome with
        {
            IsProvedOptimal = isProved,
            Bounds = _goals.Objectives.Zip(bounds).ToDictionary(pair => pair.First.Name, pair => pair.Second),
        };
    }

    private bool Prove(Yard yard, Budget budget)
    {
        // The better the front is beforehand, the more of the tree it cuts off.
        if (_harvest.IsFront)
        {
            Improve(_coarse, budget.Next(Math.Min(budget.Left / 10, 2.0 * _fine.Hulls.Sum(hull => hull.Choices.Length))), true);
        }

        return Exhaustion.Run(yard, _harvest, budget, _settings.Threads);
    }

    private void Improve(Yard yard, Budget budget, bool mayScatter)
    {
        if (budget.IsOver || IsAtBounds(_harvest)) return;
        Anneal(yard, budget, (annealer, own, share, _) => annealer.Continue(own, share, IsAtBounds, mayScatter));
    }

    private void Anneal(Yard yard, Budget budget, Action<CycleAnnealer, Budget, Harvest, int> work)
    {
        var firstStream = _streams;
        _streams += _settings.Threads;
        _harvest.Gather(
            budget,
            _settings.Threads,
            (worker, own, share) =>
                work(new CycleAnnealer(yard, _goals, _anchors, _single, _settings, new Rng(_settings.Seed, firstStream + worker)),
                    own, share, worker),
            IsAtBounds);
    }

    private bool IsAtBounds(Harvest harvest) => _anchors.MovePrice == 0 && harvest.Entries is [var (_, only)]
        && Enumerable.Range(0, _goals.Count).All(objective => _goals.Loss(objective, only.Tally) <= _bounds[objective]);
}
