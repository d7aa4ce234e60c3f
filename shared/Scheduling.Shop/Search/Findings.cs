namespace Replan.Scheduling.Shop;

/// <summary>What every method starts from and ends with: the floor, what is proved of it, and the way back to plans.</summary>
internal sealed class Findings
{
    private readonly Budget _budget;
    private readonly double[] _bounds;

    public Findings(Brief<ShopProblem> brief, SearchSettings settings)
    {
        Floor = new Floor(brief);
        Measures = settings.Measures();
        _budget = settings.Budget;
        Least = LowerBounds.Of(Floor);
        Clashes = new Clashes(Floor).Find();
        _bounds = Least.Point(Measures);
        Proved(_bounds[0]);
    }

    public Floor Floor { get; }

    /// <summary>The objectives selected.</summary>
    public Measure[] Measures { get; }

    /// <summary>No valid schedule does better in any respect.</summary>
    public Score Least { get; }

    public List<string> Clashes { get; }

    /// <summary>A solver has shown that no valid schedule is better than, or missing from, those found.</summary>
    public bool IsComplete { get; set; }

    /// <summary>Whether moves from the published plan have a price.</summary>
    public bool IsSteady => Floor.Brief is { Published: not null, ChangeCost: > 0 };

    /// <summary>
    /// The first objective, with the price of moves in a re-plan. Unless the news frees something, a re-plan gains nothing by
    /// beating the published plan, so that a report that disturbs nothing moves nothing.
    /// </summary>
    public Goal Goal()
    {
        if (!IsSteady) return GoalOf(Measures[0]);
        var brief = Floor.Brief;
        var perPeriod = Floor.Ticks.PerPeriod;
        var published = brief.News.Any(Frees) ? 0 : brief.Published?.Objectives.GetValueOrDefault(Measures[0].Name()) ?? 0;
        var changeCost = ChangePrice.For(brief, Measures[0]);
        var goal = new Goal { ChangeCost = changeCost * perPeriod }.With(Measures[0], 1, published * perPeriod);
        return goal with { Least = goal.Cost(Least) };
    }

    /// <summary>One measure, with moves free.</summary>
    public Goal GoalOf(Measure measure) => new Goal { Least = Least[measure] }.With(measure, 1);

    public void Found(Schedule schedule)
    {
        if (schedule.Score.PinMiss == 0 && Clashes.Count == 0) _budget.Found(Floor.Ticks.ToTime(schedule.Score[Measures[0]]));
    }

    /// <summary>Tells of a bound on the first objective.</summary>
    public void Proved(double ticks)
    {
        _bounds[0] = Math.Max(_bounds[0], ticks);
        if (Clashes.Count == 0) _budget.Proved(ToBound(Measures[0], _bounds[0]));
    }

    /// <param name="chosen">The schedule to recommend; null takes the most balanced.</param>
    public Outcome Conclude(IReadOnlyList<Schedule> schedules, Schedule? chosen = null)
    {
        var front = Pareto.Front(schedules.Where(one => one.Score.PinMiss == 0), one => one.Score.Point(Measures));
        if (front.Count == 0 || Clashes.Count > 0)
        {
            var offer = schedules.OrderBy(one => one.Score.PinMiss).Take(1);
            return new Outcome([.. offer.Select(Floor.ToPlan)]) { Clashes = Clashes };
        }

        var isIdeal = Pareto.Covers(front[0].Score.Point(Measures), [.. _bounds.Select(bound => bound + 1e-6)]);
        var isProved = IsSteady ? isIdeal && front[0].Score.Moves <= Least.Moves : isIdeal || IsComplete;
        var bounds = Measures.Index().ToDictionary(
            entry => entry.Item.Name(),
            entry => ToBound(entry.Item, isProved ? front.Min(one => one.Score[entry.Item]) : _bounds[entry.Index]));
        return new Outcome([.. front.Select(Floor.ToPlan)])
        {
            Chosen = chosen is not null && front.IndexOf(chosen) is >= 0 and var index ? index : null,
            Bounds = bounds,
            IsProvedOptimal = isProved,
        };
    }

    private bool Frees(Report report) => report.Type switch
    {
        ReportType.Completed =>
            Floor.Brief.PublishedRows(report.Task ?? "").Any(row => report.At < row.End - Assignment.Tolerance),
        ReportType.TaskAdded => false,
        var type => !ReportType.OnlyRestricts(type),
    };

    /// <summary>Where times were rounded, each may have gained half a tick.</summary>
    private double ToBound(Measure measure, double ticks)
    {
        var weight = measure == Measure.WeightedTardiness ? Floor.Jobs.Sum(job => job.Weight) : 1;
        return Math.Max(
            0, Floor.Ticks.ToTime(ticks - (Floor.Ticks.IsExact ? 0 : weight * (Floor.Brief.Outline.Tasks.Count + 2))));
    }
}
