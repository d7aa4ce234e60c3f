namespace Replan.Scheduling.Routes;

/// <summary>
/// The default method: a greedy plan, then a proof if the problem is small, and otherwise ruin and
/// recreate on every core.
/// </summary>
internal sealed class RoutesSearch(RoutesSearchModel model, SearchSettings settings)
{
    /// <summary>A re-plan is wanted soon, and this much for each disturbed job is enough.</summary>
    private const double WorkPerDisturbedJob = 40;

    /// <summary>The partial routes that a proof may take: with the steps, about 0.1 s.</summary>
    private const int QuickLabels = 300_000;

    private const double QuickSteps = 3e7;

    /// <summary>How long the last look for places may run past the time limit.</summary>
    private const double GraceSeconds = 0.05;

    private const int FewestJobsForClusters = 150;

    /// <summary>The furthest that a plan looks ahead for room.</summary>
    private const int MostDays = 64 * Horizon.Week;

    /// <summary>
    /// With several shifts, the share of the budget before work is moved earlier.
    /// </summary>
    private const double AnnealingShare = 0.97;

    /// <summary>With several shifts there is always a place, so a re-plan need not go on.</summary>
    private const double MostWorkOnMinorReplan = 400;

    /// <summary>
    /// What is spent on a tiny problem whose exact search may have missed a plan.
    /// </summary>
    private const double WorkAfterEnumeration = 100;

    /// <summary>Where driving is free, this share of the cost of a job stands for a leg.</summary>
    private const double LegShareOfJob = 0.1;

    private const double LeastTemperatureUnit = 1e-3;

    private readonly Budget _budget = settings.Budget;
    private readonly Neighbours _neighbours = new(model);
    private readonly RoutesSolution _solution = new(model);
    private readonly RoutesPlanWriter _writer = new(model, settings.Budget);

    /// <summary>Whether the first plan was finished in time.</summary>
    private bool _isFilled;

    public static Method Method { get; } = Method.Of<RoutesProblem>(
        Method.DefaultName,
        "Ruin and recreate with simulated annealing; proves small plans optimal",
        Solve,
        RoutesSearchSettings.Parameters);

    /// <summary>While jobs that could wait find no room, the search is given more days.</summary>
    private static Outcome Solve(Brief<RoutesProblem> brief, SearchSettings settings)
    {
        var search = Begin(brief, settings, Horizon.Week);
        for (var days = 2 * Horizon.Week; days <= MostDays && search.NeedsMoreDays(); days *= 2)
        {
            var longer = Begin(brief, settings, days);
            var isBetter = longer._solution.Score.Harm < search._solution.Score.Harm;
            if (!longer._isFilled || !isBetter) break;
            search = longer;
        }

        return search.Solve();
    }

    private static RoutesSearch Begin(Brief<RoutesProblem> brief, SearchSettings settings, int days)
    {
        var search = new RoutesSearch(RoutesSearchModelBuilder.Build(brief, days), settings);
        search._solution.LoadPublished();
        search._isFilled = RoutesConstruction.TryFill(search._solution, search.IsInterrupted);
        return search;
    }

    private bool NeedsMoreDays() =>
        _isFilled && model.HasMoreShifts && _solution.Missing.Items.ToArray().Any(IsPossible);

    private Outcome Solve()
    {
        var best = _solution.ToSnapshot();
        _writer.ReportProgress(best);
        if (!_isFilled) return _writer.Conclude(best, isFilled: false);
        if (model.Brief.Published is null && model.Jobs.Length > FewestJobsForClusters)
        {
            best = BetterOfClustersAnd(best);
            _writer.ReportProgress(best);
        }

        var disturbed = Disturbance.Around(_solution);
        int[] seeds = [.. (disturbed ?? Enumerable.Range(0, model.Jobs.Length)).Where(IsPossible)];
        var isUndisturbed = disturbed is not null && seeds.Length == 0;
        if (isUndisturbed && !model.Teams.Any(team => team.IsStranded))
        {
            return _writer.Conclude(best);
        }

        if (QuickProof() is { } proof)
        {
            best = Snapshot.BestOf([best, proof.Best]);
            return ExactSearch.IsTimingExact(model) || seeds.Length == 0
                ? _writer.Conclude(best, proof: proof)
                : Improve(best, seeds, _budget.Next(WorkAfterEnumeration));
        }

        if (seeds.Length == 0) return _writer.Conclude(best);
        var isFirstSolve = model.Brief.Published is null;
        if (isFirstSolve && !model.Features.IsBasic && FleetMinimisation.IsWorthwhile(_solution))
        {
            best = FleetMinimisation.Run(model, _neighbours, settings, best);
            _writer.ReportProgress(best);
        }

        return Improve(best, seeds, BudgetFor(seeds));
    }

