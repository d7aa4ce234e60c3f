namespace Replan.Scheduling.Shop;

/// <summary>
/// The tuned default. It gives each part of the budget to the search that suits the objectives and
/// the situation.
/// </summary>
internal sealed class ShopSearch
{
    /// <summary>Loading CP-SAT takes about a third of this.</summary>
    private const double LeastWorkForProof = 500;

    private const int GeneralProofHandicap = 4;

    /// <summary>With a clash proved, a planner wants to hear of it soon.</summary>
    private const double WorkAfterClash = 250;

    // In a large shop the checker needs more milliseconds than the budget itself keeps back.
    private const double CheckingPerOperation = 0.015;
    private const double CheckingPerOperationInShifts = 0.05;
    private const double MostCheckingShare = 0.3;

    private const double QuickWorkPerPairOfOperations = 0.1;

    // Shares of what is left of the budget.
    private const double ShareBeforeProof = 0.3;
    private const double ProofShareOnOneThread = 0.5;
    private const double ProofShareWithOrderedJobs = 0.7;
    private const double RecommendedPlanShare = 0.6;
    private const double ExtremeShare = 0.15;
    private const double CriticalWorkloadExtremeShare = 0.03;
    private const double TieBreakShare = 0.15;

    /// <summary>
    /// Breaking ties takes at most this much work, and one more for each operation.
    /// </summary>
    private const int TieBreakWork = 50;

    /// <summary>While ties are broken, the first objective counts this many times more.</summary>
    private const double FirstObjectiveWeight = 1e3;

    /// <summary>A workload price that prefers fast machines more than the usual 1 does.</summary>
    private const double HighWorkloadPrice = 4;

    private readonly SearchSettings _options;
    private readonly ShopSearchSettings _settings;
    private readonly SearchContext _context;
    private readonly ShopSearchModel _model;
    private readonly GoalSearch _search;

    private ShopSearch(Brief<ShopProblem> brief, SearchSettings options)
    {
        _options = options;
        _settings = new ShopSearchSettings(options);
        _context = new SearchContext(brief, options);
        _model = _context.Model;
        _search = new GoalSearch(_context, _settings, options.Seed);
    }

    public static Method Method { get; } = Method.Of<ShopProblem>(
        Method.DefaultName,
        "Critical-path tabu search with path relinking; annealing for tardiness and re-plans; "
            + "CP-SAT on small shops.",
        (brief, options) => new ShopSearch(brief, options).Solve(),
        ShopSearchSettings.Parameters);

    private int Threads => _options.Threads;

    private int Size => _model.Operations.Length;

    /// <summary>The work in which local search usually finds the optimum of a small shop.</summary>
    private double QuickWork => 1 + (QuickWorkPerPairOfOperations * Size * Size);

    private Outcome Solve()
    {
        var goal = _context.MainGoal();
        var starts = FirstSolutions(_options.Budget);
        var best = goal.Best(starts);
        _context.ReportSolution(best);
        var budget = SearchBudget(_options.Budget);
        if (_model.Operations.All(operation => operation is { IsPinned: true, Options.Length: 1 }))
        {
            // There is nothing to choose.
            _context.IsProved = true;
            return _context.Conclude([best]);
        }

        if (_context.Measures.Length == 1 || _context.Clashes.Count > 0)
        {
            return _context.Conclude([SolveOneObjective(best, goal, budget)]);
        }

        return _context.PricesMoves
            ? ReplanFront(best, starts, goal, budget)
            : PlanFront(starts, budget);
    }

    private Budget SearchBudget(Budget whole)
    {
        var perOperation = _model.HasShifts ? CheckingPerOperationInShifts : CheckingPerOperation;
        var budget = whole.LeavingTimeToCheck(perOperation * Size, MostCheckingShare);
        return budget.Next(_context.Clashes.Count > 0 ? WorkAfterClash : budget.Left);
    }

    private List<ShopSolution> FirstSolutions(Budget budget)
    {
        var construction = new ShopConstruction(_model);
        List<ShopSolution> starts = [];
        if (_model.Brief.Published is not null)
        {
            Add(construction.Repair);
            Add(() => construction.RightShift(starts[0]));

            // In a general shop a fresh plan takes long to build, and is never worth its moves.
            var isRepaired = starts.Exists(start => start.Score.IsValid);
            if (isRepaired && _context.PricesMoves && !_model.IsClassic) return starts;
        }

        Add(() => construction.MostWorkFirst(1));
        if (_model.HasDueDates)
        {
            Add(() => construction.LeastSlackFirst(1));
            Add(() => construction.WeightedShortestFirst(1));
        }

        if (_model.IsFlexible)
        {
            Add(() => construction.MostWorkFirst(ShopConstruction.FastestOnly));
            Add(() => construction.MostWorkFirst(HighWorkloadPrice));
        }

        return starts;

        void Add(Func<ShopSolution> build)
        {
            if (starts.Count > 0 && budget.IsInterrupted) return;
            starts.Add(build());
            budget.Spend(construction.Work);
        }
    }

