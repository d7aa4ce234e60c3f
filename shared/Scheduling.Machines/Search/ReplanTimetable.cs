using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The timetable of a re-plan. Parts that can keep their published times do so, with their crews booked; the others fit in
/// between these, the outages and the pins.
/// </summary>
internal sealed class ReplanTimetable(Mill mill, Fixtures fixtures) : Timetable(mill)
{
    private const double Play = Fixtures.Play;

    /// <summary>A broken pin costs more than any makespan, and more again for each period by which it is missed.</summary>
    private const double BrokenPin = 1e7;
    private const double LatePeriod = 100;

    private readonly double[] _crewFree = new double[fixtures.Crews.Length];
    private readonly double[] _notBefore = new double[mill.Machines];
    private readonly int[] _passed = new int[fixtures.Crews.Length];
    private readonly int[] _stayed = new int[mill.Jobs];
    private readonly double _changeCost = mill.Brief.ChangeCost;

    /// <summary>By part: the run in which it last held its booking.</summary>
    private readonly long[] _heldIn = new long[mill.Jobs * mill.Machines];
    private long _run;

    /// <summary>Whether pinned parts are set up as early as they can be, and not just in time.</summary>
    private bool _isEager;

    public override void Run(Layout layout)
    {
        Run(layout, isEager: false);
        if (KeepsPins || _crewFree.Length == 0) return;
        var justInTime = Penalty;
        Run(layout, isEager: true);
        if (Penalty > justInTime) Run(layout, isEager: false);
    }

    private void Run(Layout layout, bool isEager)
    {
        _isEager = isEager;
        _run = _run + 1;
        Reset(layout);
        Array.Clear(_crewFree);
        Array.Clear(_passed);
        Array.Clear(_stayed);
        for (var m = 0; m < Ends.Length; m++) HoldBookings(layout, m);
        for (var m = 0; m < Ends.Length; m++) Advance(layout, m);
        for (var m = Pick(0); m >= 0; m = Pick(SoonestCrew())) SetUp(layout, m);
        Price(layout);
    }

    /// <summary>Marks the parts that would stay if no other part had to wait for a crew.</summary>
    private void HoldBookings(Layout layout, int machine)
    {
        var time = Ends[machine];
        var left = Left[machine];
        foreach (var job in layout.Queue(machine))
        {
            var index = Mill.PartOf(machine, job);
            ref var part = ref layout.Parts[index];
            var target = Target(layout, index, job, time, left);
            if (fixtures.Anchors[index] is { } anchor && Math.Abs(target - anchor.Start) <= Play
                && time <= anchor.SetupStart + Play
                && part.Setup <= anchor.Setup + Play && (anchor.IsBooked || part.Setup == 0 || _crewFree.Length == 0)
                && ClearOfOutages(
                    machine, anchor.SetupStart, anchor.Start - anchor.SetupStart, part.Work, 0) == anchor.SetupStart)
            {
                _heldIn[index] = _run;
                time = anchor.Start + part.Work;
            }
            else
            {
                time = double.MaxNative(target, ClearOfOutages(machine, time, part.Setup, part.Work, target) + part.Setup)
                    + part.Work;
            }

            left -= part.Setup + part.Work;
        }
    }

    /// <summary>
    /// The time before which a part does not start: its pin, or its published start while it can afford to wait.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Target(Layout layout, int index, int job, double ready, double left)
    {
        if (!double.IsNaN(fixtures.PinnedStart[job])) return fixtures.PinnedStart[job];
        if (fixtures.Anchors[index] is not { } anchor) return 0;
        var begins = anchor.Start - layout.Parts[index].Setup;
        return Mill.IsLocked[job]
            || (_changeCost > 0 && (begins <= ready + Play || begins + left <= layout.Policy.Deadline + Play)) ? anchor.Start : 0;
    }

