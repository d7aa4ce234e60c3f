namespace Replan.Scheduling.Shop;

/// <summary>
/// Starts each operation of a solution, in its order, as soon as the rules allow. One serves one
/// thread.
/// </summary>
internal abstract class Decoder(ShopSearchModel model)
{
    private const double WorkPerCall = 2e-4;
    private const double WorkPerMachine = 2e-6;

    /// <summary>The work of one decoding.</summary>
    public double Work => WorkPerCall
        + (WorkPerOperation * Model.Operations.Length)
        + (WorkPerMachine * Model.Machines.Length);

    protected ShopSearchModel Model { get; } = model;

    protected abstract double WorkPerOperation { get; }

    protected long FixedEnd { get; } = model.FixedEnd;

    protected long[] JobReady { get; } = [.. model.Jobs.Select(job => job.Ready)];

    protected long[] MachineReady { get; } = [.. model.Machines.Select(machine => machine.Ready)];

    protected long[] FixedLoads { get; } = [.. model.Machines.Select(machine => machine.FixedLoad)];

    public static Decoder For(ShopSearchModel model) =>
        model.IsClassic ? new ClassicDecoder(model) : new GeneralDecoder(model);

    /// <summary>Sets the solution's starts and score.</summary>
    public abstract void Decode(ShopSolution solution);

    /// <summary>Any miss counts for a whole operation, so that few pins are missed.</summary>
    protected double PinBreach(SearchOperation operation, long start) =>
        operation.IsPinned && start > operation.Pin ? start - operation.Pin + Model.MeanTime : 0;

    protected Score ScoreOf(long makespan, long[] loads, long[] jobEnds, int moves, double breach)
    {
        var total = 0L;
        var critical = 0L;
        foreach (var load in loads)
        {
            total += load;
            critical = Branchless.Max(critical, load);
        }

        var tardiness = Model.HasDueDates ? Tardiness(jobEnds) : 0;
        return new Score(makespan, total, critical, tardiness, moves, breach);
    }

    private double Tardiness(long[] jobEnds)
    {
        var jobs = Model.Jobs;
        var sum = 0.0;
        for (var job = 0; job < jobs.Length; job++)
        {
            sum += jobs[job].Tardiness(jobs[job].Count > 0 ? jobEnds[job] : 0);
        }

        return sum;
    }
}
