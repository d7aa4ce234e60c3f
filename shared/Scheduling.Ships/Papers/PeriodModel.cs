using Google.OrTools.Sat;

namespace Replan.Scheduling.Ships;

/// <summary>
/// The thesis's mode model (section 4.3.2): a choice of mode for each job, and each limit summed week by week. In place of
/// its big-M links, a ship's jobs form a path through (job, mode, start), which says the same and relaxes far more tightly.
/// </summary>
internal sealed class PeriodModel(Yard yard, Goals goals) : CycleModel(yard, goals)
{
    private const int MostTerms = 4_000_000;

    private readonly Dictionary<(int Lane, int Cell), LinearExprBuilder> _sums = [];
    private long _terms;

    protected override IntVar AddShip(Hull hull, BoolVar[][] chosen)
    {
        var start = NewStart(hull);
        var sources = new List<(int Cell, BoolVar Literal)>();
        var arcs = new List<(int Position, int Mode, BoolVar Literal)>();

        // In steady state a docking's other passes depend on the cycle's length, so each length has paths of its own.
        var after = new HashSet<int>[hull.Ways.Length + 1];
        after[^1] = [0];
        for (var position = hull.Ways.Length - 1; position >= 0; position--)
        {
            var service = hull.Services[position];
            after[position] =
                [.. hull.Ways[position].SelectMany(way => after[position + 1].Select(rest => rest + way.Duration + service))];
        }

        var tracksLength = Yard.Problem.Repeat || hull.IsFree;
        foreach (var length in tracksLength ? after[0].Order() : Enumerable.Repeat(0, 1))
        {
            foreach (var first in hull.Rota.Ship.Start is { } given
                ? [Yard.CellOf(given)]
                : Enumerable.Range(Yard.CellOf(0), length))
            {
                sources.Add((first, Model.NewBoolVar("")));
                var arriving = new SortedDictionary<int, List<BoolVar>> { [first] = [sources[^1].Literal] };
                for (var position = 0; position < hull.Ways.Length; position++)
                {
                    var rest = after[position + 1];
                    arriving = AddJob(hull, position, length, arriving, next =>
                        !tracksLength || rest.Contains(first + length - next), arcs);
                }
            }
        }

        Model.AddExactlyOne(sources.Select(source => source.Literal));
        Model.Add(
            start == LinearExpr.WeightedSum(sources.Select(source => source.Literal), sources.Select(source => source.Cell)));
        foreach (var same in arcs.GroupBy(arc => (arc.Position, arc.Mode), arc => arc.Literal))
        {
            Model.Add(chosen[same.Key.Position][same.Key.Mode] == LinearExpr.Sum(same));
        }

        return start;
    }

    protected override LinearExpr[] AddLimits()
    {
        foreach (var (lane, room) in Yard.Limits.Index())
        {
            for (var cell = 0; cell < Yard.Cells; cell++) Model.Add(SumOf(lane, cell) <= (long)room[cell]);
        }

        return [.. Yard.Ready.Select((room, group) =>
            LinearExpr.Sum(Enumerable.Range(Yard.CellOf(0), Yard.Problem.Horizon).Select(cell =>
        {
            var isUnready = Model.NewBoolVar("");
            Model.Add(SumOf(Yard.Limits.Length + group, cell) <= (long)room[cell]).OnlyEnforceIf(isUnready.Not());
            return isUnready;
        })))];
    }

    /// <param name="arriving">By cell: the arcs after which this job starts there.</param>
    /// <returns>The same for the next job.</returns>
    private SortedDictionary<int, List<BoolVar>> AddJob(
        Hull hull, int position, int length, SortedDictionary<int, List<BoolVar>> arriving, Func<int, bool> mayReach,
            List<(int, int, BoolVar)> arcs)
    {
        var leaving = new SortedDictionary<int, List<BoolVar>>();
        foreach (var (cell, before) in arriving)
        {
            var ways =
                hull.Ways[position].Index().Where(way => mayReach(cell + way.Item.Duration + hull.Services[position])).ToList();
            var isForced = ways.Count == 1 && before.Count == 1;
            var literals = isForced ? before : ways.ConvertAll(_ => Model.NewBoolVar(""));
            if (!isForced) Model.Add(LinearExpr.Sum(before) == LinearExpr.Sum(literals));
            foreach (var ((mode, way), literal) in ways.Zip(literals))
            {
                arcs.Add((position, mode, literal));
                Occupy(hull, way, cell, length, literal);
                var next = cell + way.Duration + hull.Services[position];
                if (!leaving.TryAdd(next, [literal])) leaving[next].Add(literal);
            }
        }

        return leaving;
    }

    private void Occupy(Hull hull, Way way, int start, int length, BoolVar literal)
    {
        var uses = UsesOf(hull, way).ToList();
        var (first, stride) = Yard.Problem.Repeat
            ? ((((start % length) + length) % length) - length, length)
            : (start, Yard.Cells);
        for (var from = first; from < Yard.Cells; from += stride)
        {
            for (var cell = Math.Max(0, from); cell < Math.Min(Yard.Cells, from + way.Duration); cell++)
            {
                foreach (var (lane, units) in uses) SumOf(lane, cell).AddTerm(literal, units);
                _terms += 1 + uses.Count;
            }
        }

        if (++_terms > MostTerms)
        {
            throw new BadInputException(
                "method", $"the exact model would have over {MostTerms} terms; use {Method.DefaultName} or cp-sat");
        }
    }

    private LinearExprBuilder SumOf(int lane, int cell) =>
        _sums.TryGetValue((lane, cell), out var sum) ? sum : _sums[(lane, cell)] = LinearExpr.NewBuilder();
}
