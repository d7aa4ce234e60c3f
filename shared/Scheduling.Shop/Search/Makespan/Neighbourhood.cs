using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Shop;

/// <summary>
/// A step goes behind the node <paramref name="After"/> of its machine or, if <paramref name="InJob"/>, of its job.
/// </summary>
/// <param name="Estimate">The longest path through the steps that it shifts, by the heads and tails before the move.</param>
internal readonly record struct Move(int Step, int After, int Choice, bool InJob, bool IsForward, long Estimate);

/// <summary>
/// Finds the best allowed move on one critical path: Zhang, Li, Guan and Rao's N7 within its blocks, with Balas and
/// Vazacopoulos's estimate, and Mastrolilli and Gambardella's best insertion on every other machine.
/// </summary>
internal sealed class Neighbourhood(Floor floor, Graph graph, TabuList tabu, Rng rng)
{
    /// <summary>Of a longer block, only about this many steps are tried in one turn.</summary>
    private const int MostOfBlock = 24;

    private readonly int[] _path = new int[graph.Count];
    private readonly int[] _shifted = new int[graph.Count];
    private readonly long[] _starts = new long[graph.Count];

    /// <summary>By machine, the node where the last search for an insertion began: the next is usually close by.</summary>
    private readonly int[] _cursor = new int[floor.Machines.Length];
    private Move _best;
    private Move _forbidden;
    private double _bestValue;
    private double _aspiration;
    private int _ties;
    private int _forbiddenSeen;

    public Aim Aim { get; set; }

    /// <summary>Of the last critical path.</summary>
    public int PathLength { get; private set; }

    /// <summary>Nodes looked at since this was last set.</summary>
    public int Effort { get; set; }

    public void Reset()
    {
        for (var machine = 0; machine < _cursor.Length; machine++) Forget(machine);
    }

    /// <summary>To be called when a step leaves the machine.</summary>
    public void Forget(int machine) => _cursor[machine] = graph.MachineNode(machine);

    /// <summary>When every move is forbidden, a random one of them. False when there is no move at all.</summary>
    /// <param name="aspiration">A forbidden move is allowed if its estimate and price are below this.</param>
    public bool TryFind(double aspiration, out Move move)
    {
        _bestValue = double.PositiveInfinity;
        _aspiration = aspiration;
        _ties = 0;
        _forbiddenSeen = 0;
        TracePath();
        OfferBlocks(graph.Machines, graph.Jobs);
        if (floor.HasOpenJobs) OfferBlocks(graph.Jobs, graph.Machines);
        for (var i = 0; floor.IsFlexible && i < PathLength; i++) OfferMachines(_path[i], double.PositiveInfinity);
        move = _ties > 0 ? _best : _forbidden;
        return _ties + _forbiddenSeen > 0;
    }

    /// <summary>
    /// A cheaper machine for a step, critical or not, that does not lengthen the schedule by more than it saves.
    /// </summary>
    public bool TryRelieve(int step, out Move move)
    {
        _bestValue = double.PositiveInfinity;
        _aspiration = double.NegativeInfinity;
        _ties = 0;
        _forbiddenSeen = 0;
        OfferMachines(step, 0);
        move = _best;
        return _ties > 0 && _bestValue < graph.Makespan;
    }

    private void TracePath()
    {
        var end = graph.End;
        var time = graph.Time;
        var byMachine = graph.Machines.Previous;
        var byJob = graph.Jobs.Previous;
        var step = 0;
        var seen = 0;
        var length = 0;
        for (var machine = 0; machine < _cursor.Length; machine++)
        {
            var last = byMachine[graph.MachineNode(machine)];
            if (last < graph.Count && end[last] == graph.Makespan && rng.Next(++seen) == 0) step = last;
        }

        while (step < graph.Count)
        {
            _path[length++] = step;
            var start = end[step] - time[step];
            var onMachine = end[byMachine[step]] == start;
            var inJob = end[byJob[step]] == start;
            step = onMachine && (!inJob || rng.Next(2) == 0) ? byMachine[step] : byJob[step];
        }

        _path.AsSpan(0, PathLength = length).Reverse();
        Effort += length + _cursor.Length;
    }

    private void OfferBlocks(Chains own, Chains other)
    {
        for (int first = 0, last; first < PathLength; first = last + 1)
        {
            for (last = first; last + 1 < PathLength && own.Next[_path[last]] == _path[last + 1];) last++;
            if (last == first || (own == graph.Jobs && floor.Jobs[floor.Steps[_path[first]].Job].IsOrdered)) continue;

            // Nothing is gained by another first step in a block that starts as soon as it can, nor by another last in the last.
            var head = _path[first];
            var newFirst = own.Previous[head] < graph.Count || graph.End[own.Previous[head]] < graph.End[head] - graph.Time[head];
            var newLast = last < PathLength - 1;
            var stride = 1 + ((last - first) / MostOfBlock);
            if (newFirst || newLast) OfferShift(own, other, first, last, true);
            if ((newFirst || newLast) && last > first + 1) OfferShift(own, other, first, last, false);
            for (var i = first + 1 + (stride > 1 ? rng.Next(stride) : 0); i < last; i += stride)
            {
                if (newLast) OfferShift(own, other, i, last, true);
                if (newLast && i < last - 1) OfferShift(own, other, i, last, false);
                if (newFirst) OfferShift(own, other, first, i, false);
                if (newFirst && i > first + 1) OfferShift(own, other, first, i, true);
            }
        }
    }

