using Google.OrTools.Sat;

namespace Replan.Scheduling.Ships;

/// <summary>
/// The usual way to put it to CP-SAT: an optional interval for each pass in each mode, and a cumulative for each lane.
/// </summary>
internal sealed class IntervalModel(Yard yard, Goals goals) : CycleModel(yard, goals)
{
    private readonly List<(int Lane, IntervalVar Interval, long Units)> _uses = [];
    private readonly Dictionary<(string, string?, int), IntVar> _lastOfSisters = [];

    protected override IntVar AddShip(Hull hull, BoolVar[][] chosen)
    {
        var start = NewStart(hull);
        var rota = hull.Rota;
        var steps = hull.Ways.Select((ways, position) =>
            LinearExpr.WeightedSum(chosen[position], ways.Select(way => way.Duration)) + hull.Services[position]).ToList();
        var length = Model.NewIntVar(rota.ShortestCycle, rota.LongestCycle, "");
        Model.Add(length == LinearExpr.Sum(steps));
        if (hull.IsFree)
        {
            Model.Add(start < length + Yard.CellOf(0));

            // Sister ships can change places, so their starts may be taken in order.
            var sisters = (rota.Ship.Class, rota.Ship.Squadron, rota.Ship.FirstStep);
            if (_lastOfSisters.TryGetValue(sisters, out var before)) Model.Add(before <= start);
            _lastOfSisters[sisters] = start;
        }

        var given = rota.Ship.Start ?? 0;
        var (firstPass, lastPass) = Yard.Problem.Repeat
            ? (-1 - (Math.Max(0, given) / rota.ShortestCycle), Math.Max(0, Yard.Cells - given) / rota.ShortestCycle)
            : (0, 0);
        for (var pass = firstPass; pass <= lastPass; pass++)
        {
            var clock = start + (pass * length);
            foreach (var (position, ways) in hull.Ways.Index())
            {
                var at = Model.NewIntVar(-Docking.Unbounded, Docking.Unbounded, "");
                Model.Add(at == clock);
                foreach (var (mode, way) in ways.Index())
                {
                    var interval = Model.NewOptionalFixedSizeIntervalVar(at, way.Duration, chosen[position][mode], "");
                    _uses.AddRange(UsesOf(hull, way).Select(use => (use.Lane, interval, use.Units)));
                }

                clock = at + steps[position];
            }
        }

        return start;
    }

    protected override LinearExpr[] AddLimits()
    {
        var byLane = _uses.ToLookup(use => use.Lane);
        foreach (var (lane, room) in Yard.Limits.Index())
        {
            var (cumulative, ample) = Cumulative(lane, (long)room.Take(Yard.Cells).Max());
            for (var (from, cell) = (0, 1); cell <= Yard.Cells; cell++)
            {
                if (cell < Yard.Cells && room[cell] == room[from]) continue;
                cumulative.AddDemand(
                    Model.NewFixedSizeIntervalVar(LinearExpr.Constant(from), cell - from, ""), ample - (long)room[from]);
                from = cell;
            }
        }

        // A ready period is a block that takes up all the room that being ready leaves unused.
        return [.. Yard.Ready.Select((room, group) =>
        {
            var (cumulative, ample) = Cumulative(Yard.Limits.Length + group, Yard.Hulls.Length);
            var ready = Enumerable.Range(Yard.CellOf(0), Yard.Problem.Horizon).Select(cell =>
            {
                var isReady = Model.NewBoolVar("");
                cumulative.AddDemand(
                    Model.NewOptionalFixedSizeIntervalVar(LinearExpr.Constant(cell), 1, isReady, ""), ample - (long)room[cell]);
                return isReady;
            }).ToList();
            return ready.Count - LinearExpr.Sum(ready);
        })];

        // Outside the horizon nothing binds, so the capacity is ample and blocks take away what is not really there.
        (CumulativeConstraint, long) Cumulative(int lane, long least)
        {
            var mostOfAShip = byLane[lane].Select(use => use.Units).Append(0).Max();
            var ample = Yard.Problem.Repeat ? Math.Max(least, mostOfAShip * Yard.Hulls.Length) : Math.Max(0, least);
            var cumulative = Model.AddCumulative(ample);
            foreach (var use in byLane[lane]) cumulative.AddDemand(use.Interval, use.Units);
            return (cumulative, ample);
        }
    }
}
