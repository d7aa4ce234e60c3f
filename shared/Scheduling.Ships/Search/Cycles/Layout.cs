namespace Replan.Scheduling.Ships;

/// <summary>A plan of unbroken cycles: each ship's first start, in periods, and the mode of each of its jobs.</summary>
internal sealed class Layout(int[] starts, int[] offsets, byte[] modes)
{
    public int[] Starts => starts;

    /// <summary>Every ship in mode 0 throughout, from its own start or period 0.</summary>
    public static Layout Blank(IReadOnlyList<Hull> hulls)
    {
        var offsets = new int[hulls.Count + 1];
        foreach (var (ship, hull) in hulls.Index()) offsets[ship + 1] = offsets[ship] + hull.Ways.Length;
        return new([.. hulls.Select(hull => hull.Rota.Ship.Start ?? 0)], offsets, new byte[offsets[^1]]);
    }

    public Span<byte> ModesOf(int ship) => modes.AsSpan(offsets[ship]..offsets[ship + 1]);

    public Layout Copy() => new([.. starts], offsets, [.. modes]);

    /// <summary>Makes this the only thing on the load, and counts it.</summary>
    public Tally LayOn(Load load)
    {
        var yard = load.Yard;
        var cost = 0.0;
        var length = 0.0;
        load.Clear();
        for (var ship = 0; ship < starts.Length; ship++)
        {
            var hull = yard.Hulls[ship];
            load.PutCycle(hull, yard.CellOf(starts[ship]), ModesOf(ship), 1);
            cost += hull.Cost(ModesOf(ship));
            length += hull.Length(ModesOf(ship)) * yard.Grid;
        }

        load.Recount();
        return new Tally(cost, length, load.Unready);
    }

    public Plan ToPlan(Yard yard) => new(
    [
        .. yard.Hulls.SelectMany((hull, ship) =>
            hull.Rota.Rows(yard.Problem, starts[ship], [.. ModesOf(ship).ToArray().Select(mode => (int)mode)])),
    ]);
}
