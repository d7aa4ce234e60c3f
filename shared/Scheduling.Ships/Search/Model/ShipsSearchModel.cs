namespace Replan.Scheduling.Ships;

/// <summary>
/// The problem as arrays of room over cells of time: one for each resource, for each limit on ships
/// away, and for each readiness objective. A cell is <see cref="CellLength"/> periods, and cell 0
/// begins at <see cref="Origin"/>.
/// </summary>
internal sealed class ShipsSearchModel
{
    public required ShipsProblem Problem { get; init; }

    public required int CellLength { get; init; }

    public required int Origin { get; init; }

    public required int Cells { get; init; }

    /// <summary>The length of each array of room: the cells, padded to whole vectors.</summary>
    public required int Width { get; init; }

    /// <summary>In cells.</summary>
    public required int LongestDocking { get; init; }

    /// <summary>The least that all cycles can add up to, in periods.</summary>
    public required int ShortestLength { get; init; }

    /// <summary>The room of each limit in an empty yard. The resources come first.</summary>
    public required float[][] Limits { get; init; }

    public required int ResourceCount { get; init; }

    /// <summary>Turns each limit's units into about one for each ship.</summary>
    public required float[] Scales { get; init; }

    /// <summary>For each readiness objective: how many ships may be away while ready.</summary>
    public required float[][] Ready { get; init; }

    /// <summary>The limits on parts and money. Most problems have none.</summary>
    public required SearchSupply[] Supplies { get; init; }

    /// <summary>In id order.</summary>
    public required SearchShip[] Ships { get; init; }

    public int CellOf(int period) => (period - Origin) / CellLength;

    public int PeriodOf(int cell) => Origin + (cell * CellLength);

    /// <summary>
    /// The largest number of periods that divides every time in the problem. A plan that starts
    /// between its multiples is, period by period, a blend of plans that start on them, each of
    /// them valid. So in steady state a best plan starts on them.
    /// </summary>
    public int CommonCellLength()
    {
        // A pause can begin in any period, and a start between two cells can suit a supply better.
        var canSplit = Problem.Maintenance.Any(maintenance => maintenance.Split is not null);
        if (canSplit || Supplies.Length > 0) return 1;

        var length = Problem.Horizon;
        foreach (var cycle in Ships.Select(ship => ship.Cycle))
        {
            length = CommonDivisor(length, cycle.Ship.Start ?? 0);
            foreach (var job in cycle.Jobs)
            {
                length = CommonDivisor(length, job.Service);
                foreach (var mode in job.Modes) length = CommonDivisor(length, mode.Duration);
            }
        }

        foreach (var room in Limits)
        {
            for (var cell = 1; cell < Cells && length > 1; cell++)
            {
                if (room[cell] != room[cell - 1]) length = CommonDivisor(length, PeriodOf(cell));
            }
        }

        return length;
    }

    private static int CommonDivisor(int a, int b) =>
        b == 0 ? Math.Abs(a) : CommonDivisor(b, a % b);
}
