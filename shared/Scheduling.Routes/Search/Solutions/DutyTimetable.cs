using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// Times a route under every rule: several breaks, reloads, setups, a longest day and days late. It
/// is a labelling algorithm over the choices in each gap, which are the breaks to take, whether to
/// reload, and whether to wait for a published start. Where the day comes out too long, it runs
/// again from a later departure.
/// </summary>
internal sealed class DutyTimetable(RoutesSearchModel model)
{
    private const double Never = double.PositiveInfinity;
    private const double Tolerance = RoutesSearchModel.Tolerance;
    private const int MostDepartures = 20;
    private const int StepsPerLabel = 3;

    /// <summary>Settles ties in favour of leaving a break where it was published.</summary>
    private const double MovedBreakCost = 1e-8;

    private readonly DutyLabels _labels = new();
    private readonly Trips _trips = new();
    private Route _route = new(model.Jobs, model.Teams[0]);
    private SearchTeam _team = model.Teams[0];
    private double _earliestDeparture;

    /// <summary>The earliest later departure that could give a cheaper day than the best.</summary>
    private double _nextDeparture;

    private int _best;

    /// <summary>A rule to leave out, in finding which one is in the way.</summary>
    public Rule Ignored { get; set; }

    /// <summary>The position, from 0, of the first job that could not be reached.</summary>
    public int FailedAt { get; private set; }

    public long Steps { get; private set; }

    private double BestCost => _best == DutyLabel.None ? Never : _labels[_best].Cost;

    private double MaxDuration => Ignored == Rule.MaxDuration ? Never : _team.MaxDuration;

    /// <summary>What the route's times, setups and reloads cost; infinite if none fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(Route route)
    {
        _route = route;
        _team = route.Team;
        _labels.Reset(_team.LimitsLength);
        if (_team.ReloadPlace is not null) _trips.Reset(route);
        _best = DutyLabel.None;
        _nextDeparture = double.NegativeInfinity;
        FailedAt = 0;
        for (var tries = 0; tries < MostDepartures && _nextDeparture < Never; tries++)
        {
            _earliestDeparture = _nextDeparture;
            _nextDeparture = Never;
            FollowRoute();
        }

        Steps += StepsPerLabel * _labels.Count;
        return BestCost;
    }

    /// <summary>After <see cref="Cost"/> of a route that fits.</summary>
    public RouteTimes Times() => _labels.Trace(_best, _team);

    /// <summary>After <see cref="Cost"/> of a route that fits.</summary>
    public double StartAt(int stop) => _labels.StartOfJob(_best, _route.Count - stop);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowRoute()
    {
        var mayReload = _team.ReloadPlace is not null && Ignored != Rule.Capacity;
        _labels.Begin(new DutyLabel
        {
            Parent = DutyLabel.None,
            Free = _team.FreeAt,
            Deadline = _team.LatestReturn,
            NextBreak = Ignored == Rule.Break ? _team.Breaks.Length : 0,
            LastStop = mayReload ? _trips.LastStop(_route, Trips.Current) : _route.Count,
        });
        for (var gap = 0; gap < _route.Count; gap++)
        {
            var reloadsHere = mayReload && (gap > 0 || _team.Begun.MayReload);
            _labels.Advance();
            foreach (var label in _labels.Previous)
            {
                if (_labels[label].LastStop > gap) Drive(label, gap, DutyStep.Job);
                if (reloadsHere && _labels[label].LastStop < _trips.LastStop(_route, gap))
                {
                    Drive(label, gap, DutyStep.Reload);
                }
            }

            if (_labels.HasCurrent) continue;
            FailedAt = Math.Max(FailedAt, gap);
            return;
        }

        FailedAt = _route.Count - 1;
        _labels.Advance();
        foreach (var label in _labels.Previous) Drive(label, _route.Count, DutyStep.Home);
    }

    /// <summary>Follows one leg from a label, with each choice of breaks on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drive(int from, int gap, DutyStep target)
    {
        var isFromReload = _labels[from].Step == DutyStep.Reload;
        var origin = isFromReload ? _team.ReloadPlace ?? -1 : _route.Stops[gap].Place;
        var isToReload = target == DutyStep.Reload;
        var place = isToReload ? _team.ReloadPlace ?? -1 : _route.Stops[gap + 1].Place;
        var direct = _route.Stops[gap + 1].In;
        var leg = isFromReload || isToReload ? _team.Roads.Between(origin, place) : direct;
        if (!leg.HasRoad) return;
        var isFirst = _labels[from].Step == DutyStep.Start;
        var driving = isFirst && _team.Away is { } away
            ? _team.Roads.Between(away, place).Time
            : leg.Time;
        if (driving == Never) return;

        // The route's own cost already has the direct leg, which a reload replaces.
        var price = isFromReload || isToReload ? _team.Price(leg) : 0;
        if (isFromReload) price -= _team.Price(direct);
        var km = double.IsFinite(_team.MaxDistance) ? _team.Roads.Km(origin, place) : 0;
        var way = new Way(from, gap, target, origin, driving, leg.Time, km, price, isFirst);
        TakeBreaks(way, from, rested: 0, overdueAt: isFirst ? _team.FreeAt : -Never);
    }

