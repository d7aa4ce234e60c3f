using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// One machine's working hours and outages, counted from now. From the horizon on it never closes,
/// so that every part has a time; a part that ends there fits no shift.
/// </summary>
internal sealed class MachineHours
{
    /// <summary>Work may pass the end of a shift by this much, through rounding.</summary>
    private const double Tolerance = 5e-7;

    /// <summary>Work that may pause does not start with less than this left of a shift.</summary>
    private const double LeastFirstStretch = 1e-3;

    private readonly double[] _from;
    private readonly double[] _to;

    /// <summary>By range: the working time before it.</summary>
    private readonly double[] _workBefore;

    /// <summary>Only the working hours within each outage, in order.</summary>
    private readonly TimeRange[] _outages;

    public MachineHours(WorkingTime hours, WorkingTime outages)
    {
        _from = [.. hours.Ranges.Select(range => range.From)];
        _to = [.. hours.Ranges.Select(range => range.To)];
        _workBefore = new double[_from.Length];
        for (var i = 1; i < _from.Length; i++)
        {
            _workBefore[i] = _workBefore[i - 1] + (_to[i - 1] - _from[i - 1]);
        }

        _outages = [.. hours.Intersect(outages).Ranges];
        InService = hours.Without(outages.Ranges);
    }

    public WorkingTime InService { get; }

    /// <summary>The earliest times of a part whose setup starts no sooner than a time.</summary>
    /// <param name="target">The work does not start before this.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PartTimes Fit(double from, double setup, double work, double target, bool isPausable)
    {
        while (true)
        {
            var times = FitToShifts(from, setup, work, target, isPausable);
            if (OutageEnd(times.SetupStart, times.End) is not { } back) return times;
            from = back;
        }
    }

    public bool IsInService(double from, double to) => OutageEnd(from, to) is null;

    /// <summary>The latest start of a setup that must end by a time; negative if none.</summary>
    public double LatestSetup(double endBy, double setup)
    {
        if (endBy <= 0) return endBy - setup;
        for (var i = RangeEndingAfter(endBy); i >= 0; i--)
        {
            var start = Math.Min(endBy, _to[i]) - setup;
            if (start >= _from[i] - Tolerance) return start;
        }

        return -1;
    }

    /// <summary>When work that pauses for closed hours ends, outages aside.</summary>
    public double EndOfWork(double start, double work)
    {
        var range = RangeEndingAfter(start);
        return EndFrom(range, Math.Max(start, _from[range]), work);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PartTimes FitToShifts(
        double from, double setup, double work, double target, bool isPausable)
    {
        var range = RangeEndingAfter(from);
        var setupStart = setup > 0 ? FirstRoom(ref range, from, setup) : from;

        // Published times are rounded, so a setup may seem to end just after its target.
        var setupEnd = setupStart + setup;
        var isReadyInTime = setupEnd <= target + FixedTimes.Tolerance;
        var ready = isReadyInTime ? double.MaxNative(setupStart, target) : setupEnd;
        var unbroken = isPausable ? Math.Min(work, LeastFirstStretch) : work;
        var start = work > 0 ? FirstRoom(ref range, ready, unbroken) : ready;
        var end = isPausable && work > 0 ? EndFrom(range, start, work) : start + work;
        return new PartTimes(setup > 0 ? setupStart : start, start, end);
    }

    /// <summary>Moves on to the first range with room for a length, and gives its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FirstRoom(ref int range, double from, double length)
    {
        while (double.MaxNative(from, _from[range]) + length > _to[range] + Tolerance) range++;
        return double.MaxNative(from, _from[range]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EndFrom(int range, double start, double work)
    {
        if (start + work <= _to[range] + Tolerance) return start + work;
        var total = _workBefore[range] + (start - _from[range]) + work;
        var found = _workBefore.AsSpan(range).BinarySearch(total - Tolerance);
        var last = range + (found >= 0 ? found : ~found) - 1;
        return _from[last] + (total - _workBefore[last]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double? OutageEnd(double from, double to)
    {
        foreach (var outage in _outages)
        {
            if (outage.From >= to - Tolerance) break;
            if (outage.To > from + Tolerance) return outage.To;
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RangeEndingAfter(double time)
    {
        var low = 0;
        var high = _to.Length - 1;
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (_to[middle] > time) high = middle;
            else low = middle + 1;
        }

        return low;
    }
}
