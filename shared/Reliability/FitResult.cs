using System.Text.Json.Serialization;

namespace Replan.Reliability;

/// <param name="Durations">The first line is all the work together.</param>
/// <param name="Notes">What was assumed or left out.</param>
public sealed record FitResult(
    IReadOnlyList<GroupFit> Groups,
    IReadOnlyList<DurationFit> Durations,
    IReadOnlyList<string> Notes)
{
    /// <summary>That of the one group, where there is only one.</summary>
    [JsonPropertyOrder(-1)]
    public double? Shape => Groups is [var only] ? only.Life?.Shape : null;

    [JsonPropertyOrder(-1)]
    public double? Scale => Groups is [var only] ? only.Life?.Scale : null;
}

/// <summary>What the lives of one service of one class say.</summary>
/// <param name="Class">Null for all assets, and empty for those that have no class.</param>
/// <param name="Lives">All that were seen, whether they failed or not.</param>
/// <param name="Advice">The verdict in a planner's words.</param>
public sealed record GroupFit(
    string? Class,
    string? Service,
    string? Unit,
    long Lives,
    long Failures,
    long LateEntries,
    FitVerdict Verdict,
    string Advice)
{
    public FittedLife? Life { get; init; }

    public AgeReplacement? Costs { get; init; }

    public double? CurrentInterval { get; init; }

    /// <summary>Only under <see cref="FitVerdict.Recommended"/>.</summary>
    public Recommendation? Recommendation { get; init; }

    /// <summary>The Kaplan-Meier estimate, to hold the fitted life against.</summary>
    public IReadOnlyList<FailedShare> Observed { get; init; } = [];
}

public enum FitVerdict
{
    Recommended,
    TooFewFailures,

    /// <summary>The data leave open whether failure grows likelier with age.</summary>
    WearUnproven,
    DoesNotPay,
    NeedsCosts,
}

/// <param name="B10">The age by which a tenth have failed.</param>
public sealed record FittedLife(
    double Shape,
    ConfidenceRange ShapeRange,
    double Scale,
    ConfidenceRange ScaleRange,
    double B10,
    ConfidenceRange B10Range,
    double Mean,
    double LogLikelihood);

/// <summary>The interval that costs least. Rates are costs for each unit of age.</summary>
/// <param name="ShareFailing">The share of parts that still fail before it.</param>
public sealed record Recommendation(
    double Interval,
    ConfidenceRange IntervalRange,
    double ShareFailing,
    double Rate,
    double RateRunningToFailure,
    double? CurrentRate);

public sealed record FailedShare(double Age, double Share);

/// <summary>Real durations as multiples of the planned ones.</summary>
/// <param name="Name">Null for all the work together.</param>
/// <param name="Ratio">The geometric mean.</param>
/// <param name="Ratio80">Four jobs in five took no more.</param>
public sealed record DurationFit(
    string? Name,
    int Count,
    double Ratio,
    ConfidenceRange? RatioRange,
    double Ratio80,
    DurationVerdict Verdict);

public enum DurationVerdict
{
    TooFew,
    AsPlanned,
    Longer,
    Shorter,
}
