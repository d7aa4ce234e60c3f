namespace Replan.Scheduling.Ships;

/// <summary>The selected objectives, each as a loss: one part of a <see cref="Score"/>.</summary>
internal sealed class SearchObjectives
{
    /// <summary>Cost counts this much even when it is no objective, so it breaks ties.</summary>
    private const double TieBreak = 1e-3;

    /// <summary>As the checker rounds a cost.</summary>
    private const int CostDecimals = 4;

    private const int CostPart = -1;
    private const int LengthPart = -2;

    private readonly ShipsProblem _problem;
    private readonly List<string?> _groups = [];
    private readonly double _costUnit;
    private readonly double _lengthUnit;
    private readonly double _service;
    private readonly double _shortest;

    /// <summary>For each objective: its group, or one of the two parts that are no group.</summary>
    private readonly int[] _parts;

    public SearchObjectives(
        ShipsProblem problem, IReadOnlyList<ShipCycle> cycles, IReadOnlyList<Objective> selected)
    {
        _problem = problem;
        Selected = selected;
        _parts = new int[selected.Count];
        foreach (var (index, objective) in selected.Index())
        {
            _parts[index] = objective.Name switch
            {
                ShipsObjectives.Cost => CostPart,
                ShipsObjectives.Cycle or ShipsObjectives.Availability => LengthPart,
                _ => _groups.Count,
            };
            if (_parts[index] >= 0) _groups.Add(SquadronOf(objective.Name));
        }

        var prices = new PriceList(problem);
        var jobs = cycles.SelectMany(cycle => cycle.Jobs).ToList();
        var costs = problem.Maintenance.ToDictionary(
            kind => kind.Id, kind => CostsOf(kind, prices));
        _costUnit = TypicalStep(jobs.Select(job => costs[job.Maintenance.Id]));
        _lengthUnit = TypicalStep(jobs.Select(DurationsOf));
        _service = jobs.Sum(job => job.Service);
        _shortest = cycles.Sum(cycle => cycle.Shortest);
        MostCost = jobs.Sum(job => costs[job.Maintenance.Id].Max());
        PeriodUnit = Math.Max(1, jobs.Average(job => job.Shortest) / 2);
    }

    public IReadOnlyList<Objective> Selected { get; }

    public int Count => _parts.Length;

    /// <summary>The squadrons whose readiness is an objective; null is the whole fleet.</summary>
    public IReadOnlyList<string?> Groups => _groups;

    /// <summary>The periods that a typical move wins or loses.</summary>
    public double PeriodUnit { get; }

    public double MostCost { get; }

    public double Loss(int objective, Score score) => _parts[objective] switch
    {
        CostPart => Math.Round(score.Cost, CostDecimals),
        LengthPart => score.Length,
        var group => score.Unready[group],
    };

    /// <summary>Of a score's parts in any form, the one that is this objective's loss.</summary>
    public T Pick<T>(int objective, T cost, T length, T[] unready) => _parts[objective] switch
    {
        CostPart => cost,
        LengthPart => length,
        var group => unready[group],
    };

    public void WriteLosses(Score score, Span<double> losses)
    {
        for (var objective = 0; objective < _parts.Length; objective++)
        {
            losses[objective] = Loss(objective, score);
        }
    }

    /// <summary>The objective as the checker states it.</summary>
    public double Value(int objective, double loss) => Selected[objective].Name switch
    {
        ShipsObjectives.Cost => loss,
        ShipsObjectives.Cycle => loss / _problem.Ships.Count,
        ShipsObjectives.Availability => 100 * _service / loss,
        _ => _problem.Horizon - loss,
    };

    public double FirstValue(Score score) => Value(0, Loss(0, score));

    /// <param name="weights">Null counts the objectives equally.</param>
    public Rates RatesFor(IReadOnlyList<double>? weights)
    {
        weights ??= [.. Selected.Select(_ => 1.0)];
        var cost = TieBreak / _costUnit;
        var length = 0.0;
        var unready = new double[Groups.Count];
        var heaviest = weights.Max();
        foreach (var (objective, part) in _parts.Index())
        {
            var rate = weights[objective] / heaviest / UnitOf(objective);
            if (part == CostPart) cost += rate;
            else if (part == LengthPart) length += rate;
            else unready[part] += rate;
        }

        return new Rates(cost, length, unready);
    }

    /// <summary>By how much a typical move changes this objective's loss.</summary>
    public double UnitOf(int objective) => _parts[objective] switch
    {
        CostPart => _costUnit,
        LengthPart => _lengthUnit,
        _ => PeriodUnit,
    };

    /// <summary>The loss that goes with one unit of the objective as the checker has it.</summary>
    public double LossPerValue(int objective) => Selected[objective].Name switch
    {
        ShipsObjectives.Cycle => _problem.Ships.Count,
        ShipsObjectives.Availability => _shortest * _shortest / (100 * Math.Max(1, _service)),
        _ => 1,
    };

    private static string? SquadronOf(string readiness) => readiness == ShipsObjectives.Readiness
        ? null
        : readiness[(ShipsObjectives.Readiness.Length + 1)..];

    /// <summary>Those of its modes and, where it can be split, of the dearest split.</summary>
    private static double[] CostsOf(Maintenance maintenance, PriceList prices)
    {
        var whole = Variant.AllOf(maintenance with { Split = null });
        var costs = Array.ConvertAll(whole, variant => prices.CostOf(maintenance, variant));
        return maintenance.Split is { } split ? [.. costs, costs.Max() + split.Cost] : costs;
    }

    private static double[] DurationsOf(Job job)
    {
        double[] durations = [.. job.Modes.Select(mode => mode.Duration)];
        return job.CanSplit ? [.. durations, job.Longest] : durations;
    }

    /// <summary>The mean gap between neighbouring modes, over jobs whose modes differ.</summary>
    private static double TypicalStep(IEnumerable<double[]> jobs) =>
        jobs.Select(modes => (modes.Max() - modes.Min()) / Math.Max(1, modes.Length - 1))
            .Where(gap => gap > 0)
            .DefaultIfEmpty(1)
            .Average();
}
