namespace Replan.Scheduling.Shop;

/// <summary>
/// What is left to plan, in dense indices and ticks, and in id order whatever the order of the
/// document.
/// </summary>
internal sealed class ShopSearchModel
{
    public ShopSearchModel(
        SearchOperation[] operations,
        SearchJob[] jobs,
        SearchMachine[] machines,
        SearchResource[] workers)
    {
        Operations = operations;
        Jobs = jobs;
        Machines = machines;
        Workers = workers;
        HasPins = operations.Any(operation => operation.IsPinned);
        HasLinks = jobs.Any(job => job.IsLinked);
        HasShifts = machines.Any(machine => machine.HoursWith.Any(hours => hours is not null));
        HasWorkers = workers.Length > 0
            && operations.Any(one => one.Options.Any(option => option.Worker >= 0));
        HasChangeovers = operations.Any(operation => operation.Family > 0);
        var hasWaits = operations.Any(operation => operation.Wait > 0);
        IsClassic = !(HasLinks || HasShifts || HasWorkers || HasChangeovers || hasWaits);
        if (IsClassic) ReservePins();
        HasWindows = machines.Concat(workers).Any(resource => resource.Windows.Count > 0);
        IsPlain = !HasClosedTimes && !HasPins;
        IsFlexible = operations.Any(operation => operation.Options.Length > 1);
        var inOpenJobs = jobs.Where(job => !job.IsOrdered && job.Count > 1).Sum(job => job.Count);
        OpenShare = inOpenJobs / Math.Max(1.0, operations.Length);
        HasDueDates = jobs.Any(job => job.Weight > 0);
        var times = operations.Select(operation => (double)operation.Shortest);
        MeanTime = Math.Max(1, times.DefaultIfEmpty().Average());
    }

    public required Brief<ShopProblem> Brief { get; init; }

    public required ShopCommitments Commitments { get; init; }

    public required Ticks Ticks { get; init; }

    /// <summary>
    /// The rows that every plan has: begun work, and work that nothing can delay.
    /// </summary>
    public required IReadOnlyList<Assignment> FixedRows { get; init; }

    /// <summary>Job by job, and in an ordered job's order.</summary>
    public SearchOperation[] Operations { get; }

    public SearchJob[] Jobs { get; }

    /// <summary>The problem's own machines come first.</summary>
    public SearchMachine[] Machines { get; }

    /// <summary>How many of the machines are the problem's own.</summary>
    public int RealMachines => Brief.Problem.Machines.Count;

    public SearchResource[] Workers { get; }

    /// <summary>
    /// It has no shifts, changeovers, workers, waits or jobs that wait for others. Such a shop has
    /// faster searches of its own.
    /// </summary>
    public bool IsClassic { get; }

    /// <summary>
    /// Nothing is ever closed and no start is pinned, so that the longest paths through the
    /// operations are their true times.
    /// </summary>
    public bool IsPlain { get; }

    public bool HasPins { get; }

    /// <summary>Some job waits for another.</summary>
    public bool HasLinks { get; }

    public bool HasShifts { get; }

    public bool HasWindows { get; }

    public bool HasClosedTimes => HasShifts || HasWindows;

    public bool HasWorkers { get; }

    public bool HasChangeovers { get; }

    public bool IsFlexible { get; }

    /// <summary>The share of the operations that belong to a job with a choice of order.</summary>
    public double OpenShare { get; }

    public bool HasOpenJobs => OpenShare > 0;

    public bool HasDueDates { get; }

    /// <summary>
    /// Of the operations' shortest times: the scale of temperatures and penalties.
    /// </summary>
    public double MeanTime { get; }

    /// <summary>When the last of the fixed rows ends.</summary>
    public long FixedEnd => Jobs.Select(job => job.FixedEnd).DefaultIfEmpty().Max();

    public SearchJob JobOf(int operation) => Jobs[Operations[operation].Job];

    public Option OptionOf(int operation, ShopSolution solution) =>
        Operations[operation].Options[solution.Choice[operation]];

    /// <summary>When an option's work ends, with its pauses, if it starts at a time.</summary>
    public long EndOf(Option option, long start) =>
        HasShifts && Machines[option.Machine].HoursOf(option) is { } hours
            ? hours.Finish(start, option.Time)
            : start + option.Time;

    /// <summary>
    /// Sets a window aside for each operation whose start and machine are both fixed.
    /// </summary>
    private void ReservePins()
    {
        foreach (var (index, operation) in Operations.Index())
        {
            if (operation is not { IsPinned: true, Options: [{ Time: > 0 } only] }) continue;
            var machine = Machines[only.Machine];
            var pin = operation.Pin;
            operation.IsReserved =
                pin >= machine.Ready && machine.FirstClearStart(pin, only.Time, index) == pin;
            if (!operation.IsReserved) continue;
            var window = new Window(pin, pin + only.Time, index);
            machine.Windows.Insert(machine.FirstEndingAfter(pin), window);
        }
    }
}