    private bool IsInterrupted() => _budget.IsInterrupted;

    private bool IsPossible(int job) =>
        _solution.TeamOf[job] >= 0 || _writer.Clashes.WhyImpossible(job) is null;

    /// <summary>The solution is left holding what is returned.</summary>
    private Snapshot BetterOfClustersAnd(Snapshot greedy)
    {
        _solution.LoadPublished();
        RoutesConstruction.Cluster(_solution, _neighbours, IsInterrupted);
        var isFilled = RoutesConstruction.TryFill(_solution, IsInterrupted);
        if (isFilled && _solution.Score.Beats(greedy.Score)) return _solution.ToSnapshot();
        _solution.Load(greedy);
        return greedy;
    }

    private Proof? QuickProof()
    {
        var isSmall = model.Jobs.Length <= new RoutesSearchSettings(settings).ExactUpTo
            && ExactSearch.StepsFor(model) <= QuickSteps;
        return isSmall ? ExactSearch.Solve(model, QuickLabels, _budget) : null;
    }

    private Budget BudgetFor(int[] seeds)
    {
        var hasShifts = model.Features.HasShifts;
        var isMinorReplan = model.ChangeCost > 0 && !Array.Exists(seeds, _solution.Missing.Has);
        if (!isMinorReplan) return hasShifts ? _budget.Part(AnnealingShare) : _budget;
        var work = WorkPerDisturbedJob * (seeds.Length + 2);
        var isLocal = hasShifts && seeds.Length < model.Jobs.Length / 10;
        return _budget.Next(isLocal ? Math.Min(work, MostWorkOnMinorReplan) : work);
    }

    private Outcome Improve(Snapshot start, int[] seeds, Budget budget)
    {
        var annealing = new ParallelAnnealing(model, _neighbours, settings, seeds);
        _solution.Load(annealing.Improve(start, MeanLegCost(), budget, _writer.ReportProgress));
        var grace = _budget.Elapsed + GraceSeconds;
        if (model.ChangeCost == 0)
        {
            if (model.GroupedJobs.Length > 0) StartGroupsEarly();
            if (model.Features.HasShifts) EarlierShifts.Apply(_solution, _neighbours, IsPastGrace);
        }

        // The search looks only nearby, so a last look everywhere leaves out no job that fits.
        grace = _budget.Elapsed + GraceSeconds;
        var isFilled = RoutesConstruction.TryFill(_solution, IsPastGrace);
        return _writer.Conclude(_solution.ToSnapshot(), isFilled);

        bool IsPastGrace() => _budget.IsInterrupted && _budget.Elapsed > grace;
    }

    /// <summary>Grouped jobs keep their times while the work before them moves away.</summary>
    private void StartGroupsEarly()
    {
        var before = _solution.ToSnapshot();
        var timing = new GroupTiming(model, _solution.Jobs, _solution.Timetable);
        var earliest = timing.TryAgree(_solution.Routes) ? timing.Limits() : before.Limits;
        _solution.Load(before with { Limits = earliest });
        var isWorse = _solution.Score.Harm > before.Score.Harm
            || _solution.Score.Cost > before.Score.Cost + RoutesSearchModel.Tolerance;
        if (isWorse) _solution.Load(before);
    }

    /// <summary>The unit of temperature.</summary>
    private double MeanLegCost()
    {
        var cost = 0.0;
        var legs = 0;
        foreach (var route in _solution.Routes.Where(route => route.Count > 0))
        {
            for (var at = 1; at <= route.Count + 1; at++)
            {
                cost += route.Team.Price(route.Stops[at].In);
            }

            legs += route.Count + 1;
        }

        if (cost > 0) return cost / legs;
        var share = LegShareOfJob * _solution.Score.Cost / model.Jobs.Length;
        return Math.Max(LeastTemperatureUnit, share);
    }
}
