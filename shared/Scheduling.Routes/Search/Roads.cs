using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Legs between places, by index. Place -1 is the open end of a day, and no way from anywhere. Great circles are worked out
/// when asked for, which beats a cache miss and needs no matrix.
/// </summary>
internal sealed class Roads
{
    private readonly double[][] _km = [];
    private readonly double[][] _times = [];
    private readonly double[]?[] _kmInto = [];
    private readonly double[]?[] _timesInto = [];
    private readonly Point[] _points = [];
    private readonly double _radius;
    private readonly double _timePerKm;

    public Roads(RoutesProblem problem)
    {
        var travel = problem.Travel;
        HasMatrix = travel.Times is not null;
        if (travel.Times is { } times)
        {
            // Without distances no team pays for a km, so any finite stand-in will do.
            _times = [.. times];
            _km = [.. travel.Distances ?? times];
            _kmInto = new double[times.Count][];
            _timesInto = new double[times.Count][];
            return;
        }

        _radius = Travel.EarthRadius * travel.Detour;
        _timePerKm = problem.PeriodsPerHour / travel.Speed;
        _points = new Point[problem.Locations.Count];
        for (var place = 0; place < _points.Length; place++)
        {
            var (north, around) = double.SinCosPi((problem.Locations[place].Lat ?? 0) / 180);
            var (y, x) = double.SinCosPi((problem.Locations[place].Lon ?? 0) / 180);
            _points[place] = new Point(around * x, around * y, north);
        }
    }

    /// <summary>With a matrix, a road may be one-way or missing, and a way round may beat the direct one.</summary>
    public bool HasMatrix { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg Between(int from, int to)
    {
        if ((from | to) < 0) return default;
        if (HasMatrix) return new Leg(_km[from][to], _times[from][to]);
        ref readonly Point a = ref _points[from];
        ref readonly Point b = ref _points[to];
        var squared = ((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y)) + ((a.Z - b.Z) * (a.Z - b.Z));
        var chord = Math.Sqrt(squared);

        // Up to 400 km, three terms of the arcsine's series are within a millimetre.
        var km = _radius * (squared < 0.004
            ? chord * (1 + (squared * ((1.0 / 24) + (squared * (3.0 / 640)))))
            : 2 * Math.Asin(Math.Min(1, chord / 2)));
        return new Leg(km, km * _timePerKm);
    }

    /// <summary>The legs into and out of one place, laid out for asking about many.</summary>
    public MatrixSpokes MatrixAround(int place) =>
        new(_kmInto[place] ??= Column(_km, place), _timesInto[place] ??= Column(_times, place), _km[place], _times[place]);

    private static double[] Column(double[][] matrix, int place)
    {
        var row = matrix[place];
        var same = 0;
        while (same < row.Length && matrix[same][place] == row[same]) same++;
        if (same == row.Length) return row;
        var column = new double[row.Length];
        for (var from = 0; from < column.Length; from++) column[from] = matrix[from][place];
        return column;
    }

    private readonly record struct Point(double X, double Y, double Z);
}

/// <summary>The legs into and out of one place. Each form is a struct, so that the insertion loop is compiled for it.</summary>
internal interface ISpokes
{
    /// <summary>Whether a visit on the way is sure never to shorten a drive.</summary>
    bool IsMetric { get; }

    Leg From(int place);

    Leg To(int place);
}

internal readonly struct MatrixSpokes(double[] kmIn, double[] timeIn, double[] kmOut, double[] timeOut) : ISpokes
{
    public bool IsMetric => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg From(int place) => place < 0 ? default : new Leg(kmIn[place], timeIn[place]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg To(int place) => place < 0 ? default : new Leg(kmOut[place], timeOut[place]);
}

internal readonly struct SphereSpokes(Roads roads, int hub) : ISpokes
{
    public bool IsMetric => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg From(int place) => roads.Between(hub, place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg To(int place) => roads.Between(hub, place);
}
