namespace Replan.Scheduling.Shop;

/// <summary>
/// Wang's three ways to assign machines and six ways to order operations. A new chromosome takes
/// one of each at random.
/// </summary>
internal sealed class WangInitialisers(ShopSearchModel model)
{
    private readonly Permutations _permutations = new(model);

    private enum Routing
    {
        Random,
        ProcessingTimeRoulette,
        WorkloadRoulette,
    }

    private enum Sequencing
    {
        Random,
        MostWorkRemaining,
        MostOperationsRemaining,
        LongestProcessingTime,
        MostRemainingMachineOperations,
        MostRemainingMachineWorkload,
    }

    public ShopSolution Create(Rng rng)
    {
        var solution = new ShopSolution(model.Operations.Length);
        _permutations.Shuffle(solution.Order, rng);
        Route(solution, (Routing)rng.Next(Enum.GetValues<Routing>().Length), rng);
        var sequencing = (Sequencing)rng.Next(Enum.GetValues<Sequencing>().Length);
        if (sequencing != Sequencing.Random) new Dispatch(model, solution, sequencing, rng).Run();
        return solution;
    }

    /// <summary>
    /// The paper says only that less is likelier. Here a machine's share is the inverse.
    /// </summary>
    private void Route(ShopSolution solution, Routing routing, Rng rng)
    {
        var loads = new long[model.Machines.Length];
        foreach (var operation in solution.Order)
        {
            var options = model.Operations[operation].Options;
            var spin = rng.NextDouble() * options.Sum(Share);
            var choice = 0;
            for (; choice < options.Length - 1; choice++)
            {
                spin -= Share(options[choice]);
                if (spin < 0) break;
            }

            solution.Choice[operation] = choice;
            loads[options[choice].Machine] += options[choice].Time;
        }

        double Share(Option option) => routing switch
        {
            Routing.Random => 1,
            Routing.ProcessingTimeRoulette => 1.0 / Math.Max(1, option.Time),
            _ => 1.0 / Math.Max(1, option.Time + loads[option.Machine]),
        };
    }

    /// <summary>
    /// Each job waits with its next operation at that operation's machine. The machine rules take
    /// the busiest machine with a job waiting, and its most urgent job. The other rules keep one
    /// queue, and take the most urgent job of all. Ties fall at random.
    /// </summary>
    private sealed class Dispatch(
        ShopSearchModel model, ShopSolution solution, Sequencing rule, Rng rng)
    {
        private readonly long[] _leftOfJob = new long[model.Jobs.Length];
        private readonly long[] _leftOfMachine = new long[model.Machines.Length];
        private readonly Queue<int>[] _routes = Array.ConvertAll(model.Jobs, _ => new Queue<int>());
        private readonly List<PriorityQueue<int, double>> _queues = [];

        private bool IsByMachine => rule
            is Sequencing.MostRemainingMachineOperations or Sequencing.MostRemainingMachineWorkload;

        private bool CountsOperations => rule
            is Sequencing.MostOperationsRemaining or Sequencing.MostRemainingMachineOperations;

        public void Run()
        {
            var queues = IsByMachine ? model.Machines.Length : 1;
            while (_queues.Count < queues) _queues.Add(new());
            foreach (var operation in solution.Order)
            {
                _routes[model.Operations[operation].Job].Enqueue(operation);
                Count(operation, 1);
            }

            for (var job = 0; job < _routes.Length; job++) QueueNextOf(job);
            for (var i = 0; i < solution.Order.Length; i++)
            {
                var operation = _queues[BusiestQueue()].Dequeue();
                solution.Order[i] = operation;
                Count(operation, -1);
                QueueNextOf(model.Operations[operation].Job);
            }
        }

        private int BusiestQueue()
        {
            var busiest = -1;
            for (var queue = 0; queue < _queues.Count; queue++)
            {
                if (_queues[queue].Count == 0) continue;
                if (busiest < 0 || _leftOfMachine[queue] > _leftOfMachine[busiest]) busiest = queue;
            }

            return busiest;
        }

        private void Count(int operation, int sign)
        {
            var option = model.OptionOf(operation, solution);
            var amount = sign * (CountsOperations ? 1 : option.Time);
            _leftOfJob[model.Operations[operation].Job] += amount;
            _leftOfMachine[option.Machine] += amount;
        }

        private void QueueNextOf(int job)
        {
            if (!_routes[job].TryDequeue(out var operation)) return;
            var option = model.OptionOf(operation, solution);
            var urgency = rule == Sequencing.LongestProcessingTime ? option.Time : _leftOfJob[job];
            var queue = _queues[IsByMachine ? option.Machine : 0];
            queue.Enqueue(operation, rng.NextDouble() - urgency);
        }
    }
}
