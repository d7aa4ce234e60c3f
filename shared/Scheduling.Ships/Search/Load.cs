using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Ships;

/// <summary>
/// The room left in each lane by the ships placed so far, and a toll on each cell's overuse. Tolls rise where overuse
/// persists, so that a search can pass through broken plans and is driven out of them.
/// </summary>
internal sealed class Load(Yard yard)
{
    private readonly double[] _excess = new double[yard.Limits.Length];
    private readonly double[] _tolled = new double[yard.Limits.Length];

    public Yard Yard => yard;

    public float[][] Room { get; } = [.. yard.Limits.Select(lane => lane.ToArray())];

    public float[][] ReadyRoom { get; } = [.. yard.Ready.Select(lane => lane.ToArray())];

    /// <summary>The price of each unit of overuse.</summary>
    public float[][] Tolls { get; } = [.. yard.Limits.Select(lane => new float[lane.Length])];

    /// <summary>The periods below the target, for each readiness objective, as of the last recount.</summary>
    public int[] Unready { get; } = new int[yard.Ready.Length];

    /// <summary>
    /// The overuse of all limits in about ship-periods, as of the last recount. It is 0 exactly when all are kept.
    /// </summary>
    public double Excess => Total(_excess);

    /// <summary>The tolls due, as of the last recount.</summary>
    public double Tolled => Total(_tolled);

    /// <summary>The excess, with that of resources counted <paramref name="resourceFactor"/> times.</summary>
    public double Harm(double resourceFactor) => Excess + ((resourceFactor - 1) * Total(_excess.AsSpan(0, yard.ResourceLanes)));

    public void Clear()
    {
        for (var lane = 0; lane < Room.Length; lane++) yard.Limits[lane].CopyTo(Room[lane], 0);
        for (var lane = 0; lane < ReadyRoom.Length; lane++) yard.Ready[lane].CopyTo(ReadyRoom[lane], 0);
    }

    /// <summary>Places a block on cells [from, until), or with a <paramref name="sign"/> of -1 lifts it off.</summary>
    public void Put(Hull hull, int footprint, int from, int until, float sign)
    {
        from = Math.Max(from, 0);
        until = Math.Min(until, yard.Cells);
        var (lanes, units) = hull.Footprints[footprint];

        // Most blocks are shorter than a vector, so whole vectors are changed through a mask that serves every lane.
        for (var cell = from & -Vector<float>.Count; cell < until; cell += Vector<float>.Count)
        {
            var cells = Vector<int>.Indices + new Vector<int>(cell);
            var inside = Vector.GreaterThanOrEqual(cells, new Vector<int>(from)) & Vector.LessThan(cells, new Vector<int>(until));
            var taken = Vector.AsVectorSingle(inside) & new Vector<float>(sign);
            for (var i = 0; i < lanes.Length; i++) Take(Room[lanes[i]], cell, taken * units[i]);
            foreach (var lane in hull.StrengthLanes) Take(Room[lane], cell, taken);
            foreach (var lane in hull.ReadyLanes) Take(ReadyRoom[lane], cell, taken);
        }
    }

    /// <summary>Places or lifts every pass of an unbroken cycle.</summary>
    public void PutCycle(Hull hull, int start, ReadOnlySpan<byte> modes, float sign)
    {
        foreach (var (footprint, from, until) in new Blocks(yard, hull, start, modes)) Put(hull, footprint, from, until, sign);
    }

    public void Recount()
    {
        for (var lane = 0; lane < Room.Length; lane++) RecountLimit(lane);
        for (var lane = 0; lane < ReadyRoom.Length; lane++) RecountReady(lane);
    }

    /// <summary>Brings the totals up to date after one ship has moved.</summary>
    public void Recount(Hull hull)
    {
        foreach (var lane in hull.Lanes) RecountLimit(lane);
        foreach (var lane in hull.ReadyLanes) RecountReady(lane);
    }

    /// <summary>Sets every toll, as the price of one ship too many for one period.</summary>
    /// <param name="resourceFactor">How much more the overuse of a resource counts than a shortage of ships.</param>
    public void ResetTolls(double toll, double resourceFactor = 1)
    {
        for (var lane = 0; lane < Room.Length; lane++)
        {
            Array.Fill(Tolls[lane], PerUnit(lane, lane < yard.ResourceLanes ? toll * resourceFactor : toll));
        }
    }

    /// <summary>
    /// Multiplies the tolls of overused cells by <paramref name="rise"/> and the rest by <paramref name="fall"/>.
    /// </summary>
    public void AdjustTolls(float rise, float fall, double least, double most)
    {
        for (var lane = 0; lane < Room.Length; lane++)
        {
            var room = Room[lane];
            var tolls = Tolls[lane];
            var floor = new Vector<float>(PerUnit(lane, least));
            var ceiling = new Vector<float>(PerUnit(lane, most));
            for (var cell = 0; cell < room.Length; cell += Vector<float>.Count)
            {
                var isOver = Vector.LessThan(new Vector<float>(room, cell), default);
                var factor = Vector.ConditionalSelect(isOver, new Vector<float>(rise), new Vector<float>(fall));
                var toll = new Vector<float>(tolls, cell) * factor;
                Vector.MinNative(Vector.MaxNative(toll, floor), ceiling).CopyTo(tolls, cell);
            }
        }
    }

    public bool IsOverused(int cell)
    {
        for (var lane = 0; lane < Room.Length; lane++)
        {
            if (Room[lane][cell] < 0) return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Take(float[] room, int cell, Vector<float> units) =>
        (new Vector<float>(room, cell) - units).CopyTo(room, cell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(ReadOnlySpan<double> parts)
    {
        var total = 0.0;
        foreach (var part in parts) total += part;
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float PerUnit(int lane, double toll) => (float)toll * yard.Scales[lane] * yard.Grid;

    private void RecountLimit(int lane)
    {
        var room = Room[lane];
        var tolls = Tolls[lane];
        Vector<float> excess = default;
        Vector<float> tolled = default;
        for (var cell = 0; cell < room.Length; cell += Vector<float>.Count)
        {
            var over = Vector.MinNative(new Vector<float>(room, cell), default);
            excess -= over;
            tolled -= over * new Vector<float>(tolls, cell);
        }

        (_excess[lane], _tolled[lane]) = (Vector.Sum(excess) * PerUnit(lane, 1), Vector.Sum(tolled));
    }

    private void RecountReady(int lane)
    {
        var room = ReadyRoom[lane];
        var count = Vector<int>.Zero;
        for (var cell = 0; cell < room.Length; cell += Vector<float>.Count)
        {
            count -= Vector.LessThan(new Vector<float>(room, cell), default);
        }

        Unready[lane] = Vector.Sum(count) * yard.Grid;
    }
}