    /// <summary>Arrives with the breaks taken so far, and then tries each further one.</summary>
    /// <param name="last">The label of the latest break on this leg, or the leg's first.</param>
    /// <param name="overdueAt">A break whose windows closed before then may start then.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBreaks(in Way way, int last, double rested, double overdueAt)
    {
        var free = Arrive(way, last, rested);
        var label = _labels[last];
        while (label.NextBreak < _team.Breaks.Length && label.Free <= label.Deadline)
        {
            var index = label.NextBreak;
            var rule = _team.Breaks[index];
            label.NextBreak++;
            var isOverdue = rule.Closes < overdueAt && label.Free <= overdueAt;
            var start = isOverdue ? label.Free : FirstStartOf(rule, label.Free);
            if (start < Never && IsWorthTaking(way, rule, free) && IsLightEnough(rule, way.Gap))
            {
                var taken = label with { Step = DutyStep.Break, Parent = last, Start = start };
                taken.Free = start + rule.Duration;
                if (Math.Abs((_team.PublishedBreaks[index] ?? start) - start) > Tolerance)
                {
                    taken.Cost += MovedBreakCost;
                }

                var stillOverdueAt = isOverdue ? taken.Free : overdueAt;
                TakeBreaks(way, _labels.Store(taken), rested + rule.Duration, stillOverdueAt);
            }

            label.Deadline = Math.Min(label.Deadline, rule.NeededAfter + Tolerance);
        }
    }

    private static double FirstStartOf(ShiftBreak rule, double time)
    {
        foreach (var window in rule.Windows)
        {
            if (time <= window.To + Tolerance) return Math.Max(time, window.From);
        }

        return Never;
    }

    /// <summary>
    /// A break before a job that can end before the window opens would only delay that job, unless
    /// it is taken before the day begins or needs the load that is on board now.
    /// </summary>
    private bool IsWorthTaking(in Way way, ShiftBreak rule, double freeWithout) =>
        freeWithout > rule.Opens
        || rule.Rule.MaxLoad is not null
        || (way.IsFirst && MaxDuration < Never);

    private bool IsLightEnough(ShiftBreak rule, int gap)
    {
        if (rule.Rule.MaxLoad is not { } limits) return true;
        for (var dimension = 0; dimension < limits.Count; dimension++)
        {
            var load = _route.Limits.OnBoard(gap, dimension);
            if (load > limits[dimension] + Tolerances.Rounding) return false;
        }

        return true;
    }

    /// <summary>Ends a leg. Returns the latest that it left the team free after a job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Arrive(in Way way, int last, double rested)
    {
        var label = _labels[last];
        var breakEnd = last == way.From ? -Never : label.Free;
        var arrival = Math.Max(_labels[way.From].Free + way.Driving + rested, breakEnd);
        if (way.IsFirst)
        {
            arrival = Math.Max(arrival, _team.Ready + way.PricedDriving + rested);
            var leavingLate = _labels.ArrivalFrom(_earliestDeparture, way.PricedDriving, last);
            arrival = Math.Max(arrival, leavingLate);
        }

        label.Step = way.Target;
        label.Parent = last;
        label.Cost += way.Price;
        label.Busy += way.PricedDriving + rested;
        label.Driving += way.PricedDriving;
        label.Km += way.Km;
        if (label.Driving > _team.MaxDriving && Ignored != Rule.MaxDriving) return Never;
        if (label.Km > _team.MaxDistance && Ignored != Rule.MaxDistance) return Never;
        if (way.Target == DutyStep.Job) return WorkFrom(way, label, arrival, breakEnd);
        if (way.Target == DutyStep.Reload) Reload(way, label, arrival, breakEnd);
        else Finish(label, arrival);
        return Never;
    }

    /// <summary>
    /// Starts a job as soon as can be, and at each later time that may be better.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WorkFrom(in Way way, in DutyLabel label, double arrival, double breakEnd)
    {
        var job = _route.JobAt(way.Gap + 1);
        var setup = job.SetupFrom(way.Origin, _team);
        var free = Work(way, label, arrival, breakEnd, setup);
        var published = job.PublishedStart - setup;
        if (job.PublishedTeam == _team.Index && published > arrival + Tolerance)
        {
            free = Math.Max(free, Work(way, label, published, breakEnd, setup));
        }

        // A break before the departure is no part of the day.
        var afterBreaks = breakEnd + way.PricedDriving;
        if (way.IsFirst && MaxDuration < Never && afterBreaks > arrival)
        {
            Work(way, label, afterBreaks, breakEnd, setup);
        }

        return free;
    }

