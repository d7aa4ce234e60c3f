namespace Replan.Scheduling.Shop;

/// <summary>
/// Decodes any shop. The order of a solution is the order on every machine and for every worker,
/// since a changeover depends on the operation before it.
/// </summary>
internal sealed class GeneralDecoder(ShopSearchModel model) : Decoder(model)
{
    private const double WorkRoundTheClock = 1.2e-5;
    private const double WorkWithClosedTimes = 3e-5;

    private readonly long[] _workerReady = [.. model.Workers.Select(worker => worker.Ready)];
    private readonly int[] _firstFamilies = [.. model.Machines.Select(machine => machine.Family)];
    private readonly long[] _jobFree = new long[model.Jobs.Length];
    private readonly long[] _jobEnds = new long[model.Jobs.Length];
    private readonly long[] _workerFree = new long[model.Workers.Length];
    private readonly long[] _loads = new long[model.Machines.Length];
    private readonly int[] _families = new int[model.Machines.Length];

    /// <summary>-1 until the machine has had an operation.</summary>
    private readonly long[] _machineFree = new long[model.Machines.Length];

    protected override double WorkPerOperation =>
        Model.HasClosedTimes ? WorkWithClosedTimes : WorkRoundTheClock;

    public override void Decode(ShopSolution solution)
    {
        Reset();
        var model = Model;
        var makespan = FixedEnd;
        var moves = 0;
        var breach = 0.0;
        foreach (var index in solution.Order)
        {
            var operation = model.Operations[index];
            var choice = solution.Choice[index];
            var option = operation.Options[choice];
            var needsWorker = option.Worker >= 0 && option.Time > 0;
            var hasPublishedChoice = choice == operation.PublishedChoice;
            var ready = Branchless.Max(JobFree(operation.Job), operation.Pin);
            if (needsWorker) ready = Branchless.Max(ready, _workerFree[option.Worker]);
            if (hasPublishedChoice && solution.Waits[index] && !operation.IsPinned)
            {
                ready = Branchless.Max(ready, operation.PublishedStart);
            }

            var timing = Place(index, operation.Family, option, ready);
            solution.Start[index] = timing.Start;
            _machineFree[option.Machine] = timing.End;
            _families[option.Machine] = operation.Family;
            _loads[option.Machine] += option.Time;
            if (needsWorker) _workerFree[option.Worker] = timing.End;
            _jobEnds[operation.Job] = timing.End;
            _jobFree[operation.Job] = timing.End + operation.Wait;
            makespan = Branchless.Max(makespan, timing.End);
            if (operation.IsPinned) breach += PinBreach(operation, timing.Start);
            if (!timing.KeepsShifts) breach += model.MeanTime;
            if (!operation.IsPublished) continue;
            var stays = hasPublishedChoice & (timing.Start == operation.PublishedStart);
            moves += stays ? 0 : operation.MoveWeight;
        }

        solution.Score = ScoreOf(makespan, _loads, _jobEnds, moves, breach);
    }

    private void Reset()
    {
        JobReady.AsSpan().CopyTo(_jobFree);
        FixedLoads.AsSpan().CopyTo(_loads);
        _workerReady.AsSpan().CopyTo(_workerFree);
        _firstFamilies.AsSpan().CopyTo(_families);
        _machineFree.AsSpan().Fill(-1);
    }

    private long JobFree(int job)
    {
        var free = _jobFree[job];
        if (!Model.HasLinks) return free;
        foreach (var earlier in Model.Jobs[job].Predecessors)
        {
            free = Branchless.Max(free, _jobFree[earlier]);
        }

        return free;
    }

    private Timing Place(int index, int family, Option option, long ready)
    {
        var machine = Model.Machines[option.Machine];
        var free = _machineFree[option.Machine];
        if (free < 0) free = machine.ReadyFor(index);
        var setup = machine.Changeover(_families[option.Machine], family);
        if (Model.HasClosedTimes) return Timing.Earliest(Model, index, option, free, setup, ready);
        var start = Branchless.Max(ready, free + setup);
        return new Timing(start, start + option.Time, setup);
    }
}
