using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Replan.Reliability;

/// <summary>
/// The maximum-likelihood Weibull life, with 95% likelihood-ratio intervals. With few failures
/// those are more truthful than intervals from a standard error.
/// </summary>
public sealed class WeibullEstimate
{
    public const double LeastShape = 0.1;
    public const double MostShape = 100;

    private const double Accuracy = 1e-9;
    private const int MostIterations = 500;

    /// <summary>At so many shapes the edge of the region is traced.</summary>
    private const int EdgeSteps = 100;

    /// <summary>How far below its maximum the log-likelihood lies on the region's edge.</summary>
    private static readonly double Drop = ChiSquared.InvCDF(freedom: 1, 0.95) / 2;

    private readonly WeibullLikelihood _likelihood;

    /// <summary>The edge of the region of lives that the data do not rule out.</summary>
    private readonly WeibullLife[] _edge;

    private WeibullEstimate(WeibullLikelihood likelihood, double shape)
    {
        _likelihood = likelihood;
        Life = likelihood.BestWith(shape);
        LogLikelihood = likelihood.Profile(shape);
        var low = Room(LeastShape) > 0 ? LeastShape : Root(Room, LeastShape, shape);
        var high = Room(MostShape) > 0 ? MostShape : Root(Room, shape, MostShape);
        ShapeRange = new ConfidenceRange(low, high);

        // The edge turns fastest at its two ends, so the steps are shortest there.
        var shares = Enumerable.Range(0, EdgeSteps + 1)
            .Select(step => (1 - Math.Cos(Math.PI * step / EdgeSteps)) / 2);
        _edge = [.. shares.SelectMany(share => EdgeAt(low * Math.Pow(high / low, share)))];
    }

    public WeibullLife Life { get; }

    public double LogLikelihood { get; }

    public ConfidenceRange ShapeRange { get; }

    /// <summary>
    /// Null when the lives single out no distribution, as when fewer than two of them have failed,
    /// or all failed at one age.
    /// </summary>
    public static WeibullEstimate? Of(IReadOnlyList<ObservedLife> lives)
    {
        if (lives.Where(life => life.Failed).Sum(life => (long)life.Count) < 2) return null;
        var likelihood = new WeibullLikelihood(lives);
        var hasMaximum = likelihood.Slope(LeastShape) > 0 && likelihood.Slope(MostShape) < 0;
        if (!hasMaximum) return null;
        return new WeibullEstimate(likelihood, Root(likelihood.Slope, LeastShape, MostShape));
    }

    /// <summary>The interval of a figure that rises or falls with the scale.</summary>
    /// <param name="figure">Null where it is infinite.</param>
    public ConfidenceRange RangeOf(Func<WeibullLife, double?> figure)
    {
        var values = _edge.Append(Life).Select(life => figure(life) ?? double.PositiveInfinity)
            .ToList();
        var high = values.Max();
        return new ConfidenceRange(values.Min(), double.IsFinite(high) ? high : null);
    }

    private static double Root(Func<double, double> function, double low, double high) =>
        Bisection.FindRoot(function, low, high, Accuracy * Math.Max(1, high), MostIterations);

    /// <summary>By how much the best life of that shape is likelier than the edge.</summary>
    private double Room(double shape) => _likelihood.Profile(shape) - (LogLikelihood - Drop);

    /// <summary>
    /// The two scales on the edge at a shape. Multiplying the best hazard by e^x lowers the
    /// log-likelihood by failures * (e^x - x - 1).
    /// </summary>
    private WeibullLife[] EdgeAt(double shape)
    {
        const double FarthestLog = 5;
        var best = _likelihood.BestWith(shape);
        var room = Room(shape) / _likelihood.Failures;
        if (room <= Accuracy) return [best];
        return [Shifted(Root(Excess, -FarthestLog, 0)), Shifted(Root(Excess, 0, FarthestLog))];

        double Excess(double x) => Math.Exp(x) - x - 1 - room;

        WeibullLife Shifted(double x) => best with { Scale = best.Scale * Math.Exp(-x / shape) };
    }
}

/// <summary>A 95% confidence interval.</summary>
/// <param name="High">Null where the data set no upper limit.</param>
public sealed record ConfidenceRange(double Low, double? High);
