namespace Replan.Scheduling.Ships;

/// <summary>
/// A plan of unbroken cycles: each ship's first start, in periods, and the mode of each job.
/// </summary>
/// <param name="offsets">Where each ship's modes begin.</param>
internal sealed class ShipsSolution(int[] starts, int[] offsets, short[] modes)
{
    public int[] Starts => starts;

    public Span<short> ModesOf(int ship) => modes.AsSpan(offsets[ship]..offsets[ship + 1]);

    public ShipsSolution Copy() => new([.. starts], offsets, [.. modes]);

    /// <summary>Makes this the only thing on the load, and counts it.</summary>
    public void PutOn(Load load)
    {
        var model = load.Model;
        load.Clear();
        for (var ship = 0; ship < starts.Length; ship++)
        {
            load.PutCycle(model.Ships[ship], model.CellOf(starts[ship]), ModesOf(ship), sign: 1);
        }

        load.Recount();
    }

    /// <param name="load">With this solution on it.</param>
    public Score ScoreOn(Load load)
    {
        var model = load.Model;
        var cost = 0.0;
        var length = 0.0;
        for (var ship = 0; ship < starts.Length; ship++)
        {
            cost += model.Ships[ship].Cost(ModesOf(ship));
            length += model.Ships[ship].Length(ModesOf(ship)) * model.CellLength;
        }

        return new Score(cost, length, load.Unready);
    }
}
