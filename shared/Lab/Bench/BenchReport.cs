namespace Replan.Lab;

/// <summary>All that a bench found.</summary>
/// <param name="Target">In per cent of the best known value.</param>
/// <param name="IsComplete">False when it was stopped before its last run.</param>
public sealed record BenchReport(
    string Engine,
    string Machine,
    int Threads,
    int FirstSeed,
    int Seeds,
    double Target,
    bool IsComplete,
    IReadOnlyList<Race> Problems);

/// <summary>
/// The methods on one problem. Values, bounds and gaps are those of the first objective.
/// </summary>
/// <param name="BestKnown">The published value, or else the best that any run found.</param>
/// <param name="Bound">The tightest that is published or that any run proved.</param>
public sealed record Race(
    string Name,
    string Kind,
    IReadOnlyList<Objective> Objectives,
    double? BestKnown,
    bool IsPublished,
    double? Bound,
    IReadOnlyList<Standing> Methods,
    IReadOnlyList<string> Notes);

/// <summary>
/// One method on one problem, over its seeds. A run without a valid plan counts as the worst, so a
/// figure that depends on such a run is null.
/// </summary>
/// <param name="Valid">
/// The runs with a valid plan, and no more shortfall than any other run.
/// </param>
public sealed record Standing(string Label, string Method, string Budget, int Valid)
{
    public IReadOnlyDictionary<string, string>? Parameters { get; init; }

    public double? Best { get; init; }

    public double? Median { get; init; }

    public double? Worst { get; init; }

    /// <summary>Of the median, in per cent.</summary>
    public double? GapToBestKnown { get; init; }

    /// <summary>Of the median, in per cent.</summary>
    public double? GapToBound { get; init; }

    /// <summary>The number of runs that reached the target.</summary>
    public int OnTarget { get; init; }

    /// <summary>The median of the runs that reached it.</summary>
    public double? SecondsToTarget { get; init; }

    /// <summary>The median length of a run.</summary>
    public double? Seconds { get; init; }

    /// <summary>The most of any run.</summary>
    public MemoryUse? Memory { get; init; }

    /// <summary>The median, for a front.</summary>
    public double? Hypervolume { get; init; }

    /// <summary>For a front, the 50% attainment surface of each pair of objectives.</summary>
    public IReadOnlyList<Surface>? Surfaces { get; init; }

    public IReadOnlyList<ScoredRun> Runs { get; init; } = [];
}

/// <param name="Counts">It has a valid plan, and no more shortfall than any other run.</param>
public sealed record ScoredRun(
    Attempt Attempt,
    bool Counts,
    double? GapToBestKnown,
    double? SecondsToTarget,
    double? Hypervolume);

/// <param name="Corners">
/// Pairs of values of <paramref name="X"/> and <paramref name="Y"/>, from the best X on.
/// </param>
public sealed record Surface(string X, string Y, IReadOnlyList<double[]> Corners);
