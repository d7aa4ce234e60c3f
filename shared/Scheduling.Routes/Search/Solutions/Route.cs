using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// One team's jobs in order. Stop 0 is its start and stop <see cref="Count"/> + 1 its end. Gap n
/// lies after stop n.
/// </summary>
internal sealed class Route(SearchJob[] jobs, SearchTeam team)
{
    /// <summary>What <see cref="Refresh"/> returns for a route that keeps every rule.</summary>
    public const int NoFault = 0;

    public SearchTeam Team = team;

    /// <summary>The jobs that the stops refer to.</summary>
    public readonly SearchJob[] Jobs = jobs;

    public Stop[] Stops = new Stop[8];
    public int Count;

    /// <summary>How many urgent jobs lead the route.</summary>
    public int Urgent;

    public double Load;

    /// <summary>
    /// The most load that it takes: the capacity, or more while overloads are priced.
    /// </summary>
    public double Room = team.Capacity;

    /// <summary>
    /// The part of the cost that does not depend on the clock. For an empty route, what its first
    /// job would bring.
    /// </summary>
    public double UntimedCost;

    public double Cost;

    /// <summary>The time of its jobs, where workloads are to be even.</summary>
    public double Work;

    private RouteLimits? _limits;

    /// <summary>A copy works its limits out only if it comes to be asked about them.</summary>
    private bool _areLimitsStale = true;

    /// <summary>
    /// After a refresh that found a fault: the rule, or none if only the timetable knows.
    /// </summary>
    public Rule Broken { get; private set; }

