using System.Text.Json.Serialization;

namespace Replan.Scheduling;

/// <summary>How to solve. Everything has a default.</summary>
public sealed record SolveOptions
{
    public const double DefaultSeconds = 5;
    public const double MostSeconds = 86_400;
    public const int MostThreads = 256;
    public const int MostAlternatives = 10;
    public const double DefaultWithin = 5;

    /// <summary>The wall-clock limit of the whole solve.</summary>
    public double? Seconds { get; init; }

    /// <summary>
    /// A limit on each thread's search effort, in units of roughly a millisecond. Under it, the
    /// same problem, seed and thread count give the same plans.
    /// </summary>
    public double? Work { get; init; }

    public int? Seed { get; init; }

    /// <summary>Every core, by default.</summary>
    public int? Threads { get; init; }

    public string? Method { get; init; }

    /// <summary>Overrides the problem's own.</summary>
    public IReadOnlyList<string>? Objectives { get; init; }

    /// <summary>
    /// How much each objective counts in the choice from a front. It overrides the problem's own,
    /// and where no objectives are given, it selects those that it names.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    /// <summary>Asks for up to this many clearly different good plans for one objective.</summary>
    public int? Alternatives { get; init; }

    /// <summary>By how many percent an alternative may be worse than the best plan.</summary>
    public double? Within { get; init; }

    /// <summary>Overrides the problem's own.</summary>
    public double? ChangeCost { get; init; }

    /// <summary>
    /// Looks for a better plan even when no report has disturbed the published one.
    /// </summary>
    public bool? Improve { get; init; }

    /// <summary>The chance with which the plan should keep its deadlines and demands.</summary>
    public ReliabilityGoal? Reliability { get; init; }

    /// <summary>The method's parameters, by name.</summary>
    public IReadOnlyDictionary<string, string>? Parameters { get; init; }

    /// <summary>
    /// The kind that the parameters were tuned for. It is checked when they are given, and not
    /// kept.
    /// </summary>
    [JsonIgnore]
    public string? TunedFor { get; init; }

    /// <summary>The seconds that a solve has; null when only work limits it.</summary>
    internal double? TimeLimit => Seconds ?? (Work is null ? DefaultSeconds : null);
}

/// <summary>How a running solve is watched and stopped.</summary>
public sealed record SolveControl
{
    /// <summary>
    /// Stops the solve in whatever phase it is; it then throws
    /// <see cref="OperationCanceledException"/>.
    /// </summary>
    public CancellationToken Cancel { get; init; }

    /// <summary>Ends the solve as soon as it has a valid plan to give.</summary>
    public CancellationToken CutShort { get; init; }

    /// <summary>
    /// Called from the search threads, one call at a time, whenever the best plan or the bound
    /// improves.
    /// </summary>
    public Action<SolveProgress>? OnProgress { get; init; }
}

/// <summary>The best value and the proved bound of the first objective, so far.</summary>
public sealed record SolveProgress(double Seconds, string Objective, double? Best, double? Bound);
