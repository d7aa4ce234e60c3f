namespace Replan.Scheduling.Fleet;

/// <summary>
/// The default method: price the teams and demands, book the vehicles at those prices, then ruin
/// and recreate.
/// </summary>
internal sealed class FleetSearch
{
    /// <summary>The passes over a large fleet in which its prices settle.</summary>
    private const double PassesToPrice = 60;

    /// <summary>
    /// The most of the budget for prices; and in whole days, once the moves have their work.
    /// </summary>
    private const double MostPricingShare = 0.7;

    private const double MostPricingShareIfAmple = 0.85;

    /// <summary>The work for moves that mends most of what booking at the prices leaves.</summary>
    private const double MendingWorkPerBundle = 0.06;

    /// <summary>
    /// From so many bundles on, even one round of pricing would overrun a time limit that is used
    /// up.
    /// </summary>
    private const int FewestBundlesToSkipBound = 10_000;

    /// <summary>
    /// In hours: the share of the time for prices that goes on choosing visits which pack well.
    /// </summary>
    private const double PackingShare = 0.5;

    /// <summary>
    /// The most of what is left that goes on ridding a newly priced plan of shortfall.
    /// </summary>
    private const double ShortfallShare = 0.4;

    /// <summary>The share of what is left for searches from new plans.</summary>
    private const double RestartShare = 0.8;

    /// <summary>The work that a search from a new plan should have.</summary>
    private const double RestartWorkPerPairOfBundles = 0.003;

    /// <summary>
    /// Uncertain failure days give wide windows, and so far more groups to try in each move.
    /// </summary>
    private const double RestartFactorIfUncertain = 10;

    private const int MostRestarts = 1000;

    /// <summary>When a front is wanted: the share of the budget for its recommended plan.</summary>
    private const double RecommendedShare = 0.25;

    /// <summary>The work for a solve whose answer a longer search would hardly change.</summary>
    private const double ShortWork = 20;

    private const double ShortWorkPerBundle = 0.1;

    private const double MillisecondsToCheck = 25;
    private const double MillisecondsPerRow = 0.008;

    private const int ConstructionStream = -1;
    private const int PricingStream = -2;
    private const int PackingStream = -3;

    private readonly FleetSearchModel _model;
    private readonly SearchSettings _settings;
    private readonly FleetSearchSettings _parameters;
    private readonly Budget _budget;
    private readonly Weights _weights;
    private readonly string _objective;
    private readonly FleetSolution _best;
    private readonly RuinAndRecreate _moves;
    private readonly FleetConstruction _construction;
    private readonly FleetLowerBound _bound = new();

    private FleetSearch(FleetSearchModel model, SearchSettings settings, Budget budget)
    {
        _model = model;
        _settings = settings;
        _parameters = FleetSearchSettings.Of(settings);
        _budget = budget;
        _objective = ObjectiveOf(settings);
        _weights = Weights.ForObjective(model, _objective);
        _best = FleetSolution.Empty(model);
        var rng = new Rng(settings.Seed, ConstructionStream);
        _moves = new RuinAndRecreate(model, _weights, rng);
        _construction = new FleetConstruction(model, _moves.Planner, rng);
    }

    public static Method Method { get; } = Method.Of<FleetProblem>(
        Method.DefaultName,
        "Lagrangian prices, exact plans for each vehicle, then ruin and recreate",
        Solve,
        FleetSearchSettings.Parameters);

    private bool IsReplan => _model.Brief is { Published: not null, ChangeCost: > 0 };

    /// <summary>
    /// The cost that is minimised and bounded: with downtime, unless the objective is <c>cost</c>.
    /// </summary>
    private string Bounded =>
        _objective == FleetCosts.Cost ? FleetCosts.Cost : FleetCosts.TotalCost;

    private double OpenCost => _weights.CostOf(_best.Score);

    private double OpenBound => _bound.At(_best.Score.Shortfall);

    /// <summary>The bound on the whole plan, begun work included.</summary>
    private double Bound => _model.Begun.Objectives[Bounded] + Math.Min(OpenCost, OpenBound);

    private bool IsProved => _best.Score is { Harm: 0, Shortfall: 0, Moves: 0 }
        && OpenCost - OpenBound <= Weights.Precision(OpenCost);

    /// <summary>
    /// The budget less the time that it takes to write and check the plans, which grows with their
    /// rows.
    /// </summary>
    public static Budget LeavingTimeToCheck(Brief<FleetProblem> brief, SearchSettings settings)
    {
        var tasks = brief.Problem.Tasks.All.Count;
        var plans = brief.Published is null ? 1 : 2;
        if (settings.Objectives.Count > 1) plans = FrontSelection.SizeFor(tasks);
        var milliseconds = MillisecondsToCheck + (MillisecondsPerRow * tasks * plans);
        return settings.Budget.LeavingTimeToCheck(milliseconds);
    }

