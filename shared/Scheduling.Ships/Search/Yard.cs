using System.Numerics;

namespace Replan.Scheduling.Ships;

/// <summary>
/// The problem as lanes of room over cells of time: a lane for each resource, for each limit on ships away, and for each
/// readiness objective. A cell is <see cref="Grid"/> periods, and cell 0 begins at <see cref="Origin"/>.
/// </summary>
internal sealed class Yard
{
    /// <summary>The room where a lane does not bind.</summary>
    private const float Ample = ShipsLimits.Units;

    private readonly List<float[]> _limits = [];
    private readonly List<float> _scales = [];

    /// <param name="until">Where the cycle does not repeat: no work can end after this period.</param>
    /// <param name="from">Limits bind from this period on.</param>
    public Yard(
        Brief<ShipsProblem> brief, IReadOnlyList<Rota> rotas, Goals goals, int until, int from = int.MinValue, int grid = 1)
    {
        var problem = brief.Problem;
        Problem = problem;
        Grid = grid;
        Origin = problem.Repeat ? 0 : Math.Min(0, rotas.Min(rota => rota.Ship.Start ?? 0));
        var end = problem.Repeat ? problem.Horizon : Math.Max(problem.Horizon, until);
        Cells = (end - Origin + grid - 1) / grid;
        Width = (Cells + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

        var jobs = rotas.DistinctBy(rota => rota.Ship.Class).SelectMany(rota => rota.Jobs).ToList();
        LongestBlock = jobs.Max(job => job.Longest) / grid;
        ShortestLength = rotas.Sum(rota => rota.ShortestCycle);
        var resourceLanes = new Dictionary<string, int>();
        foreach (var resource in problem.Resources.OrderBy(resource => resource.Id, IdOrder.Instance))
        {
            var units = jobs.SelectMany(job => job.Modes).Select(mode => mode.Uses.GetValueOrDefault(resource.Id))
                .Where(used => used > 0).ToList();
            if (units.Count == 0) continue;
            var left = resource.Capacity.NetOfOutages(brief, resource.Id, end);
            resourceLanes[resource.Id] = AddLimit(
                Lane(from, end, period => Math.Min(Ample, period < 0 ? resource.Capacity[0] : left[period])),
                    1 / (float)units.Average());
        }

        ResourceLanes = _limits.Count;
        var strengthLanes = new List<(string? Squadron, int Lane)>();
        foreach (var squadron in problem.Squadrons.OrderBy(squadron => squadron.Id, IdOrder.Instance).Append(null))
        {
            var size = SizeOf(squadron?.Id);
            var demanded = Demanded(squadron?.Id);
            var least = AtLeast(squadron?.MinAvailable ?? 0, size);
            if (least == 0 && demanded.Max() == 0) continue;
            var lane =
                Lane(from, end, period => size - Math.Max(least, period >= 0 && period < demanded.Length ? demanded[period] : 0));
            strengthLanes.Add((squadron?.Id, AddLimit(lane, 1)));
        }

        Limits = [.. _limits];
        Scales = [.. _scales];
        Ready = [.. goals.Groups.Select(SizeOf)
            .Select(size => Lane(0, problem.Horizon, _ => size - AtLeast(problem.ReadinessTarget, size)))];
        var prices = problem.Resources.ToDictionary(resource => resource.Id, resource => resource.Cost);
        var fittings = rotas.DistinctBy(rota => (rota.Ship.Class, rota.Ship.FirstStep))
            .ToDictionary(rota => (rota.Ship.Class, rota.Ship.FirstStep), rota => Fit(rota, resourceLanes, prices));
        Hulls =
        [
            .. from rota in rotas
               let fitting = fittings[(rota.Ship.Class, rota.Ship.FirstStep)]
               select new Hull(
                   rota, fitting.Ways, [.. rota.Jobs.Select(job => job.Service / grid)], fitting.Footprints,
                   [.. strengthLanes.Where(lane => IsIn(rota.Ship.Squadron, lane.Squadron)).Select(lane => lane.Lane)],
                   [.. Enumerable.Range(0, goals.Groups.Count).Where(lane => IsIn(rota.Ship.Squadron, goals.Groups[lane]))]),
        ];
    }

    public ShipsProblem Problem { get; }

    public int Grid { get; }

    public int Origin { get; }

    public int Cells { get; }

    /// <summary>The length of each lane: the cells, padded to whole vectors.</summary>
    public int Width { get; }

    public int LongestBlock { get; }

    /// <summary>The least that all cycles can add up to, in periods.</summary>
    public int ShortestLength { get; }

    /// <summary>The room of each limit in an empty yard. The resources come first.</summary>
    public float[][] Limits { get; }

    public int ResourceLanes { get; }

    /// <summary>Turns each limit's units into about one for each ship.</summary>
    public float[] Scales { get; }

    /// <summary>For each readiness objective, how many ships may be away in a ready period.</summary>
    public float[][] Ready { get; }

    public Hull[] Hulls { get; }

    /// <summary>The fewest ships that make up a share.</summary>
    public static int AtLeast(double share, int size) => (int)Math.Ceiling((share * size) - 1e-4);

    /// <summary>A yard for unbroken cycles.</summary>
    public static Yard ForCycles(Brief<ShipsProblem> brief, IReadOnlyList<Rota> rotas, Goals goals, int grid = 1) =>
        new(brief, rotas, goals, rotas.Max(rota => (rota.Ship.Start ?? rota.LongestCycle) + rota.LongestCycle), grid: grid);

    /// <summary>
    /// The largest number of periods that divides every time in the problem. A plan with starts between grid lines is, period
    /// by period, a blend of plans on the grid, each of them valid; so in steady state a best plan lies on the grid.
    /// </summary>
    public int CommonGrid()
    {
        var grid = Problem.Horizon;
        foreach (var rota in Hulls.Select(hull => hull.Rota))
        {
            Divide(rota.Ship.Start ?? 0);
            foreach (var job in rota.Jobs)
            {
                Divide(job.Service);
                foreach (var mode in job.Modes) Divide(mode.Duration);
            }
        }

        foreach (var lane in Limits)
        {
            for (var cell = 1; cell < Cells && grid > 1; cell++)
            {
                if (lane[cell] != lane[cell - 1]) Divide(PeriodOf(cell));
            }
        }

        return grid;

        void Divide(int time)
        {
            for (time = Math.Abs(time); time != 0;) (grid, time) = (time, grid % time);
        }
    }

    public int CellOf(int period) => (period - Origin) / Grid;

    public int PeriodOf(int cell) => Origin + (cell * Grid);

    private static bool IsIn(string? squadron, string? group) => group is null || squadron == group;

    private int SizeOf(string? group) => Problem.Ships.Count(ship => IsIn(ship.Squadron, group));

    private int[] Demanded(string? group)
    {
        var demanded = new int[Problem.Horizon];
        foreach (var demand in Problem.Demands.Where(demand => IsIn(demand.Squadron, group)))
        {
            Profile.Take(demanded.AsSpan(demand.From..Math.Min(demand.To, Problem.Horizon)), -demand.Ships);
        }

        return demanded;
    }

    private int AddLimit(float[] room, float scale)
    {
        _limits.Add(room);
        _scales.Add(scale);
        return _limits.Count - 1;
    }

    private float[] Lane(int from, int until, Func<int, double> room)
    {
        var lane = new float[Width];
        for (var cell = 0; cell < Width; cell++)
        {
            lane[cell] = PeriodOf(cell) is var period && period >= from && period < until ? (float)room(period) : Ample;
        }

        return lane;
    }

    private (Way[][] Ways, Footprint[] Footprints) Fit(
        Rota rota, Dictionary<string, int> lanes, Dictionary<string, double> prices)
    {
        List<Footprint> footprints = [new([], [])];
        Way[][] ways = [.. rota.Jobs.Select(job => job.Modes.Select(WayOf).ToArray())];
        return (ways, [.. footprints]);

        Way WayOf(Mode mode)
        {
            var uses = mode.Uses.Where(use => use.Value > 0).OrderBy(use => lanes[use.Key]).ToList();
            var print = new Footprint([.. uses.Select(use => lanes[use.Key])], [.. uses.Select(use => (float)use.Value)]);
            var index =
                footprints.FindIndex(known => known.Lanes.SequenceEqual(print.Lanes) && known.Units.SequenceEqual(print.Units));
            if (index < 0) footprints.Add(print);
            var rate = uses.Sum(use => use.Value * prices[use.Key]);
            return new Way(mode.Duration / Grid, rate, rate * mode.Duration, index < 0 ? footprints.Count - 1 : index);
        }
    }
}
