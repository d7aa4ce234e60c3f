namespace Replan.Scheduling.Shop;

/// <summary>
/// Which operation waits for which in a decoded solution, and which ones add to the cost. Random
/// moves are aimed by it. One serves one thread.
/// </summary>
internal sealed class Dependencies(ShopSearchModel model)
{
    private readonly int[] _lastOfMachine = new int[model.Machines.Length];
    private readonly int[] _lastOfJob = new int[model.Jobs.Length];
    private readonly int[] _lastOfWorker = new int[model.Workers.Length];
    private readonly long[] _end = new long[model.Operations.Length];

    /// <summary>By operation, its index in the order.</summary>
    public int[] Position { get; } = new int[model.Operations.Length];

    /// <summary>By operation, the one before it on its machine, or -1.</summary>
    public int[] BeforeOnMachine { get; } = new int[model.Operations.Length];

    /// <summary>By operation, the one before it in its job, or -1.</summary>
    public int[] BeforeInJob { get; } = new int[model.Operations.Length];

    /// <summary>By operation, the one that its worker does before it, or -1.</summary>
    public int[] BeforeOfWorker { get; } = [.. model.Operations.Select(_ => -1)];

    /// <summary>
    /// The operations that end last, end a tardy job, or miss their pin or shift.
    /// </summary>
    public List<int> Late { get; } = [];

    /// <summary>The operations that have left their published place, and could return.</summary>
    public List<int> Moved { get; } = [];

    /// <summary>0 for the -1 that stands for no operation.</summary>
    public long EndOf(int operation) => operation < 0 ? 0 : _end[operation];

    /// <summary>When the operations before it of its machine, job and worker have ended.</summary>
    public long FreeAt(int operation) => Math.Max(
        Math.Max(EndOf(BeforeOnMachine[operation]), EndOf(BeforeInJob[operation])),
        EndOf(BeforeOfWorker[operation]));

    /// <summary>The operation that it waits for longest, or -1. Chance decides a tie.</summary>
    public int HeldUpBy(ShopSolution solution, int operation, Rng rng)
    {
        var onMachine = BeforeOnMachine[operation];
        var inJob = model.IsClassic ? BeforeInJob[operation] : AwaitedByJob(operation);
        var byMachine = EndOf(onMachine);
        var byJob = EndOf(inJob);
        if (!model.IsClassic)
        {
            byMachine += ChangeoverBefore(solution, operation);
            byJob = WaitEnds(inJob);
        }

        var isMachine = byMachine > byJob || (byMachine == byJob && rng.Next(2) == 0);
        var longest = isMachine ? onMachine : inJob;
        var ofWorker = BeforeOfWorker[operation];
        if (ofWorker < 0) return longest;
        var lead = EndOf(ofWorker) - Math.Max(byMachine, byJob);
        return lead > 0 || (lead == 0 && rng.Next(2) == 0) ? ofWorker : longest;
    }

    /// <summary>Reads a decoded solution, whose order it sorts by start.</summary>
    public void Read(ShopSolution solution, Goal goal)
    {
        var order = solution.Order;
        var starts = solution.Start;
        var score = solution.Score;
        SortByStart(order, starts);
        Array.Fill(_lastOfMachine, -1);
        Array.Fill(_lastOfJob, -1);
        Late.Clear();
        Moved.Clear();
        var lateEnd = goal.GainsFrom(Measure.Makespan, score) ? score.Makespan : -1;
        for (var i = 0; i < order.Length; i++)
        {
            var index = order[i];
            var operation = model.Operations[index];
            var choice = solution.Choice[index];
            var option = operation.Options[choice];
            var start = starts[index];
            Position[index] = i;
            _end[index] = model.EndOf(option, start);
            BeforeOnMachine[index] = _lastOfMachine[option.Machine];
            BeforeInJob[index] = _lastOfJob[operation.Job];
            _lastOfMachine[option.Machine] = index;
            _lastOfJob[operation.Job] = index;
            var missesPin = operation.IsPinned && start > operation.Pin;
            if (_end[index] == lateEnd || missesPin) Late.Add(index);
            if (goal.ChangeCost <= 0 || operation.PublishedChoice < 0) continue;
            var stays = start == operation.PublishedStart && choice == operation.PublishedChoice;
            if (!stays) Moved.Add(index);
        }

        if (goal.GainsFrom(Measure.WeightedTardiness, score)) AddTardyJobs();
        if (model.HasWorkers) ReadWorkers(solution);
        if (model.HasShifts && !score.IsValid) AddMissedShifts(solution);
    }

    private void ReadWorkers(ShopSolution solution)
    {
        Array.Fill(_lastOfWorker, -1);
        foreach (var operation in solution.Order)
        {
            var worker = model.OptionOf(operation, solution).Worker;
            BeforeOfWorker[operation] = worker < 0 ? -1 : _lastOfWorker[worker];
            if (worker >= 0) _lastOfWorker[worker] = operation;
        }
    }

    /// <summary>An operation that fits no shift has been let pause.</summary>
    private void AddMissedShifts(ShopSolution solution)
    {
        foreach (var operation in solution.Order)
        {
            var unbroken = solution.Start[operation] + model.OptionOf(operation, solution).Time;
            var pauses = _end[operation] > unbroken;
            if (pauses && !model.Operations[operation].MayPause) Late.Add(operation);
        }
    }

    private long WaitEnds(int operation) =>
        operation < 0 ? 0 : _end[operation] + model.Operations[operation].Wait;

    private int AwaitedByJob(int operation)
    {
        var awaited = BeforeInJob[operation];
        if (awaited >= 0) return awaited;
        foreach (var earlier in model.JobOf(operation).Predecessors)
        {
            if (WaitEnds(_lastOfJob[earlier]) >= WaitEnds(awaited)) awaited = _lastOfJob[earlier];
        }

        return awaited;
    }

    private long ChangeoverBefore(ShopSolution solution, int operation)
    {
        var before = BeforeOnMachine[operation];
        if (before < 0) return 0;
        var machine = model.Machines[model.OptionOf(operation, solution).Machine];
        return machine.Changeover(
            model.Operations[before].Family, model.Operations[operation].Family);
    }

    /// <summary>By insertion, since one move leaves the order nearly sorted.</summary>
    private static void SortByStart(int[] order, long[] starts)
    {
        for (var i = 1; i < order.Length; i++)
        {
            var operation = order[i];
            var at = i;
            for (; at > 0 && starts[order[at - 1]] > starts[operation]; at--)
            {
                order[at] = order[at - 1];
            }

            order[at] = operation;
        }
    }

    private void AddTardyJobs()
    {
        for (var job = 0; job < _lastOfJob.Length; job++)
        {
            var last = _lastOfJob[job];
            if (last >= 0 && model.Jobs[job].Tardiness(_end[last]) > 0) Late.Add(last);
        }
    }
}
