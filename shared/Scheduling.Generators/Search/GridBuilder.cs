using System.Numerics;

namespace Replan.Scheduling.Generators;

/// <summary>Turns a brief into a <see cref="Grid"/>.</summary>
internal sealed class GridBuilder
{
    private readonly Brief<GeneratorsProblem> _brief;
    private readonly int _periods;
    private readonly int _now;
    private readonly int _stride;
    private readonly int _widening;
    private readonly Harms _harms;
    private readonly Unit[] _units;
    private readonly Exclusion[] _sets;
    private readonly ILookup<string, int> _poolsOf;
    private readonly double[] _reserve;
    private readonly double[] _room;
    private readonly double _mostReserve;
    private readonly Dictionary<double, double[]> _steadyLosses = [];

    private GridBuilder(Brief<GeneratorsProblem> brief, int widening, Harms? harms)
    {
        var problem = brief.Problem;
        _brief = brief;
        _periods = problem.Periods;
        _now = (int)brief.Now;
        _widening = widening;
        _units = [.. problem.Units.OrderBy(unit => unit.Id, IdOrder.Instance)];
        _sets = [.. problem.Exclusions.Where(set => set.Units.Count > set.Max).OrderBy(set => set.Id, IdOrder.Instance)];
        _poolsOf = _sets.SelectMany((set, index) => set.Units.Select(id => (Id: id, Pool: index + 1)))
            .ToLookup(m => m.Id, m => m.Pool);
        _harms = harms ?? UsualHarms(_units);
        var longestRepair = _units.Max(unit => unit.FailedAt is null ? 0 : unit.Length);
        _stride = _periods + longestRepair + (2 * Vector<double>.Count);
        _mostReserve = _units.Sum(unit => unit.Capacity.Max) - problem.Demand.Min();
        _reserve = Padded(problem.Demand.Select(demand => -demand).ToArray(), _stride);
        _room = new double[(_sets.Length + 1) * _stride];
        problem.Crew.NetOfOutages(brief, GeneratorsProblem.CrewName, _periods).CopyTo(_room, 0);
        for (var i = 0; i < _sets.Length; i++) _room.AsSpan((i + 1) * _stride, _periods).Fill(_sets[i].Max);
    }

    /// <param name="widening">How many periods outside its window a block may start, at a harm.</param>
    public static Grid Build(Brief<GeneratorsProblem> brief, int widening = 0, Harms? harms = null) =>
        new GridBuilder(brief, widening, harms).Build();

    /// <summary>The starts that keep a unit's window and the horizon, from now. There may be none.</summary>
    public static (int First, int Last) StartsOf(Brief<GeneratorsProblem> brief, Unit unit, int widening = 0) => (
        Math.Max(Math.Max((int)brief.Now, unit.FailedAt ?? 0), (unit.Earliest ?? 0) - widening),
        Math.Min(brief.Problem.Periods - (unit.FailedAt is null ? unit.Length : 1), (unit.Latest ?? 0) + widening));

    /// <summary>A period late is the least of harms: it can be done, which work without crew or reserve cannot.</summary>
    private static Harms UsualHarms(Unit[] units)
    {
        var megawatts = units.Select(unit => unit.Capacity.Max).Where(capacity => capacity > 0).DefaultIfEmpty(1).Average();
        var crew = units.SelectMany(unit => unit.Crew ?? []).Where(people => people > 0).DefaultIfEmpty(1).Average();
        return new Harms(Window: 0.1, Megawatt: 2 / megawatts, Crew: 2 / crew, Exclusion: 1);
    }

    private static double[] Padded(ReadOnlySpan<double> values, int length)
    {
        var padded = new double[length];
        values.CopyTo(padded);
        return padded;
    }

    private static double[] InVectors(ReadOnlySpan<double> values)
    {
        var step = 2 * Vector<double>.Count;
        return Padded(values, (values.Length + step - 1) / step * step);
    }

