using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The timetable of a re-plan. Parts that can keep their published times do so, with their crews
/// booked; the others fit in between these, the outages and the pins.
/// </summary>
internal sealed class FixedTimesTimetable(MachinesSearchModel model, FixedTimes fixedTimes)
    : Timetable(model)
{
    private const double Tolerance = FixedTimes.Tolerance;

    /// <summary>Work may touch an outage by this much, through rounding.</summary>
    private const double OutageTolerance = 1e-7;

    /// <summary>A broken pin costs more than any makespan.</summary>
    private const double BrokenPinCost = 1e7;

    /// <summary>For each period by which a pin is missed, so that the search can near it.</summary>
    private const double LatePinCost = 100;

    private readonly double _changeCost = model.Brief.ChangeCost;

    /// <summary>By crew: the end of its last setup so far.</summary>
    private readonly double[] _crewFree = new double[fixedTimes.Crews.Length];

    /// <summary>By crew: how many of its bookings are behind it.</summary>
    private readonly int[] _bookingsPassed = new int[fixedTimes.Crews.Length];

    /// <summary>By machine: the earliest start of the setup that waits for a crew.</summary>
    private readonly double[] _notBefore = new double[model.MachineCount];

    /// <summary>By job: how many of its parts have their published start.</summary>
    private readonly int[] _partsInPlace = new int[model.JobCount];

    /// <summary>By part: the run in which it last held its booking.</summary>
    private readonly long[] _heldInRun = new long[model.PairCount];
    private long _run;

    /// <summary>Whether pinned parts are set up as early as can be, and not just in time.</summary>
    private bool _isEager;

    private bool HasCrewLimit => _crewFree.Length > 0;

    public override void Run(MachinesSolution solution)
    {
        Run(solution, isEager: false);
        if (KeepsPins || !HasCrewLimit) return;
        var justInTimePenalty = Penalty;
        Run(solution, isEager: true);
        if (Penalty > justInTimePenalty) Run(solution, isEager: false);
    }

    private void Run(MachinesSolution solution, bool isEager)
    {
        _isEager = isEager;
        _run++;
        Reset(solution);
        Array.Clear(_crewFree);
        Array.Clear(_bookingsPassed);
        Array.Clear(_partsInPlace);
        for (var m = 0; m < Ends.Length; m++) HoldBookings(solution, m);
        for (var m = 0; m < Ends.Length; m++) Advance(solution, m);
        for (var m = NextToServe(0); m >= 0; m = NextToServe(SoonestCrew())) Serve(solution, m);

        var pinCost = CostOfBrokenPins(solution);
        Penalty = (WeightOfMovedJobs(solution) * _changeCost) + pinCost;
        KeepsPins = pinCost == 0;
    }

    /// <summary>Marks the parts that would stay if no other part had to wait for a crew.</summary>
    private void HoldBookings(MachinesSolution solution, int machine)
    {
        var time = Ends[machine];
        var workLeft = WorkLeft[machine];
        foreach (var job in solution.Queue(machine))
        {
            var index = Model.PartOf(machine, job);
            ref var part = ref solution.Parts[index];
            var target = TargetStart(solution, index, job, time, workLeft);
            if (fixedTimes.PublishedAs[index] is { } published
                && CanStay(published, part, time, target))
            {
                _heldInRun[index] = _run;
                time = published.Start + part.Work;
            }
            else
            {
                var setupStart = ClearOfOutages(machine, time, part.Setup, part.Work, target);
                time = double.MaxNative(target, setupStart + part.Setup) + part.Work;
            }

            workLeft -= part.Setup + part.Work;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanStay(PublishedPart published, in Part part, double readyAt, double target)
    {
        var isOnTime = Math.Abs(target - published.Start) <= Tolerance
            && readyAt <= published.SetupStart + Tolerance;
        if (!isOnTime || part.Setup > published.Setup + Tolerance) return false;
        if (!published.IsBooked && part.Setup != 0 && HasCrewLimit) return false;
        var lead = published.Start - published.SetupStart;
        var clear = ClearOfOutages(published.Machine, published.SetupStart, lead, part.Work, 0);
        return clear == published.SetupStart;
    }

    /// <summary>
    /// The time before which a part does not start: its pin, or its published start while its
    /// machine can afford to wait.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TargetStart(
        MachinesSolution solution, int index, int job, double readyAt, double workLeft)
    {
        if (fixedTimes.HasPinnedStart(job)) return fixedTimes.PinnedStart[job];
        if (fixedTimes.PublishedAs[index] is not { } published) return 0;
        if (Model.IsLocked[job]) return published.Start;
        var setupStart = published.Start - solution.Parts[index].Setup;
        var canWait = setupStart <= readyAt + Tolerance
            || setupStart + workLeft <= solution.Policy.Deadline + Tolerance;
        return _changeCost > 0 && canWait ? published.Start : 0;
    }

    /// <summary>Runs a machine on until it needs a crew that it has not booked.</summary>
    private void Advance(MachinesSolution solution, int machine)
    {
        while (NextPlace[machine] < solution.QueueLength[machine])
        {
            var job = solution.JobAt(machine, NextPlace[machine]);
            var index = Model.PartOf(machine, job);
            ref var part = ref solution.Parts[index];
            if (_heldInRun[index] == _run
                && fixedTimes.PublishedAs[index] is { } published
                && Ends[machine] <= published.SetupStart + Tolerance)
            {
                Place(machine, index, part, published.SetupStart, published.Start);
                _partsInPlace[job]++;
                continue;
            }

            _heldInRun[index] = 0;
            var target = TargetStart(solution, index, job, Ends[machine], WorkLeft[machine]);
            var needsCrew = part.Setup > 0 && HasCrewLimit;
            var lead = needsCrew ? SetupLead(job, part) : 0;
            var setupStart = double.MaxNative(Ends[machine], target - part.Setup - lead);
            setupStart = ClearOfOutages(machine, setupStart, part.Setup, part.Work, target);
            if (needsCrew)
            {
                WaitForCrewFrom(machine, setupStart, part);
                return;
            }

            Begin(machine, job, part, setupStart, target);
        }

        FinishMachine(machine);
    }

    /// <summary>How much sooner than just in time a part asks for its crew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SetupLead(int job, in Part part) => _isEager && fixedTimes.IsPinnedInTime(job)
        ? double.PositiveInfinity
        : double.MaxNative(0, -part.Bias);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WaitForCrewFrom(int machine, double time, in Part part)
    {
        _notBefore[machine] = time;
        WaitForCrew(machine, time, part);
    }

    /// <summary>Gives a waiting machine its crew, unless an outage is by then in the way.</summary>
    private void Serve(MachinesSolution solution, int machine)
    {
        var job = solution.JobAt(machine, NextPlace[machine]);
        var index = Model.PartOf(machine, job);
        ref var part = ref solution.Parts[index];
        var (crew, setupStart) = FirstCrew(_notBefore[machine], part.Setup);
        var target = TargetStart(solution, index, job, Ends[machine], WorkLeft[machine]);
        var clear = ClearOfOutages(machine, setupStart, part.Setup, part.Work, target);
        if (clear > setupStart)
        {
            WaitForCrewFrom(machine, clear, part);
            return;
        }

        Occupy(crew, setupStart + part.Setup);
        Begin(machine, job, part, setupStart, target);
        Advance(solution, machine);
    }

    /// <summary>
    /// Of two crews that can come at once, the one that became free later goes, which leaves the
    /// other more room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Crew, double From) FirstCrew(double notBefore, double setup)
    {
        var best = 0;
        var soonest = double.PositiveInfinity;
        for (var crew = 0; crew < _crewFree.Length; crew++)
        {
            var time = FirstGap(crew, double.MaxNative(notBefore, _crewFree[crew]), setup);
            var isBetter = time < soonest || (time == soonest && _crewFree[crew] > _crewFree[best]);
            if (!isBetter) continue;
            best = crew;
            soonest = time;
        }

        return (best, soonest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Occupy(int crew, double until)
    {
        _crewFree[crew] = until;
        var bookings = fixedTimes.Crews[crew];
        ref var passed = ref _bookingsPassed[crew];
        while (passed < bookings.Length && bookings[passed].To <= until) passed++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(int machine, int job, in Part part, double setupStart, double target)
    {
        var index = Model.PartOf(machine, job);
        var setupEnd = setupStart + part.Setup;
        var isReadyInTime = setupEnd <= target + Tolerance;
        var start = isReadyInTime ? double.MaxNative(setupStart, target) : setupEnd;
        if (fixedTimes.PublishedAs[index] is { } published
            && Math.Abs(start - published.Start) <= Tolerance)
        {
            start = double.MaxNative(setupStart, published.Start);
            _partsInPlace[job]++;
        }

        Place(machine, index, part, setupStart, start);
    }

    private double FirstGap(int crew, double from, double length)
    {
        var bookings = fixedTimes.Crews[crew];
        for (var i = _bookingsPassed[crew]; i < bookings.Length; i++)
        {
            ref var booking = ref bookings[i];
            if (booking.From >= from + length - Tolerance) break;
            if (booking.To <= from + Tolerance) continue;
            var holds = booking.Owner == Booking.NoOwner || _heldInRun[booking.Owner] == _run;
            if (holds) from = booking.To;
        }

        return from;
    }

    /// <summary>
    /// The first time from which a machine stays in service for a part's setup, any wait for its
    /// target, and its work.
    /// </summary>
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

    private double SoonestCrew()
    {
        var soonest = double.PositiveInfinity;
        foreach (var time in _crewFree) soonest = double.MinNative(soonest, time);
        return soonest;
    }

    private int WeightOfMovedJobs(MachinesSolution solution)
    {
        var weight = 0;
        for (var job = 0; job < _partsInPlace.Length; job++)
        {
            var published = fixedTimes.PublishedPartCount[job];
            var stays = _partsInPlace[job] == published && solution.PartCount[job] == published;
            if (published > 0 && !stays) weight += fixedTimes.MoveWeight[job];
        }

        return weight;
    }

    private double CostOfBrokenPins(MachinesSolution solution)
    {
        var cost = 0.0;
        foreach (var job in fixedTimes.PinnedJobs)
        {
            var delay = Model.IsLocked[job]
                ? DelayOfParts(solution, job)
                : DelayOfStart(solution, job);
            if (delay > 2 * Tolerance) cost += BrokenPinCost + (LatePinCost * delay);
        }

        return cost;
    }

    /// <summary>By how much in all a job's parts start after their published times.</summary>
    private double DelayOfParts(MachinesSolution solution, int job)
    {
        var delay = 0.0;
        foreach (var machine in solution.MachinesOf(job))
        {
            var index = Model.PartOf(machine, job);
            delay += Times[index].Start - (fixedTimes.PublishedAs[index]?.Start ?? 0);
        }

        return delay;
    }

    /// <summary>By how much a job's first part starts after its pin.</summary>
    private double DelayOfStart(MachinesSolution solution, int job)
    {
        if (solution.PartCount[job] == 0) return 0;
        var first = double.PositiveInfinity;
        foreach (var machine in solution.MachinesOf(job))
        {
            first = Math.Min(first, Times[Model.PartOf(machine, job)].Start);
        }

        return first - fixedTimes.PinnedStart[job];
    }
}
