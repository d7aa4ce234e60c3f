namespace Replan.Scheduling.Ships;

/// <summary>A re-plan as its search sees it: each ship's corridor, the yard, and what each kind of change costs.</summary>
internal sealed class Voyage
{
    /// <summary>The harm of overusing a resource, which cannot really be done, against a period of a ship too few.</summary>
    public const double ResourceHarm = 20;

    /// <summary>The harm of a period of service beyond the slack, on the same scale.</summary>
    private const double ServiceHarm = 0.5;

    /// <summary>Of equal plans, the one that shifts work less wins.</summary>
    private const double ShiftPrice = 1e-3;

    /// <summary>A pin outweighs a long stretch of service, but gives way before a resource is overused.</summary>
    private const double PinHarm = 19;

    /// <param name="isLenient">Services may leave their slack, at a price, as they may in a least harmful plan.</param>
    public Voyage(Brief<ShipsProblem> brief, IReadOnlyList<Standing> ships, Goals goals, double[] weights, bool isLenient)
    {
        var problem = brief.Problem;
        var now = (int)brief.Now;
        var ahead = brief.Situation.Outages.Where(outage => outage.Until > now).ToList();
        var clearFrom =
            ahead.Select(outage => (int)outage.Until).Concat(problem.Demands.Select(demand => demand.To)).Append(now).Max();
        var longestClosure = ahead.Select(outage => (int)(outage.Until - Math.Max(now, outage.From))).Append(0).Max();
        var longestJob = ships.Max(ship => ship.Begun.Concat(ship.Open).Select(Corridor.LongestOf).Append(1).Max());
        var give = isLenient ? Within(longestClosure) + (2 * longestJob) : 0;
        Corridors = [.. ships.Select(ship =>
            new Corridor(ship, problem.Horizon, give, Within(clearFrom - now) + ship.Rota.LongestCycle))];
        var until = Corridors.Max(corridor => Math.Max(corridor.Until, corridor.Ship.Floor));
        Yard = new Yard(brief, [.. ships.Select(ship => ship.Rota)], goals, until, from: now > 0 ? now : int.MinValue);
        Goals = goals;
        Rates = goals.RatesFor(weights);
        IsLenient = isLenient;
        MovePrice = brief.Published is null ? 0 : goals.MovePrice(brief);
        Scale = Math.Max(1, MovePrice);

        int Within(int periods) => problem.Repeat ? Math.Min(periods, Math.Max(0, problem.Horizon - now)) : periods;
    }

    public Corridor[] Corridors { get; }

    public Yard Yard { get; }

    public Goals Goals { get; }

    public Rates Rates { get; }

    public bool IsLenient { get; }

    public double MovePrice { get; }

    /// <summary>The price of a typical change.</summary>
    public double Scale { get; }

    /// <summary>The price of a period in which a ship lies out of service with no work done on it.</summary>
    public double WaitPrice => 2 * Scale / Goals.PeriodUnit;

    /// <summary>The price of a unit of harm: more than any number of moves that could avoid it is likely to cost.</summary>
    public double HarmPrice => 200 * Scale;

    public double StretchPrice => ServiceHarm * HarmPrice;

    /// <summary>A strict search has no use for a plan that breaks a pin, however high its tolls have risen.</summary>
    public double PinPrice => IsLenient ? PinHarm * HarmPrice : 1e9 * Scale;

    public double ChangePrice(Docking docking, int shift, bool isOtherMode) => shift == 0 && !isOtherMode
        ? 0
        : (MovePrice * docking.MoveWeight) + (ShiftPrice * Math.Abs(shift) / Goals.PeriodUnit);

    /// <summary>Places or lifts a ship's open dockings, and the time that it waits for them.</summary>
    public void Put(Load load, int ship, Course course, float sign)
    {
        var corridor = Corridors[ship];
        var hull = Yard.Hulls[ship];
        var freeAt = corridor.Ship.Floor;
        for (var row = 0; row < course.Starts.Length; row++)
        {
            var docking = corridor.Ship.Open[row];
            var start = course.Starts[row];
            var mode = course.Modes[row];
            if (docking.WaitsSince is not null) load.Put(hull, Hull.Waiting, Yard.CellOf(freeAt), Yard.CellOf(start), sign);
            freeAt = start + docking.DurationIn(mode);
            load.Put(hull, hull.Ways[corridor.Positions[row]][mode].Footprint, Yard.CellOf(start), Yard.CellOf(freeAt), sign);
        }
    }

