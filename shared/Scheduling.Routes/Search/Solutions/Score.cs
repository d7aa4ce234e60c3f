namespace Replan.Scheduling.Routes;

/// <summary>
/// How good a plan is: the harm of the required jobs that it leaves out, and then its cost.
/// </summary>
internal readonly record struct Score(long Harm, double Cost)
{
    /// <summary>A smaller gain may be only the rounding of a long sum.</summary>
    private const double LeastGain = 1e-7;

    public static Score operator +(Score a, Score b) => new(a.Harm + b.Harm, a.Cost + b.Cost);

    public bool Beats(Score other) =>
        Harm != other.Harm ? Harm < other.Harm : Cost < other.Cost - LeastGain;
}
