using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Legs between places, by index. Place -1 is the open end of a day, and no way from anywhere.
/// Great circles are worked out when asked for, which beats a cache miss and needs no matrix.
/// </summary>
internal sealed class Roads
{
    /// <summary>
    /// The squared chord of about 400 km, up to which three terms of the arcsine's series are
    /// within a millimetre.
    /// </summary>
    private const double ShortChordSquared = 0.004;

    /// <summary>What legs are priced by: the distances, or a matrix of costs.</summary>
    private readonly double[][] _km = [];

    private readonly double[][] _realKm = [];
    private readonly double[][] _times = [];
    private readonly double[]?[] _kmInto = [];
    private readonly double[]?[] _timesInto = [];
    private readonly Point[] _points = [];
    private readonly double _radius;
    private double _timePerKm;
    private double _timeFactor = 1;

    public Roads(RoutesProblem problem, Travel travel)
    {
        HasCosts = travel.Costs is not null;
        HasMatrix = travel.Times is not null;
        if (travel.Times is { } times)
        {
            _times = [.. times];

            // Without distances no team pays for a km, so any finite numbers will do.
            _realKm = [.. travel.Distances ?? times];
            _km = travel.Costs is { } costs ? [.. costs] : _realKm;
            _kmInto = new double[times.Count][];
            _timesInto = new double[times.Count][];
            return;
        }

        _radius = Travel.EarthRadius * travel.Detour;
        _timePerKm = problem.PeriodsPerHour / travel.Speed;
        _points = [.. problem.Locations.Select(OnUnitSphere)];
    }

    /// <summary>
    /// With a matrix, a road may be one-way or missing, and a way round may beat the direct one.
    /// </summary>
    public bool HasMatrix { get; }

    /// <summary>A leg's <see cref="Leg.Km"/> then holds its cost, at a price of 1.</summary>
    public bool HasCosts { get; }

    /// <summary>The same roads for a faster or slower vehicle. They share the matrices.</summary>
    public Roads AtSpeed(double factor)
    {
        var roads = (Roads)MemberwiseClone();
        roads._timePerKm /= factor;
        roads._timeFactor /= factor;
        return roads;
    }

    public double Km(int from, int to) =>
        HasCosts && (from | to) >= 0 ? _realKm[from][to] : Between(from, to).Km;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg Between(int from, int to)
    {
        if ((from | to) < 0) return default;
        if (HasMatrix) return new Leg(_km[from][to], _times[from][to] * _timeFactor);
        ref readonly var a = ref _points[from];
        ref readonly var b = ref _points[to];
        var x = a.X - b.X;
        var y = a.Y - b.Y;
        var z = a.Z - b.Z;
        var squared = (x * x) + (y * y) + (z * z);
        var chord = Math.Sqrt(squared);
        var angle = squared < ShortChordSquared
            ? chord * (1 + (squared * ((1.0 / 24) + (squared * (3.0 / 640)))))
            : 2 * Math.Asin(Math.Min(1, chord / 2));
        var km = _radius * angle;
        return new Leg(km, km * _timePerKm);
    }

    /// <summary>The legs into and out of one place at the usual speed, to ask about many.</summary>
    public MatrixLegs MatrixAround(int place)
    {
        _kmInto[place] ??= Column(_km, place);
        _timesInto[place] ??= Column(_times, place);
        return new MatrixLegs(_kmInto[place]!, _timesInto[place]!, _km[place], _times[place]);
    }

    private static Point OnUnitSphere(Location location)
    {
        var (north, around) = double.SinCosPi((location.Lat ?? 0) / 180);
        var (y, x) = double.SinCosPi((location.Lon ?? 0) / 180);
        return new Point(around * x, around * y, north);
    }

    /// <summary>The row itself where the two are equal, which saves memory and cache.</summary>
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
