using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Ships;

/// <summary>
/// The room left in each limit by the ships placed so far, and a penalty on each cell's overuse.
/// Penalties rise where overuse persists, so that a search can pass through broken plans and is
/// driven out of them.
/// </summary>
internal sealed class Load(ShipsSearchModel model)
{
    private readonly double[] _excess = new double[model.Limits.Length];
    private readonly double[] _penalty = new double[model.Limits.Length];

    public ShipsSearchModel Model => model;

    /// <summary>Null where the problem has neither parts nor budgets.</summary>
    public SupplyLoad? Supplies { get; } = model.Supplies.Length > 0 ? new(model) : null;

    public float[][] Room { get; } = [.. model.Limits.Select(room => room.ToArray())];

    public float[][] ReadyRoom { get; } = [.. model.Ready.Select(room => room.ToArray())];

    /// <summary>By limit and cell: the price of each unit of overuse.</summary>
    public float[][] Penalties { get; } = [.. model.Limits.Select(room => new float[room.Length])];

    /// <summary>For each readiness objective: its unready periods at the last recount.</summary>
    public int[] Unready { get; } = new int[model.Ready.Length];

    /// <summary>
    /// The overuse of all limits in about ship-periods, as of the last recount. It is 0 exactly
    /// when all are kept.
    /// </summary>
    public double Excess => Total(_excess) + (Supplies?.Excess() ?? 0);

    /// <summary>The price of all overuse, as of the last recount.</summary>
    public double Penalty => Total(_penalty) + (Supplies?.Penalty ?? 0);

    /// <summary>The excess, with that of resources and parts counted so many times.</summary>
    public double Harm(double resourceFactor)
    {
        var ofResources = (resourceFactor - 1) * Total(_excess.AsSpan(0, model.ResourceCount));
        return Total(_excess) + ofResources + (Supplies?.Excess(resourceFactor) ?? 0);
    }

    public void Clear()
    {
        Supplies?.Clear();
        for (var limit = 0; limit < Room.Length; limit++)
        {
            model.Limits[limit].CopyTo(Room[limit], 0);
        }

        for (var group = 0; group < ReadyRoom.Length; group++)
        {
            model.Ready[group].CopyTo(ReadyRoom[group], 0);
        }
    }

    /// <summary>Adds a docking on cells [from, until), or with a sign of -1 removes it.</summary>
    public void Put(SearchShip ship, int usage, int from, int until, float sign)
    {
        from = Math.Max(from, 0);
        until = Math.Min(until, model.Cells);
        var (limits, units) = ship.Usages[usage];

        // Most dockings are shorter than a vector, so whole vectors are changed through a mask.
        for (var cell = from & -Vector<float>.Count; cell < until; cell += Vector<float>.Count)
        {
            var cells = Vector<int>.Indices + new Vector<int>(cell);
            var inside = Vector.GreaterThanOrEqual(cells, new Vector<int>(from))
                & Vector.LessThan(cells, new Vector<int>(until));
            var taken = Vector.AsVectorSingle(inside) & new Vector<float>(sign);
            for (var i = 0; i < limits.Length; i++) Take(Room[limits[i]], cell, taken * units[i]);
            foreach (var limit in ship.StrengthLimits) Take(Room[limit], cell, taken);
            foreach (var group in ship.ReadyGroups) Take(ReadyRoom[group], cell, taken);
        }
    }

    /// <summary>Adds or removes one docking with its pause, but not what it uses up.</summary>
    public void Put(SearchShip ship, SearchMode mode, int start, float sign)
    {
        var stop = start + mode.Variant.PauseAfter;
        var resume = stop + mode.Variant.Pause;
        if (resume > start)
        {
            Put(ship, mode.Usage, start, stop, sign);
            Put(ship, SearchShip.Waiting, stop, resume, sign);
        }

        Put(ship, mode.Usage, resume, start + mode.Duration, sign);
    }

