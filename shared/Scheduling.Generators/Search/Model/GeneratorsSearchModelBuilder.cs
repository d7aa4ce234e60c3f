using System.Numerics;

namespace Replan.Scheduling.Generators;

/// <summary>Turns a brief into a <see cref="GeneratorsSearchModel"/>.</summary>
internal sealed class GeneratorsSearchModelBuilder
{
    // A period late is the least of harms: it can be done, which work without crew or reserve
    // cannot. The shortages are those of a mean unit and a mean crew.
    private const double LateHarm = 0.1;
    private const double ExclusionHarm = 1;
    private const double ShortageHarm = 2;

    private readonly Brief<GeneratorsProblem> _brief;
    private readonly int _periods;
    private readonly int _stride;
    private readonly int _widening;
    private readonly Harms _harms;
    private readonly Unit[] _units;
    private readonly Exclusion[] _sets;

    /// <summary>By unit: the pools of its exclusion sets.</summary>
    private readonly ILookup<string, int> _poolsOf;

    private readonly double[] _reserve;
    private readonly double[] _room;
    private readonly double _mostReserve;
    private readonly Dictionary<double, double[]> _steadyLosses = [];

    private GeneratorsSearchModelBuilder(Brief<GeneratorsProblem> brief, int widening, Harms? harms)
    {
        var problem = brief.Problem;
        _brief = brief;
        _periods = problem.Periods;
        _widening = widening;
        _units = [.. problem.Units.OrderBy(unit => unit.Id, IdOrder.Instance)];
        var binding = problem.Exclusions.Where(set => set.Units.Count > set.Max);
        _sets = [.. binding.OrderBy(set => set.Id, IdOrder.Instance)];
        _poolsOf = _sets.SelectMany((set, index) => set.Units.Select(id => (id, pool: index + 1)))
            .ToLookup(member => member.id, member => member.pool);
        _harms = harms ?? UsualHarms(_units);

        var longestRepair = _units.Max(unit => unit.FailedAt is null ? 0 : unit.Length);
        _stride = _periods + longestRepair + (2 * Vector<double>.Count);
        _mostReserve = _units.Sum(unit => unit.Capacity.Max) - problem.Demand.Min();
        _reserve = Padded([.. problem.Demand.Select(demand => -demand)], _stride);
        _room = new double[(_sets.Length + 1) * _stride];
        problem.Crew.NetOfOutages(brief, GeneratorsProblem.CrewName, _periods).CopyTo(_room, 0);
        foreach (var (index, set) in _sets.Index())
        {
            _room.AsSpan((index + 1) * _stride, _periods).Fill(set.Max);
        }
    }

    /// <param name="widening">How far outside its window an outage may start, at a harm.</param>
    public static GeneratorsSearchModel Build(
        Brief<GeneratorsProblem> brief, int widening = 0, Harms? harms = null) =>
        new GeneratorsSearchModelBuilder(brief, widening, harms).Build();

    private static Harms UsualHarms(Unit[] units)
    {
        var megawatts = MeanOfPositive(units.Select(unit => unit.Capacity.Max));
        var crew = MeanOfPositive(units.SelectMany(unit => unit.Crew ?? []));
        return new Harms(LateHarm, ShortageHarm / megawatts, ShortageHarm / crew, ExclusionHarm);

        static double MeanOfPositive(IEnumerable<double> values) =>
            values.Where(value => value > 0).DefaultIfEmpty(1).Average();
    }

    private static double[] Padded(ReadOnlySpan<double> values, int length)
    {
        var padded = new double[length];
        values.CopyTo(padded);
        return padded;
    }

    private static double[] InPairsOfVectors(IEnumerable<double> values)
    {
        var array = values.ToArray();
        var step = 2 * Vector<double>.Count;
        return Padded(array, (array.Length + step - 1) / step * step);
    }

