using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A team in one of its shifts, as the search sees it: from the end of its begun work on. Its
/// prices are for a km and for a period, and its limits are what that work has left.
/// </summary>
internal sealed class SearchTeam
{
    /// <summary>Makes any plan that gets a stranded team home beat one that does not.</summary>
    private const double StrandedCost = 1e9;

    /// <summary>Too little to outweigh any real cost, so it only settles ties.</summary>
    private const double SoonerPricePerDay = 2e-6;

    private const int MostDaysWeighed = 60;
    private const int MostMidnights = 3660;
    private const double Tolerance = RoutesSearchModel.Tolerance;
    private const double Unlimited = double.PositiveInfinity;

    public readonly int Index;

    /// <summary>The position in the problem of the team whose shift this is.</summary>
    public readonly int Owner;

    public readonly Roads Roads;

    /// <summary>
    /// The place of its last begun job, or its start. Travel is priced from here, even when it is
    /// <see cref="Away"/>.
    /// </summary>
    public readonly int Start;

    public readonly int End;

    /// <summary>The earliest that it can leave <see cref="Start"/>.</summary>
    public readonly double Ready;

    public readonly double ShiftEnd;
    public readonly double LatestReturn;

    /// <summary>The most that its jobs' loads may add up to, in the first dimension.</summary>
    public readonly double Capacity;

    public readonly double PerKm;
    public readonly double PerDriving;
    public readonly double PerOvertime;
    public readonly double PerWorking;

    /// <summary>What its first job costs beyond travel and overtime.</summary>
    public readonly double FixedCost;

    /// <summary>Unlimited once it has set off: <see cref="LatestReturn"/> then holds it.</summary>
    public readonly double MaxDuration;

    public readonly double MaxDriving;
    public readonly double MaxDistance;
    public readonly int MaxJobs;

    private readonly Features _features;
    private readonly double _soonerPrice;
    private readonly bool _pricesJobs;

    public SearchTeam(int index, TeamCommitments commitments, TeamContext context)
    {
        var brief = context.Brief;
        var team = commitments.Shift.Team;
        var perHour = brief.Problem.PeriodsPerHour;
        _features = context.Features;
        Index = index;
        Owner = context.Owners[team.Id];
        Commitments = commitments;
        Roads = context.RoadsOf(team.Profile, team.SpeedFactor ?? 1);
        Outages = [.. brief.OutagesOf(team.Id).Where(Touches)];
        Breaks = [.. Shift.Breaks.Where(rest => !commitments.HasTaken(rest))];
        PublishedBreaks = Array.ConvertAll(
            Breaks, rest => brief.PublishedRows(rest.Task).FirstOrDefault()?.Start);

        PerKm = Roads.HasCosts ? 1 : team.CostPerKm;
        PerDriving = team.DrivingPerHour / perHour;
        PerOvertime = team.OvertimePerHour / perHour;
        PerWorking = team.WorkingPerHour / perHour;
        Begun = new BegunWork(this, context);
        Start = Begun.Place;
        End = context.Travel.IndexOf(team.Destination);
        ReloadPlace = team.Reload is null ? null : context.Travel.IndexOf(team.ReloadSite);
        Away = commitments.Away is null ? null : context.Travel.IndexOf(commitments.Away);

        var hasBegun = commitments.Begun.Count > 0;
        var lastEnd = hasBegun ? commitments.Begun[^1].End : Shift.From;
        var rested = commitments.Breaks
            .Where(rest => rest.Start >= lastEnd - Tolerance)
            .Sum(rest => rest.End - rest.Start);
        Ready = Away is null ? commitments.FreeAt : lastEnd + rested;
        ShiftEnd = Shift.To;
        var outUntil = hasBegun ? DepartureOfBegunWork(context) + team.MaxDuration : null;
        LatestReturn = Math.Min(Shift.LatestReturn, outUntil ?? Unlimited) + Tolerance;

        MaxDuration = hasBegun ? Unlimited : team.MaxDuration ?? Unlimited;
        MaxDriving = (team.MaxDriving ?? Unlimited) - Begun.Driving + Tolerance;
        MaxDistance = (team.MaxDistance ?? Unlimited) - Begun.Km + Tolerance;
        MaxJobs = (team.MaxJobs ?? int.MaxValue) - Begun.Jobs;
        Capacities = Array.ConvertAll(
            context.InDimensions(team.AllCapacities, Unlimited),
            capacity => capacity + Tolerances.Rounding);
        Capacity = ReloadPlace is null ? Capacities[0] - Begun.Delivered[0] : Unlimited;

        _pricesJobs = _features.HasDueDates || _features.HasShifts || PerWorking > 0;
        if (_pricesJobs) Day = context.Days.DayOf(FreeAt);
        Midnights = _features.HasDueDates ? [.. MidnightsOf(context.Days)] : [];
        var daysAhead = Math.Min(
            MostDaysWeighed, (FreeAt - brief.Now) / context.Days.PeriodsPerDay);
        _soonerPrice = _features.HasShifts ? SoonerPricePerDay * daysAhead : 0;
        FixedCost = hasBegun ? 0 : team.FixedCost;
        if (!hasBegun) return;

        WayHome = new WayHome(this, brief, rested);
        IdleCost = Price(WayHome.Leg.OrNothing)
            + Overtime(WayHome.Back)
            + (IsStranded ? StrandedCost : 0);
    }

