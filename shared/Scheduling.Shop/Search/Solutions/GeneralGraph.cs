using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Shop;

/// <summary>
/// The disjunctive graph of a shop with changeovers, workers and waits, whose jobs are ordered and
/// wait for no others. One operation at a time can be lifted off its machine and worker, which
/// gives the exact effect of putting it back anywhere. It knows nothing of closed times and pins.
/// </summary>
internal sealed class GeneralGraph
{
    private readonly ShopSearchModel _model;

    /// <summary>A node that takes no time, for the neighbours that an operation lacks.</summary>
    private readonly int _none;
    private readonly Node[] _nodes;
    private readonly int[] _order;
    private readonly int[] _position;
    private readonly int[] _unsorted;
    private readonly int[] _lastOfJobs;

    // The graph as it was before an operation was lifted.
    private readonly long[] _wholeEnd;
    private readonly long[] _wholeTail;
    private Node _lifted;

    public GeneralGraph(ShopSearchModel model)
    {
        _model = model;
        Count = model.Operations.Length;
        _none = Count + model.Machines.Length + model.Workers.Length + model.Jobs.Length;
        _nodes = new Node[_none + 1];
        End = new long[_none + 1];
        Tail = new long[_none + 1];
        Choice = new int[Count];
        _order = new int[Count];
        _position = new int[Count];
        _unsorted = new int[_none + 1];
        _wholeEnd = new long[Count];
        _wholeTail = new long[Count];
        _lastOfJobs = [.. model.Jobs.Where(job => job.Count > 0).Select(job => job.End - 1)];
        foreach (var (index, machine) in model.Machines.Index())
        {
            End[MachineNode(index)] = machine.Ready;
            _nodes[MachineNode(index)].Family = machine.Family;
        }

        foreach (var (index, worker) in model.Workers.Index())
        {
            End[WorkerNode(index)] = worker.Ready;
        }

        foreach (var (index, job) in model.Jobs.Index())
        {
            LinkJob(job, _none - model.Jobs.Length + index);
        }
    }

    /// <summary>
    /// The number of operations. A node from here on is the sentinel of a machine, worker or job,
    /// and ends when that is ready.
    /// </summary>
    public int Count { get; }

    public int Nodes => _nodes.Length;

    /// <summary>The longest path up to and including a node.</summary>
    public long[] End { get; }

    /// <summary>The longest path from a node on, itself included.</summary>
    public long[] Tail { get; }

    public int[] Choice { get; }

    /// <summary>Without the lifted operation, while there is one.</summary>
    public long Makespan { get; private set; }

    /// <summary>The time of all operations and changeovers.</summary>
    public long TotalTime { get; private set; }

    public ref readonly Node this[int node] => ref _nodes[node];

    public ReadOnlySpan<int> LastOfJobs => _lastOfJobs;

    public int MachineNode(int machine) => Count + machine;

    /// <param name="worker">-1 gives a node that is always its own neighbour.</param>
    public int WorkerNode(int worker) =>
        worker < 0 ? _none : Count + _model.Machines.Length + worker;

    public Option OptionOf(int operation) =>
        _model.Operations[operation].Options[Choice[operation]];

    public void Read(ShopSolution solution)
    {
        for (var sentinel = Count; sentinel <= _none; sentinel++)
        {
            ref var node = ref _nodes[sentinel];
            node.PreviousOnMachine = sentinel;
            node.NextOnMachine = sentinel;
            node.PreviousOfWorker = sentinel;
            node.NextOfWorker = sentinel;
        }

        foreach (var operation in solution.Order)
        {
            var choice = solution.Choice[operation];
            var option = _model.Operations[operation].Options[choice];
            var lastOnMachine = _nodes[MachineNode(option.Machine)].PreviousOnMachine;
            var lastOfWorker =
                _nodes[WorkerNode(option.Time > 0 ? option.Worker : -1)].PreviousOfWorker;
            Link(operation, choice, lastOnMachine, lastOfWorker);
        }

        Recount();
    }

    /// <summary>Writes the order and the choices, but no starts.</summary>
    public void Write(ShopSolution solution)
    {
        _order.AsSpan().CopyTo(solution.Order);
        Choice.AsSpan().CopyTo(solution.Choice);
    }

    /// <summary>Leaves an operation in its job alone, where it takes no time.</summary>
    public void Lift(int operation)
    {
        _lifted = _nodes[operation];
        Unlink(operation);
        UpdatePaths(_position[operation], _position[operation]);
    }

    /// <summary>Undoes <see cref="Lift"/>.</summary>
    public void PutBack(int operation, long makespan)
    {
        Link(operation, Choice[operation], _lifted.PreviousOnMachine, _lifted.PreviousOfWorker);
        _wholeEnd.AsSpan().CopyTo(End);
        _wholeTail.AsSpan().CopyTo(Tail);
        Makespan = makespan;
    }

    /// <summary>No cycle may result.</summary>
    public void Move(in Reinsertion move)
    {
        Unlink(move.Operation);
        Link(move.Operation, move.Choice, move.AfterOnMachine, move.AfterOfWorker);
        Recount();
    }

    private void LinkJob(SearchJob job, int sentinel)
    {
        End[sentinel] = job.Ready;
        foreach (var operation in job.Operations)
        {
            ref var node = ref _nodes[operation];
            var isFirst = operation == job.First;
            node.Family = _model.Operations[operation].Family;
            node.PreviousInJob = isFirst ? sentinel : operation - 1;
            node.NextInJob = operation + 1 < job.End ? operation + 1 : _none;
            node.WaitBefore = isFirst ? 0 : _model.Operations[operation - 1].Wait;
        }
    }

