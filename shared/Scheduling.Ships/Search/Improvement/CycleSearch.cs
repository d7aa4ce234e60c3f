namespace Replan.Scheduling.Ships;

/// <summary>
/// Plans unbroken cycles: a short run, a proof where the fleet is small, and annealing for the rest
/// of the time.
/// </summary>
internal sealed class CycleSearch
{
    // Each phase's share of the budget that is left.
    private const double FirstRunShare = 0.5;
    private const double ProofShare = 0.6;
    private const double CoarseShare = 0.7;

    /// <summary>A proved clash leaves only the least harmful plan, which is worth less.</summary>
    private const double WorkPerShipAfterClash = 20;

    /// <summary>Annealing before a proof, for each job with a choice of modes.</summary>
    private const double WorkPerChoice = 2;

    private readonly Brief<ShipsProblem> _brief;
    private readonly SearchSettings _settings;
    private readonly SearchObjectives _objectives;

    /// <summary>With cells of one period.</summary>
    private readonly ShipsSearchModel _fine;

    /// <summary>With the longest cells that lose no time of the problem.</summary>
    private readonly ShipsSearchModel _coarse;

    private readonly CycleTargets _targets;
    private readonly Rates? _fixedRates;
    private readonly Archive _archive;
    private readonly double[]? _weights;
    private readonly double[] _leastLosses;
    private int _nextStream;

    /// <param name="wantsOnePlan">
    /// Several objectives are blended by their weights, where otherwise they give a front.
    /// </param>
    public CycleSearch(Brief<ShipsProblem> brief, SearchSettings settings, bool wantsOnePlan)
    {
        var cycles = ShipCycle.AllOf(brief.Problem);
        _brief = brief;
        _settings = settings;
        _objectives = new SearchObjectives(brief.Problem, cycles, settings.Objectives);
        _weights = ObjectiveWeights.Of(brief.Problem, settings);
        _fine = ShipsSearchModelBuilder.ForCycles(brief, cycles, _objectives);

        var movePrice = brief.Published is null ? 0 : ShipsChangeCost.MovePrice(brief, _objectives);
        _targets = new CycleTargets(brief, _fine, movePrice);
        var cellLength = _targets.IsEmpty ? _fine.CommonCellLength() : 1;
        _coarse = cellLength > 1
            ? ShipsSearchModelBuilder.ForCycles(brief, cycles, _objectives, cellLength)
            : _fine;
        var isFront = _objectives.Count > 1 && !wantsOnePlan;
        _fixedRates = isFront ? null : _objectives.RatesFor(_weights);
        _archive = new Archive(_objectives, wantsOnePlan ? _fixedRates : null);
        _leastLosses = new double[_objectives.Count];
        _objectives.WriteLosses(ShipsLowerBound.Of(_fine), _leastLosses);
    }

    public bool HasValid => _archive.HasValid;

    /// <summary>Whether no plan of the fine model can beat the best of the coarse one.</summary>
    private bool IsCoarseEnough
    {
        get
        {
            if (_coarse == _fine || _fine.Ships.All(ship => !ship.IsFree)) return true;

            // A blend of plans can lie between them on a front that has readiness in it.
            var tradesReadiness = _objectives.Count > 1 && _objectives.Groups.Count > 0;
            return _brief.Problem.Repeat && !tradesReadiness;
        }
    }

    public Outcome Run(Budget whole)
    {
        var mostPlans = _archive.IsFront ? ShipsPlanWriter.MostPlans(_fine, _settings) : 1;
        var checking = ShipsPlanWriter.TimeToCheck(_fine, mostPlans);
        var budget = whole.LeavingTimeToCheck(checking);
        var isFirstSolve = !ShipsCommitments.IsReplan(_brief);
        if (isFirstSolve) budget.Proved(_objectives.Value(0, _leastLosses[0]));
        Anneal(_coarse, budget.Part(FirstRunShare), (run, own, worker) => run.Begin(own, worker));

        var mayClash = isFirstSolve && !HasValid && !budget.IsInterrupted;
        var clashes = mayClash ? ShipsClashes.InCycles(_brief) : [];
        if (clashes.Count > 0)
        {
            budget = budget.Next(Math.Min(budget.Left, WorkPerShipAfterClash * _fine.Ships.Length));
        }

        var isProved = IsAtBounds(_archive) || (clashes.Count == 0 && TryToProve(budget));
        if (!isProved)
        {
            Improve(_coarse, IsCoarseEnough ? budget : budget.Part(CoarseShare), mayRestart: true);
            if (!IsCoarseEnough) Improve(_fine, budget, mayRestart: false);
            isProved = IsAtBounds(_archive);
        }

        var outcome = _archive.ToOutcome(_fine, mostPlans, _weights);
        if (!isFirstSolve) return outcome;
        if (!HasValid)
        {
            if (isProved) clashes = [ShipsClashes.AfterTryingAll(_brief, outcome.Plans[0])];
            return outcome with { Clashes = clashes };
        }

        var bounds = isProved ? _archive.BestValues() : CountedBounds();
        budget.Proved(bounds[_objectives.Selected[0].Name]);
        return outcome with { IsProvedOptimal = isProved, Bounds = bounds };
    }

    private Dictionary<string, double> CountedBounds() => _objectives.Selected.Index().ToDictionary(
        objective => objective.Item.Name,
        objective => _objectives.Value(objective.Index, _leastLosses[objective.Index]));

    /// <returns>Whether branch and bound has tried every plan that could be better.</returns>
    private bool TryToProve(Budget whole)
    {
        var model = IsCoarseEnough ? _coarse : _fine;
        if (!_targets.IsEmpty || whole.IsOver || !BranchAndBound.IsWorthTrying(model)) return false;
        var budget = whole.Part(ProofShare);

        // The better the front is beforehand, the more of the tree it cuts off.
        if (_archive.IsFront)
        {
            var work = WorkPerChoice * _fine.Ships.Sum(ship => ship.Choices.Length);
            Improve(_coarse, budget.Next(Math.Min(budget.Left / 10, work)), mayRestart: true);
        }

        return BranchAndBound.TryToFinish(model, _archive, budget, _settings.Threads);
    }

    private void Improve(ShipsSearchModel model, Budget budget, bool mayRestart)
    {
        if (budget.IsOver || IsAtBounds(_archive)) return;
        Anneal(model, budget, (run, own, _) => run.Continue(own, IsAtBounds, mayRestart));
    }

    private void Anneal(
        ShipsSearchModel model, Budget budget, Action<ShipsAnnealing, Budget, int> work)
    {
        var settings = new ShipsSearchSettings(_settings);
        var firstStream = _nextStream;
        _nextStream += _settings.Threads;
        _archive.Gather(budget, _settings.Threads, Work, IsAtBounds);

        void Work(int worker, Budget own, Archive archive)
        {
            var rng = new Rng(_settings.Seed, firstStream + worker);
            var run = new ShipsAnnealing(model, _targets, archive, _fixedRates, settings, rng);
            work(run, own, worker);
        }
    }

    private bool IsAtBounds(Archive archive)
    {
        if (_targets.MovePrice != 0 || archive.Entries is not [var (_, only)]) return false;
        return Enumerable.Range(0, _objectives.Count)
            .All(objective => _objectives.Loss(objective, only.Score) <= _leastLosses[objective]);
    }
}