    public TeamCommitments Commitments { get; }

    public WorkShift Shift => Commitments.Shift;

    public Team Source => Shift.Team;

    public string Id => Source.Id;

    public BegunWork Begun { get; }

    /// <summary>Null when it has begun nothing.</summary>
    public WayHome? WayHome { get; }

    /// <summary>The earliest that it can set off for another job.</summary>
    public double FreeAt => Commitments.FreeAt;

    /// <summary>Where it really is when it is free, if not at <see cref="Start"/>.</summary>
    public int? Away { get; }

    /// <summary>Those that it has not taken yet.</summary>
    public ShiftBreak[] Breaks { get; }

    /// <summary>The start that the published plan gives each of them.</summary>
    public double?[] PublishedBreaks { get; }

    public Outage[] Outages { get; }

    /// <summary>For each dimension of load.</summary>
    public double[] Capacities { get; }

    public int? ReloadPlace { get; }

    /// <summary>The day on which it is first free, where days matter.</summary>
    public int Day { get; }

    /// <summary>When later days begin within the shift, where there are due dates.</summary>
    public double[] Midnights { get; }

    /// <summary>What it costs if it is given no more jobs.</summary>
    public double IdleCost { get; }

    /// <summary>The rule that sets <see cref="LatestReturn"/>.</summary>
    public Rule ReturnRule =>
        LatestReturn < Shift.LatestReturn ? Rule.MaxDuration : Rule.MaxOvertime;

    public bool IsStranded => WayHome is { IsStranded: true };

    /// <summary>
    /// Only a <see cref="Timetable"/> can tell whether a route fits and what it costs. The checks
    /// that take constant time then give a bound.
    /// </summary>
    public bool NeedsTimetable { get; private set; }

    /// <summary>Its times come from the <see cref="DutyTimetable"/>.</summary>
    public bool HasDutyRules { get; private set; }

    /// <summary>Its routes need <see cref="RouteLimits"/>.</summary>
    public bool HasLimits { get; private set; }

    /// <summary>Whether <see cref="RouteLimits"/> follows what it has on board.</summary>
    public bool TracksLoads { get; private set; }

    public bool LimitsLength => double.IsFinite(MaxDuration)
        || double.IsFinite(MaxDriving)
        || double.IsFinite(MaxDistance);

