namespace Replan.Scheduling.Fleet;

/// <summary>The vehicles that a demand counts.</summary>
internal readonly record struct Selection(string? Class, string? Site)
{
    public static Selection Of(Demand demand) => new(demand.Class, demand.Site);

    public bool Holds(Vehicle vehicle) =>
        (Class is null || Class == vehicle.Class) && (Site is null || Site == vehicle.Site);

    public override string ToString() =>
        $"{(Class is null ? "Vehicles" : $"Class {Class}")}{(Site is null ? "" : $" at {Site}")}";
}

/// <summary>A vehicle is off the road during the ticks [From, To).</summary>
internal readonly record struct Absence(Vehicle Vehicle, int From, int To);

/// <summary>How many vehicles are needed, and how many run, during the ticks [From, To).</summary>
internal readonly record struct SupplyLevel(int From, int To, long Needed, long OnRoad);

/// <summary>The levels of one selection, one after another.</summary>
internal sealed record Supply(Selection Selection, IReadOnlyList<SupplyLevel> Levels)
{
    /// <summary>In vehicle-ticks.</summary>
    public long Shortfall => Levels.Where(level => level.Needed > 0)
        .Sum(level => Math.Max(0, level.Needed - level.OnRoad) * (level.To - level.From));

    /// <summary>One for each selection that a demand makes, over the days of its demands.</summary>
    public static List<Supply> OfDemands(FleetProblem problem, IReadOnlyList<Absence> absences) =>
    [
        .. problem.Demands.GroupBy(Selection.Of)
            .OrderBy(demands => demands.Key.Class, IdOrder.Instance)
            .ThenBy(demands => demands.Key.Site, IdOrder.Instance)
            .Select(demands =>
            {
                var firstDay = demands.Min(demand => demand.From);
                var endDay = demands.Max(demand => demand.To);
                return Of(problem, demands.Key, absences, firstDay, endDay);
            }),
    ];

    public static Supply Of(
        FleetProblem problem,
        Selection selection,
        IReadOnlyList<Absence> absences,
        int firstDay,
        int endDay)
    {
        var resolution = problem.Resolution;
        var from = resolution.StartOf(firstDay);
        var to = resolution.StartOf(endDay);
        var steps = new Dictionary<int, (long Needed, long OnRoad)>
        {
            [from] = default,
            [to] = default,
        };
        foreach (var demand in problem.Demands.Where(demand => Selection.Of(demand) == selection))
        {
            Add(
                resolution.StartOf(demand.From),
                resolution.StartOf(demand.To),
                needed: demand.Vehicles);
        }

        foreach (var vehicle in problem.Vehicles.Where(selection.Holds))
        {
            Add(Joins(vehicle), Leaves(vehicle), onRoad: 1);
        }

        var counted = absences.Where(absence => selection.Holds(absence.Vehicle));
        foreach (var (vehicle, first, end) in counted)
        {
            Add(Math.Max(first, Joins(vehicle)), Math.Min(end, Leaves(vehicle)), onRoad: -1);
        }

        return new Supply(selection, Accumulate(steps));

        int Joins(Vehicle vehicle) => resolution.StartOf(vehicle.From ?? firstDay);

        int Leaves(Vehicle vehicle) => resolution.StartOf(vehicle.Until ?? endDay);

        void Add(int first, int end, long needed = 0, long onRoad = 0)
        {
            first = Math.Max(first, from);
            end = Math.Min(end, to);
            if (first >= end) return;
            Step(first, needed, onRoad);
            Step(end, -needed, -onRoad);
        }

        void Step(int tick, long needed, long onRoad)
        {
            var step = steps.GetValueOrDefault(tick);
            steps[tick] = (step.Needed + needed, step.OnRoad + onRoad);
        }
    }

    private static List<SupplyLevel> Accumulate(Dictionary<int, (long Needed, long OnRoad)> steps)
    {
        var ticks = steps.Keys.Order().ToList();
        var levels = new List<SupplyLevel>(ticks.Count);
        var level = default(SupplyLevel);
        foreach (var (from, to) in ticks.Zip(ticks.Skip(1)))
        {
            var (needed, onRoad) = steps[from];
            level = new SupplyLevel(from, to, level.Needed + needed, level.OnRoad + onRoad);
            levels.Add(level);
        }

        return levels;
    }
}
