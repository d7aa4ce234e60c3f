namespace Replan.Lab;

/// <summary>
/// Puts runs on one problem on a scale that problems of any size share: per cent worse than some
/// first runs.
/// </summary>
internal sealed class ReferenceScore
{
    private readonly IReadOnlyList<Objective> _objectives;
    private readonly double[] _corner;
    private readonly double _mean;

    /// <param name="runs">At least one, each with a valid plan.</param>
    public ReferenceScore(IReadOnlyList<Objective> objectives, IReadOnlyList<Attempt> runs)
    {
        var points = runs.SelectMany(run => run.Losses(objectives)).ToList();
        _objectives = objectives;
        _corner =
        [
            .. objectives.Select(
                (_, axis) => Beyond(points.Min(at => at[axis]), points.Max(at => at[axis]))),
        ];
        _mean = runs.Average(Loss);
    }

    public double Gap(Attempt run) =>
        100 * (Loss(run) - _mean) / (_mean == 0 ? 1 : Math.Abs(_mean));

    /// <summary>
    /// Wang's reference point, 1.1 times the worst value, made to hold for values of any sign.
    /// </summary>
    private static double Beyond(double best, double worst) =>
        worst + (Math.Max(Math.Abs(worst), worst - best) is > 0 and var size ? 0.1 * size : 1);

    private double Loss(Attempt run) => _objectives.Count == 1
        ? run.Losses(_objectives).Min(point => point[0])
        : -Hypervolume.Of(run.Losses(_objectives), _corner);
}
