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

    /// <summary>Where driving is free, this share of the cost of a job stands for a leg.</summary>
    private const double LegShareOfJob = 0.1;

    private const double LeastTemperatureUnit = 1e-3;

    private readonly Budget _budget = settings.Budget;
    private readonly Neighbours _neighbours = new(model);
    private readonly RoutesSolution _solution = new(model);
    private readonly RoutesPlanWriter _writer = new(model, settings.Budget);

    public static Method Method { get; } = Method.Of<RoutesProblem>(
        Method.DefaultName,
        "Ruin and recreate with simulated annealing; proves small plans optimal",
        Solve,
        RoutesSearchSettings.Parameters);

    private static Outcome Solve(Brief<RoutesProblem> brief, SearchSettings settings) =>
        new RoutesSearch(RoutesSearchModelBuilder.Build(brief), settings).Solve();

    private Outcome Solve()
    {
        _solution.LoadPublished();
        var isFilled = RoutesConstruction.TryFill(_solution, IsInterrupted);
        var best = _solution.ToSnapshot();
        _writer.ReportProgress(best);
        if (!isFilled) return _writer.Conclude(best, isFilled: false);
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
            return _writer.Conclude(Snapshot.BestOf([best, proof.Best]), proof: proof);
        }

        return seeds.Length == 0 ? _writer.Conclude(best) : Improve(best, seeds);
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
            && SetPartitioning.StepsFor(model) <= QuickSteps;
        return isSmall ? SetPartitioning.Solve(model, QuickLabels, _budget) : null;
    }

    private Outcome Improve(Snapshot start, int[] seeds)
    {
        var isMinorReplan = model.ChangeCost > 0 && !Array.Exists(seeds, _solution.Missing.Has);
        var budget = isMinorReplan
            ? _budget.Next(WorkPerDisturbedJob * (seeds.Length + 2))
            : _budget;
        var annealing = new ParallelAnnealing(model, _neighbours, settings, seeds);
        _solution.Load(annealing.Improve(start, MeanLegCost(), budget, _writer.ReportProgress));

        // The search looks only nearby, so a last look everywhere leaves out no job that fits.
        var grace = _budget.Elapsed + GraceSeconds;
        var isFilled = RoutesConstruction.TryFill(
            _solution, () => _budget.IsInterrupted && _budget.Elapsed > grace);
        return _writer.Conclude(_solution.ToSnapshot(), isFilled);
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
