using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Shop;

/// <summary>The order of the steps on every machine, or in every job, as rings through one extra node for each.</summary>
internal sealed class Chains(int nodes)
{
    public int[] Previous { get; } = new int[nodes];

    public int[] Next { get; } = new int[nodes];

    public void Unlink(int node) => (Next[Previous[node]], Previous[Next[node]]) = (Next[node], Previous[node]);

    public void Link(int node, int after)
    {
        var before = Next[after];
        Previous[node] = after;
        Next[node] = before;
        Next[after] = Previous[before] = node;
    }
}

/// <summary>
/// The disjunctive graph of a schedule, with heads, tails and a topological order that are kept up to date move by move. Machines
/// and jobs are alike in it, which is all that a job in any order needs. It knows nothing of windows and pinned starts.
/// </summary>
internal sealed class Graph
{
    private readonly Floor _floor;
    private readonly int[] _order;
    private readonly int[] _position;
    private readonly int[] _carried;
    private readonly bool[] _isCarried;

    public Graph(Floor floor)
    {
        _floor = floor;
        Count = floor.Steps.Length;
        var nodes = Count + floor.Machines.Length + floor.Jobs.Length;
        Machines = new Chains(nodes);
        Jobs = new Chains(nodes);
        Time = new long[nodes];
        End = new long[nodes];
        Tail = new long[nodes];
        _order = new int[Count];
        _position = new int[Count];
        _carried = new int[Count];
        _isCarried = new bool[nodes];
        Choice = new int[Count];
        Load = new long[floor.Machines.Length];
        for (var machine = 0; machine < floor.Machines.Length; machine++)
        {
            End[MachineNode(machine)] = floor.Machines[machine].Ready;
        }

        for (var job = 0; job < floor.Jobs.Length; job++) End[JobNode(job)] = floor.Jobs[job].Ready;
    }

    /// <summary>The number of steps. A node from here on is the ring of a machine or job, and ends when that is ready.</summary>
    public int Count { get; }

    public Chains Machines { get; }

    public Chains Jobs { get; }

    public long[] Time { get; }

    /// <summary>The longest path up to and including a node.</summary>
    public long[] End { get; }

    /// <summary>The longest path from a node on, itself included.</summary>
    public long[] Tail { get; }

    public int[] Choice { get; }

    public long[] Load { get; }

    public long TotalLoad { get; private set; }

    public long Makespan { get; private set; }

    public int MachineNode(int machine) => Count + machine;

    public int MachineOf(int step) => _floor.Steps[step].Options[Choice[step]].Machine;

    public void Read(Schedule schedule)
    {
        for (var node = Count; node < Time.Length; node++)
        {
            Machines.Previous[node] = Machines.Next[node] = Jobs.Previous[node] = Jobs.Next[node] = node;
        }

        for (var machine = 0; machine < Load.Length; machine++) Load[machine] = _floor.Machines[machine].SettledLoad;
        for (var i = 0; i < Count; i++)
        {
            var step = _order[i] = schedule.Order[i];
            var (machine, time) = _floor.Steps[step].Options[Choice[step] = schedule.Choice[step]];
            _position[step] = i;
            Time[step] = time;
            Load[machine] += time;
            Machines.Link(step, Machines.Previous[MachineNode(machine)]);
            Jobs.Link(step, Jobs.Previous[JobNode(_floor.Steps[step].Job)]);
        }

        TotalLoad = Load.Sum();
        Refresh(0, Count - 1);
    }

    /// <summary>Writes the order and the choices, but no starts.</summary>
    public void Write(Schedule schedule)
    {
        _order.AsSpan().CopyTo(schedule.Order);
        Choice.AsSpan().CopyTo(schedule.Choice);
    }

    /// <summary>
    /// Puts a step behind another node of its machine or job, or on the machine of a new choice. No cycle may result.
    /// </summary>
    public void Move(Chains chains, int step, int after, int choice)
    {
        if (choice != Choice[step])
        {
            var (machine, time) = _floor.Steps[step].Options[choice];
            Load[MachineOf(step)] -= Time[step];
            Load[machine] += time;
            TotalLoad += time - Time[step];
            Choice[step] = choice;
            Time[step] = time;
        }

        chains.Unlink(step);
        chains.Link(step, after);
        var from = _position[step];
        var before = chains.Next[step];
        var to = after < Count && _position[after] > from ? _position[after]
            : before < Count && _position[before] < from ? _position[before]
            : from;
        if (to > from) Carry(from, to, 1, Machines.Previous, Jobs.Previous);
        if (to < from) Carry(from, to, -1, Machines.Next, Jobs.Next);
        Refresh(Math.Min(from, to), Math.Max(from, to));
    }

    private int JobNode(int job) => Count + Load.Length + job;

    /// <summary>Mends the topological order: the moved step, and all in between that depends on it, go to the far end.</summary>
    private void Carry(int from, int to, int direction, int[] byMachine, int[] byJob)
    {
        var order = _order;
        var position = _position;
        var isCarried = _isCarried;
        var carried = _carried;
        var count = 0;
        var free = from;
        for (var i = from; i != to + direction; i += direction)
        {
            var step = order[i];
            if (i == from | isCarried[byMachine[step]] | isCarried[byJob[step]])
            {
                isCarried[carried[count++] = step] = true;
                continue;
            }

            position[order[free] = step] = free;
            free += direction;
        }

        for (var i = 0; i < count; i++, free += direction)
        {
            position[order[free] = carried[i]] = free;
            isCarried[carried[i]] = false;
        }
    }

    /// <summary>Only heads from the first changed position on, and tails up to the last, can differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refresh(int first, int last)
    {
        // The search spends most of its time here. Every index is a node, so the bounds need no checks.
        ref var order = ref MemoryMarshal.GetArrayDataReference(_order);
        ref var time = ref MemoryMarshal.GetArrayDataReference(Time);
        ref var path = ref MemoryMarshal.GetArrayDataReference(End);
        ref var byMachine = ref MemoryMarshal.GetArrayDataReference(Machines.Previous);
        ref var byJob = ref MemoryMarshal.GetArrayDataReference(Jobs.Previous);
        for (nint i = first, count = Count; i < count; i++)
        {
            Extend(Unsafe.Add(ref order, i), ref path, ref time, ref byMachine, ref byJob);
        }

        path = ref MemoryMarshal.GetArrayDataReference(Tail);
        byMachine = ref MemoryMarshal.GetArrayDataReference(Machines.Next);
        byJob = ref MemoryMarshal.GetArrayDataReference(Jobs.Next);
        for (nint i = last; i >= 0; i--) Extend(Unsafe.Add(ref order, i), ref path, ref time, ref byMachine, ref byJob);

        var makespan = 0L;
        var lastOf = Machines.Previous;
        var end = End;
        for (var ring = Count; ring < Count + Load.Length; ring++)
        {
            if (lastOf[ring] != ring) makespan = Later.Of(makespan, end[lastOf[ring]]);
        }

        Makespan = makespan;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Extend(nint step, ref long path, ref long time, ref int byMachine, ref int byJob) =>
        Unsafe.Add(ref path, step) = Unsafe.Add(ref time, step)
            + Later.Of(Unsafe.Add(ref path, Unsafe.Add(ref byMachine, step)), Unsafe.Add(ref path, Unsafe.Add(ref byJob, step)));
}
