using System.Diagnostics;

namespace Replan.Lab;

public enum Ending
{
    Optimal,
    Feasible,

    /// <summary>The method proved that no plan keeps every rule.</summary>
    Infeasible,

    /// <summary>It ended without a plan that the checker passes.</summary>
    NoPlan,

    /// <summary>It does not take this problem.</summary>
    Refused,

    /// <summary>It threw, or claimed something that the checker disproves.</summary>
    Failed,
}

/// <summary>The best value of the first objective from this moment on.</summary>
public sealed record Step(double Seconds, double Value);

/// <summary>
/// One solve of one problem, by one method, from one seed. Its values are the checker's, not the
/// search's.
/// </summary>
public sealed record Attempt(int Seed, Ending Ending, double Seconds)
{
    /// <summary>
    /// A figure that ranks ahead of the objectives where a kind has it: missing demand is no way to
    /// save.
    /// </summary>
    private const string ShortfallFigure = "shortfall";

    /// <summary>
    /// Steps closer than this ratio of times are merged into the later one, which keeps curves
    /// short.
    /// </summary>
    private const double StepRatio = 1.02;

    private const double WarmUpSeconds = 0.2;

    /// <summary>Why there is no valid plan.</summary>
    public string? Reason { get; init; }

    /// <summary>The best value of the first objective; null without a valid plan.</summary>
    public double? Value { get; init; }

    public double? Bound { get; init; }

    /// <summary>Null when there is none, or it is itself one of the objectives.</summary>
    public double? Shortfall { get; init; }

    public double? Work { get; init; }

    public MemoryUse? Memory { get; init; }

    /// <summary>The objectives of each valid plan.</summary>
    public IReadOnlyList<double[]> Points { get; init; } = [];

    public IReadOnlyList<Step> Curve { get; init; } = [];

    /// <summary>All the figures of the recommended plan.</summary>
    internal IReadOnlyDictionary<string, double>? PlanFigures { get; init; }

    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    internal static Attempt Make(
        Scenario scenario,
        SolveOptions options,
        IReadOnlyList<Objective> objectives,
        CancellationToken cancel)
    {
        var seed = options.Seed ?? 1;
        var claims = new List<Step>();
        var clock = Stopwatch.StartNew();
        try
        {
            var control = new SolveControl { Cancel = cancel, OnProgress = Note };
            var result = Planner.Solve(scenario, options, control: control);
            var attempt = new Attempt(seed, EndingOf(result.Status), Elapsed())
            {
                Work = result.Run?.Work,
            };
            return result.KeepsEveryRule
                ? attempt.WithPlans(result, objectives, claims)
                : attempt with { Reason = string.Join("; ", result.Reasons.Take(2)) };
        }
        catch (BadInputException refusal)
        {
            return new Attempt(seed, Ending.Refused, Elapsed()) { Reason = Why(refusal) };
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            return new Attempt(seed, Ending.Failed, Elapsed()) { Reason = error.Message };
        }

        double Elapsed() => Math.Round(clock.Elapsed.TotalSeconds, 6);

        void Note(SolveProgress progress)
        {
            if (progress.Best is not { } best) return;
            if (claims.Count > 0 && claims[^1].Value == Math.Round(best, 4)) return;
            claims.Add(new Step(Math.Round(progress.Seconds, 6), Math.Round(best, 4)));
        }
    }

    /// <summary>
    /// A short run that counts for nothing, so that no measured one pays for compiling and loading
    /// the method.
    /// </summary>
    internal static void WarmUp(
        Scenario scenario,
        SolveOptions options,
        IReadOnlyList<Objective> objectives,
        CancellationToken cancel)
    {
        var seconds = Math.Min(WarmUpSeconds, options.Seconds ?? WarmUpSeconds);
        Make(scenario, options with { Seconds = seconds }, objectives, cancel);
    }

    /// <summary>
    /// Where the method is unknown, faults in its parameters only follow from that.
    /// </summary>
    internal static string Why(BadInputException refusal) =>
        refusal.Faults is [{ Path: "method" } unknown, ..]
            ? unknown.Message
            : string.Join("; ", refusal.Faults);

    internal IEnumerable<double[]> Losses(IReadOnlyList<Objective> objectives) =>
        Points.Select(
            point => point.Select((value, axis) => objectives[axis].ToLoss(value)).ToArray());

    private static Ending EndingOf(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => Ending.Optimal,
        SolveStatus.Feasible => Ending.Feasible,
        SolveStatus.Infeasible => Ending.Infeasible,
        _ => Ending.NoPlan,
    };

    private Attempt WithPlans(Result result, IReadOnlyList<Objective> objectives, List<Step> claims)
    {
        var first = objectives[0];
        var leastLoss = result.Plans.Min(plan => first.ToLoss(plan.Objectives[first.Name]));
        var value = first.ToLoss(leastLoss);
        double? bound = result.Bounds.TryGetValue(first.Name, out var proved) ? proved : null;
        var points = result.Plans
            .Select(plan => objectives.Select(axis => plan.Objectives[axis.Name]).ToArray());
        var shortfall = objectives.Any(objective => objective.Name == ShortfallFigure)
            ? 0
            : result.Plans.Min(plan => plan.Objectives.GetValueOrDefault(ShortfallFigure));
        return this with
        {
            Value = value,
            PlanFigures = result.Recommended?.Objectives,
            Bound = Ending == Ending.Optimal && objectives.Count == 1 ? value : bound,
            Shortfall = shortfall > 0 ? shortfall : null,
            Points = [.. points],
            Curve = CurveTo(value, first, claims),
        };
    }

    /// <summary>
    /// Ends at the checked value: a claim to have beaten it is left out, as no plan backs it.
    /// </summary>
    private List<Step> CurveTo(double value, Objective objective, List<Step> claims)
    {
        var slack = Figures.Tolerance(value);
        var reached = claims.Find(claim => Math.Abs(claim.Value - value) <= slack)?.Seconds
            ?? Seconds;
        var steps = claims.Where(claim => objective.ToLoss(claim.Value - value) > slack)
            .Append(new Step(reached, value));
        return [.. steps.GroupBy(BandOf).Select(near => near.Last())];

        static double BandOf(Step step) =>
            Math.Floor(Math.Log(Math.Max(step.Seconds, 1e-6), StepRatio));
    }
}
