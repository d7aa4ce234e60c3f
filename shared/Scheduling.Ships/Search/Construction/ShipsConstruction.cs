namespace Replan.Scheduling.Ships;

/// <summary>
/// First solutions of unbroken cycles. A re-plan begins from <see cref="StartRanges.Nominal"/>.
/// </summary>
internal static class ShipsConstruction
{
    /// <summary>Every ship in mode 0 throughout, from its own start or period 0.</summary>
    public static ShipsSolution Blank(ShipsSearchModel model)
    {
        var offsets = new int[model.Ships.Length + 1];
        foreach (var (index, ship) in model.Ships.Index())
        {
            offsets[index + 1] = offsets[index] + ship.Modes.Length;
        }

        int[] starts = [.. model.Ships.Select(ship => ship.Cycle.Ship.Start ?? 0)];
        return new ShipsSolution(starts, offsets, new short[offsets[^1]]);
    }

    /// <summary>Any start and any modes without a split, all equally likely.</summary>
    public static ShipsSolution AtRandom(ShipsSearchModel model, Rng rng)
    {
        var solution = Blank(model);
        foreach (var (index, ship) in model.Ships.Index())
        {
            var modes = solution.ModesOf(index);
            foreach (var position in ship.Choices)
            {
                modes[position] = (short)rng.Next(ship.Cycle.Jobs[position].Modes.Count);
            }

            if (!ship.IsFree) continue;
            solution.Starts[index] = rng.Next(ship.Length(modes)) * model.CellLength;
        }

        return solution;
    }
}