    /// <summary>
    /// The path's step at <paramref name="from"/> goes behind the one at <paramref name="to"/>, or that one ahead of it.
    /// </summary>
    private void OfferShift(Chains own, Chains other, int from, int to, bool isForward)
    {
        var end = graph.End;
        var tail = graph.Tail;
        var time = graph.Time;
        var path = _path;
        var shifted = _shifted;
        var starts = _starts;
        var first = path[from];
        var last = path[to];
        var count = to - from + 1;
        var isTabu = false;

        // A cycle needs a path between the moved step's other neighbour and its target, which their heads or tails would show.
        if (isForward)
        {
            var next = other.Next[first];
            if (next == last || tail[next] - time[next] >= tail[last]) return;
            for (var i = 1; i < count; i++) isTabu |= tabu.Forbids(shifted[i - 1] = path[from + i], first);
            shifted[count - 1] = first;
        }
        else
        {
            var previous = other.Previous[last];
            if (previous == first || end[previous] - time[previous] >= end[first]) return;
            for (var i = 1; i < count; i++) isTabu |= tabu.Forbids(last, shifted[i] = path[from + i - 1]);
            shifted[0] = last;
        }

        var free = end[own.Previous[first]];
        var rest = tail[own.Next[last]];
        var estimate = 0L;
        for (var i = 0; i < count; i++) free = (starts[i] = Later.Of(free, end[other.Previous[shifted[i]]])) + time[shifted[i]];
        for (var i = count - 1; i >= 0; i--)
        {
            rest = Later.Of(rest, tail[other.Next[shifted[i]]]) + time[shifted[i]];
            estimate = Later.Of(estimate, starts[i] + rest);
        }

        Effort += 4 + (2 * count);
        var step = isForward ? first : last;
        if (estimate > _bestValue) return;
        Offer(
            new Move(step, isForward ? last : own.Previous[first], graph.Choice[step], own == graph.Jobs, isForward, estimate),
            estimate,
            isTabu);
    }

    /// <param name="dearest">
    /// Only machines that change the price by less than this are tried; when finite, the step is not critical.
    /// </param>
    private void OfferMachines(int step, double dearest)
    {
        var options = floor.Steps[step].Options;
        var aim = Aim;
        if (options.Length == 1) return;
        var ready = graph.End[graph.Jobs.Previous[step]];
        var rest = graph.Tail[graph.Jobs.Next[step]];
        var saving = aim.Price(graph.Load[options[graph.Choice[step]].Machine], -graph.Time[step]);
        var isTabu = tabu.ForbidsRerouting(step);
        var least = double.IsFinite(dearest) ? graph.Makespan : 0;
        Effort += options.Length;
        for (var choice = 0; choice < options.Length; choice++)
        {
            var (machine, time) = options[choice];
            var price = saving + aim.Price(graph.Load[machine], time);
            var atBest = ready + time + rest + price;
            if (choice == graph.Choice[step] || price >= dearest || atBest > _bestValue) continue;
            if (isTabu && _ties > 0 && atBest >= _aspiration) continue;
            var (after, around) = BestInsertion(machine, ready, rest);
            var value = Later.Of(around + time, least) + price;
            if (value <= _bestValue) Offer(new Move(step, after, choice, false, false, around + time), value, isTabu);
        }
    }

    /// <summary>
    /// Steps that end by <paramref name="ready"/> may as well come before, and those with a tail within <paramref name="rest"/>
    /// after. Any place between the two is free of cycles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int After, long Around) BestInsertion(int machine, long ready, long rest)
    {
        var end = graph.End;
        var tail = graph.Tail;
        var next = graph.Machines.Next;
        var previous = graph.Machines.Previous;
        var count = graph.Count;
        var node = _cursor[machine];
        var walked = 8;
        for (; node < count && end[node] > ready; walked++) node = previous[node];
        for (; next[node] < count && end[next[node]] <= ready; walked++) node = next[node];
        var best = _cursor[machine] = node;
        var least = long.MaxValue;
        while (true)
        {
            var around = Later.Of(ready, end[node]) + Later.Of(rest, tail[next[node]]);
            if (around < least)
            {
                best = node;
                least = around;
            }

            if (tail[node = next[node]] <= rest) break;
            walked++;
        }

        Effort += walked;
        return (best, least);
    }

    private void Offer(in Move move, double value, bool isTabu)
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