    /// <summary>The front grows from the best solution in each objective alone.</summary>
    private Outcome PlanFront(List<ShopSolution> starts, Budget budget)
    {
        List<ShopSolution> extremes = [];
        foreach (var measure in _context.Measures)
        {
            var goal = _context.GoalOf(measure);
            var share =
                measure == Measure.CriticalWorkload ? CriticalWorkloadExtremeShare : ExtremeShare;
            var part = budget.Next(Math.Min(share * budget.Left, QuickWork));
            extremes.Add(_search.Improve(goal.Best(starts), goal, part, Threads));
        }

        var search = new ShopFrontSearch(_context, _options);
        return _context.Conclude(search.Explore([.. starts, .. extremes], MayProve(budget)));
    }

    /// <summary>
    /// The plan that is worth its moves is the one to recommend, so no plan that would push it off
    /// the front is offered.
    /// </summary>
    private Outcome ReplanFront(
        ShopSolution best, List<ShopSolution> starts, Goal goal, Budget budget)
    {
        var chosen = _search.Improve(best, goal, budget.Part(RecommendedPlanShare), Threads);
        if (chosen.Score is { Moves: 0, IsValid: true }) return _context.Conclude([chosen]);
        var point = chosen.Score.Point(_context.Measures);
        var others = new ShopFrontSearch(_context, _options)
            .Explore([chosen, .. starts], mayProve: false)
            .Where(other => !Pareto.Covers(other.Score.Point(_context.Measures), point));
        return _context.Conclude([chosen, .. others], chosen);
    }

    private bool MayProve(Budget budget) => budget.Left >= LeastWorkForProof && Size <= ProofSize();

    /// <summary>
    /// CP-SAT is strong on open jobs, and weak on changeovers, workers and shifts.
    /// </summary>
    private int ProofSize()
    {
        if (!_model.IsClassic) return _settings.ProofSize / GeneralProofHandicap;
        return (_model.HasOpenJobs ? 2 : 1) * _settings.ProofSize;
    }

    /// <summary>
    /// Of equal plans, a planner prefers one that keeps due dates, or else ends sooner.
    /// </summary>
    private ShopSolution SolveOneObjective(ShopSolution best, Goal goal, Budget whole)
    {
        var first = _context.Measures[0];
        var second = _model.HasDueDates && first != Measure.WeightedTardiness
            ? Measure.WeightedTardiness
            : Measure.Makespan;
        var tieBreakWork = second == first || _context.PricesMoves
            ? 0
            : Math.Min(TieBreakShare * whole.Left, TieBreakWork + Size);
        var budget = whole.Next(whole.Left - tieBreakWork);
        best = MayProve(budget)
            ? ImproveAndProve(best, goal, budget)
            : _search.Improve(best, goal, budget, Threads);
        if (tieBreakWork == 0 || !best.Score.IsValid) return best;
        return BreakTies(best, first, second, whole.Next(tieBreakWork));
    }

    private ShopSolution BreakTies(ShopSolution best, Measure first, Measure second, Budget budget)
    {
        var scale = MoveScale.Of(second, _model);
        var firstWeight = FirstObjectiveWeight * scale / MoveScale.Of(first, _model);
        var goal = new Goal()
            .With(first, firstWeight, enough: best.Score[first])
            .With(second, 1, enough: _context.LowerBound[second]);
        goal = goal with { LowerBound = goal.Cost(_context.LowerBound) };
        var improved = _search.Anneal([best], goal, scale, budget, Threads);
        return improved.Score[first] <= best.Score[first] ? improved : best;
    }

    /// <summary>
    /// Local search alone finds most small optima at once. CP-SAT then takes one thread, to prove
    /// the optimum or do better.
    /// </summary>
    private ShopSolution ImproveAndProve(ShopSolution start, Goal goal, Budget budget)
    {
        var quick = budget.Next(Math.Min(ShareBeforeProof * budget.Left, QuickWork));
        var best = _search.Improve(start, goal, quick, Threads);
        if (goal.IsMet(best) || budget.IsOver) return best;

        var proof = new CpSatProof(_context, best, _search.TakeSeed());
        var searched = best;
        budget.Part(ProofShare()).InParallel(Math.Min(2, Threads), (index, own) =>
        {
            if (index == 0) proof.Run(goal, own);
            else searched = _search.Improve(best, goal, own, Threads - 1);
            if (index == 0 ? proof.IsProved : goal.IsMet(searched)) own.Finish();
        });
        return proof.IsProved
            ? proof.Best
            : _search.Improve(goal.Best(proof.Best, searched), goal, budget, Threads);
    }

    private double ProofShare()
    {
        if (Threads == 1) return ProofShareOnOneThread;
        return _model.HasOpenJobs ? 1 : ProofShareWithOrderedJobs;
    }
}