    /// <summary>Adds or removes every pass of an unbroken cycle.</summary>
    public void PutCycle(SearchShip ship, int start, ReadOnlySpan<short> modes, float sign)
    {
        Supplies?.PutCycle(ship, model.PeriodOf(start), modes, sign);
        foreach (var span in new CycleSpans(model, ship, start, modes))
        {
            Put(ship, span.Usage, span.From, span.Until, sign);
        }
    }

    public void Recount()
    {
        for (var limit = 0; limit < Room.Length; limit++) RecountLimit(limit);
        for (var group = 0; group < ReadyRoom.Length; group++) RecountReady(group);
    }

    /// <summary>Brings the totals up to date after one ship has moved.</summary>
    public void Recount(SearchShip ship)
    {
        foreach (var limit in ship.Limits) RecountLimit(limit);
        foreach (var group in ship.ReadyGroups) RecountReady(group);
    }

    /// <summary>Sets every penalty, as the price of one ship too many for one period.</summary>
    /// <param name="resourceFactor">How much more a resource counts than a shortage.</param>
    public void ResetPenalties(double penalty, double resourceFactor = 1)
    {
        Supplies?.ResetPenalties(penalty, resourceFactor);
        for (var limit = 0; limit < Room.Length; limit++)
        {
            var own = limit < model.ResourceCount ? penalty * resourceFactor : penalty;
            Array.Fill(Penalties[limit], PerUnit(limit, own));
        }
    }

    /// <summary>
    /// Multiplies the penalties of overused cells by <paramref name="rise"/> and the rest by
    /// <paramref name="fall"/>.
    /// </summary>
    public void AdjustPenalties(float rise, float fall, double least, double most)
    {
        Supplies?.AdjustPenalties(rise, fall, least, most);
        var rises = new Vector<float>(rise);
        var falls = new Vector<float>(fall);
        for (var limit = 0; limit < Room.Length; limit++)
        {
            var room = Room[limit];
            var penalties = Penalties[limit];
            var floor = new Vector<float>(PerUnit(limit, least));
            var ceiling = new Vector<float>(PerUnit(limit, most));
            for (var cell = 0; cell < room.Length; cell += Vector<float>.Count)
            {
                var isOver = Vector.LessThan(new Vector<float>(room, cell), default);
                var factor = Vector.ConditionalSelect(isOver, rises, falls);
                var penalty = new Vector<float>(penalties, cell) * factor;
                Vector.MinNative(Vector.MaxNative(penalty, floor), ceiling).CopyTo(penalties, cell);
            }
        }
    }

    public bool IsOverused(int cell)
    {
        for (var limit = 0; limit < Room.Length; limit++)
        {
            if (Room[limit][cell] < 0) return true;
        }

        return Supplies?.IsOverusedAt(model.PeriodOf(cell)) == true;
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
    private float PerUnit(int limit, double penalty) =>
        (float)penalty * model.Scales[limit] * model.CellLength;

    private void RecountLimit(int limit)
    {
        var room = Room[limit];
        var penalties = Penalties[limit];
        var excess = Vector<float>.Zero;
        var penalty = Vector<float>.Zero;
        for (var cell = 0; cell < room.Length; cell += Vector<float>.Count)
        {
            var lacking = Vector.MinNative(new Vector<float>(room, cell), default);
            excess -= lacking;
            penalty -= lacking * new Vector<float>(penalties, cell);
        }

        _excess[limit] = Vector.Sum(excess) * PerUnit(limit, 1);
        _penalty[limit] = Vector.Sum(penalty);
    }

    private void RecountReady(int group)
    {
        var room = ReadyRoom[group];
        var count = Vector<int>.Zero;
        for (var cell = 0; cell < room.Length; cell += Vector<float>.Count)
        {
            // A comparison gives -1 where it holds.
            count -= Vector.LessThan(new Vector<float>(room, cell), default);
        }

        Unready[group] = Vector.Sum(count) * model.CellLength;
    }
}
