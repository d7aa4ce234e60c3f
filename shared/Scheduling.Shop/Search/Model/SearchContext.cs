namespace Replan.Scheduling.Shop;

/// <summary>
/// What every method starts from and ends with: the model, the goal, what has been proved, and the
/// way from solutions to an outcome.
/// </summary>
internal sealed class SearchContext
{
    private readonly Budget _budget;

    /// <summary>By selected objective, in ticks.</summary>
    private readonly double[] _bounds;

    public SearchContext(Brief<ShopProblem> brief, SearchSettings settings)
    {
        _budget = settings.Budget;
        Model = ShopSearchModelBuilder.Build(brief);
        Measures = settings.Measures();
        LowerBound = ShopLowerBound.Of(Model);
        Clashes = new ShopClashes(Model).Find();
        _bounds = LowerBound.Point(Measures);
        ReportBound(_bounds[0]);
    }

    public ShopSearchModel Model { get; }

    /// <summary>The objectives selected.</summary>
    public Measure[] Measures { get; }

    /// <summary>No valid solution does better in any respect.</summary>
    public Score LowerBound { get; }

    public List<string> Clashes { get; }

    /// <summary>No valid solution is better than, or missing from, those that were found.</summary>
    public bool IsProved { get; set; }

    /// <summary>Whether moves from the published plan have a price.</summary>
    public bool PricesMoves => Model.Brief is { Published: not null, ChangeCost: > 0 };

    /// <summary>
    /// The first objective, with the price of moves in a re-plan. Unless the news frees something,
    /// a re-plan gains nothing by beating the published plan, so that a report that disturbs
    /// nothing moves nothing.
    /// </summary>
    public Goal MainGoal()
    {
        var first = Measures[0];
        if (!PricesMoves) return GoalOf(first);
        var brief = Model.Brief;
        var perPeriod = Model.Ticks.PerPeriod;
        var published = brief.Published?.Objectives.GetValueOrDefault(first.Name()) ?? 0;
        var enough = brief.News.Any(FreesSomething) ? 0 : published;
        var goal = new Goal { ChangeCost = ShopChangeCost.For(brief, first) * perPeriod }
            .With(first, 1, enough * perPeriod);
        return goal with { LowerBound = goal.Cost(LowerBound) };
    }

    /// <summary>One measure, with moves free.</summary>
    public Goal GoalOf(Measure measure) =>
        new Goal { LowerBound = LowerBound[measure] }.With(measure, 1);

    /// <summary>Tells whoever watches the solve of a solution, if it is valid.</summary>
    public void ReportSolution(ShopSolution solution)
    {
        if (!solution.Score.IsValid || Clashes.Count > 0) return;
        _budget.Found(Model.Ticks.ToTime(solution.Score[Measures[0]]));
    }

    /// <summary>Records a bound on the first objective, and tells whoever watches.</summary>
    public void ReportBound(double ticks)
    {
        _bounds[0] = Math.Max(_bounds[0], ticks);
        if (Clashes.Count == 0) _budget.Proved(ToBound(Measures[0], _bounds[0]));
    }

    /// <summary>Records that CP-SAT has proved that there is no valid solution.</summary>
    public void ReportInfeasible() => Clashes.Add(new ShopClashes(Model).AllTogether());

    /// <param name="chosen">The solution to recommend; null takes the most balanced.</param>
    public Outcome Conclude(IReadOnlyList<ShopSolution> solutions, ShopSolution? chosen = null)
    {
        var writer = new ShopPlanWriter(Model);
        var valid = solutions.Where(solution => solution.Score.IsValid);
        var front = Pareto.Front(valid, solution => solution.Score.Point(Measures));
        if (front.Count == 0 || Clashes.Count > 0)
        {
            var leastHarmful = solutions.OrderBy(solution => solution.Score.Breach).Take(1);
            return new Outcome([.. leastHarmful.Select(writer.Write)]) { Clashes = Clashes };
        }

        var isOptimal = IsOptimal(front[0].Score);
        var bounds = new Dictionary<string, double>();
        foreach (var (index, measure) in Measures.Index())
        {
            var ticks = isOptimal ? front.Min(solution => solution.Score[measure]) : _bounds[index];
            bounds[measure.Name()] = ToBound(measure, ticks);
        }

        var chosenIndex = chosen is null ? -1 : front.IndexOf(chosen);
        return new Outcome([.. front.Select(writer.Write)])
        {
            Chosen = chosenIndex >= 0 ? chosenIndex : null,
            Bounds = bounds,
            IsProvedOptimal = isOptimal,
        };
    }

    private bool IsOptimal(Score best)
    {
        double[] bounds = [.. _bounds.Select(bound => bound + Goal.CostTolerance)];
        var meetsBounds = Pareto.Covers(best.Point(Measures), bounds);
        return PricesMoves
            ? meetsBounds && best.Moves <= LowerBound.Moves
            : meetsBounds || IsProved;
    }

    private bool FreesSomething(Report report) => report.Type switch
    {
        ReportType.Completed => Model.Brief.PublishedRows(report.Task ?? "")
            .Any(row => report.At < row.End - Assignment.Tolerance),
        ReportType.Progress => Model.Brief.PublishedRows(report.Task ?? "")
            .Any(row => !(Model.Commitments.Begun.GetValueOrDefault(row.Task)?.End >= row.End)),
        ReportType.TaskAdded => false,
        var type => !ReportType.OnlyRestricts(type),
    };

    /// <summary>Where times were rounded, each may have gained half a tick.</summary>
    private double ToBound(Measure measure, double ticks)
    {
        var weight = measure == Measure.WeightedTardiness ? Model.Jobs.Sum(job => job.Weight) : 1;
        var rounding = Model.Ticks.IsExact ? 0 : weight * (Model.Brief.Outline.Tasks.Count + 2);
        return Math.Max(0, Model.Ticks.ToTime(ticks - rounding));
    }
}
