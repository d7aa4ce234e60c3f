using Google.OrTools.Sat;
using Google.OrTools.Util;

namespace Replan.Scheduling.Ships;

/// <summary>
/// The usual way to put it to CP-SAT: an optional interval for each pass in each mode, and a
/// cumulative for each limit.
/// </summary>
internal sealed class IntervalFormulation(ShipsSearchModel model, SearchObjectives objectives)
    : CycleFormulation(model, objectives)
{
    private readonly List<(int Limit, IntervalVar Interval, long Units)> _uses = [];
    private readonly Dictionary<(string, string?, int), IntVar> _lastOfSisters = [];

    protected override void AddShip(SearchShip ship, IntVar start, BoolVar[][] chosen)
    {
        var cycle = ship.Cycle;
        var steps = ship.Modes.Select(StepLength).ToList();
        var length = Cp.NewIntVar(cycle.Shortest, cycle.Longest, "");
        Cp.Add(length == LinearExpr.Sum(steps));
        if (ship.IsFree)
        {
            Cp.Add(start < length + Model.CellOf(0));

            // Sister ships can change places, so their starts may be taken in order.
            var sisters = (cycle.Ship.Class, cycle.Ship.Squadron, cycle.Ship.FirstStep);
            if (_lastOfSisters.TryGetValue(sisters, out var before)) Cp.Add(before <= start);
            _lastOfSisters[sisters] = start;
        }

        var given = cycle.Ship.Start ?? 0;
        var repeats = Model.Problem.Repeat;
        var firstPass = repeats ? -1 - (Math.Max(0, given) / cycle.Shortest) : 0;
        var lastPass = repeats ? Math.Max(0, Model.Cells - given) / cycle.Shortest : 0;
        for (var pass = firstPass; pass <= lastPass; pass++)
        {
            var clock = start + (pass * length);
            for (var position = 0; position < ship.Modes.Length; position++)
            {
                var at = Cp.NewIntVar(-Docking.Unbounded, Docking.Unbounded, "");
                Cp.Add(at == clock);
                foreach (var (mode, isChosen) in ship.Modes[position].Zip(chosen[position]))
                {
                    AddDocking(ship, mode, at, isChosen);
                }

                clock = at + steps[position];
            }
        }

        LinearExpr StepLength(SearchMode[] modes, int position) =>
            LinearExpr.WeightedSum(chosen[position], modes.Select(mode => mode.Duration))
            + ship.Services[position];
    }

    protected override void AddLimits()
    {
        foreach (var (limit, room) in Model.Limits.Index())
        {
            var (cumulative, capacity) = NewCumulative(limit, (long)room.Take(Model.Cells).Max());
            var from = 0;
            for (var cell = 1; cell <= Model.Cells; cell++)
            {
                if (cell < Model.Cells && room[cell] == room[from]) continue;
                var span = Cp.NewFixedSizeIntervalVar(LinearExpr.Constant(from), cell - from, "");
                cumulative.AddDemand(span, capacity - (long)room[from]);
                from = cell;
            }
        }
    }

    /// <summary>A ready period is an interval that takes the room it must leave free.</summary>
    protected override LinearExpr NewUnready(int group)
    {
        var (cumulative, capacity) = NewCumulative(LimitOf(group), Model.Ships.Length);
        var isReady = NewLiterals(Model.Problem.Horizon);
        for (var period = 0; period < isReady.Length; period++)
        {
            var cell = Model.CellOf(period);
            var at = LinearExpr.Constant(cell);
            var span = Cp.NewOptionalFixedSizeIntervalVar(at, 1, isReady[period], "");
            cumulative.AddDemand(span, capacity - (long)Model.Ready[group][cell]);
        }

        return isReady.Length - LinearExpr.Sum(isReady);
    }

    private void AddDocking(SearchShip ship, SearchMode mode, IntVar at, BoolVar isChosen)
    {
        foreach (var (usage, from, until) in mode.SpansFrom(0))
        {
            var interval = Cp.NewOptionalFixedSizeIntervalVar(
                at + from, until - from, isChosen, "");
            _uses.AddRange(UsesOf(ship, usage).Select(use => (use.Limit, interval, use.Units)));
        }

        foreach (var index in ship.Supplies)
        {
            var supply = Model.Supplies[index];
            if (supply.DrawOf(mode) == 0) continue;
            var draws = Cp.NewBoolVar("");
            var span = new Domain(
                Model.CellOf(supply.Limit.From), Model.CellOf(supply.Limit.Until) - 1);
            Cp.AddLinearExpressionInDomain(at, span.Complement())
                .OnlyEnforceIf([isChosen, draws.Not()]);
            AddDraw(index, mode, draws);
        }
    }

    /// <summary>
    /// Outside the horizon nothing binds, so the capacity is ample, and the caller takes away what
    /// is not really there.
    /// </summary>
    private (CumulativeConstraint Constraint, long Capacity) NewCumulative(int limit, long least)
    {
        var uses = _uses.FindAll(use => use.Limit == limit);
        var mostOfAShip = uses.Select(use => use.Units).Append(0).Max();
        var ample = Model.Problem.Repeat ? mostOfAShip * Model.Ships.Length : 0;
        var capacity = Math.Max(least, ample);
        var cumulative = Cp.AddCumulative(capacity);
        foreach (var use in uses) cumulative.AddDemand(use.Interval, use.Units);
        return (cumulative, capacity);
    }
}
