namespace Replan.Scheduling.Generators;

/// <summary>
/// One rule that outages compete under, in one form for proofs and their wording: the reserve, the
/// crew or an exclusion set.
/// </summary>
/// <param name="users">The indexes of the outages that take some of it.</param>
internal sealed class Limit(GeneratorsSearchModel model, int pool, IReadOnlyList<int> users)
{
    private const int ReservePool = -1;
    private const int CrewPool = 0;

    public IReadOnlyList<int> Users => users;

    public bool IsReserve => pool == ReservePool;

    public string Name => pool switch
    {
        ReservePool => "the reserve",
        CrewPool => "the crew",
        _ => $"exclusion set {Set.Id}",
    };

    /// <summary>What its amounts count.</summary>
    public string Measure => pool switch
    {
        ReservePool => "MW",
        CrewPool => "crew",
        _ => "place",
    };

    private Exclusion Set => model.Sets[pool - 1];

    /// <summary>The crew, the sets, and last the reserve.</summary>
    public static IReadOnlyList<Limit> AllOf(GeneratorsSearchModel model)
    {
        var pools =
            from entry in model.Outages.Index()
            from use in entry.Item.Uses
            group entry.Index by use.Offset / model.Stride into users
            orderby users.Key
            select new Limit(model, users.Key, [.. users]);
        var everyOutage = Enumerable.Range(0, model.Outages.Length);
        return [.. pools, new(model, ReservePool, [.. everyOutage])];
    }

    public double Room(int period) => IsReserve
        ? model.Reserve[period] - model.LeastReserve[period]
        : model.Room[(pool * model.Stride) + period];

    /// <summary>What one of its users takes in a period, when it has that start.</summary>
    public double Need(SearchOutage outage, int start, int period)
    {
        var from = IsReserve ? outage.OffFrom(start) : start;
        if (period < from || period >= start + outage.Length) return 0;
        return pool switch
        {
            ReservePool => outage.Loss[period],
            CrewPool => outage.Uses[0].Amounts[period - start],
            _ => 1,
        };
    }

    /// <summary>The least that a user takes in each of its periods, wherever it starts.</summary>
    public double[] LeastNeeds(SearchOutage outage)
    {
        if (pool == CrewPool) return outage.Crew;
        var least = IsReserve
            ? outage.SteadyLoss?[0] ?? outage.Loss[outage.First..outage.LatestEnd].Min()
            : 1;
        return [.. Enumerable.Repeat(least, outage.Length)];
    }

    /// <summary>The room in one period, with the figures behind it.</summary>
    public string DescribeRoom(int period)
    {
        var room = $"{Room(period):0.###}";
        if (pool == CrewPool) return $"{room} available";
        if (!IsReserve) return $"{room} free in {Name}";
        var margin = model.Brief.Problem.SafetyMargin;
        var demand = model.Brief.Problem.Demand[period];
        return $"{room} MW to spare ({model.Reserve[period] + demand:0.###} MW available, "
            + $"{demand * (1 + margin):0.###} needed for a demand of {demand:0.###} "
            + $"and a margin of {100 * margin:0.##}%)";
    }

    /// <summary>
    /// A clause that names the pins, begun work and reports that take from it in a span, if any do.
    /// </summary>
    public string DescribeTaken(int from, int until)
    {
        var load = new PlanLoad(model.Brief, model.Fixed);
        var periods = Enumerable.Range(from, Math.Max(0, Math.Min(until, model.Periods) - from));
        var absences = model.Brief.OutagesOf(GeneratorsProblem.CrewName)
            .Where(outage => outage.Overlaps(from, until))
            .Select(outage => $"the absence in report {outage.Report}");
        var takers = pool switch
        {
            ReservePool => periods.SelectMany(load.Off),
            CrewPool => periods.SelectMany(load.CrewUsers).Concat(absences),
            _ => periods.SelectMany(period => load.InMaintenance(Set, period)),
        };
        var names = Overuse.List(takers.Distinct().Order(IdOrder.Instance));
        return names.Length > 0 ? $", after {names}" : "";
    }
}