    /// <summary>Settles, once the jobs are known, which checks its routes need.</summary>
    /// <param name="jobsNeedTimetable">Jobs have gaps between windows, or starts to hold.</param>
    public void ChooseChecks(bool jobsNeedTimetable)
    {
        var limitsBreakLoad = Breaks.Any(rest => rest.Rule.MaxLoad is not null);
        var isBeyondTimetable = Breaks.Length > 1
            || Breaks.Any(rest => rest.Windows.Length > 1)
            || limitsBreakLoad
            || ReloadPlace is not null
            || Midnights.Length > 0
            || _features.HasVaryingDurations;
        NeedsTimetable = jobsNeedTimetable
            || isBeyondTimetable
            || Breaks.Length > 0
            || Outages.Length > 0
            || Away is not null;
        HasDutyRules = isBeyondTimetable || double.IsFinite(MaxDuration);
        var mayOverload = _features.HasChangingLoads && Capacities.Any(double.IsFinite);
        TracksLoads = ReloadPlace is null && (mayOverload || limitsBreakLoad);
        HasLimits = TracksLoads
            || LimitsLength
            || Source.MaxJobs is not null
            || _features.IsBalanced;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Price(Leg leg) => (leg.Km * PerKm) + (leg.Time * PerDriving);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Overtime(double back) => double.MaxNative(0, back - ShiftEnd) * PerOvertime;

    /// <summary>The part of the price of a job that does not depend on its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AssignmentCost(SearchJob job)
    {
        var move = job.PublishedTeam >= 0 && job.PublishedTeam != Index ? job.MovePrice : 0;
        return _pricesJobs ? move + PriceOfWork(job) : move;
    }

    /// <summary>The part for the job's time and for the day on which it is done.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public double PriceOfWork(SearchJob job) =>
        _pricesJobs
            ? job.LateCostOn(Day) + (job.DurationFor(this) * PerWorking) + Preference(job)
            : 0;

    /// <summary>The part that steers work to earlier days, and is no cost of the plan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Preference(SearchJob job) =>
        (_soonerPrice * job.SoonerWeight) + job.UrgencyOn(Day);

    /// <summary>Whether swapping whole routes with the other team could gain nothing.</summary>
    public bool IsLike(SearchTeam other) =>
        (Start, End, Ready, ShiftEnd) == (other.Start, other.End, other.Ready, other.ShiftEnd)
        && (PerKm, PerDriving, PerOvertime) == (other.PerKm, other.PerDriving, other.PerOvertime)
        && (Capacity, FixedCost, PerWorking) == (other.Capacity, other.FixedCost, other.PerWorking)
        && (MaxDuration, MaxDriving) == (other.MaxDuration, other.MaxDriving)
        && (MaxDistance, MaxJobs, Roads) == (other.MaxDistance, other.MaxJobs, other.Roads)
        && Capacities.AsSpan().SequenceEqual(other.Capacities)
        && Source.Skills.SequenceEqual(other.Source.Skills);

    private bool Touches(Outage outage) =>
        Source.Shifts is null || (outage.Until > Shift.From && outage.From < Shift.LatestReturn);

    private double DepartureOfBegunWork(TeamContext context)
    {
        var first = Commitments.Begun[0];
        if (first.Depart is { } depart) return depart;
        var drive = context.Travel.Between(Source, Source.Origin, first.Asset).OrNothing.Time;
        var job = context.Links.Find(first.Task);
        var setup = job is null ? 0 : context.Travel.SetupOf(job, Source);
        var breaks = Commitments.Breaks.Where(rest => rest.Start < first.Start);
        return first.Start - setup - drive - breaks.Sum(rest => rest.End - rest.Start);
    }

    private IEnumerable<double> MidnightsOf(PlanDays days) =>
        Enumerable.Range(Day + 1, MostMidnights)
            .Select(days.StartOf)
            .TakeWhile(midnight => midnight <= LatestReturn);
}
