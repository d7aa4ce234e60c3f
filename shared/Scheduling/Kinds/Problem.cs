using System.Text.Json.Serialization;

namespace Replan.Scheduling;

/// <summary>
/// What every problem document holds. A kind's record is immutable and valid, and serialises with
/// <see cref="Json.Options"/> to a document that reads back as the same problem.
/// </summary>
public abstract record Problem
{
    protected Problem(string kind) => Kind = kind;

    [JsonPropertyOrder(-5)]
    public string Kind { get; }

    [JsonPropertyOrder(-4)]
    public string? Name { get; init; }

    [JsonPropertyOrder(-3)]
    public PlanCalendar? Calendar { get; init; }

    /// <summary>
    /// What to optimise: one gives a plan, several a Pareto front. Null takes the kind's default.
    /// </summary>
    [JsonPropertyOrder(-2)]
    public IReadOnlyList<string>? Objectives { get; init; }

    /// <summary>
    /// The price of each moved task in a re-plan. Null takes the kind's default, and 0 frees the
    /// search.
    /// </summary>
    [JsonPropertyOrder(-1)]
    public double? ChangeCost { get; init; }

    /// <summary>
    /// For how many periods from now a move costs more, the sooner the work is. Null takes the
    /// kind's default, and 0 prices all moves alike.
    /// </summary>
    [JsonPropertyOrder(-1)]
    public double? NearTerm { get; init; }

    /// <summary>
    /// Work that is still unconfirmed this many periods after its planned end is planned again.
    /// Null leaves it where it is.
    /// </summary>
    [JsonPropertyOrder(-1)]
    public double? ConfirmWithin { get; init; }

    /// <summary>
    /// How much each objective counts in the choice from a front. Null recommends its knee.
    /// </summary>
    public virtual IReadOnlyDictionary<string, double>? Weights { get; init; }
}
