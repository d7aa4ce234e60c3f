using Google.OrTools.Sat;

namespace Replan.Scheduling.Ships;

/// <summary>
/// The thesis's mode model (section 4.3.2): a choice of mode for each job, and each limit summed
/// week by week. In place of its big-M links, a ship's jobs form a path through (job, mode, start),
/// which says the same and relaxes far more tightly.
/// </summary>
internal sealed class TimeIndexedFormulation(ShipsSearchModel model, SearchObjectives objectives)
    : CycleFormulation(model, objectives)
{
    private const int MostTerms = 4_000_000;

    private readonly Dictionary<(int Limit, int Cell), LinearExprBuilder> _sums = [];

    /// <summary>The arcs of the ship in hand.</summary>
    private readonly List<(int Position, int Mode, BoolVar Literal)> _arcs = [];

    private long _terms;

    protected override void AddShip(SearchShip ship, IntVar start, BoolVar[][] chosen)
    {
        // In steady state a docking's other passes depend on the cycle's length, and so does the
        // range of a free start. Each length then has paths of its own.
        var tracksLength = Model.Problem.Repeat || ship.IsFree;
        var lengthsFrom = LengthsFrom(ship);
        var lengths = tracksLength ? lengthsFrom[0].Order() : Enumerable.Repeat(0, 1);
        var firstStart = Model.CellOf(ship.Cycle.Ship.Start ?? 0);
        var sources = new List<(int Cell, BoolVar Literal)>();
        _arcs.Clear();
        foreach (var length in lengths)
        {
            foreach (var first in Enumerable.Range(firstStart, ship.IsFree ? length : 1))
            {
                var source = Cp.NewBoolVar("");
                sources.Add((first, source));
                var arriving = new SortedDictionary<int, List<BoolVar>> { [first] = [source] };
                for (var position = 0; position < ship.Modes.Length; position++)
                {
                    var rest = lengthsFrom[position + 1];
                    arriving = AddJob(ship, position, length, arriving, MayReach);

                    bool MayReach(int next) =>
                        !tracksLength || rest.Contains(first + length - next);
                }
            }
        }

        var literals = sources.ConvertAll(source => source.Literal);
        Cp.AddExactlyOne(literals);
        Cp.Add(start == LinearExpr.WeightedSum(literals, sources.Select(source => source.Cell)));
        foreach (var same in _arcs.GroupBy(arc => (arc.Position, arc.Mode), arc => arc.Literal))
        {
            Cp.Add(chosen[same.Key.Position][same.Key.Mode] == LinearExpr.Sum(same));
        }
    }

    protected override void AddLimits()
    {
        foreach (var (limit, room) in Model.Limits.Index())
        {
            for (var cell = 0; cell < Model.Cells; cell++)
            {
                Cp.Add(SumOf(limit, cell) <= (long)room[cell]);
            }
        }
    }

    protected override LinearExpr NewUnready(int group)
    {
        var isUnready = NewLiterals(Model.Problem.Horizon);
        for (var period = 0; period < isUnready.Length; period++)
        {
            var cell = Model.CellOf(period);
            Cp.Add(SumOf(LimitOf(group), cell) <= (long)Model.Ready[group][cell])
                .OnlyEnforceIf(isUnready[period].Not());
        }

        return LinearExpr.Sum(isUnready);
    }

    /// <summary>By position: the lengths that the rest of the cycle can have from there.</summary>
    private static HashSet<int>[] LengthsFrom(SearchShip ship)
    {
        var lengths = new HashSet<int>[ship.Modes.Length + 1];
        lengths[^1] = [0];
        for (var position = ship.Modes.Length - 1; position >= 0; position--)
        {
            lengths[position] =
            [
                .. from mode in ship.Modes[position]
                   from rest in lengths[position + 1]
                   select mode.Duration + ship.Services[position] + rest,
            ];
        }

        return lengths;
    }

    /// <param name="arriving">By cell: the arcs after which this job starts there.</param>
    /// <returns>The same for the next job.</returns>
    private SortedDictionary<int, List<BoolVar>> AddJob(
        SearchShip ship,
        int position,
        int length,
        SortedDictionary<int, List<BoolVar>> arriving,
        Func<int, bool> mayReach)
    {
        var leaving = new SortedDictionary<int, List<BoolVar>>();
        var service = ship.Services[position];
        foreach (var (cell, before) in arriving)
        {
            var modes = ship.Modes[position].Index()
                .Where(mode => mayReach(cell + mode.Item.Duration + service))
                .ToList();
            var isForced = modes.Count == 1 && before.Count == 1;
            IReadOnlyList<BoolVar> literals = isForced ? before : NewLiterals(modes.Count);
            if (!isForced) Cp.Add(LinearExpr.Sum(before) == LinearExpr.Sum(literals));
            foreach (var ((index, mode), literal) in modes.Zip(literals))
            {
                _arcs.Add((position, index, literal));
                Occupy(ship, mode, cell, length, literal);
                var next = cell + mode.Duration + service;
                if (!leaving.TryAdd(next, [literal])) leaving[next].Add(literal);
            }
        }

        return leaving;
    }

    private void Occupy(SearchShip ship, SearchMode mode, int start, int length, BoolVar literal)
    {
        var repeats = Model.Problem.Repeat;
        var first = repeats ? (((start % length) + length) % length) - length : start;
        var stride = repeats ? length : Model.Cells;
        for (var from = first; from < Model.Cells; from += stride)
        {
            foreach (var span in mode.SpansFrom(from)) Occupy(ship, span, literal);
            foreach (var supply in ship.Supplies)
            {
                if (!Model.Supplies[supply].Limit.Covers(Model.PeriodOf(from))) continue;
                AddDraw(supply, mode, literal);
                _terms++;
            }
        }

        _terms++;
        if (_terms <= MostTerms) return;
        throw new BadInputException(
            "method",
            $"the exact model would have over {MostTerms} terms; "
            + $"use {Method.DefaultName} or cp-sat");
    }

    private void Occupy(SearchShip ship, DockingSpan span, BoolVar literal)
    {
        var uses = UsesOf(ship, span.Usage).ToList();
        for (var cell = Math.Max(0, span.From); cell < Math.Min(Model.Cells, span.Until); cell++)
        {
            foreach (var (limit, units) in uses) SumOf(limit, cell).AddTerm(literal, units);
            _terms += 1 + uses.Count;
        }
    }

    private LinearExprBuilder SumOf(int limit, int cell)
    {
        if (!_sums.ContainsKey((limit, cell))) _sums[(limit, cell)] = LinearExpr.NewBuilder();
        return _sums[(limit, cell)];
    }
}
