using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The timetable of a re-plan, or of a plan with shifts. Parts that can keep their published times
/// do so, with their crews booked; the others fit around these, closed hours, outages and pins.
/// </summary>
internal sealed class FixedTimesTimetable(MachinesSearchModel model, FixedTimes fixedTimes)
    : Timetable(model)
{
    private const double Tolerance = FixedTimes.Tolerance;

    private readonly double _changeCost = model.Brief.ChangeCost;
    private readonly Placement _placement = new(model, fixedTimes);
    private readonly Penalties _penalties = new(model, fixedTimes);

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

    public override double WorkPerRun { get; } =
        WorkPerPart * PassesOf(model) * (model.JobCount + model.MachineCount);

    public override void Run(MachinesSolution solution)
    {
        Run(solution, isEager: false);
        if (IsValid || !HasCrewLimit || fixedTimes.PinnedJobs.Length == 0) return;
        var justInTimePenalty = Penalty;
        Run(solution, isEager: true);
        if (Penalty > justInTimePenalty) Run(solution, isEager: false);
    }

    /// <summary>What a run costs, in runs of a plain timetable.</summary>
    private static int PassesOf(MachinesSearchModel model) =>
        (model.HasFixedTimes ? 2 : 1) + (model.HasClosedHours ? 3 : 0);

    private void Run(MachinesSolution solution, bool isEager)
    {
        _isEager = isEager;
        _run++;
        Reset(solution);
        Array.Clear(_crewFree);
        Array.Clear(_bookingsPassed);
        Array.Clear(_partsInPlace);
        if (fixedTimes.Published.Length > 0)
        {
            for (var m = 0; m < Ends.Length; m++) HoldBookings(solution, m);
        }
        for (var m = 0; m < Ends.Length; m++) Advance(solution, m);
        for (var m = NextToServe(0); m >= 0; m = NextToServe(SoonestCrew())) Serve(solution, m);

        var breaches = _penalties.OfBrokenRules(solution, Times, Ends);
        Penalty = _penalties.OfMoves(solution, _partsInPlace) + breaches;
        IsValid = breaches == 0;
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
                time = _placement.AsPublished(published, part).End;
            }
            else
            {
                var setupStart = _placement.EarliestSetup(machine, job, part, time, target);
                time = _placement.EndAfterSetup(machine, job, part, setupStart, target);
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
        return _placement.IsStillOpen(published, part);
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
        ref var part = ref solution.Parts[index];
        if (_changeCost == 0 || (part.Bias < 0 && Model.CountsTardiness)) return 0;
        var setupStart = published.Start - part.Setup;
        var deadline = solution.Policy.Deadline + Tolerance;
        var canWait = setupStart <= readyAt + Tolerance
            || double.IsPositiveInfinity(deadline)
            || _placement.EndOfWork(published.Machine, setupStart, workLeft) <= deadline;
        return canWait ? published.Start : 0;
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
                Place(machine, index, part, _placement.AsPublished(published, part));
                _partsInPlace[job]++;
                continue;
            }

            _heldInRun[index] = 0;
            var target = TargetStart(solution, index, job, Ends[machine], WorkLeft[machine]);
            var needsCrew = part.Setup > 0 && HasCrewLimit;
            var lead = needsCrew ? SetupLead(job, part) : 0;
            var justInTime = _placement.LatestSetup(machine, part.Setup, target, lead);
            var from = double.MaxNative(Ends[machine], justInTime);
            var setupStart = _placement.EarliestSetup(machine, job, part, from, target);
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

    /// <summary>Gives a waiting machine its crew, unless it is by then closed or down.</summary>
    private void Serve(MachinesSolution solution, int machine)
    {
        var job = solution.JobAt(machine, NextPlace[machine]);
        var index = Model.PartOf(machine, job);
        ref var part = ref solution.Parts[index];
        var (crew, setupStart) = FirstCrew(_notBefore[machine], part.Setup);
        var target = TargetStart(solution, index, job, Ends[machine], WorkLeft[machine]);
        var clear = _placement.EarliestSetup(machine, job, part, setupStart, target);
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
        var times = _placement.AfterSetup(machine, job, part, setupStart, target);
        if (fixedTimes.PublishedAs[index] is { } published
            && Math.Abs(times.Start - published.Start) <= Tolerance)
        {
            times = _placement.StartingAt(times, published.Start, part);
            _partsInPlace[job]++;
        }

        Place(machine, index, part, times);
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

    private double SoonestCrew()
    {
        var soonest = double.PositiveInfinity;
        foreach (var time in _crewFree) soonest = double.MinNative(soonest, time);
        return soonest;
    }
}
