namespace Replan.Reliability;

/// <summary>
/// The log-likelihood of censored lives with late entries. For a given shape the best scale has a
/// closed form, which leaves a concave function of the shape alone.
/// </summary>
internal sealed class WeibullLikelihood
{
    /// <summary>Ages are shares of the oldest, so that no power of one overflows.</summary>
    private readonly ObservedLife[] _lives;
    private readonly double _oldest;
    private readonly double _sumOfLogFailureAges;

    public WeibullLikelihood(IReadOnlyList<ObservedLife> lives)
    {
        _oldest = lives.Max(life => life.Age);
        _lives = [.. lives.Where(life => life.Age > 0).Select(Relative)];
        var failed = Array.FindAll(_lives, life => life.Failed);
        Failures = failed.Sum(life => (double)life.Count);
        _sumOfLogFailureAges = failed.Sum(life => life.Count * Math.Log(life.Age));
    }

    public double Failures { get; }

    /// <summary>The likeliest life of that shape.</summary>
    public WeibullLife BestWith(double shape) =>
        new(shape, _oldest * Math.Pow(Exposure(shape) / Failures, 1 / shape));

    /// <summary>The log-likelihood of <see cref="BestWith"/>.</summary>
    public double Profile(double shape)
    {
        var logRate = Math.Log(shape * Failures / (Exposure(shape) * _oldest));
        return (Failures * (logRate - 1)) + ((shape - 1) * _sumOfLogFailureAges);
    }

    /// <summary>The derivative of <see cref="Profile"/>.</summary>
    public double Slope(double shape)
    {
        var growth = 0.0;
        foreach (var life in _lives)
        {
            growth += life.Count * (PowerSlope(life.Age, shape) - PowerSlope(life.Entry, shape));
        }

        return (Failures / shape) + _sumOfLogFailureAges - (Failures * growth / Exposure(shape));
    }

    private static double PowerSlope(double age, double shape) =>
        age > 0 ? Math.Pow(age, shape) * Math.Log(age) : 0;

    /// <summary>The hazard that the parts were seen to undergo, at a scale of 1.</summary>
    private double Exposure(double shape)
    {
        var exposure = 0.0;
        foreach (var life in _lives)
        {
            exposure += life.Count * (Math.Pow(life.Age, shape) - Math.Pow(life.Entry, shape));
        }

        return exposure;
    }

    private ObservedLife Relative(ObservedLife life) =>
        life with { Age = life.Age / _oldest, Entry = life.Entry / _oldest };
}
