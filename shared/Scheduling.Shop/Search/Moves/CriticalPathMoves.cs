using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Shop;

/// <summary>
/// Finds the best allowed move on one critical path: Zhang, Li, Guan and Rao's N7 within its
/// blocks, with Balas and Vazacopoulos's estimate, and Mastrolilli and Gambardella's best insertion
/// on every other machine.
/// </summary>
internal sealed class CriticalPathMoves(
    ShopSearchModel model, DisjunctiveGraph graph, TabuList tabu, Rng rng)
{
    /// <summary>Of a longer block, only about this many operations are tried in one turn.</summary>
    private const int MostOfBlock = 24;

    private const int EffortPerShift = 4;
    private const int EffortPerInsertion = 8;

    private readonly int[] _path = new int[graph.Count];

    /// <summary>The part of a block that a shift reorders, in its new order.</summary>
    private readonly int[] _shifted = new int[graph.Count];
    private readonly long[] _shiftedStarts = new long[graph.Count];

    /// <summary>
    /// By machine, where the last search for an insertion began. The next is near.
    /// </summary>
    private readonly int[] _cursor = new int[model.Machines.Length];
    private GraphMove _best;
    private double _bestValue;
    private int _ties;
    private GraphMove _forbidden;
    private int _forbiddenSeen;
    private double _aspiration;

    public LoadPrices Prices { get; private set; }

    /// <summary>Of the last critical path.</summary>
    public int PathLength { get; private set; }

    /// <summary>Nodes looked at since this was last set.</summary>
    public int Effort { get; set; }

    public void Reset(LoadPrices prices)
    {
        Prices = prices;
        for (var machine = 0; machine < _cursor.Length; machine++) ResetCursor(machine);
    }

    /// <summary>To be called when an operation leaves the machine.</summary>
    public void ResetCursor(int machine) => _cursor[machine] = graph.MachineNode(machine);

    /// <summary>
    /// When every move is forbidden, it gives a random one. False when there is no move at all.
    /// </summary>
    /// <param name="aspiration">A forbidden move is allowed if its value is below this.</param>
    public bool TryFindBest(double aspiration, out GraphMove move)
    {
        BeginChoice(aspiration);
        TraceCriticalPath();
        OfferBlocks(graph.Machines, graph.Jobs);
        if (model.HasOpenJobs) OfferBlocks(graph.Jobs, graph.Machines);
        for (var i = 0; model.IsFlexible && i < PathLength; i++)
        {
            OfferOtherMachines(_path[i], isCritical: true);
        }

        move = _ties > 0 ? _best : _forbidden;
        return _ties + _forbiddenSeen > 0;
    }

    /// <summary>
    /// A cheaper machine for an operation, critical or not, that lengthens the solution by less
    /// than it saves.
    /// </summary>
    public bool TryFindCheaperMachine(int operation, out GraphMove move)
    {
        BeginChoice(aspiration: double.NegativeInfinity);
        OfferOtherMachines(operation, isCritical: false);
        move = _best;
        return _ties > 0 && _bestValue < graph.Makespan;
    }

    private void BeginChoice(double aspiration)
    {
        _bestValue = double.PositiveInfinity;
        _aspiration = aspiration;
        _ties = 0;
        _forbiddenSeen = 0;
    }

    /// <summary>Where there are several, chance decides.</summary>
    private void TraceCriticalPath()
    {
        var end = graph.End;
        var time = graph.Time;
        var byMachine = graph.Machines.Previous;
        var byJob = graph.Jobs.Previous;
        var operation = 0;
        var seen = 0;
        for (var machine = 0; machine < _cursor.Length; machine++)
        {
            var last = byMachine[graph.MachineNode(machine)];
            var endsLast = last < graph.Count && end[last] == graph.Makespan;
            if (endsLast && rng.Next(++seen) == 0) operation = last;
        }

        var length = 0;
        while (operation < graph.Count)
        {
            _path[length++] = operation;
            var start = end[operation] - time[operation];
            var waitsForMachine = end[byMachine[operation]] == start;
            var waitsForJob = end[byJob[operation]] == start;
            var followsMachine = waitsForMachine && (!waitsForJob || rng.Next(2) == 0);
            operation = followsMachine ? byMachine[operation] : byJob[operation];
        }

        PathLength = length;
        _path.AsSpan(0, length).Reverse();
        Effort += length + _cursor.Length;
    }

    /// <summary>
    /// A block is a part of the path that stays on one machine, or in one open job.
    /// </summary>
    private void OfferBlocks(Chains own, Chains other)
    {
        var first = 0;
        while (first < PathLength)
        {
            var last = first;
            while (last + 1 < PathLength && own.Next[_path[last]] == _path[last + 1]) last++;
            var mayReorder = last > first && !(own == graph.Jobs && IsInOrderedJob(_path[first]));
            if (mayReorder) OfferBlock(own, other, first, last);
            first = last + 1;
        }
    }

    private bool IsInOrderedJob(int operation) => model.JobOf(operation).IsOrdered;

    private void OfferBlock(Chains own, Chains other, int first, int last)
    {
        // Nothing is gained by another first operation in a block that starts as soon as it can,
        // nor by another last operation in the last block.
        var head = _path[first];
        var before = own.Previous[head];
        var changesFirst =
            before < graph.Count || graph.End[before] < graph.End[head] - graph.Time[head];
        var changesLast = last < PathLength - 1;
        if (changesFirst || changesLast)
        {
            OfferShift(own, other, first, last, isForward: true);
            if (last > first + 1) OfferShift(own, other, first, last, isForward: false);
        }

        var stride = 1 + ((last - first) / MostOfBlock);
        var offset = stride > 1 ? rng.Next(stride) : 0;
        for (var i = first + 1 + offset; i < last; i += stride)
        {
            if (changesLast) OfferShift(own, other, i, last, isForward: true);
            if (changesLast && i < last - 1) OfferShift(own, other, i, last, isForward: false);
            if (changesFirst) OfferShift(own, other, first, i, isForward: false);
            if (changesFirst && i > first + 1) OfferShift(own, other, first, i, isForward: true);
        }
    }

    /// <summary>
    /// Forward, the path's operation at <paramref name="from"/> goes behind the one at
    /// <paramref name="to"/>. Backward, the latter goes ahead of the former.
    /// </summary>
    private void OfferShift(Chains own, Chains other, int from, int to, bool isForward)
    {
        var path = _path;
        var shifted = _shifted;
        var first = path[from];
        var last = path[to];
        if (MayCloseCycle(other, first, last, isForward)) return;

        var count = to - from + 1;
        var before = own.Previous[first];
        var free = graph.End[before];
        var rest = graph.Tail[own.Next[last]];
        Effort += EffortPerShift + (2 * count);

        // A block has no idle time, so the path through all of it is known without a walk. That
        // rules out most shifts.
        var newFirst = isForward ? path[from + 1] : last;
        var newLast = isForward ? first : path[to - 1];
        var throughAll = Branchless.Max(free, graph.End[other.Previous[newFirst]])
            + (graph.End[last] - graph.End[first] + graph.Time[first])
            + Branchless.Max(rest, graph.Tail[other.Next[newLast]]);
        if (throughAll > _bestValue) return;

        for (var i = 1; i < count - 1; i++) shifted[i] = path[from + i + (isForward ? 1 : -1)];
        shifted[0] = newFirst;
        shifted[count - 1] = newLast;
        var estimate = Estimate(other, count, free, rest);
        if (estimate > _bestValue) return;
        var moved = isForward ? first : last;
        var after = isForward ? last : before;
        var inJob = own == graph.Jobs;
        var move = new GraphMove(moved, after, graph.Choice[moved], estimate, inJob, isForward);
        Offer(move, estimate, IsTabu(from, to, isForward));
    }

    /// <summary>
    /// Whether a shift would bring back an order that was undone a short while ago.
    /// </summary>
    private bool IsTabu(int from, int to, bool isForward)
    {
        var path = _path;
        for (var i = from; i < to; i++)
        {
            var isForbidden = isForward
                ? tabu.ForbidsOrder(path[i + 1], path[from])
                : tabu.ForbidsOrder(path[to], path[i]);
            if (isForbidden) return true;
        }

        return false;
    }

    /// <summary>
    /// A cycle needs a path between the moved operation's other neighbour and its target, which
    /// their ends or tails would show.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayCloseCycle(Chains other, int first, int last, bool isForward)
    {
        if (isForward)
        {
            var next = other.Next[first];
            return next == last || graph.Tail[next] - graph.Time[next] >= graph.Tail[last];
        }

        var previous = other.Previous[last];
        return previous == first || graph.End[previous] - graph.Time[previous] >= graph.End[first];
    }

    /// <summary>The longest path through the shifted operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Estimate(Chains other, int count, long free, long rest)
    {
        var end = graph.End;
        var tail = graph.Tail;
        var time = graph.Time;
        var shifted = _shifted;
        var starts = _shiftedStarts;
        for (var i = 0; i < count; i++)
        {
            var start = Branchless.Max(free, end[other.Previous[shifted[i]]]);
            starts[i] = start;
            free = start + time[shifted[i]];
        }

        var estimate = 0L;
        for (var i = count - 1; i >= 0; i--)
        {
            rest = Branchless.Max(rest, tail[other.Next[shifted[i]]]) + time[shifted[i]];
            estimate = Branchless.Max(estimate, starts[i] + rest);
        }

        return estimate;
    }

    /// <param name="isCritical">
    /// Otherwise the move cannot shorten the solution, and only cheaper machines are tried.
    /// </param>
    private void OfferOtherMachines(int operation, bool isCritical)
    {
        var options = model.Operations[operation].Options;
        if (options.Length == 1) return;
        var prices = Prices;
        var current = graph.Choice[operation];
        var ready = graph.End[graph.Jobs.Previous[operation]];
        var rest = graph.Tail[graph.Jobs.Next[operation]];
        var saving = prices.Of(graph.Load[options[current].Machine], -graph.Time[operation]);
        var isTabu = tabu.ForbidsReassigning(operation);
        var priceLimit = isCritical ? double.PositiveInfinity : 0;
        var leastMakespan = isCritical ? 0 : graph.Makespan;
        Effort += options.Length;
        for (var choice = 0; choice < options.Length; choice++)
        {
            var option = options[choice];
            var price = saving + prices.Of(graph.Load[option.Machine], option.Time);
            var atBest = ready + option.Time + rest + price;
            if (choice == current || price >= priceLimit || atBest > _bestValue) continue;
            if (isTabu && _ties > 0 && atBest >= _aspiration) continue;
            var (after, around) = BestInsertion(option.Machine, ready, rest);
            var value = Branchless.Max(around + option.Time, leastMakespan) + price;
            if (value > _bestValue) continue;
            Offer(new GraphMove(operation, after, choice, around + option.Time), value, isTabu);
        }
    }

    /// <summary>
    /// Operations that end by <paramref name="ready"/> may as well come before, and those with a
    /// tail within <paramref name="rest"/> after. Any place between the two is free of cycles.
    /// </summary>
    /// <returns>The node to follow, and the longest path before and after that place.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int After, long Around) BestInsertion(int machine, long ready, long rest)
    {
        var end = graph.End;
        var tail = graph.Tail;
        var next = graph.Machines.Next;
        var previous = graph.Machines.Previous;
        var count = graph.Count;
        var node = _cursor[machine];
        var effort = EffortPerInsertion;
        for (; node < count && end[node] > ready; effort++) node = previous[node];
        for (; next[node] < count && end[next[node]] <= ready; effort++) node = next[node];
        _cursor[machine] = node;

        var best = node;
        var least = long.MaxValue;
        while (true)
        {
            var around = Branchless.Max(ready, end[node]) + Branchless.Max(rest, tail[next[node]]);
            if (around < least)
            {
                best = node;
                least = around;
            }

            node = next[node];
            if (tail[node] <= rest) break;
            effort++;
        }

        Effort += effort;
        return (best, least);
    }

    /// <summary>Of equal moves, each has the same chance to be kept.</summary>
    private void Offer(in GraphMove move, double value, bool isTabu)
    {
        if (isTabu && value >= _aspiration)
        {
            if (_ties == 0 && rng.Next(++_forbiddenSeen) == 0) _forbidden = move;
            return;
        }

        if (value < _bestValue)
        {
            _bestValue = value;
            _ties = 0;
        }

        if (rng.Next(++_ties) == 0) _best = move;
    }
}
