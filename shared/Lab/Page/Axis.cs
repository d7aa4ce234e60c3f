namespace Replan.Lab;

/// <summary>One axis of a plot.</summary>
/// <param name="Warp">Stretches values, as a logarithm does.</param>
internal sealed record Axis(
    string Title, double Min, double Max, IReadOnlyList<double> Ticks, Func<double, double> Warp)
{
    /// <summary>Where a value lies, from 0 to 1. One outside the axis lies on its edge.</summary>
    public double Place(double value) =>
        (Warp(Math.Clamp(value, Min, Max)) - Warp(Min)) / (Warp(Max) - Warp(Min));

    public static Axis Linear(string title, double min, double max)
    {
        var margin = max > min ? 0.06 * (max - min) : Math.Max(1, 0.01 * Math.Abs(max));
        min = min - margin;
        max = max + margin;
        var power = Math.Pow(10, Math.Floor(Math.Log10((max - min) / 6)));
        double[] roundFactors = [1, 2, 5, 10];
        var step = roundFactors.First(factor => factor * power >= (max - min) / 6) * power;
        var firstTick = Math.Ceiling(min / step);
        var ticks = Enumerable.Range(0, 8).Select(index => ((firstTick + index) * step) + 0.0);
        return new Axis(title, min, max, [.. ticks.Where(tick => tick <= max)], value => value);
    }

    public static Axis Logarithmic(string title, double min, double max)
    {
        min = Math.Pow(10, Math.Floor(Math.Log10(min)));
        max = 1.15 * max;
        double[] times = max / min < 300 ? [1, 2, 5] : [1];
        var ticks = Powers(min, max).SelectMany(power => times.Select(time => time * power));
        return new Axis(title, min, max, [.. ticks.Where(tick => tick <= max)], Math.Log);
    }

    /// <summary>
    /// Logarithmic on both sides of 0 and straight near it, so that first plans and last digits
    /// both show.
    /// </summary>
    /// <param name="fine">The least difference from 0 that should show.</param>
    public static Axis AroundZero(string title, double min, double max, double fine)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(fine, Math.Max(-min, max) / 1e5))));
        min = Math.Min(1.5 * min, -0.3 * unit);
        max = Math.Max(1.5 * max, 1.5 * unit);
        var below = Powers(unit, -min).Select(power => -power);
        double[] ticks = [.. below, 0, .. Powers(unit, max)];
        return new Axis(title, min, max, ticks, value => Math.Asinh(2 * value / unit));
    }

    private static IEnumerable<double> Powers(double from, double to)
    {
        for (var power = from; power <= to; power *= 10) yield return power;
    }
}
