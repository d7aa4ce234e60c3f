namespace Replan.Scheduling.Shop;

/// <summary>
/// Finds the best allowed move of a critical operation to any place on any machine with any worker.
/// It extends Mastrolilli and Gambardella's insertion to two resources and to changeovers.
/// </summary>
internal sealed class ReinsertionMoves(
    ShopSearchModel model, GeneralGraph graph, TabuList tabu, Rng rng)
{
    /// <summary>
    /// Of a longer critical path, only this many operations are tried in one turn.
    /// </summary>
    private const int MostTried = 16;
    private const int EffortPerPlace = 3;

    private readonly int[] _path = new int[graph.Count];

    /// <summary>
    /// By sentinel: the last node of its circle that ends before the job is ready.
    /// </summary>
    private readonly int[] _lastEarly = new int[graph.Nodes];
    private readonly long[] _lastEarlyLift = new long[graph.Nodes];
    private long _lifts;

    private Lifted _lifted;
    private Reinsertion _best;
    private double _bestValue;
    private int _ties;
    private Reinsertion _forbidden;
    private int _forbiddenSeen;
    private long _aspiration;

    /// <summary>
    /// What a tick of an operation or a changeover counts for beside the makespan.
    /// </summary>
    public double WorkloadPrice { get; set; }

    /// <summary>Of the last critical path.</summary>
    public int PathLength { get; private set; }

    /// <summary>Nodes looked at since this was last set.</summary>
    public int Effort { get; set; }

    /// <summary>
    /// When every move is forbidden, it gives a random one. False when there is none.
    /// </summary>
    /// <param name="aspiration">A forbidden move is allowed if its makespan is below this.</param>
    public bool TryFindBest(long aspiration, out Reinsertion move)
    {
        BeginChoice(aspiration);
        TraceCriticalPath();
        var path = _path.AsSpan(0, PathLength);
        if (path.Length > MostTried) rng.Shuffle(path);
        foreach (var operation in path[..Math.Min(path.Length, MostTried)])
        {
            OfferPlaces(operation, isCritical: true);
        }

        move = _ties > 0 ? _best : _forbidden;
        return _ties + _forbiddenSeen > 0;
    }

    /// <summary>A faster option for any operation that does not lengthen the solution.</summary>
    public bool TryFindFasterOption(int operation, out Reinsertion move)
    {
        BeginChoice(aspiration: 0);
        var couldGain = graph[operation].Time > model.Operations[operation].Shortest;
        if (couldGain && !tabu.ForbidsReassigning(operation))
        {
            OfferPlaces(operation, isCritical: false);
        }

        move = _best;
        return _ties > 0 && _best.Path <= graph.Makespan;
    }

    private void BeginChoice(long aspiration)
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
        var operation = 0;
        var seen = 0;
        foreach (var last in graph.LastOfJobs) Consider(last, end[last] == graph.Makespan);
        PathLength = 0;
        while (operation < graph.Count)
        {
            ref readonly var node = ref graph[operation];
            if (node.Time > 0) _path[PathLength++] = operation;
            var start = end[operation] - node.Time;
            seen = 0;
            Consider(node.PreviousInJob, end[node.PreviousInJob] + node.WaitBefore == start);
            Consider(node.PreviousOnMachine, end[node.PreviousOnMachine] + node.Setup == start);
            Consider(node.PreviousOfWorker, end[node.PreviousOfWorker] == start);
        }

        void Consider(int candidate, bool isCritical)
        {
            if (isCritical && rng.Next(++seen) == 0) operation = candidate;
        }
    }

    private void OfferPlaces(int operation, bool isCritical)
    {
        var was = graph[operation];
        var makespan = graph.Makespan;
        var setupOfNext = graph[was.NextOnMachine].Setup;
        graph.Lift(operation);
        _lifts++;
        var saved = was.Time + was.Setup + setupOfNext - graph[was.NextOnMachine].Setup;
        var ready = graph.End[operation];
        var rest = graph.Tail[operation];
        var others = isCritical ? graph.Makespan : makespan;
        _lifted = new Lifted(operation, was, ready, rest, saved, makespan, others, isCritical);
        var options = model.Operations[operation].Options;
        for (var choice = 0; choice < options.Length; choice++)
        {
            var time = options[choice].Time;
            if (!isCritical && time >= was.Time) continue;
            if (!model.HasChangeovers && ValueOf(ready + time + rest, time) > _bestValue) continue;
            if (options[choice].Worker < 0) OfferOnMachine(choice, options[choice]);
            else OfferWithWorker(choice, options[choice]);
        }

        Effort += graph.Count + options.Length;
        graph.PutBack(operation, makespan);
    }

    /// <summary>
    /// Every place that is sure to close no cycle, since any may save a changeover.
    /// </summary>
    private void OfferOnMachine(int choice, Option option)
    {
        var noWorker = graph.WorkerNode(-1);
        var after = LastEarlyOnMachine(option.Machine);
        while (after < graph.Count && !MayLeadTo(after, _lifted.Was.PreviousInJob))
        {
            after = graph[after].PreviousOnMachine;
        }

        do
        {
            Offer(choice, option, after, noWorker);
            after = graph[after].NextOnMachine;
        }
        while (after < graph.Count && !MayLeadTo(_lifted.Was.NextInJob, after));
    }

    /// <summary>
    /// It starts behind all that ends before its job is ready. Then it passes whichever of the two
    /// next operations has the longer tail, while that is longer than its own. So nothing that it
    /// passes can depend on anything that it stays ahead of.
    /// </summary>
    private void OfferWithWorker(int choice, Option option)
    {
        var onMachine = LastEarlyOnMachine(option.Machine);
        var ofWorker = LastEarlyOfWorker(option.Worker);
        while (true)
        {
            Offer(choice, option, onMachine, ofWorker);
            var nextOnMachine = graph[onMachine].NextOnMachine;
            var nextOfWorker = graph[ofWorker].NextOfWorker;
            var machineTail = graph.Tail[nextOnMachine];
            var workerTail = graph.Tail[nextOfWorker];
            if (Math.Max(machineTail, workerTail) <= _lifted.Rest) return;
            if (machineTail >= workerTail) onMachine = nextOnMachine;
            if (workerTail >= machineTail) ofWorker = nextOfWorker;
        }
    }

    /// <summary>False proves that no path leads from one node to the other.</summary>
    private bool MayLeadTo(int from, int to)
    {
        if (from >= graph.Count || to >= graph.Count) return false;
        return from == to
            || (graph.End[from] + graph[to].Time <= graph.End[to]
                && graph.Tail[to] + graph[from].Time <= graph.Tail[from]);
    }

    private int LastEarlyOnMachine(int machine)
    {
        var sentinel = graph.MachineNode(machine);
        if (_lastEarlyLift[sentinel] == _lifts) return _lastEarly[sentinel];
        var node = sentinel;
        for (; IsEarly(graph[node].NextOnMachine); Effort++) node = graph[node].NextOnMachine;
        return Remember(sentinel, node);
    }

    private int LastEarlyOfWorker(int worker)
    {
        var sentinel = graph.WorkerNode(worker);
        if (_lastEarlyLift[sentinel] == _lifts) return _lastEarly[sentinel];
        var node = sentinel;
        for (; IsEarly(graph[node].NextOfWorker); Effort++) node = graph[node].NextOfWorker;
        return Remember(sentinel, node);
    }

    private bool IsEarly(int node) => node < graph.Count && graph.End[node] <= _lifted.Ready;

    private int Remember(int sentinel, int node)
    {
        _lastEarlyLift[sentinel] = _lifts;
        _lastEarly[sentinel] = node;
        return node;
    }

    /// <summary>
    /// Many moves leave the makespan to another path, so the path through the operation counts too.
    /// </summary>
    /// <param name="added">The time of the operation and the changeovers that it adds.</param>
    private double ValueOf(long path, long added)
    {
        var makespan = Branchless.Max(path, _lifted.Others);
        var length = _lifted.IsCritical ? (makespan + path) / 2.0 : makespan;
        return length + (WorkloadPrice * (added - _lifted.Saved));
    }

    private void Offer(int choice, Option option, int onMachine, int ofWorker)
    {
        Effort += EffortPerPlace;
        var next = graph[onMachine].NextOnMachine;
        var setup = 0L;
        var setupOfNext = 0L;
        if (model.Machines[option.Machine].Changeovers is { } changeovers)
        {
            var family = _lifted.Was.Family;
            setup = changeovers.Between(graph[onMachine].Family, family);
            if (next < graph.Count) setupOfNext = changeovers.Between(family, graph[next].Family);
        }

        var free = Branchless.Max(graph.End[onMachine] + setup, graph.End[ofWorker]);
        var workerTail = graph.Tail[graph[ofWorker].NextOfWorker];
        var tail = Branchless.Max(setupOfNext + graph.Tail[next], workerTail);
        var start = Branchless.Max(_lifted.Ready, free);
        var path = start + option.Time + Branchless.Max(_lifted.Rest, tail);
        var value = ValueOf(path, setup + option.Time + setupOfNext - graph[next].Setup);
        if (value > _bestValue) return;
        Offer(new Reinsertion(_lifted.Operation, choice, onMachine, ofWorker, path), value);
    }

    /// <summary>Of equal moves, each has the same chance to be kept.</summary>
    private void Offer(in Reinsertion move, double value)
    {
        if (_lifted.IsCritical && IsPointless(move)) return;
        if (Math.Max(move.Path, _lifted.Others) >= _aspiration && IsTabu(move))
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

    /// <summary>
    /// There is nearly always another worker who costs nothing and gains nothing. Such moves would
    /// take every turn, and the order on the machines would never change.
    /// </summary>
    private bool IsPointless(in Reinsertion move)
    {
        var keepsPlace = move.AfterOnMachine == _lifted.Was.PreviousOnMachine;
        var keepsOption = move.Choice == graph.Choice[move.Operation];
        if (keepsOption && move.Path == _lifted.Makespan) return true;
        return keepsPlace && move.Path >= _lifted.Makespan;
    }

    /// <summary>
    /// It would change a new option again, or bring back neighbours that were parted.
    /// </summary>
    private bool IsTabu(in Reinsertion move)
    {
        var operation = move.Operation;
        var keepsOption = move.Choice == graph.Choice[operation];
        if (!keepsOption && tabu.ForbidsReassigning(operation)) return true;
        var machine = model.Operations[operation].Options[move.Choice].Machine;
        if (machine != graph.OptionOf(operation).Machine) return false;
        var was = _lifted.Was;
        var nextOnMachine = graph[move.AfterOnMachine].NextOnMachine;
        var nextOfWorker = graph[move.AfterOfWorker].NextOfWorker;
        return Rejoins(was.PreviousOnMachine, was.NextOnMachine, move.AfterOnMachine, nextOnMachine)
            || Rejoins(was.PreviousOfWorker, was.NextOfWorker, move.AfterOfWorker, nextOfWorker);
    }

    private bool Rejoins(int oldPrevious, int oldNext, int previous, int next) =>
        previous != oldPrevious
        && (tabu.ForbidsOrder(previous, _lifted.Operation)
            || tabu.ForbidsOrder(_lifted.Operation, next)
            || tabu.ForbidsOrder(oldPrevious, oldNext));

    /// <summary>The operation that is lifted, and the graph without it.</summary>
    /// <param name="Ready">When its job is ready for it.</param>
    /// <param name="Rest">The longest path after it through its job.</param>
    /// <param name="Saved">The time of the operation and the changeovers that went with it.</param>
    /// <param name="Makespan">With it in its old place.</param>
    /// <param name="Others">A makespan that no place for it can lower.</param>
    private readonly record struct Lifted(
        int Operation,
        GeneralGraph.Node Was,
        long Ready,
        long Rest,
        long Saved,
        long Makespan,
        long Others,
        bool IsCritical);
}
