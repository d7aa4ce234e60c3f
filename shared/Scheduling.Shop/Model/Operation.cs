namespace Replan.Scheduling.Shop;

/// <param name="Times">How long it takes on each machine that can do it.</param>
public sealed record Operation(string Id, IReadOnlyDictionary<string, double> Times)
{
    /// <summary>False when its time is for the whole quantity, as in an oven.</summary>
    public bool? PerPiece { get; init; }

    /// <summary>A fixed time that is part of the operation, whatever came before it.</summary>
    public double? Setup { get; init; }

    /// <summary>What its machine must be changed over to. See <see cref="SetupTimes"/>.</summary>
    public string? Family { get; init; }

    /// <summary>Whether it may stop for closed hours and carry on.</summary>
    public bool? Pausable { get; init; }

    /// <summary>
    /// Elapsed time after it, for cooling or transport, before its job can go on.
    /// </summary>
    public double? Wait { get; init; }

    /// <summary>It needs one worker who has this skill.</summary>
    public string? Skill { get; init; }

    /// <summary>
    /// By machine and then by worker. On these machines it needs a worker: one who is named here,
    /// or else one with the skill, who takes the machine's time.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>>? WorkerTimes
    {
        get;
        init;
    }

    /// <summary>How many of the job's pieces it has made.</summary>
    public double? Done { get; init; }

    /// <summary>The report that gave <see cref="Done"/>, if one did.</summary>
    public ReportedProgress? ReportedProgress { get; init; }

    /// <summary>Who really ran it, if a report of its start or end said.</summary>
    public ReportedWorker? ReportedWorker { get; init; }

    /// <summary>Those by machine and those by worker.</summary>
    internal IEnumerable<double> AllTimes => WorkerTimes is null
        ? Times.Values
        : Times.Values.Concat(WorkerTimes.Values.SelectMany(byWorker => byWorker.Values));
}

public sealed record ReportedProgress(double At, string Report);

public sealed record ReportedWorker(string Worker, string Report);
