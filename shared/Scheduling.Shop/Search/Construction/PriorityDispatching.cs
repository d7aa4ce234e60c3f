namespace Replan.Scheduling.Shop;

/// <summary>
/// Builds a solution forward in time. Each machine knows which waiting operation and worker it
/// would take next, and the best of those offers is taken. It gathers families and fills shifts,
/// which placing whole jobs in turn does not. One serves one thread.
/// </summary>
internal sealed class PriorityDispatching
{
    private const double WorkPerLook = 1e-5;
    private const int LooksPerTiming = 6;
    private const int LooksPerOperation = 30;

    /// <summary>Outweighs every other part of a score.</summary>
    private const double Overriding = 1e18;

    /// <summary>
    /// A job without a due date counts as one with this share of the mean weight.
    /// </summary>
    private const double WeightWithoutDueDate = 0.01;

    private readonly ShopSearchModel _model;
    private readonly bool _isForTardiness;
    private readonly Decoder _decoder;

    /// <summary>
    /// By operation: the least time from its start to the end of what waits for it.
    /// </summary>
    private readonly long[] _remaining;
    private readonly double[] _logWorkPerWeight;
    private readonly double[] _priority;
    private readonly double[] _latestStart;
    private readonly bool[] _isDone;

    private readonly long[] _jobFree;
    private readonly int[] _awaitedJobs;
    private readonly long[] _workerFree;

    // By machine.
    private readonly long[] _machineFree;
    private readonly int[] _families;
    private readonly List<Waiting>[] _queues;
    private readonly Offer[] _offers;

    private DispatchRule _rule = new() { Biases = [] };
    private int _looks;

    public PriorityDispatching(ShopSearchModel model, Measure measure)
    {
        _model = model;
        _isForTardiness = measure == Measure.WeightedTardiness && model.HasDueDates;
        _decoder = Decoder.For(model);
        var tails = new HeadsAndTails(model).Tails;
        _remaining = [.. model.Operations.Select((operation, i) => operation.Shortest + tails[i])];
        var meanWeight = model.Jobs.Select(job => job.Weight).DefaultIfEmpty().Average();
        _logWorkPerWeight = [.. model.Operations.Select((_, i) => LogWorkPerWeight(i, meanWeight))];
        _priority = new double[_remaining.Length];
        _latestStart = new double[_remaining.Length];
        _isDone = new bool[_remaining.Length];
        _jobFree = new long[model.Jobs.Length];
        _awaitedJobs = new int[model.Jobs.Length];
        _workerFree = new long[model.Workers.Length];
        _machineFree = new long[model.Machines.Length];
        _families = new int[model.Machines.Length];
        _queues = Array.ConvertAll(model.Machines, _ => new List<Waiting>());
        _offers = new Offer[model.Machines.Length];
    }

    /// <summary>
    /// Fills and decodes a solution; false when the budget ends first. A job in any order goes in
    /// the order of its ids.
    /// </summary>
    public bool TryBuild(DispatchRule rule, ShopSolution solution, Budget budget)
    {
        Reset(rule);
        for (var place = 0; place < solution.Order.Length; place++)
        {
            var offer = BestOffer();
            solution.Order[place] = offer.Operation;
            solution.Choice[offer.Operation] = offer.Choice;
            Take(offer);
            if (!budget.Spend(WorkPerLook * (_looks + LooksPerOperation))) return false;
            _looks = 0;
        }

        _decoder.Decode(solution);
        return true;
    }

    private double LogWorkPerWeight(int operation, double meanWeight)
    {
        var weight = Math.Max(_model.JobOf(operation).Weight, WeightWithoutDueDate * meanWeight);
        return Math.Log((_remaining[operation] + _model.MeanTime) / weight);
    }

    private void Reset(DispatchRule rule)
    {
        _rule = rule;
        Array.Clear(_isDone);
        Array.Fill(_machineFree, -1);
        Array.Fill(_offers, Offer.None);
        foreach (var queue in _queues) queue.Clear();
        foreach (var (index, machine) in _model.Machines.Index()) _families[index] = machine.Family;
        foreach (var (index, worker) in _model.Workers.Index()) _workerFree[index] = worker.Ready;
        for (var operation = 0; operation < _priority.Length; operation++) SetPriority(operation);
        foreach (var (index, job) in _model.Jobs.Index())
        {
            _jobFree[index] = job.Ready;
            _awaitedJobs[index] = job.Predecessors.Count;
            if (job.Count > 0 && job.Predecessors.Count == 0) Release(job.First);
        }
    }

    private void SetPriority(int index)
    {
        var operation = _model.Operations[index];
        var priority = _isForTardiness
            ? _rule.Weight * _model.MeanTime * _logWorkPerWeight[index]
            : -_rule.Remaining * _remaining[index];
        _priority[index] = operation.NeedsOvertime
            ? -Overriding
            : priority + _rule.Biases[operation.Job];
        var job = _model.Jobs[operation.Job];
        var hasSlack = _isForTardiness && job.Weight > 0;
        _latestStart[index] = hasSlack ? job.Due - (_rule.LeadTime * _remaining[index]) : 0;
    }