    private void Link(int operation, int choice, int afterOnMachine, int afterOfWorker)
    {
        var option = _model.Operations[operation].Options[choice];
        var machine = _model.Machines[option.Machine];
        ref var node = ref _nodes[operation];
        Choice[operation] = choice;
        node.Time = option.Time;
        node.PreviousOnMachine = afterOnMachine;
        node.NextOnMachine = _nodes[afterOnMachine].NextOnMachine;
        _nodes[afterOnMachine].NextOnMachine = operation;
        _nodes[node.NextOnMachine].PreviousOnMachine = operation;
        UpdateSetup(machine, operation);
        UpdateSetup(machine, node.NextOnMachine);
        node.PreviousOfWorker = afterOfWorker;
        node.NextOfWorker = _nodes[afterOfWorker].NextOfWorker;
        if (afterOfWorker == _none) return;
        _nodes[afterOfWorker].NextOfWorker = operation;
        _nodes[node.NextOfWorker].PreviousOfWorker = operation;
    }

    private void Unlink(int operation)
    {
        ref var node = ref _nodes[operation];
        _nodes[node.PreviousOnMachine].NextOnMachine = node.NextOnMachine;
        _nodes[node.NextOnMachine].PreviousOnMachine = node.PreviousOnMachine;
        _nodes[node.PreviousOfWorker].NextOfWorker = node.NextOfWorker;
        _nodes[node.NextOfWorker].PreviousOfWorker = node.PreviousOfWorker;
        UpdateSetup(_model.Machines[OptionOf(operation).Machine], node.NextOnMachine);
        node.PreviousOnMachine = _none;
        node.NextOnMachine = _none;
        node.PreviousOfWorker = _none;
        node.NextOfWorker = _none;
        node.Time = 0;
        node.Setup = 0;
    }

    private void UpdateSetup(SearchMachine machine, int operation)
    {
        if (operation >= Count) return;
        ref var node = ref _nodes[operation];
        node.Setup = machine.Changeover(_nodes[node.PreviousOnMachine].Family, node.Family);
    }

    private void Recount()
    {
        SortTopologically();
        UpdatePaths(0, Count - 1);
        End.AsSpan(0, Count).CopyTo(_wholeEnd);
        Tail.AsSpan(0, Count).CopyTo(_wholeTail);
    }

    /// <summary>Kahn's algorithm, with the order itself as its queue.</summary>
    private void SortTopologically()
    {
        var count = Count;
        var sorted = 0;
        var total = 0L;
        for (var operation = 0; operation < count; operation++)
        {
            ref var node = ref _nodes[operation];
            total += node.Time + node.Setup;
            _unsorted[operation] = (node.PreviousInJob < count ? 1 : 0)
                + (node.PreviousOnMachine < count ? 1 : 0)
                + (node.PreviousOfWorker < count ? 1 : 0);
            if (_unsorted[operation] == 0) _order[sorted++] = operation;
        }

        TotalTime = total;
        for (var i = 0; i < count; i++)
        {
            ref var node = ref _nodes[_order[i]];
            _position[_order[i]] = i;
            ReadOnlySpan<int> successors = [node.NextInJob, node.NextOnMachine, node.NextOfWorker];
            foreach (var next in successors)
            {
                if (next >= count) continue;
                _unsorted[next]--;
                if (_unsorted[next] == 0) _order[sorted++] = next;
            }
        }
    }

    /// <summary>
    /// Only ends from the first position on, and tails up to the last, can differ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdatePaths(int first, int last)
    {
        // The search spends most of its time here. Every index is a node, so none is checked.
        ref var nodes = ref MemoryMarshal.GetArrayDataReference(_nodes);
        ref var ends = ref MemoryMarshal.GetArrayDataReference(End);
        ref var tails = ref MemoryMarshal.GetArrayDataReference(Tail);
        foreach (var operation in _order.AsSpan(first))
        {
            ref var node = ref Unsafe.Add(ref nodes, operation);
            var byJob = Unsafe.Add(ref ends, node.PreviousInJob) + node.WaitBefore;
            var byMachine = Unsafe.Add(ref ends, node.PreviousOnMachine) + node.Setup;
            var byWorker = Unsafe.Add(ref ends, node.PreviousOfWorker);
            Unsafe.Add(ref ends, operation) =
                node.Time + Branchless.Max(Branchless.Max(byJob, byWorker), byMachine);
        }

        var order = _order;
        for (var i = last; i >= 0; i--)
        {
            ref var node = ref Unsafe.Add(ref nodes, order[i]);
            var byJob = Unsafe.Add(ref tails, node.NextInJob)
                + Unsafe.Add(ref nodes, node.NextInJob).WaitBefore;
            var byMachine = Unsafe.Add(ref tails, node.NextOnMachine)
                + Unsafe.Add(ref nodes, node.NextOnMachine).Setup;
            var byWorker = Unsafe.Add(ref tails, node.NextOfWorker);
            Unsafe.Add(ref tails, order[i]) =
                node.Time + Branchless.Max(Branchless.Max(byJob, byWorker), byMachine);
        }

        var makespan = 0L;
        foreach (var operation in _lastOfJobs)
        {
            makespan = Branchless.Max(makespan, Unsafe.Add(ref ends, operation));
        }

        Makespan = makespan;
    }

    /// <summary>
    /// An operation with its neighbours. Each machine's and worker's form a circle.
    /// </summary>
    public struct Node
    {
        public long Time;

        /// <summary>The changeover before it.</summary>
        public long Setup;

        /// <summary>The wait after the operation before it in its job.</summary>
        public long WaitBefore;
        public int Family;
        public int PreviousInJob;
        public int NextInJob;
        public int PreviousOnMachine;
        public int NextOnMachine;
        public int PreviousOfWorker;
        public int NextOfWorker;
    }
}