    /// <summary>Places what no re-plan can change, and gives its part of the cost and length.</summary>
    public (double Cost, double Length) PutBegun(Load load, int ship)
    {
        var corridor = Corridors[ship];
        var hull = Yard.Hulls[ship];
        var freeAt = Yard.Origin;
        var cost = 0.0;
        var length = (double)hull.Services.Sum();
        foreach (var (index, docking) in corridor.Ship.Begun.Index())
        {
            if (docking.Kept is not { } row) continue;
            var way = hull.Ways[docking.Turn - (docking.Pass * hull.Ways.Length)][row.Mode ?? 0];
            Wait((int?)row.Arrive, (int)row.Start);
            load.Put(hull, way.Footprint, Yard.CellOf((int)row.Start), Yard.CellOf(freeAt = (int)row.End), 1);
            cost += corridor.Shares[index] * way.Rate * (row.End - row.Start);
            length += corridor.Shares[index] * (row.End - row.Start);
        }

        if (corridor.Ship.Open is [var next, ..]) Wait(next.WaitsSince, corridor.Ship.Floor);
        return (cost, length);

        void Wait(int? since, int until) =>
            load.Put(hull, Hull.Waiting, Yard.CellOf(Math.Max(freeAt, since ?? until)), Yard.CellOf(until), 1);
    }

    /// <summary>What a course adds by itself, whatever the other ships do.</summary>
    public Account AccountOf(int ship, Course course)
    {
        var corridor = Corridors[ship];
        var hull = Yard.Hulls[ship];
        double cost = 0;
        double length = 0;
        double changes = 0;
        double harm = 0;
        double fines = 0;
        var since = 0;
        var freeAt = corridor.Ship.Floor;
        for (var row = 0; row < course.Starts.Length; row++)
        {
            var docking = corridor.Ship.Open[row];
            var start = course.Starts[row];
            var mode = course.Modes[row];
            var duration = docking.DurationIn(mode);
            var share = corridor.Shares[corridor.Ship.Begun.Count + row];
            cost += share * duration * hull.Ways[corridor.Positions[row]][mode].Rate;
            length += share * duration;
            if (docking.Unmoved is { } was)
            {
                changes += ChangePrice(docking, start - (int)was.Start, mode != (was.Mode ?? 0));
            }

            if (docking.WaitsSince is not null) changes += WaitPrice * (start - freeAt);
            var stretch = Math.Max(0, Math.Max(since + docking.Least - start, start - since - docking.Most));
            var breaksPin = docking.Pin is { } pin && ((pin.Start ?? start) != start || !pin.Allows(docking.Job, mode));
            harm += (ServiceHarm * stretch) + (breaksPin ? PinHarm : 0);
            fines += (StretchPrice * stretch) + (breaksPin ? PinPrice : 0);
            since = freeAt = start + duration;
        }

        return new Account(cost, length, changes, harm, fines);
    }

    public Plan ToPlan(IReadOnlyList<Course> courses) =>
        new([.. Corridors.SelectMany((corridor, ship) => RowsOf(corridor.Ship, courses[ship]))]);

    private IEnumerable<Assignment> RowsOf(Standing ship, Course course)
    {
        foreach (var kept in ship.Begun.Select(docking => docking.Kept).OfType<Assignment>()) yield return kept;
        var end = 0;
        var horizon = Yard.Problem.Horizon;
        foreach (var (row, docking) in ship.Open.Index())
        {
            // One that lies beyond the horizon only by overstretching its service is listed, so that the breach shows.
            var start = course.Starts[row];
            var mode = course.Modes[row];
            if (docking.IsOptional && Math.Min(start, end + docking.Most) >= horizon) yield break;
            end = start + docking.DurationIn(mode);
            yield return ship.Rota.Row(docking.Job, docking.Pass, start, end, mode) with { Arrive = docking.WaitsSince };
        }
    }
}

/// <param name="Changes">The price of its moves and its waiting.</param>
/// <param name="Harm">How far it breaks the ship's own rules: services and pins.</param>
/// <param name="Fines">The price of that harm.</param>
internal readonly record struct Account(double Cost, double Length, double Changes, double Harm, double Fines);
