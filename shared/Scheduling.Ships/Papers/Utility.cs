namespace Replan.Scheduling.Ships;

/// <summary>
/// Each objective on the thesis's risk-neutral scale: 0 at its worst and 1 at its best, with the
/// limits set aside.
/// </summary>
internal sealed class Utility
{
    private readonly SearchObjectives _objectives;
    private readonly double[] _worst;
    private readonly double[] _range;

    public Utility(ShipsSearchModel model, SearchObjectives objectives)
    {
        _objectives = objectives;
        var groups = objectives.Groups.Count;
        var best = ShipsLowerBound.Of(model) with { Unready = new int[groups] };
        var worst = new Score(
            objectives.MostCost,
            model.Ships.Sum(ship => ship.Cycle.Longest),
            [.. Enumerable.Repeat(model.Problem.Horizon, groups)]);
        _worst = [.. objectives.Selected.Select((_, objective) => ValueOf(objective, worst))];
        _range = [.. _worst.Select((value, objective) => ValueOf(objective, best) - value)];
    }

    /// <summary>Those of the thesis's maintenance scheduling utility (section 4.3.3.1).</summary>
    public static IReadOnlyDictionary<string, double> ThesisWeights { get; } =
        new Dictionary<string, double>
        {
            [ShipsObjectives.Availability] = 0.45,
            [ShipsObjectives.Cycle] = 0.2,
            [ShipsObjectives.Cost] = 0.35,
        };

    public double Of(int objective, Score score) => _range[objective] == 0
        ? 1
        : (ValueOf(objective, score) - _worst[objective]) / _range[objective];

    public double Of(Score score, double[] weights)
    {
        var sum = 0.0;
        for (var objective = 0; objective < weights.Length; objective++)
        {
            sum += weights[objective] * Of(objective, score);
        }

        return sum;
    }

    private double ValueOf(int objective, Score score) =>
        _objectives.Value(objective, _objectives.Loss(objective, score));
}
