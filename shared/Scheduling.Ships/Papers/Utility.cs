namespace Replan.Scheduling.Ships;

/// <summary>
/// Each objective on the thesis's risk-neutral scale: 0 at its worst and 1 at its best, with the limits set aside.
/// </summary>
internal sealed class Utility
{
    private readonly Goals _goals;
    private readonly double[] _worst;
    private readonly double[] _range;

    public Utility(Yard yard, Goals goals)
    {
        _goals = goals;
        var best = CycleBounds.Of(yard, goals) with { Unready = new int[goals.Groups.Count] };
        var worst = new Tally(
            goals.MostCost, yard.Hulls.Sum(hull => hull.Rota.LongestCycle), [.. goals.Groups.Select(_ => yard.Problem.Horizon)]);
        _worst = [.. Enumerable.Range(0, goals.Count).Select(objective => ValueOf(objective, worst))];
        _range = [.. _worst.Select((value, objective) => ValueOf(objective, best) - value)];
    }

    /// <summary>The weights of the thesis's maintenance scheduling utility (section 4.3.3.1).</summary>
    public static IReadOnlyDictionary<string, double> ThesisWeights { get; } = new Dictionary<string, double>
    {
        [ShipsObjectives.Availability] = 0.45,
        [ShipsObjectives.Cycle] = 0.2,
        [ShipsObjectives.Cost] = 0.35,
    };

    public double Of(int objective, Tally tally) =>
        _range[objective] == 0 ? 1 : (ValueOf(objective, tally) - _worst[objective]) / _range[objective];

    public double Of(Tally tally, double[] weights)
    {
        var sum = 0.0;
        for (var objective = 0; objective < weights.Length; objective++) sum += weights[objective] * Of(objective, tally);
        return sum;
    }

    private double ValueOf(int objective, Tally tally) => _goals.Value(objective, _goals.Loss(objective, tally));
}
