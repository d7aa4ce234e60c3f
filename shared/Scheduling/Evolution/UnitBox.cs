namespace Replan.Scheduling;

/// <summary>Puts objectives of different units on one footing.</summary>
public static class UnitBox
{
    /// <summary>
    /// The points with each axis scaled to run from 0 to 1. An axis on which they all agree becomes
    /// 0.
    /// </summary>
    public static double[][] Scale(IEnumerable<double[]> points)
    {
        double[][] scaled = [.. points.Select(point => point.AsSpan().ToArray())];
        for (var axis = 0; scaled.Length > 0 && axis < scaled[0].Length; axis++)
        {
            var min = double.PositiveInfinity;
            var max = double.NegativeInfinity;
            foreach (var point in scaled)
            {
                min = Math.Min(min, point[axis]);
                max = Math.Max(max, point[axis]);
            }

            foreach (var point in scaled)
            {
                point[axis] = max > min ? (point[axis] - min) / (max - min) : 0;
            }
        }

        return scaled;
    }

    public static double SquaredDistance(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var axis = 0; axis < a.Length; axis++)
        {
            sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        }

        return sum;
    }
}
