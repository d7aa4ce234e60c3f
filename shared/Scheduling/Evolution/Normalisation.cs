namespace Replan.Scheduling;

/// <summary>
/// NSGA-III's adaptive scaling, which puts objectives of any units on an equal footing.
/// </summary>
internal static class Normalisation
{
    private const double Tiny = 1e-9;

    /// <summary>
    /// Moves the ideal point to the origin, and scales each axis so that the plane through the
    /// extreme points cuts it at 1. Where they span no such plane, the worst value on each axis
    /// becomes 1.
    /// </summary>
    public static double[][] Scale(double[][] points, double[] ideal)
    {
        var scaled = Array.ConvertAll(points, point => (double[])point.Clone());
        for (var axis = 0; axis < ideal.Length; axis++)
        {
            var range = Math.Max(Tiny, points.Max(point => point[axis]) - ideal[axis]);
            foreach (var point in scaled) point[axis] = (point[axis] - ideal[axis]) / range;
        }

        var plane = PlaneThrough([.. ideal.Select((_, axis) => Extreme(scaled, axis))]);
        if (plane is null) return scaled;
        foreach (var point in scaled)
        {
            for (var axis = 0; axis < point.Length; axis++) point[axis] *= plane[axis];
        }

        return scaled;
    }

    /// <summary>The point closest to an axis, by the achievement scalarising function.</summary>
    private static double[] Extreme(double[][] points, int axis)
    {
        var extreme = points[0];
        var least = double.PositiveInfinity;
        foreach (var point in points)
        {
            var worst = 0.0;
            for (var i = 0; i < point.Length; i++)
            {
                worst = Math.Max(worst, i == axis ? point[i] : 1e6 * point[i]);
            }

            if (worst < least)
            {
                extreme = point;
                least = worst;
            }
        }

        return extreme;
    }

    /// <summary>
    /// The positive <c>a</c> with <c>a · p = 1</c> for each point, by Gauss-Jordan elimination;
    /// null if there is none.
    /// </summary>
    private static double[]? PlaneThrough(double[][] points)
    {
        var rows = Array.ConvertAll(points, double[] (point) => [.. point, 1]);
        for (var column = 0; column < rows.Length; column++)
        {
            var pivot = Enumerable.Range(column, rows.Length - column)
                .MaxBy(row => Math.Abs(rows[row][column]));
            (rows[column], rows[pivot]) = (rows[pivot], rows[column]);
            if (Math.Abs(rows[column][column]) < Tiny) return null;
            foreach (var row in rows.Where(row => row != rows[column]))
            {
                var factor = row[column] / rows[column][column];
                for (var i = column; i < row.Length; i++) row[i] -= factor * rows[column][i];
            }
        }

        double[] plane = [.. rows.Select((row, axis) => row[^1] / row[axis])];
        return plane.All(slope => slope > Tiny) ? plane : null;
    }
}