    public RouteLimits Limits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (_areLimitsStale) RefreshLimits();
            return _limits!;
        }
    }

    /// <summary>Its load above the capacity.</summary>
    public double Excess => Count == 0 ? 0 : double.MaxNative(0, Load - Team.Capacity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SearchJob JobAt(int stop) => Jobs[Stops[stop].Job];

    public void CopyFrom(Route other)
    {
        Reserve(other.Count);
        other.Stops.AsSpan(0, other.Count + 2).CopyTo(Stops);
        Team = other.Team;
        Room = other.Room;
        Count = other.Count;
        Work = other.Work;
        _areLimitsStale = true;
        Urgent = other.Urgent;
        Load = other.Load;
        UntimedCost = other.UntimedCost;
        Cost = other.Cost;
    }

    /// <summary>
    /// Replaces the jobs. Like the other edits, it must be followed by <see cref="Refresh"/>.
    /// </summary>
    public void Set(ReadOnlySpan<int> tour)
    {
        Count = tour.Length;
        Reserve(Count);
        Stops[0] = new Stop { Job = -1, Place = Team.Start, End = Team.Ready };
        Stops[Count + 1] = new Stop { Job = -1, Place = Team.End, Latest = Team.LatestReturn };
        for (var at = 1; at <= Count; at++) Put(at, tour[at - 1]);
        for (var at = 1; at <= Count + 1; at++) Link(at);
    }

    public void Insert(int gap, int job)
    {
        Count++;
        Reserve(Count);
        Stops.AsSpan(gap + 1, Count - gap).CopyTo(Stops.AsSpan(gap + 2));
        Put(gap + 1, job);
        Link(gap + 1);
        Link(gap + 2);
    }

    /// <summary>
    /// Inserts a job that is known to fit, updating only what it changes. The team must need no
    /// timetable and have no limits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InsertFitting(int gap, int index, double addedCost)
    {
        var replaced = Stops[gap + 1].In;
        Insert(gap, index);
        var stops = Stops.AsSpan(0, Count + 2);
        var legs = Team.Price(stops[gap + 1].In) + Team.Price(stops[gap + 2].In);
        UntimedCost += legs - Team.Price(replaced) + Team.AssignmentCost(Jobs[index]);
        Cost += addedCost;
        Load += Jobs[index].Load;
        if (Jobs[index].IsUrgent) Urgent++;
        var clock = stops[gap].End;
        for (var at = gap + 1; at < stops.Length - 1; at++)
        {
            var job = Jobs[stops[at].Job];
            clock = double.MaxNative(clock + stops[at].In.Time, job.Open) + job.Duration;
            if (clock == stops[at].End && at > gap + 1) break;
            stops[at].End = clock;
        }

        PropagateBackward(gap + 1, mayStop: Team.PerOvertime == 0);
    }

    public void Remove(int from, int length)
    {
        Stops.AsSpan(from + length, Count + 2 - from - length).CopyTo(Stops.AsSpan(from));
        Count -= length;
        Link(from);
    }

    public int PositionOf(int job)
    {
        var at = 1;
        while (Stops[at].Job != job) at++;
        return at;
    }

    /// <summary>Copies the jobs at a run of stops, both ends included. Returns how many.</summary>
    public int Read(int from, int to, Span<int> into)
    {
        for (var at = from; at <= to; at++) into[at - from] = Stops[at].Job;
        return Math.Max(0, to - from + 1);
    }

    public int[] ToTour()
    {
        var tour = new int[Count];
        Read(1, Count, tour);
        return tour;
    }

    /// <summary>
    /// Works out times and cost anew. Returns <see cref="NoFault"/>, or the stop of a job that is
    /// in the way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Refresh(Timetable timetable)
    {
        if (Count == 0)
        {
            RefreshEmpty();
            return NoFault;
        }

        var stops = Stops.AsSpan(0, Count + 2);
        var all = Jobs;
        var own = Team;
        var clock = own.Ready;
        var km = stops[^1].In.Km;
        var driving = stops[^1].In.Time;
        var load = 0.0;
        var assignmentCost = 0.0;
        var urgent = 0;
        for (var at = 1; at < stops.Length - 1; at++)
        {
            ref var stop = ref stops[at];
            var job = all[stop.Job];
            clock = double.MaxNative(clock + stop.In.Time, job.Open);
            load += job.Load;
            if (clock > job.Close || clock > own.LatestReturn || load > Room)
            {
                return Fault(RuleBrokenAt(job, clock, load), at);
            }

            if (job.IsUrgent)
            {
                urgent++;
                if (urgent != at) return Fault(Rule.UrgentFirst, at);
            }

            assignmentCost += own.AssignmentCost(job);
            clock += job.Duration;
            stop.End = clock;
            km += stop.In.Km;
            driving += stop.In.Time;
        }

        clock += stops[^1].In.Time;
        if (clock > own.LatestReturn)
        {
            return Fault(double.IsFinite(clock) ? own.ReturnRule : Rule.Road, Count);
        }

        PropagateBackward(Count, mayStop: false);
        if (own.HasLimits)
        {
            var fault = RefreshLimits();
            if (fault != NoFault) return Fault(Limits.Broken, fault);
        }

        Urgent = urgent;
        Load = load;
        UntimedCost = own.FixedCost + own.Price(new Leg(km, driving)) + assignmentCost;
        Cost = UntimedCost + (own.NeedsTimetable ? timetable.Cost(this) : own.Overtime(clock));
        return double.IsFinite(Cost) ? NoFault : Fault(Rule.None, 1 + timetable.FailedAt);
    }

    private int Fault(Rule rule, int stop)
    {
        Broken = rule;
        return stop;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Rule RuleBrokenAt(SearchJob job, double start, double load)
    {
        if (double.IsInfinity(start)) return Rule.Road;
        if (load > Room) return Rule.Capacity;
        if (start <= job.Close) return Team.ReturnRule;
        var isInWindow = double.IsFinite(job.FirstInWindow(start));
        return isInWindow && job.Source.LatestEnd is not null ? Rule.LatestEnd : Rule.Window;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int RefreshLimits()
    {
        _limits ??= new RouteLimits();
        _areLimitsStale = false;
        Work = 0;
        for (var at = 1; at <= Count; at++) Work += JobAt(at).Source.Duration;
        return _limits.Refresh(this);
    }

    private void RefreshEmpty()
    {
        Urgent = 0;
        Load = 0;
        UntimedCost = Team.FixedCost;
        Cost = Team.IdleCost;
        Stops[1].In = default;
        Work = 0;
        _areLimitsStale = true;
    }

    /// <param name="mayStop">
    /// Without a price on overtime only the latest arrivals matter, so an unchanged one ends the
    /// work.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PropagateBackward(int from, bool mayStop)
    {
        var stops = Stops;
        var all = Jobs;
        var latest = stops[from + 1].Latest;
        var remaining = stops[from + 1].Remaining;
        var earliestReturn = stops[from + 1].EarliestReturn;
        for (var at = from; at > 0; at--)
        {
            ref var stop = ref stops[at];
            var job = all[stop.Job];
            var onward = job.Duration + stops[at + 1].In.Time;
            latest = double.MinNative(job.Close, latest - onward);
            if (mayStop && latest == stop.Latest && at < from) return;
            remaining += onward;
            earliestReturn = double.MaxNative(earliestReturn, job.Open + remaining);
            stop.Latest = latest;
            stop.Remaining = remaining;
            stop.EarliestReturn = earliestReturn;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int at, int job)
    {
        Stops[at].Job = job;
        Stops[at].Place = Jobs[job].Place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int at) =>
        Stops[at].In = Team.Roads.Between(Stops[at - 1].Place, Stops[at].Place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (Stops.Length < count + 2) Array.Resize(ref Stops, 2 * (count + 2));
    }
}