    /// <summary>A front begins with the best plan by the default objective.</summary>
    private static string ObjectiveOf(SearchSettings settings) =>
        settings.Objectives is [var only] ? only.Name : FleetCosts.TotalCost;

    private static Outcome Solve(Brief<FleetProblem> brief, SearchSettings settings)
    {
        var budget = LeavingTimeToCheck(brief, settings);
        var failurePrice = Weights.FailurePriceFor(brief.Problem, ObjectiveOf(settings));
        var builder = new FleetSearchModelBuilder(brief, brief.ChangeCost > 0, failurePrice);
        return new FleetSearch(builder.Build(budget, settings.Threads), settings, budget).Run();
    }

    private Outcome Run()
    {
        var clashes = new FleetClashes(_model).Find();
        var isSettled = Start();
        var wantsFront = _settings.Objectives.Count > 1 && !IsReplan;
        ReportProgress();
        var isOutOfTime = !IsReplan && !_budget.IsRepeatable && _budget.IsOver
            && _model.Bundles >= FewestBundlesToSkipBound;
        if (_model.IsWhole && !_budget.IsInterrupted && !isOutOfTime)
        {
            // A plan that must break a rule is only an offer, and the planner is waiting to hear of
            // the clash.
            var budget = clashes.Count > 0 || isSettled
                ? _budget.Next(ShortWork + (ShortWorkPerBundle * _model.Bundles))
                : _budget.Part(wantsFront ? RecommendedShare : 1);
            Improve(budget, isSettled);
        }

        if (IsReplan && clashes.Count == 0 && _best.Score.Harm > 0 && _budget.IsOver)
        {
            _moves.Solution.CopyFrom(_best);
            WarmStart.MendRules(_moves, _budget);
            KeepIfBetter(_moves.Solution);
        }

        if (_best is HourSolution inHours) new DayOrder(_model, inHours, _weights).Apply();
        return wantsFront && _best.Score.Harm == 0 && _model.IsWhole
            ? new FleetFrontSearch(_model, _settings).Run(_best, _budget)
            : OutcomeOfBest(clashes);
    }

    /// <summary>Makes the first solution.</summary>
    /// <returns>
    /// Whether it should stand as it is: the news disturbs nothing, or the time is up.
    /// </returns>
    private bool Start()
    {
        _moves.PriceList.Set(new Prices(_model), 0, _weights.Away);
        var isSettled = IsReplan
            ? new WarmStart(_model, _moves.Planner).Fill(_budget)
            : !_construction.TryBookRest(_budget);
        _best.CopyFrom(_moves.Solution);
        return isSettled;
    }

    private Outcome OutcomeOfBest(List<string> clashes)
    {
        var outcome = new Outcome([FleetPlanWriter.Write(_model, _best.All)]) { Clashes = clashes };
        if (!_model.IsWhole) return outcome;
        if (_objective == FleetCosts.Failures)
        {
            var fewest = _best.Score with { Failures = FleetLowerBound.FewestFailures(_model) };
            return outcome with
            {
                Bounds = BoundOf(_objective, _model.ValueOf(_objective, fewest)),
                IsProvedOptimal = _best.Score is { Harm: 0, Shortfall: 0, Moves: 0 }
                    && _best.Score.Failures <= fewest.Failures + Tolerances.Rounding,
            };
        }

        var hasBound = _objective != FleetCosts.Workload && double.IsFinite(OpenBound);
        return outcome with
        {
            Bounds = hasBound ? BoundOf(Bounded, Bound) : [],
            IsProvedOptimal = _settings.Objectives.Count == 1 && IsProved,
        };

        static Dictionary<string, double> BoundOf(string name, double value) =>
            new() { [name] = value };
    }

    private void Improve(Budget budget, bool isSettled)
    {
        var relaxation = new LagrangianRelaxation(_model, _weights, _settings.Threads)
        {
            Bound = _bound,
        };
        var pricing = budget.Part(PricingShare(relaxation, budget));
        var packs = _model.Resolution.IsHours && !IsReplan;
        var rng = new Rng(_settings.Seed, PricingStream);
        relaxation.Run(packs ? pricing.Part(1 - PackingShare) : pricing, _best, rng, ReportBound);
        if (IsProved || isSettled || budget.IsInterrupted) return;
        if (packs)
        {
            var packingRng = new Rng(_settings.Seed, PackingStream);
            relaxation.ChooseWithRoomToPack(pricing.Part(1), _best, packingRng);
        }

        var annealing = new FleetAnnealing(
            _model, _weights, _parameters, _settings.Seed, _settings.Threads);
        if (!IsReplan)
        {
            if (TryBookAtPrices(relaxation, annealing, budget)) KeepIfBetter(_moves.Solution);
            ReportProgress();
            if (!IsProved) Diversify(relaxation, annealing, budget);
            if (IsProved) return;
        }

        var isLocal = IsReplan && !WarmStart.MayGainAnywhere(_model.Brief);
        annealing.Run(_best, relaxation.Prices, budget.Part(1), isLocal, OnBetter);

        bool OnBetter()
        {
            ReportProgress();
            return !IsProved;
        }
    }

