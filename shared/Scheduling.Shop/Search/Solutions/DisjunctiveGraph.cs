using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Shop;

/// <summary>
/// The disjunctive graph of a solution, with longest paths and a topological order that are kept
/// up to date move by move. Machines and jobs are alike in it, which is all that a job in any order
/// needs. It knows nothing of windows and pinned starts.
/// </summary>
internal sealed class DisjunctiveGraph
{
    private readonly ShopSearchModel _model;
    private readonly int[] _order;
    private readonly int[] _position;
    private readonly int[] _carried;
    private readonly bool[] _isCarried;

    public DisjunctiveGraph(ShopSearchModel model)
    {
        _model = model;
        Count = model.Operations.Length;
        var nodes = Count + model.Machines.Length + model.Jobs.Length;
        Machines = new Chains(nodes);
        Jobs = new Chains(nodes);
        Time = new long[nodes];
        End = new long[nodes];
        Tail = new long[nodes];
        Choice = new int[Count];
        Load = new long[model.Machines.Length];
        _order = new int[Count];
        _position = new int[Count];
        _carried = new int[Count];
        _isCarried = new bool[nodes];
        foreach (var (index, machine) in model.Machines.Index())
        {
            End[MachineNode(index)] = machine.Ready;
        }

        foreach (var (index, job) in model.Jobs.Index()) End[JobNode(index)] = job.Ready;
    }

    /// <summary>
    /// The number of operations. A node from here on is the sentinel of a machine or job, and ends
    /// when that is ready.
    /// </summary>
    public int Count { get; }

    public Chains Machines { get; }

    public Chains Jobs { get; }

    public long[] Time { get; }

    /// <summary>The longest path up to and including a node.</summary>
    public long[] End { get; }

    /// <summary>The longest path from a node on, itself included.</summary>
    public long[] Tail { get; }

    public int[] Choice { get; }

    /// <summary>By machine.</summary>
    public long[] Load { get; }

    public long TotalLoad { get; private set; }

    public long Makespan { get; private set; }

    public int MachineNode(int machine) => Count + machine;

    public int MachineOf(int operation) =>
        _model.Operations[operation].Options[Choice[operation]].Machine;

    public void Read(ShopSolution solution)
    {
        for (var sentinel = Count; sentinel < Time.Length; sentinel++)
        {
            Machines.Clear(sentinel);
            Jobs.Clear(sentinel);
        }

        for (var machine = 0; machine < Load.Length; machine++)
        {
            Load[machine] = _model.Machines[machine].FixedLoad;
        }

        solution.Order.AsSpan().CopyTo(_order);
        solution.Choice.AsSpan().CopyTo(Choice);
        for (var i = 0; i < Count; i++)
        {
            var operation = _order[i];
            var option = _model.OptionOf(operation, solution);
            _position[operation] = i;
            Time[operation] = option.Time;
            Load[option.Machine] += option.Time;
            Machines.Append(operation, MachineNode(option.Machine));
            Jobs.Append(operation, JobNode(_model.Operations[operation].Job));
        }

        TotalLoad = Load.Sum();
        UpdatePaths(0, Count - 1);
    }

    /// <summary>Writes the order and the choices, but no starts.</summary>
    public void Write(ShopSolution solution)
    {
        _order.AsSpan().CopyTo(solution.Order);
        Choice.AsSpan().CopyTo(solution.Choice);
    }

    /// <summary>
    /// Puts an operation behind another node of its machine or job, or on the machine of a new
    /// choice. No cycle may result.
    /// </summary>
    public void Move(Chains chains, int operation, int after, int choice)
    {
        if (choice != Choice[operation]) Reassign(operation, choice);
        chains.Unlink(operation);
        chains.Link(operation, after);
        var from = _position[operation];
        var to = PositionBetween(after, chains.Next[operation], from);
        if (to > from) Reorder(from, to, 1, Machines.Previous, Jobs.Previous);
        if (to < from) Reorder(from, to, -1, Machines.Next, Jobs.Next);
        UpdatePaths(Math.Min(from, to), Math.Max(from, to));
    }

