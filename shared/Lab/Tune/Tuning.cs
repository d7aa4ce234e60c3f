namespace Replan.Lab;

/// <summary>
/// A tuning file. <see cref="MethodSetting"/> reads its setting; the rest says how that came about.
/// </summary>
/// <param name="Chosen">The name of the finalist whose parameters these are.</param>
/// <param name="Seeds">The seeds of every trial.</param>
/// <param name="FreshSeeds">
/// The seeds of the comparison; empty when the tuning was stopped before that was over.
/// </param>
/// <param name="Trials">MIP-EGO's, in order.</param>
public sealed record Tuning(
    string Kind,
    string Method,
    IReadOnlyDictionary<string, string> Parameters,
    string Chosen,
    string Engine,
    IReadOnlyList<string> Problems,
    IReadOnlyList<string> Objectives,
    string Budget,
    int Threads,
    IReadOnlyList<int> Seeds,
    IReadOnlyList<int> FreshSeeds,
    IReadOnlyList<Finalist> Comparison,
    IReadOnlyList<Trial> Trials);

/// <summary>
/// How a setting did. Fewer misses come first, then less shortfall, then a lower gap.
/// </summary>
/// <param name="Misses">Runs without a valid plan.</param>
/// <param name="Shortfall">Summed over the runs, in a kind that ranks it first.</param>
/// <param name="Gap">
/// The other runs' mean, in per cent worse than the defaults: by objective or by hypervolume.
/// </param>
public sealed record Score(int Misses, double Shortfall, double? Gap)
{
    internal (int Misses, double Shortfall, double Gap) Order => (Misses, Shortfall, Gap ?? 0);
}

public sealed record Trial(IReadOnlyDictionary<string, string> Parameters, Score Score);

/// <summary>The defaults, or the best setting of a search.</summary>
/// <param name="Tuned">
/// On the seeds of the trials, which flatter a setting that was picked on them.
/// </param>
public sealed record Finalist(
    string Name, IReadOnlyDictionary<string, string> Parameters, int Trials, Score Tuned)
{
    public Score? Fresh { get; init; }

    /// <summary>Of the mean difference from the defaults on the fresh seeds, run by run.</summary>
    public double? StandardError { get; init; }

    /// <summary>Fresh runs that beat the defaults' run on the same problem and seed.</summary>
    public int? Better { get; init; }

    public int? Worse { get; init; }
}