    /// <summary>
    /// On a large fleet a first plan gains more from good prices than from anything else.
    /// </summary>
    private double PricingShare(LagrangianRelaxation relaxation, Budget budget)
    {
        if (IsReplan) return _parameters.PricingShare;
        var needed = PassesToPrice * relaxation.WorkPerRound / Math.Max(1, budget.Left);
        var spare = 1 - (MendingWorkPerBundle * _model.Bundles / Math.Max(1, budget.Left));
        var most = _model.Resolution.IsHours
            ? MostPricingShare
            : Math.Clamp(spare, MostPricingShare, MostPricingShareIfAmple);
        return Math.Max(_parameters.PricingShare, Math.Min(most, needed));
    }

    /// <summary>Looks for a first plan elsewhere than around the best one.</summary>
    private void Diversify(LagrangianRelaxation relaxation, FleetAnnealing annealing, Budget budget)
    {
        var prices = relaxation.Prices;
        var congestion = new CongestionSearch(_model, _moves.Planner, prices, _settings);
        if (IsCongested())
        {
            var probe = budget.Part(CongestionSearch.ProbeShare);
            annealing.Run(_best, prices, probe, isLocal: false, () => !IsProved);
            ReportProgress();
        }

        if (IsCongested()) congestion.Run(budget.Part(CongestionSearch.Share), KeepIfBetter);
        else if (!IsProved) Restart(relaxation, annealing, budget.Part(RestartShare));
        ReportProgress();

        bool IsCongested() => congestion.IsCalledFor(_best.Score, OpenBound, budget);
    }

    /// <summary>
    /// A small, tight fleet has deep local optima, which several short searches from new plans miss
    /// less often than one long one.
    /// </summary>
    private void Restart(LagrangianRelaxation relaxation, FleetAnnealing annealing, Budget budget)
    {
        var workForOne = 1 + (RestartWorkPerPairOfBundles * _model.Bundles * _model.Bundles);
        if (_model.HasUncertainJobs) workForOne *= RestartFactorIfUncertain;
        var restarts = (int)Math.Min(MostRestarts, budget.Left / workForOne);
        if (restarts <= 1) return;
        for (var left = restarts; left > 0 && !budget.IsOver; left--)
        {
            var once = budget.Part(1.0 / left);
            if (!TryBookAtPrices(relaxation, annealing, once)) return;
            annealing.Run(_moves.Solution, relaxation.Prices, once, isLocal: false, OnBetter);
            if (!OnBetter()) return;
        }

        bool OnBetter()
        {
            KeepIfBetter(_moves.Solution);
            ReportProgress();
            return !IsProved;
        }
    }

    /// <summary>Fills the working solution anew. False if it was interrupted.</summary>
    private bool TryBookAtPrices(
        LagrangianRelaxation relaxation, FleetAnnealing annealing, Budget budget)
    {
        var solution = _moves.Solution;
        solution.CopyFrom(FleetSolution.Empty(_model));
        _moves.PriceList.Set(relaxation.Prices, 1, _weights.Away);
        _construction.BookChoices(relaxation.Choices, budget);
        if (!_construction.TryBookRest(budget)) return false;

        // The last vehicles may find a demand's days full. That is soon mended, and no reason to
        // give up a far cheaper plan.
        if (HasMoreShortfall())
        {
            var mending = budget.Part(ShortfallShare);
            annealing.Run(solution, relaxation.Prices, mending, isLocal: false, HasMoreShortfall);
        }

        return true;

        bool HasMoreShortfall() => solution.Score.Shortfall > _best.Score.Shortfall;
    }

    private void KeepIfBetter(FleetSolution solution)
    {
        if (_weights.Between(_best.Score, solution.Score) < 0) _best.CopyFrom(solution);
    }

    private void ReportProgress()
    {
        if (_best.Score.Harm > 0 || !_model.IsWhole) return;
        _budget.Found(_model.ValueOf(_settings.Objectives[0].Name, _best.Score));
    }

    private void ReportBound()
    {
        if (_settings.Objectives is [var only] && only.Name == Bounded) _budget.Proved(Bound);
    }
}
