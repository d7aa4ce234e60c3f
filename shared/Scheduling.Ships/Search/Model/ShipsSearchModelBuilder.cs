using System.Numerics;

namespace Replan.Scheduling.Ships;

/// <summary>Turns a brief into a <see cref="ShipsSearchModel"/>.</summary>
internal sealed class ShipsSearchModelBuilder
{
    /// <summary>The room where a limit does not bind.</summary>
    private const float Ample = ShipsLimits.Units;

    private readonly Brief<ShipsProblem> _brief;
    private readonly IReadOnlyList<ShipCycle> _cycles;
    private readonly PriceList _prices;
    private readonly int _cellLength;
    private readonly int _origin;
    private readonly int _cells;
    private readonly int _width;

    // The periods in which limits bind.
    private readonly int _from;
    private readonly int _until;

    private readonly List<float[]> _limits = [];
    private readonly List<float> _scales = [];
    private readonly Dictionary<string, int> _resourceLimits = [];
    private readonly List<(string? Squadron, int Limit)> _strengthLimits = [];
    private SearchSupply[] _supplies = [];

    /// <param name="until">Where the cycle does not repeat: no work can end after this.</param>
    private ShipsSearchModelBuilder(
        Brief<ShipsProblem> brief,
        IReadOnlyList<ShipCycle> cycles,
        int from,
        int until,
        int cellLength)
    {
        _brief = brief;
        _cycles = cycles;
        _prices = new PriceList(Problem);
        _cellLength = cellLength;
        _origin = Problem.Repeat ? 0 : Math.Min(0, cycles.Min(cycle => cycle.Ship.Start ?? 0));
        _from = from;
        _until = Problem.Repeat ? Problem.Horizon : Math.Max(Problem.Horizon, until);
        _cells = (_until - _origin + cellLength - 1) / cellLength;
        _width = (_cells + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
    }

    private ShipsProblem Problem => _brief.Problem;

    /// <summary>A model for unbroken cycles.</summary>
    public static ShipsSearchModel ForCycles(
        Brief<ShipsProblem> brief,
        IReadOnlyList<ShipCycle> cycles,
        SearchObjectives objectives,
        int cellLength = 1)
    {
        var until = cycles.Max(cycle => (cycle.Ship.Start ?? cycle.Longest) + cycle.Longest);
        var builder = new ShipsSearchModelBuilder(brief, cycles, int.MinValue, until, cellLength);
        return builder.Build(objectives.Groups, begun: []);
    }

    /// <summary>A model whose limits bind from now on.</summary>
    public static ShipsSearchModel ForReplan(
        Brief<ShipsProblem> brief,
        IReadOnlyList<CommittedShip> ships,
        SearchObjectives objectives,
        int until)
    {
        var now = (int)brief.Now;
        var from = now > 0 ? now : int.MinValue;
        List<ShipCycle> cycles = [.. ships.Select(ship => ship.Cycle)];
        var builder = new ShipsSearchModelBuilder(brief, cycles, from, until, cellLength: 1);
        return builder.Build(objectives.Groups, ships.SelectMany(builder.PurchasesOf));
    }

    private IEnumerable<Purchase> PurchasesOf(CommittedShip ship) => ship.Purchases(_prices);

    private ShipsSearchModel Build(IReadOnlyList<string?> groups, IEnumerable<Purchase> begun)
    {
        var jobs = _cycles.DistinctBy(cycle => cycle.Ship.Class)
            .SelectMany(cycle => cycle.Jobs)
            .ToList();
        foreach (var resource in Problem.ResourcesInOrder()) AddResource(resource, jobs);
        foreach (var squadron in Problem.SquadronsInOrder().Append(null)) AddStrength(squadron);
        if (Problem is not { Parts: null, Budgets: null })
        {
            _supplies = SearchSupply.AllOf(Problem, jobs, [.. begun]);
        }

        // Sister ships that begin with the same step share their modes.
        var modes = _cycles.DistinctBy(KindOf).ToDictionary(KindOf, ModesOf);
        return new ShipsSearchModel
        {
            Problem = Problem,
            CellLength = _cellLength,
            Origin = _origin,
            Cells = _cells,
            Width = _width,
            LongestDocking = jobs.Max(job => job.Longest) / _cellLength,
            ShortestLength = _cycles.Sum(cycle => cycle.Shortest),
            Limits = [.. _limits],
            ResourceCount = _resourceLimits.Count,
            Scales = [.. _scales],
            Ready = [.. groups.Select(ReadyRoom)],
            Supplies = _supplies,
            Ships = [.. _cycles.Select(cycle => ShipOf(cycle, modes[KindOf(cycle)], groups))],
        };

        static (string, int) KindOf(ShipCycle cycle) => (cycle.Ship.Class, cycle.Ship.FirstStep);
    }

    private void AddResource(YardResource resource, List<Job> jobs)
    {
        var units = jobs.SelectMany(job => job.Modes)
            .Select(mode => mode.Uses.GetValueOrDefault(resource.Id))
            .Where(used => used > 0)
            .ToList();
        if (units.Count == 0) return;
        var left = resource.Capacity.NetOfOutages(_brief, resource.Id, _until);
        _resourceLimits[resource.Id] = _limits.Count;
        _limits.Add(Room(_from, _until, period => Math.Min(Ample, CapacityAt(period))));
        _scales.Add(1 / (float)units.Average());

        double CapacityAt(int period) => period < 0 ? resource.Capacity[0] : left[period];
    }

    /// <param name="squadron">Null for the whole fleet.</param>
    private void AddStrength(Squadron? squadron)
    {
        var size = SizeOf(squadron?.Id);
        var demanded = Demanded(squadron?.Id);
        var least = ShipCount.AtLeast(squadron?.MinAvailable ?? 0, size);
        if (least == 0 && demanded.Max() == 0) return;
        _strengthLimits.Add((squadron?.Id, _limits.Count));
        _limits.Add(Room(_from, _until, period => size - Math.Max(least, DemandedAt(period))));
        _scales.Add(1);

        int DemandedAt(int period) =>
            period >= 0 && period < demanded.Length ? demanded[period] : 0;
    }

    private float[] ReadyRoom(string? group)
    {
        var size = SizeOf(group);
        var mayBeAway = size - ShipCount.AtLeast(Problem.ReadinessTarget, size);
        return Room(0, Problem.Horizon, _ => mayBeAway);
    }

    private int SizeOf(string? group) => Problem.Ships.Count(ship => ship.IsIn(group));

    private int[] Demanded(string? group)
    {
        var demanded = new int[Problem.Horizon];
        foreach (var demand in Problem.Demands.Where(demand => demand.FallsOn(group)))
        {
            var span = demanded.AsSpan(demand.From..Math.Min(demand.To, Problem.Horizon));
            Profile.Take(span, -demand.Ships);
        }

        return demanded;
    }

    private float[] Room(int from, int until, Func<int, double> roomAt)
    {
        var room = new float[_width];
        for (var cell = 0; cell < _width; cell++)
        {
            var period = _origin + (cell * _cellLength);
            room[cell] = period >= from && period < until ? (float)roomAt(period) : Ample;
        }

        return room;
    }

    private SearchShip ShipOf(
        ShipCycle cycle, (SearchMode[][] Modes, Usage[] Usages) work, IReadOnlyList<string?> groups)
    {
        var ship = cycle.Ship;
        var services = cycle.Jobs.Select(job => job.Service / _cellLength);
        var strengths = _strengthLimits.Where(own => ship.IsIn(own.Squadron))
            .Select(own => own.Limit);
        var ready = Enumerable.Range(0, groups.Count).Where(group => ship.IsIn(groups[group]));
        var supplies = Enumerable.Range(0, _supplies.Length).Where(DrawsOn);
        return new SearchShip(
            cycle,
            work.Modes,
            [.. services],
            work.Usages,
            [.. strengths],
            [.. ready],
            [.. supplies]);

        bool DrawsOn(int index)
        {
            var supply = _supplies[index];
            if (supply.Part == SearchSupply.Money) return ship.IsIn(supply.Limit.Squadron);
            return work.Modes.Any(modes => modes.Any(mode => supply.DrawOf(mode) > 0));
        }
    }

    private (SearchMode[][] Modes, Usage[] Usages) ModesOf(ShipCycle cycle)
    {
        List<Usage> usages = [new([], [])];
        SearchMode[][] modes = [.. cycle.Jobs.Select(ModesOfJob)];
        return (modes, [.. usages]);

        SearchMode[] ModesOfJob(Job job)
        {
            var whole = job.Modes.Select(Convert).ToList();
            return Array.ConvertAll(job.Variants, variant =>
            {
                var (rate, usage, parts) = whole[variant.Mode];
                var fixedCost = _prices.FixedCostOf(job.Maintenance, variant);
                return new SearchMode(
                    variant, variant.Length / _cellLength, rate, fixedCost, usage, parts);
            });
        }

        (double Rate, int Usage, int[] Parts) Convert(Mode mode)
        {
            var uses = mode.Uses.Where(use => use.Value > 0)
                .OrderBy(use => _resourceLimits[use.Key])
                .ToList();
            var usage = new Usage(
                [.. uses.Select(use => _resourceLimits[use.Key])],
                [.. uses.Select(use => (float)use.Value)]);
            if (!usages.Exists(usage.IsSameAs)) usages.Add(usage);
            var parts = (Problem.Parts ?? [])
                .Select(part => mode.Consumes?.GetValueOrDefault(part.Id) ?? 0);
            return (_prices.RateOf(mode), usages.FindIndex(usage.IsSameAs), [.. parts]);
        }
    }
}