    private int JobNode(int job) => Count + Load.Length + job;

    private void Reassign(int operation, int choice)
    {
        var option = _model.Operations[operation].Options[choice];
        Load[MachineOf(operation)] -= Time[operation];
        Load[option.Machine] += option.Time;
        TotalLoad += option.Time - Time[operation];
        Choice[operation] = choice;
        Time[operation] = option.Time;
    }

    /// <summary>
    /// Where an operation must go in the order to lie between its new neighbours.
    /// </summary>
    private int PositionBetween(int previous, int next, int current)
    {
        if (previous < Count && _position[previous] > current) return _position[previous];
        return next < Count && _position[next] < current ? _position[next] : current;
    }

    /// <summary>
    /// Restores the topological order: the moved operation, and all in between that depends on it,
    /// go to the far end.
    /// </summary>
    private void Reorder(int from, int to, int direction, int[] byMachine, int[] byJob)
    {
        var order = _order;
        var position = _position;
        var carried = _carried;
        var isCarried = _isCarried;
        var count = 0;
        var free = from;
        for (var i = from; i != to + direction; i += direction)
        {
            var operation = order[i];
            if (i == from | isCarried[byMachine[operation]] | isCarried[byJob[operation]])
            {
                carried[count++] = operation;
                isCarried[operation] = true;
                continue;
            }

            order[free] = operation;
            position[operation] = free;
            free += direction;
        }

        for (var i = 0; i < count; i++, free += direction)
        {
            var operation = carried[i];
            order[free] = operation;
            position[operation] = free;
            isCarried[operation] = false;
        }
    }

    /// <summary>
    /// Only ends from the first changed position on, and tails up to the last, differ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdatePaths(int first, int last)
    {
        // Tabu search spends most of its time here. Every index is a node, so none is checked.
        ref var order = ref MemoryMarshal.GetArrayDataReference(_order);
        ref var time = ref MemoryMarshal.GetArrayDataReference(Time);
        ref var ends = ref MemoryMarshal.GetArrayDataReference(End);
        ref var tails = ref MemoryMarshal.GetArrayDataReference(Tail);
        ref var machineBefore = ref MemoryMarshal.GetArrayDataReference(Machines.Previous);
        ref var jobBefore = ref MemoryMarshal.GetArrayDataReference(Jobs.Previous);
        ref var machineAfter = ref MemoryMarshal.GetArrayDataReference(Machines.Next);
        ref var jobAfter = ref MemoryMarshal.GetArrayDataReference(Jobs.Next);
        nint count = Count;
        nint up = first;
        nint down = last;

        // Each step waits for the one before it, so the processor gains by having both walks.
        for (; up < count && down >= 0; up++, down--)
        {
            Extend(Unsafe.Add(ref order, up), ref ends, ref time, ref machineBefore, ref jobBefore);
            Extend(
                Unsafe.Add(ref order, down), ref tails, ref time, ref machineAfter, ref jobAfter);
        }

        for (; up < count; up++)
        {
            Extend(Unsafe.Add(ref order, up), ref ends, ref time, ref machineBefore, ref jobBefore);
        }

        for (; down >= 0; down--)
        {
            Extend(
                Unsafe.Add(ref order, down), ref tails, ref time, ref machineAfter, ref jobAfter);
        }

        var makespan = 0L;
        var lastOf = Machines.Previous;
        var end = End;
        for (var sentinel = Count; sentinel < Count + Load.Length; sentinel++)
        {
            var lastOnMachine = lastOf[sentinel];
            if (lastOnMachine != sentinel) makespan = Branchless.Max(makespan, end[lastOnMachine]);
        }

        Makespan = makespan;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Extend(
        nint operation, ref long path, ref long time, ref int byMachine, ref int byJob)
    {
        var throughMachine = Unsafe.Add(ref path, Unsafe.Add(ref byMachine, operation));
        var throughJob = Unsafe.Add(ref path, Unsafe.Add(ref byJob, operation));
        Unsafe.Add(ref path, operation) =
            Unsafe.Add(ref time, operation) + Branchless.Max(throughMachine, throughJob);
    }
}