    private Grid Build()
    {
        var pins = _brief.Pins.Where(pin => pin.Start >= _now).ToDictionary(pin => pin.Task, pin => pin.Start ?? 0);
        var blocks = new List<Block>();
        var rows = new List<Assignment>();
        foreach (var unit in _units)
        {
            var capacity = unit.Capacity.NetOfOutages(_brief, unit.Id, _periods);
            Profile.Give<double>(_reserve, capacity);
            if (!unit.HasOutage) continue;
            var (first, last) = StartsOf(_brief, unit, _widening);
            var row = GeneratorsWork.RowOf(_brief, unit)
                ?? (pins.TryGetValue(unit.Id, out var start) ? unit.RowAt(start) : first > last ? unit.RowAt(first) : null);
            if (row is null) blocks.Add(BlockOf(unit, capacity, first, last));
            else rows.Add(Fix(unit, capacity, row));
        }

        for (var i = 0; i < _room.Length; i++)
        {
            _room[i] = i % _stride < _periods ? Math.Max(0, _room[i]) + SlackOf(i) : Grid.Unlimited;
        }

        return new Grid
        {
            Brief = _brief,
            Stride = _stride,
            Blocks = [.. blocks],
            Fixed = rows,
            Reserve = _reserve,
            Floor = [.. Enumerable.Range(0, _stride).Select(FloorAt)],
            Room = _room,
            Sets = _sets,
            Harms = _harms,
        };
    }

    private double SlackOf(int cell) => cell < _stride ? Grid.Slack : 0;

    private double FloorAt(int period) => period < _now || period >= _periods
        ? -Grid.Unlimited
        : Math.Min(_reserve[period], _brief.Problem.Demand[period] * _brief.Problem.SafetyMargin) - Grid.Slack;

    private Assignment Fix(Unit unit, double[] capacity, Assignment row)
    {
        var start = (int)Math.Clamp(Math.Ceiling(row.Start), 0, _periods);
        var end = (int)Math.Clamp(Math.Ceiling(row.End), 0, _periods);
        SwitchOff(capacity, Math.Min(start, unit.FailedAt ?? start), end);
        for (var period = start; period < end; period++)
        {
            _room[period] -= unit.CrewAfter((int)(period - row.Start));
            foreach (var pool in _poolsOf[unit.Id]) _room[(pool * _stride) + period]--;
        }

        return row;
    }

    private void SwitchOff(double[] capacity, int from, int until)
    {
        for (var period = from; period < Math.Min(until, _periods); period++)
        {
            _reserve[period] -= capacity[period];
            capacity[period] = 0;
        }
    }

    private Block BlockOf(Unit unit, double[] capacity, int first, int last)
    {
        // However soon its repair starts, a failed unit is off until then and for the repair's length.
        if (unit.FailedAt is { } failed) SwitchOff(capacity, failed, first + unit.Length);
        var megawatts = capacity[first];
        var isSteady = unit.FailedAt is null && !capacity.AsSpan(first..(last + unit.Length)).ContainsAnyExcept(megawatts);
        var published = unit.FailedAt is null ? _brief.PublishedRows(unit.Id).FirstOrDefault() : null;
        var dearestMove = Steadiness.Usual.MostWeight * _brief.ChangeCost;
        var ones = InVectors([.. Enumerable.Repeat(1.0, unit.Length)]);
        return new Block
        {
            Unit = unit,
            Length = unit.Length,
            First = first,
            Last = last,
            Loss = isSteady ? SharedLoss(megawatts) : Padded(capacity, _stride),
            SteadyLoss = isSteady ? InVectors([.. Enumerable.Repeat(megawatts, unit.Length)]) : null,
            Uses =
            [
                new Use(0, InVectors([.. unit.Crew ?? []]), _harms.Crew),
                .. _poolsOf[unit.Id].Select(pool => new Use(pool * _stride, ones, _harms.Exclusion)),
            ],
            WaitsFrom = unit.FailedAt is null ? Block.Never : first,
            // Waiting lowers the squared reserve, so its price must be more than that gain and than moving a few others.
            WaitCost = unit.FailedAt is null
                ? 0
                : Math.Ceiling((4 * unit.Capacity.Max * Math.Abs(_mostReserve)) + (5 * dearestMove) + 1),
            Home = published is not null && double.IsInteger(published.Start) ? (int)published.Start : Block.Never,
            ChangeCost = published is null ? 0 : _brief.ChangeCost * _brief.MoveWeight(published),
            HasTolls = unit.FailedAt is not null || (published is not null && _brief.ChangeCost > 0) || _widening > 0,
            WindowHarm = _widening > 0 ? _harms.Window : 0,
        };
    }

    private double[] SharedLoss(double megawatts)
    {
        if (_steadyLosses.TryGetValue(megawatts, out var loss)) return loss;
        return _steadyLosses[megawatts] = Padded([.. Enumerable.Repeat(megawatts, _periods)], _stride);
    }
}
