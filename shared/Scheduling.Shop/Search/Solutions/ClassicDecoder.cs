namespace Replan.Scheduling.Shop;

/// <summary>
/// Decodes a classic shop, where only its job, machine and pin hold an operation up.
/// </summary>
internal sealed class ClassicDecoder(ShopSearchModel model) : Decoder(model)
{
    private readonly long[] _jobFree = new long[model.Jobs.Length];
    private readonly long[] _machineFree = new long[model.Machines.Length];
    private readonly long[] _load = new long[model.Machines.Length];

    protected override double WorkPerOperation => 9e-6;

    public override void Decode(ShopSolution solution) => Decode(solution, choosesMachines: false);

    /// <param name="choosesMachines">
    /// Each operation takes the machine that finishes it first, whatever the solution chose.
    /// </param>
    public void Decode(ShopSolution solution, bool choosesMachines)
    {
        // Annealing spends most of its time in this loop, and locals stay in registers.
        var operations = Model.Operations;
        var isPlain = Model.IsPlain;
        var choices = solution.Choice;
        var waits = solution.Waits;
        var starts = solution.Start;
        var jobFree = _jobFree;
        var machineFree = _machineFree;
        var load = _load;
        JobReady.AsSpan().CopyTo(jobFree);
        MachineReady.AsSpan().CopyTo(machineFree);
        FixedLoads.AsSpan().CopyTo(load);
        var makespan = FixedEnd;
        var moves = 0;
        var breach = 0.0;
        foreach (var index in solution.Order)
        {
            var operation = operations[index];
            if (choosesMachines) choices[index] = FirstToFinish(operation, index);
            var option = operation.Options[choices[index]];
            var start = Branchless.Max(jobFree[operation.Job], machineFree[option.Machine]);
            var hasPublishedChoice = choices[index] == operation.PublishedChoice;
            if (hasPublishedChoice && waits[index] && !operation.IsPinned)
            {
                start = Branchless.Max(start, operation.PublishedStart);
            }

            if (isPlain)
            {
                machineFree[option.Machine] = start + option.Time;
            }
            else if (operation.IsReserved && jobFree[operation.Job] <= operation.Pin)
            {
                // Every other operation avoids its window, so it does not queue for the machine.
                start = operation.Pin;
            }
            else
            {
                start = Math.Max(start, operation.Pin);
                start = Model.Machines[option.Machine].FirstClearStart(start, option.Time, index);
                machineFree[option.Machine] = start + option.Time;
                breach += PinBreach(operation, start);
            }

            starts[index] = start;
            jobFree[operation.Job] = start + option.Time;
            load[option.Machine] += option.Time;
            makespan = Branchless.Max(makespan, start + option.Time);
            if (!operation.IsPublished) continue;
            var stays = hasPublishedChoice & (start == operation.PublishedStart);
            moves += stays ? 0 : operation.MoveWeight;
        }

        solution.Score = ScoreOf(makespan, load, jobFree, moves, breach);
    }

    private int FirstToFinish(SearchOperation operation, int index)
    {
        var first = 0;
        var earliest = long.MaxValue;
        for (var choice = 0; choice < operation.Options.Length; choice++)
        {
            var option = operation.Options[choice];
            var free = Math.Max(_jobFree[operation.Job], _machineFree[option.Machine]);
            var end = Model.Machines[option.Machine].FirstClearStart(free, option.Time, index)
                + option.Time;
            if (end >= earliest) continue;
            first = choice;
            earliest = end;
        }

        return first;
    }
}
