using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>Where one part fits on its machine, among outages and any closed hours.</summary>
internal sealed class Placement(MachinesSearchModel model, FixedTimes fixedTimes)
{
    private const double Tolerance = FixedTimes.Tolerance;

    /// <summary>Work may touch an outage by this much, through rounding.</summary>
    private const double OutageTolerance = 1e-7;

    private readonly MachineHours[]? _hours = fixedTimes.Calendar?.Machines;
    private readonly bool[] _isPausable = model.IsPausable;

    /// <summary>
    /// The first time from which a machine stays in service for a part's setup, any wait for its
    /// target, and its work.
    /// </summary>
    /// <param name="target">The work does not start before this.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EarliestSetup(int machine, int job, in Part part, double from, double target) =>
        _hours is null
            ? ClearOfOutages(machine, from, part.Setup, part.Work, target)
            : Fit(_hours[machine], job, part, from, target).SetupStart;

    /// <summary>When a setup starts that is to end some lead before a target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LatestSetup(int machine, double setup, double target, double lead) =>
        _hours is null || setup == 0
            ? target - setup - lead
            : _hours[machine].LatestSetup(target - lead, setup);

    /// <summary>The times of a part whose setup starts at a time that has room for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PartTimes AfterSetup(
        int machine, int job, in Part part, double setupStart, double target)
    {
        if (_hours is not null) return Fit(_hours[machine], job, part, setupStart, target);
        var setupEnd = setupStart + part.Setup;
        var isReadyInTime = setupEnd <= target + Tolerance;
        var start = isReadyInTime ? double.MaxNative(setupStart, target) : setupEnd;
        return new PartTimes(setupStart, start, start + part.Work);
    }

    /// <summary>The end of such a part, with no allowance for rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EndAfterSetup(
        int machine, int job, in Part part, double setupStart, double target) =>
        _hours is null
            ? double.MaxNative(target, setupStart + part.Setup) + part.Work
            : Fit(_hours[machine], job, part, setupStart, target).End;

    /// <summary>The same times, with a start that differs only by rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PartTimes StartingAt(PartTimes times, double start, in Part part)
    {
        start = double.MaxNative(times.SetupStart, start);
        return times with { Start = start, End = _hours is null ? start + part.Work : times.End };
    }

    /// <summary>The times of a part that keeps its published setup and start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PartTimes AsPublished(PublishedPart published, in Part part)
    {
        var end = _isPausable[published.Job] && part.Work > 0
            ? EndOfWork(published.Machine, published.Start, part.Work)
            : published.Start + part.Work;
        return new PartTimes(published.SetupStart, published.Start, end);
    }

    /// <summary>Whether the machine is open and in service for a part's published times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsStillOpen(PublishedPart published, in Part part)
    {
        var from = published.SetupStart;
        if (_hours is null)
        {
            var lead = published.Start - from;
            return ClearOfOutages(published.Machine, from, lead, part.Work, 0) == from;
        }

        var hours = _hours[published.Machine];
        var times = Fit(hours, published.Job, part, from, published.Start);
        return times.Start <= published.Start + Tolerance
            && (part.Setup == 0 || times.SetupStart <= from + Tolerance)
            && hours.IsInService(from, times.End);
    }

    /// <summary>When some work ends if it waits only for closed hours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EndOfWork(int machine, double start, double work) =>
        _hours is null ? start + work : _hours[machine].EndOfWork(start, work);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PartTimes Fit(MachineHours hours, int job, in Part part, double from, double target) =>
        hours.Fit(from, part.Setup, part.Work, target, _isPausable[job]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ClearOfOutages(
        int machine, double from, double setup, double work, double target)
    {
        foreach (var outage in fixedTimes.Outages[machine])
        {
            if (from >= outage.To - OutageTolerance) continue;
            var end = double.MaxNative(target, from + setup) + work;
            if (end > outage.From + OutageTolerance) from = outage.To;
        }

        return from;
    }
}
