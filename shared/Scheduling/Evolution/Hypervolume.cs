namespace Replan.Scheduling;

/// <summary>
/// The volume that a set of points dominates up to a reference point, with every objective
/// minimised.
/// </summary>
public static class Hypervolume
{
    /// <summary>Points that are not below the reference on every axis add nothing.</summary>
    public static double Of(IEnumerable<double[]> points, double[] reference)
    {
        var inside = points.Where(point => IsInside(point, reference)).OrderBy(point => point[0]);
        return Slice([.. inside], reference, reference.Length);
    }

    /// <summary>For each point, the volume that would be lost without it.</summary>
    public static double[] Contributions(IReadOnlyList<double[]> points, double[] reference)
    {
        if (reference.Length > 3)
        {
            var whole = Of(points, reference);
            return [.. points.Select((_, left) => whole - Of(AllBut(left), reference))];

            IEnumerable<double[]> AllBut(int left) => points.Where((_, index) => index != left);
        }

        var shares = new double[points.Count];
        var corner = Pad(reference, -1, 1);
        var inner = new List<Corner>();
        var sorted = points.Select((point, index) => Pad(point, index, 0))
            .Where(point => IsInside(points[point.Index], reference))
            .ToArray();
        Array.Sort(sorted, (a, b) => a.Z != b.Z ? a.Z.CompareTo(b.Z) : a.Index - b.Index);
        foreach (var point in sorted) shares[point.Index] = Exclusive(point, sorted, corner, inner);
        return shares;
    }

    private static bool IsInside(double[] point, double[] reference)
    {
        for (var axis = 0; axis < reference.Length; axis++)
        {
            if (point[axis] >= reference[axis]) return false;
        }

        return true;
    }

    /// <summary>The volume over the first axes, slice by slice along the last of them.</summary>
    /// <param name="points">In order of the first axis.</param>
    private static double Slice(List<double[]> points, double[] reference, int axes)
    {
        if (points.Count == 0) return 0;
        if (axes == 1) return reference[0] - points[0][0];
        var volume = 0.0;
        var last = axes - 1;
        var level = reference[axes - 1];
        if (axes == 2)
        {
            foreach (var point in points.Where(point => point[1] < level))
            {
                volume = volume + ((reference[0] - point[0]) * (level - point[1]));
                level = point[1];
            }

            return volume;
        }

        foreach (var floor in points.Select(point => point[last]).Distinct().OrderDescending())
        {
            var below = points.FindAll(point => point[last] <= floor);
            volume += (level - floor) * Slice(below, reference, last);
            level = floor;
        }

        return volume;
    }

    /// <summary>
    /// Rises through the third axis, while the other points eat into the rectangle that this one
    /// alone dominates.
    /// </summary>
    private static double Exclusive(
        Corner point, Corner[] sorted, Corner corner, List<Corner> inner)
    {
        var right = corner.X;
        var top = corner.Y;
        var level = point.Z;
        var volume = 0.0;
        inner.Clear();
        foreach (var other in sorted)
        {
            if (other.Index == point.Index || other.X >= right || other.Y >= top) continue;
            if (other.Z > level)
            {
                volume = volume + ((other.Z - level) * Area(point, right, top, inner));
                level = other.Z;
            }

            if (other.X <= point.X && other.Y <= point.Y) return volume;
            if (other.X <= point.X) top = other.Y;
            else if (other.Y <= point.Y) right = other.X;
            else inner.Add(other);
        }

        return volume + ((corner.Z - level) * Area(point, right, top, inner));
    }

    private static double Area(Corner point, double right, double top, List<Corner> inner)
    {
        inner.Sort(static (a, b) => a.X.CompareTo(b.X));
        var area = 0.0;
        var left = point.X;
        foreach (var step in inner)
        {
            if (step.X < right && step.Y < top)
            {
                area = area + ((step.X - left) * (top - point.Y));
                left = step.X;
                top = step.Y;
            }
        }

        return area + ((right - left) * (top - point.Y));
    }

    private static Corner Pad(double[] point, int index, double missing) =>
        new(
            point[0],
            point.Length > 1 ? point[1] : missing,
            point.Length > 2 ? point[2] : missing,
            index);

    private readonly record struct Corner(double X, double Y, double Z, int Index);
}