    private GeneratorsSearchModel Build()
    {
        var commitments = new GeneratorsCommitments(_brief);
        var outages = new List<SearchOutage>();
        var rows = new List<Assignment>();
        foreach (var unit in _units)
        {
            var capacity = unit.Capacity.NetOfOutages(_brief, unit.Id, _periods);
            Profile.Give<double>(_reserve, capacity);
            if (!unit.HasOutage) continue;
            var (first, last) = commitments.StartsOf(unit, _widening);
            var row = commitments.RowOf(unit) ?? (first > last ? unit.RowAt(first) : null);
            if (row is not null)
            {
                TakeRoom(unit, capacity, row);
                rows.Add(row);
                continue;
            }

            // However soon its repair starts, a failed unit is off until then and for its length.
            if (unit.FailedAt is { } failed) SwitchOff(capacity, failed, first + unit.Length);
            outages.Add(OutageOf(unit, capacity, first, last));
        }

        return new GeneratorsSearchModel
        {
            Brief = _brief,
            Stride = _stride,
            Outages = [.. outages],
            Fixed = rows,
            Reserve = _reserve,
            LeastReserve = [.. Enumerable.Range(0, _stride).Select(LeastReserveAt)],
            Room = [.. Enumerable.Range(0, _room.Length).Select(RoomAt)],
            Sets = _sets,
            Harms = _harms,
        };
    }

    private double RoomAt(int cell)
    {
        if (cell % _stride >= _periods) return GeneratorsSearchModel.Unlimited;
        var isCrew = cell < _stride;
        return Math.Max(0, _room[cell]) + (isCrew ? GeneratorsSearchModel.Slack : 0);
    }

    private double LeastReserveAt(int period)
    {
        if (period < (int)_brief.Now || period >= _periods) return -GeneratorsSearchModel.Unlimited;
        var margin = _brief.Problem.Demand[period] * _brief.Problem.SafetyMargin;
        return Math.Min(_reserve[period], margin) - GeneratorsSearchModel.Slack;
    }

    private void TakeRoom(Unit unit, double[] capacity, Assignment row)
    {
        var start = (int)Math.Clamp(Math.Ceiling(row.Start), 0, _periods);
        var end = (int)Math.Clamp(Math.Ceiling(row.End), 0, _periods);
        SwitchOff(capacity, Math.Min(start, unit.FailedAt ?? start), end);
        for (var period = start; period < end; period++)
        {
            _room[period] -= unit.CrewAfter((int)(period - row.Start));
            foreach (var pool in _poolsOf[unit.Id]) _room[(pool * _stride) + period]--;
        }
    }

    private void SwitchOff(double[] capacity, int from, int until)
    {
        for (var period = from; period < Math.Min(until, _periods); period++)
        {
            _reserve[period] -= capacity[period];
            capacity[period] = 0;
        }
    }

    private SearchOutage OutageOf(Unit unit, double[] capacity, int first, int last)
    {
        var hasFailed = unit.FailedAt is not null;
        var megawatts = capacity[first];
        var reachable = first..(last + unit.Length);
        var isSteady = !hasFailed && !capacity.AsSpan(reachable).ContainsAnyExcept(megawatts);
        var published = hasFailed ? null : _brief.PublishedRows(unit.Id).FirstOrDefault();
        var canStay = published is not null && double.IsInteger(published.Start);
        var costsToMove = published is not null && _brief.ChangeCost > 0;
        var ones = InPairsOfVectors(Enumerable.Repeat(1.0, unit.Length));
        var crew = new Use(0, InPairsOfVectors(unit.Crew ?? []), _harms.Crew);
        var sets = _poolsOf[unit.Id]
            .Select(pool => new Use(pool * _stride, ones, _harms.Exclusion));
        return new SearchOutage
        {
            Unit = unit,
            Length = unit.Length,
            First = first,
            Last = last,
            Loss = isSteady ? SharedLoss(megawatts) : Padded(capacity, _stride),
            SteadyLoss = isSteady ? Array.ConvertAll(ones, one => one * megawatts) : null,
            Uses = [crew, .. sets],
            WaitsFrom = hasFailed ? first : SearchOutage.Never,
            WaitCost = hasFailed ? GeneratorsChangeCost.OfWaiting(_brief, unit, _mostReserve) : 0,
            PublishedStart = canStay ? (int)(published?.Start ?? 0) : SearchOutage.Never,
            ChangeCost = published is null ? 0 : _brief.ChangeCost * _brief.MoveWeight(published),
            HasStartCosts = hasFailed || costsToMove || _widening > 0,
            WindowHarm = _widening > 0 ? _harms.Window : 0,
        };
    }

    /// <summary>Units of one size share an array, which keeps it in the cache.</summary>
    private double[] SharedLoss(double megawatts)
    {
        if (_steadyLosses.TryGetValue(megawatts, out var loss)) return loss;
        loss = Padded([.. Enumerable.Repeat(megawatts, _periods)], _stride);
        _steadyLosses[megawatts] = loss;
        return loss;
    }
}