    /// <summary>Runs a machine on until it needs a crew that it has not booked.</summary>
    private void Advance(Layout layout, int machine)
    {
        while (Next[machine] < layout.Count[machine])
        {
            var job = layout.At(machine, Next[machine]);
            var index = Mill.PartOf(machine, job);
            ref var part = ref layout.Parts[index];
            if (_heldIn[index] == _run && fixtures.Anchors[index] is { } anchor && Ends[machine] <= anchor.SetupStart + Play)
            {
                Place(machine, index, part, anchor.SetupStart, anchor.Start);
                _stayed[job]++;
                continue;
            }

            _heldIn[index] = 0;
            var target = Target(layout, index, job, Ends[machine], Left[machine]);
            var needsCrew = part.Setup > 0 && _crewFree.Length > 0;
            var isPinned = Mill.IsLocked[job] || !double.IsNaN(fixtures.PinnedStart[job]);
            var lead = !needsCrew ? 0 : _isEager && isPinned ? double.PositiveInfinity : double.MaxNative(0, -part.Bias);
            var from = double.MaxNative(Ends[machine], target - part.Setup - lead);
            from = ClearOfOutages(machine, from, part.Setup, part.Work, target);
            if (needsCrew)
            {
                Claim(machine, _notBefore[machine] = from, part);
                return;
            }

            Begin(machine, job, part, from, target);
        }

        Retire(machine);
    }

    private void SetUp(Layout layout, int machine)
    {
        var job = layout.At(machine, Next[machine]);
        ref var part = ref layout.PartOf(machine, job);
        var crew = 0;
        var from = double.PositiveInfinity;
        for (var c = 0; c < _crewFree.Length; c++)
        {
            // Of two crews that can come at once, the one that became free later goes, which leaves the other more room.
            var time = FirstGap(c, double.MaxNative(_notBefore[machine], _crewFree[c]), part.Setup);
            if (time < from || (time == from && _crewFree[c] > _crewFree[crew]))
            {
                crew = c;
                from = time;
            }
        }

        var target = Target(layout, Mill.PartOf(machine, job), job, Ends[machine], Left[machine]);
        var clear = ClearOfOutages(machine, from, part.Setup, part.Work, target);
        if (clear > from)
        {
            Claim(machine, _notBefore[machine] = clear, part);
            return;
        }

        _crewFree[crew] = from + part.Setup;
        Begin(machine, job, part, from, target);
        Advance(layout, machine);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(int machine, int job, in Part part, double from, double target)
    {
        var index = Mill.PartOf(machine, job);
        var start = from + part.Setup <= target + Play ? double.MaxNative(from, target) : from + part.Setup;
        if (fixtures.Anchors[index] is { } anchor && Math.Abs(start - anchor.Start) <= Play)
        {
            start = double.MaxNative(from, anchor.Start);
            _stayed[job]++;
        }

        Place(machine, index, part, from, start);
    }

    private double FirstGap(int crew, double from, double length)
    {
        var bookings = fixtures.Crews[crew];
        while (_passed[crew] < bookings.Length && bookings[_passed[crew]].To <= _crewFree[crew]) _passed[crew]++;
        for (var i = _passed[crew]; i < bookings.Length && bookings[i].From < from + length - Play; i++)
        {
            if (bookings[i].To > from + Play && (bookings[i].Owner < 0 || _heldIn[bookings[i].Owner] == _run))
            {
                from = bookings[i].To;
            }
        }

        return from;
    }

    /// <summary>
    /// The first time from which a machine stays in service for a part's setup, any wait for its target, and its work.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ClearOfOutages(int machine, double from, double setup, double work, double target)
    {
        foreach (var outage in fixtures.Outages[machine])
        {
            if (from < outage.To - 1e-7 && double.MaxNative(target, from + setup) + work > outage.From + 1e-7) from = outage.To;
        }

        return from;
    }

    private double SoonestCrew()
    {
        var soonest = double.PositiveInfinity;
        foreach (var time in _crewFree) soonest = double.MinNative(soonest, time);
        return soonest;
    }

    private void Price(Layout layout)
    {
        var moved = 0;
        var broken = 0.0;
        for (var job = 0; job < _stayed.Length; job++)
        {
            var published = fixtures.AnchorCount[job];
            if (published > 0 && (_stayed[job] != published || layout.PartCount[job] != published))
            {
                moved += fixtures.MoveWeight[job];
            }
        }

        foreach (var job in fixtures.PinnedJobs)
        {
            var first = double.PositiveInfinity;
            var late = 0.0;
            foreach (var machine in layout.Homes(job))
            {
                var index = Mill.PartOf(machine, job);
                first = Math.Min(first, Times[index].Start);
                if (Mill.IsLocked[job]) late += Times[index].Start - (fixtures.Anchors[index]?.Start ?? 0);
            }

            if (!Mill.IsLocked[job] && layout.PartCount[job] > 0) late = first - fixtures.PinnedStart[job];
            if (late > 2 * Play) broken += BrokenPin + (LatePeriod * late);
        }

        Penalty = (moved * _changeCost) + broken;
        KeepsPins = broken == 0;
    }
}