    /// <summary>Puts an operation in the queue of each machine that can do it.</summary>
    private void Release(int operation)
    {
        var options = _model.Operations[operation].Options;
        var first = 0;
        while (first < options.Length)
        {
            var machine = options[first].Machine;
            var end = first + 1;
            while (end < options.Length && options[end].Machine == machine) end++;
            var waiting = new Waiting(operation, first, end);
            _queues[machine].Add(waiting);
            Consider(machine, waiting);
            first = end;
        }
    }

    /// <summary>
    /// Taking a worker or an operation only makes other machines' offers worse, so an offer need
    /// not be renewed until it seems the best.
    /// </summary>
    private Offer BestOffer()
    {
        while (true)
        {
            var best = 0;
            for (var machine = 1; machine < _offers.Length; machine++)
            {
                if (_offers[machine].Score < _offers[best].Score) best = machine;
            }

            _looks += _offers.Length / LooksPerTiming;
            var offer = _offers[best];
            var worker = _model.Operations[offer.Operation].Options[offer.Choice].Worker;
            var isWorkerFree = worker < 0
                || offer.End == offer.Start
                || _workerFree[worker] <= offer.Start;
            if (isWorkerFree && !_isDone[offer.Operation]) return offer;
            Renew(best);
        }
    }

    private void Take(Offer offer)
    {
        var operation = _model.Operations[offer.Operation];
        var option = operation.Options[offer.Choice];
        var job = _model.Jobs[operation.Job];
        _isDone[offer.Operation] = true;
        _machineFree[option.Machine] = offer.End;
        _families[option.Machine] = operation.Family;
        _jobFree[operation.Job] = offer.End + operation.Wait;
        if (option.Worker >= 0 && option.Time > 0) _workerFree[option.Worker] = offer.End;
        Renew(option.Machine);
        if (offer.Operation + 1 < job.End)
        {
            Release(offer.Operation + 1);
            return;
        }

        foreach (var later in job.Successors)
        {
            _jobFree[later] = Math.Max(_jobFree[later], _jobFree[operation.Job]);
            _awaitedJobs[later]--;
            if (_awaitedJobs[later] == 0) Release(_model.Jobs[later].First);
        }
    }

    private void Renew(int machine)
    {
        _offers[machine] = Offer.None;
        var queue = _queues[machine];
        for (var i = queue.Count - 1; i >= 0; i--)
        {
            if (_isDone[queue[i].Operation]) queue.RemoveAt(i);
            else Consider(machine, queue[i]);
        }
    }

    /// <summary>Makes an operation the machine's offer, if it is better with some worker.</summary>
    private void Consider(int machineIndex, Waiting waiting)
    {
        _looks++;
        var index = waiting.Operation;
        var operation = _model.Operations[index];
        var machine = _model.Machines[machineIndex];
        var free = _machineFree[machineIndex];
        if (free < 0) free = machine.ReadyFor(index);
        var setup = machine.Changeover(_families[machineIndex], operation.Family);
        var jobFree = Math.Max(_jobFree[operation.Job], operation.Pin);
        var soonest = Math.Max(jobFree, free + setup);
        var ofOperation = _priority[index] + (_rule.Setup * setup);
        ref var offer = ref _offers[machineIndex];
        if (ofOperation + ScoreOfStart(index, soonest) >= offer.Score) return;
        for (var choice = waiting.FirstChoice; choice < waiting.EndChoice; choice++)
        {
            _looks++;
            var option = operation.Options[choice];
            var needsWorker = option.Worker >= 0 && option.Time > 0;
            var ready = needsWorker ? Math.Max(soonest, _workerFree[option.Worker]) : soonest;
            var ofOption = ofOperation + (_rule.Slowness * (option.Time - operation.Shortest));
            if (ofOption + ScoreOfStart(index, ready) >= offer.Score) continue;
            _looks += LooksPerTiming;
            var timing = Timing.Earliest(_model, index, option, free, setup, ready);
            var pauses = timing.End - timing.Start > option.Time
                ? machine.WorkBetween(timing.Start, timing.End) - option.Time
                : 0;
            var score = ofOption + ScoreOfStart(index, timing.Start) + (_rule.Pause * pauses);
            if (!timing.KeepsShifts) score += 2 * Overriding;
            if (score < offer.Score)
            {
                offer = new Offer(index, choice, timing.Start, timing.End, score);
            }
        }
    }

    private double ScoreOfStart(int operation, long start) =>
        start + (_rule.Slack * Math.Max(0, _latestStart[operation] - start));

    /// <summary>An operation in a machine's queue, with the range of its options there.</summary>
    private readonly record struct Waiting(int Operation, int FirstChoice, int EndChoice);

    /// <param name="Score">Less is better.</param>
    private readonly record struct Offer(
        int Operation, int Choice, long Start, long End, double Score)
    {
        public static Offer None => new(-1, 0, 0, 0, double.PositiveInfinity);
    }
}