    /// <returns>When the job ends; infinite if it does not fit.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Work(in Way way, DutyLabel label, double earliest, double breakEnd, double setup)
    {
        var job = _route.JobAt(way.Gap + 1);
        var length = setup + job.DurationFor(_team);
        var begins = FirstBegin(job, Math.Max(earliest, job.Limits.From - setup));
        var setsOff = _labels.DepartureFor(begins, way.Driving, label.Parent);
        foreach (var outage in Ignored == Rule.ResourceDown ? [] : _team.Outages)
        {
            if (begins == Never || !outage.Overlaps(setsOff, begins + length)) continue;
            begins = FirstBegin(job, Math.Max(outage.Until, breakEnd) + way.Driving);
            setsOff = begins - way.Driving;
        }

        var start = begins + setup;
        var end = begins + length;
        if (begins == Never || start > job.Limits.By + Tolerance) return Never;
        if (end > job.Limits.EndBy + Tolerance && Ignored != Rule.LatestEnd) return Never;
        if (way.IsFirst)
        {
            label.Departure = _labels.DepartureFor(begins, way.PricedDriving, label.Parent);
            label.Busy = begins - label.Departure;
        }

        label.SetsOff = setsOff;
        label.Start = start;
        label.Setup = setup;
        label.Free = end;
        label.Busy += length;
        label.Cost += (setup * _team.PerWorking) + LateCostWithinShift(job, start);
        if (job.PublishedTeam == _team.Index && job.IsMovedAt(start)) label.Cost += job.MovePrice;
        GoWithoutPassedBreaks(ref label);
        if (end <= label.Deadline && label.Busy <= MaxDuration + Tolerance) _labels.Offer(label);
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FirstBegin(SearchJob job, double time) =>
        Ignored == Rule.Window ? time : job.FirstInWindow(time);

    /// <summary>What the shift's first day costs is in the route's own cost already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LateCostWithinShift(SearchJob job, double start)
    {
        var midnights = _team.Midnights;
        var days = 0;
        while (days < midnights.Length && midnights[days] <= start + Tolerance) days++;
        return job.LateCostOn(_team.Day + days) - job.LateCostOn(_team.Day);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void GoWithoutPassedBreaks(ref DutyLabel label)
    {
        for (; label.NextBreak < _team.Breaks.Length; label.NextBreak++)
        {
            var rule = _team.Breaks[label.NextBreak];
            if (label.Free <= rule.Closes + Tolerance) return;
            label.Deadline = Math.Min(label.Deadline, rule.NeededAfter + Tolerance);
        }
    }

    private void Reload(in Way way, DutyLabel label, double arrival, double breakEnd)
    {
        var duration = _team.Source.Reload?.Duration ?? 0;
        label.Start = arrival;
        label.SetsOff = _labels.DepartureFor(arrival, way.Driving, label.Parent);
        foreach (var outage in Ignored == Rule.ResourceDown ? [] : _team.Outages)
        {
            if (!outage.Overlaps(label.SetsOff, label.Start + duration)) continue;
            label.SetsOff = Math.Max(outage.Until, breakEnd);
            label.Start = label.SetsOff + way.Driving;
        }

        label.Free = label.Start + duration;
        label.Busy += duration;
        label.LastStop = _trips.LastStop(_route, way.Gap);
        GoWithoutPassedBreaks(ref label);
        if (label.Free > label.Deadline || label.LastStop <= way.Gap) return;
        Drive(_labels.Store(label), way.Gap, DutyStep.Job);
    }

    private void Finish(DutyLabel label, double back)
    {
        foreach (var rule in _team.Breaks.AsSpan(label.NextBreak))
        {
            label.Deadline = Math.Min(label.Deadline, rule.NeededAfter + Tolerance);
        }

        label.Free = back;
        label.Cost += _team.Overtime(back);
        if (back > label.Deadline || label.Busy > MaxDuration + Tolerance) return;
        var isCheaper = label.Cost < BestCost - Tolerances.Rounding;
        if (back - label.Departure > MaxDuration + Tolerance)
        {
            if (isCheaper) _nextDeparture = Math.Min(_nextDeparture, back - MaxDuration);
            return;
        }

        var isAsCheap = !isCheaper && label.Cost <= BestCost + Tolerances.Rounding;
        if (isCheaper || (isAsCheap && back < _labels[_best].Free - Tolerance))
        {
            _best = _labels.Store(label);
        }
    }

    /// <summary>A leg that is being followed.</summary>
    /// <param name="From">The label at which it begins.</param>
    /// <param name="Driving">From where the team really is.</param>
    /// <param name="PricedDriving">From its last job, as the plan's totals count it.</param>
    /// <param name="Price">What it adds to the cost of the route without reloads.</param>
    private readonly record struct Way(
        int From,
        int Gap,
        DutyStep Target,
        int Origin,
        double Driving,
        double PricedDriving,
        double Km,
        double Price,
        bool IsFirst);
}
