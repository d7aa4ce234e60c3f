namespace Replan.Scheduling.Ships;

/// <summary>What a plan's objectives are made of.</summary>
/// <param name="Length">Of all ships' cycles together, in periods.</param>
/// <param name="Unready">The periods below the target, for each of the goals' groups.</param>
internal readonly record struct Tally(double Cost, double Length, int[] Unready);

/// <summary>The price of each part of a tally, on a scale where a typical move is worth about 1.</summary>
internal sealed record Rates(double Cost, double Length, double[] Unready)
{
    public double Of(Tally tally)
    {
        var price = (Cost * tally.Cost) + (Length * tally.Length);
        for (var group = 0; group < Unready.Length; group++) price += Unready[group] * tally.Unready[group];
        return price;
    }
}

/// <summary>The selected objectives, each as a loss that is one part of a <see cref="Tally"/>.</summary>
internal sealed class Goals
{
    /// <summary>Among equal plans the cheaper wins: cost counts this much even when it is not an objective.</summary>
    private const double TieBreak = 1e-3;

    private const int CostPart = -1;
    private const int LengthPart = -2;

    private readonly ShipsProblem _problem;
    private readonly double _costUnit;
    private readonly double _lengthUnit;
    private readonly double _service;
    private readonly double _shortest;

    /// <summary>For each objective: its group, or one of the two parts that are no group.</summary>
    private readonly int[] _parts;

    public Goals(ShipsProblem problem, IReadOnlyList<Rota> rotas, IReadOnlyList<Objective> objectives)
    {
        _problem = problem;
        Objectives = objectives;
        var groups = new List<string?>();
        _parts = [.. objectives.Select(objective => PartOf(objective.Name, groups))];
        Groups = groups;
        var prices = problem.Resources.ToDictionary(resource => resource.Id, resource => resource.Cost);
        var jobs = rotas.SelectMany(rota => rota.Jobs).ToList();
        var costs = problem.Maintenance.ToDictionary(kind => kind.Id, kind => kind.Modes.Select(
            mode => mode.Duration * mode.Uses.OrderBy(use => use.Key, IdOrder.Instance).Sum(use => use.Value * prices[use.Key]))
                .ToArray());
        _costUnit = TypicalStep(jobs.Select(job => costs[job.Maintenance.Id]));
        _lengthUnit = TypicalStep(jobs.Select(job => job.Modes.Select(mode => (double)mode.Duration).ToArray()));
        _service = jobs.Sum(job => job.Service);
        _shortest = rotas.Sum(rota => rota.ShortestCycle);
        MostCost = jobs.Sum(job => costs[job.Maintenance.Id].Max());
        PeriodUnit = Math.Max(1, jobs.Average(job => job.Shortest) / 2);
    }

    public IReadOnlyList<Objective> Objectives { get; }

    public int Count => _parts.Length;

    /// <summary>The squadrons whose readiness is an objective; null is the whole fleet.</summary>
    public IReadOnlyList<string?> Groups { get; }

    /// <summary>The periods that a typical move wins or loses.</summary>
    public double PeriodUnit { get; }

    public double MostCost { get; }

    /// <summary>A little more than a typical move gains, so that work is moved for need and not for polish.</summary>
    public static double DefaultChangeCost(ShipsProblem problem, string objective)
    {
        var rotas = Rota.AllOf(problem);
        var goals = new Goals(problem, rotas, [new Objective(objective)]);
        var slack = rotas.Max(rota => rota.Jobs.Max(job => job.Slack));
        return 2 * (goals._parts[0] >= 0 ? Math.Max(slack, goals.PeriodUnit) : goals.UnitOf(0) / goals.LossPerValue(0));
    }

    /// <summary>The price of a moved task on the scale of <see cref="Rates"/>.</summary>
    public double MovePrice(Brief<ShipsProblem> brief)
    {
        // The default is in the units of the document's own first objective, which the options may have replaced.
        var isDefault = _problem.ChangeCost is null
            && brief.ChangeCost == DefaultChangeCost(_problem, _problem.Objectives?[0] ?? ShipsObjectives.Readiness);
        var cost = isDefault ? DefaultChangeCost(_problem, Objectives[0].Name) : brief.ChangeCost;
        return Math.Min(1e4, cost * LossPerValue(0) / UnitOf(0));
    }

    public double Loss(int objective, Tally tally) => _parts[objective] switch
    {
        CostPart => Math.Round(tally.Cost, 4),
        LengthPart => tally.Length,
        var group => tally.Unready[group],
    };

    /// <summary>Of a tally's parts in any form, the one that is this objective's loss.</summary>
    public T Pick<T>(int objective, T cost, T length, T[] unready) => _parts[objective] switch
    {
        CostPart => cost,
        LengthPart => length,
        var group => unready[group],
    };

    public void Losses(Tally tally, Span<double> losses)
    {
        for (var objective = 0; objective < _parts.Length; objective++) losses[objective] = Loss(objective, tally);
    }

    /// <summary>The objective as the checker states it.</summary>
    public double Value(int objective, double loss) => Objectives[objective].Name switch
    {
        ShipsObjectives.Cost => loss,
        ShipsObjectives.Cycle => loss / _problem.Ships.Count,
        ShipsObjectives.Availability => 100 * _service / loss,
        _ => _problem.Horizon - loss,
    };

    public double FirstValue(Tally tally) => Value(0, Loss(0, tally));

    public Rates RatesFor(IReadOnlyList<double> weights)
    {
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

    private static int PartOf(string name, List<string?> groups)
    {
        if (name == ShipsObjectives.Cost) return CostPart;
        if (name is ShipsObjectives.Cycle or ShipsObjectives.Availability) return LengthPart;
        groups.Add(name == ShipsObjectives.Readiness ? null : name[(ShipsObjectives.Readiness.Length + 1)..]);
        return groups.Count - 1;
    }

    /// <summary>The mean gap between neighbouring modes, over the jobs whose modes differ.</summary>
    private static double TypicalStep(IEnumerable<double[]> jobs) =>
        jobs.Select(modes => (modes.Max() - modes.Min()) / Math.Max(1, modes.Length - 1)).Where(gap => gap > 0).DefaultIfEmpty(1)
            .Average();

    private double UnitOf(int objective) => _parts[objective] switch
    {
        CostPart => _costUnit,
        LengthPart => _lengthUnit,
        _ => PeriodUnit,
    };

    private double LossPerValue(int objective) => Objectives[objective].Name switch
    {
        ShipsObjectives.Cycle => _problem.Ships.Count,
        ShipsObjectives.Availability => _shortest * _shortest / (100 * Math.Max(1, _service)),
        _ => 1,
    };
}
