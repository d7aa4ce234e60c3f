namespace Replan.Scheduling.Shop;

/// <summary>
/// What is left to plan, in dense indices and ticks, and in id order whatever the order of the
/// document.
/// </summary>
internal sealed class ShopSearchModel
{
    public ShopSearchModel(SearchOperation[] operations, SearchJob[] jobs, SearchMachine[] machines)
    {
        Operations = operations;
        Jobs = jobs;
        Machines = machines;
        IsPlain = machines.All(machine => machine.Windows.Count == 0)
            && !operations.Any(operation => operation.IsPinned);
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

    /// <summary>
    /// No machine has a window and no operation a pinned start, so that the longest paths of the
    /// disjunctive graph are the true times.
    /// </summary>
    public bool IsPlain { get; }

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
}
