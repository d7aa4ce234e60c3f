using System.Collections.ObjectModel;

namespace Replan.Scheduling;

/// <summary>
/// A named way to solve a kind: its tuned default, a paper's method or a baseline.
/// </summary>
public sealed class Method
{
    public const string DefaultName = "default";

    private readonly Func<Brief, SearchSettings, Outcome> _search;

    private Method(
        string name,
        string summary,
        IReadOnlyList<Parameter> parameters,
        Func<Brief, SearchSettings, Outcome> search)
    {
        Name = name;
        Summary = summary;
        Parameters = parameters;
        _search = search;
    }

    public string Name { get; }

    public string Summary { get; }

    public IReadOnlyList<Parameter> Parameters { get; }

    /// <param name="search">
    /// Throws <see cref="BadInputException"/> for a problem that it cannot take, naming why.
    /// </param>
    public static Method Of<TProblem>(
        string name, string summary, Func<Brief<TProblem>, SearchSettings, Outcome> search,
        params IReadOnlyList<Parameter> parameters)
        where TProblem : Problem =>
        new(
            name,
            summary,
            parameters,
            (brief, settings) => search((Brief<TProblem>)brief, settings));

    internal Outcome Search(Brief brief, SearchSettings settings) => _search(brief, settings);
}

/// <summary>
/// What a method found. The planner checks every plan, and works out the status from what holds.
/// </summary>
/// <param name="Plans">
/// The best plan, or a front. When no plan that keeps every rule was found: the least harmful one,
/// if any.
/// </param>
public sealed record Outcome(IReadOnlyList<Plan> Plans)
{
    /// <summary>The plan to recommend; null takes it by weights, or the knee.</summary>
    public int? Chosen { get; init; }

    /// <summary>Proved bounds, by objective. Each holds for every plan returned.</summary>
    public IReadOnlyDictionary<string, double> Bounds { get; init; } =
        ReadOnlyDictionary<string, double>.Empty;

    public bool IsProvedOptimal { get; init; }

    /// <summary>Proofs that no plan keeps every rule, in a planner's words and numbers.</summary>
    public IReadOnlyList<string> Clashes { get; init; } = [];

    /// <summary>
    /// What stood in the way, when no valid plan was found and none is proved impossible.
    /// </summary>
    public IReadOnlyList<string> Obstacles { get; init; } = [];
}
