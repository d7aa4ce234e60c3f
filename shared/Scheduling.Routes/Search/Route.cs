using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>A place in a route, with all that is needed to judge an insertion beside it in constant time.</summary>
internal struct Stop
{
    public int Visit;
    public int Place;

    /// <summary>The earliest that the crew can leave.</summary>
    public double End;

    /// <summary>The latest arrival that keeps every later window and the limit on overtime.</summary>
    public double Latest;

    /// <summary>The leg that leads here.</summary>
    public Leg In;

    /// <summary>A crew that arrives at time t is home at the later of t + Rest and Floor.</summary>
    public double Rest;
    public double Floor;
}

/// <summary>One crew's visits in order. Stop 0 is its start and stop <see cref="Count"/> + 1 its end.</summary>
internal sealed class Route(Day day, Crew crew)
{
    public Crew Crew = crew;
    public Stop[] Stops = new Stop[8];
    public int Count;

    /// <summary>How many urgent visits lead the route.</summary>
    public int Urgent;

    public double Load;

    /// <summary>
    /// The part of the cost that does not depend on the clock. For an empty route, what its first visit would bring.
    /// </summary>
    public double Travel;

    public double Cost;

    public void CopyFrom(Route other)
    {
        Reserve(other.Count);
        other.Stops.AsSpan(0, other.Count + 2).CopyTo(Stops);
        Crew = other.Crew;
        Count = other.Count;
        Urgent = other.Urgent;
        Load = other.Load;
        Travel = other.Travel;
        Cost = other.Cost;
    }

    /// <summary>Replaces the visits. Like the other edits, it must be followed by <see cref="Refresh"/>.</summary>
    public void Set(ReadOnlySpan<int> visits)
    {
        Reserve(Count = visits.Length);
        Stops[0] = new Stop { Visit = -1, Place = Crew.Start, End = Crew.Ready };
        Stops[Count + 1] = new Stop { Visit = -1, Place = Crew.End, Latest = Crew.LatestReturn };
        for (var at = 1; at <= Count; at++)
        {
            Stops[at].Visit = visits[at - 1];
            Stops[at].Place = day.Visits[visits[at - 1]].Place;
        }

        for (var at = 1; at <= Count + 1; at++) Link(at);
    }

    public void Insert(int gap, int visit)
    {
        Reserve(++Count);
        Stops.AsSpan(gap + 1, Count - gap).CopyTo(Stops.AsSpan(gap + 2));
        Stops[gap + 1].Visit = visit;
        Stops[gap + 1].Place = day.Visits[visit].Place;
        Link(gap + 1);
        Link(gap + 2);
    }

    /// <summary>Inserts a visit that is known to fit, updating only what it changes. The crew must need no timetable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(int gap, int index, double addedCost)
    {
        var visits = day.Visits;
        var own = Crew;
        var old = Stops[gap + 1].In;
        Insert(gap, index);
        var stops = Stops.AsSpan(0, Count + 2);
        Travel += own.Price(stops[gap + 1].In) + own.Price(stops[gap + 2].In) - own.Price(old) + Day.Toll(visits[index], own);
        Cost = Cost + addedCost;
        Load = Load + visits[index].Load;
        Urgent = Urgent + (visits[index].IsUrgent ? 1 : 0);
        var clock = stops[gap].End;
        for (var at = gap + 1; at < stops.Length - 1; at++)
        {
            var visit = visits[stops[at].Visit];
            clock = double.MaxNative(clock + stops[at].In.Time, visit.Open) + visit.Duration;
            if (clock == stops[at].End && at > gap + 1) break;
            stops[at].End = clock;
        }

        WorkBack(gap + 1, mayStop: own.PerOvertime == 0);
    }

    public void Remove(int from, int length)
    {
        Stops.AsSpan(from + length, Count + 2 - from - length).CopyTo(Stops.AsSpan(from));
        Count -= length;
        Link(from);
    }

    public int PositionOf(int visit)
    {
        var at = 1;
        while (Stops[at].Visit != visit) at++;
        return at;
    }

    /// <summary>Copies the visits at stops <paramref name="from"/> to <paramref name="to"/>, and returns how many.</summary>
    public int Read(int from, int to, Span<int> into)
    {
        for (var at = from; at <= to; at++) into[at - from] = Stops[at].Visit;
        return Math.Max(0, to - from + 1);
    }

    /// <summary>
    /// Works out times and cost anew. Returns 0 if the route keeps every rule, else the stop of a visit that is in the way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Refresh(Timetable timetable)
    {
        var stops = Stops.AsSpan(0, Count + 2);
        var visits = day.Visits;
        var own = Crew;
        if (Count == 0)
        {
            Urgent = 0;
            Load = 0;
            Travel = own.FixedCost;
            Cost = own.IdleCost;
            stops[1].In = default;
            return 0;
        }

        var clock = own.Ready;
        var load = 0.0;
        var km = stops[^1].In.Km;
        var driving = stops[^1].In.Time;
        var urgent = 0;
        var moved = 0.0;
        for (var at = 1; at < stops.Length - 1; at++)
        {
            ref var stop = ref stops[at];
            var visit = visits[stop.Visit];
            clock = double.MaxNative(clock + stop.In.Time, visit.Open);
            load += visit.Load;
            if (clock > visit.Close || clock > own.LatestReturn || load > own.Capacity) return at;
            if (visit.IsUrgent && ++urgent != at) return at;
            if (visit.Home >= 0 && visit.Home != own.Index) moved += visit.MovePrice;
            stop.End = clock += visit.Duration;
            km += stop.In.Km;
            driving += stop.In.Time;
        }

        clock += stops[^1].In.Time;
        if (clock > own.LatestReturn) return Count;
        WorkBack(Count, mayStop: false);
        (Urgent, Load, Travel) = (urgent, load, own.FixedCost + own.Price(new Leg(km, driving)) + moved);
        Cost = Travel + (own.NeedsTimetable ? timetable.Cost(this) : own.Overtime(clock));
        return double.IsFinite(Cost) ? 0 : 1 + Math.Max(0, timetable.FailedAt);
    }

    /// <param name="mayStop">
    /// Without a price on overtime only the latest arrivals matter, so an unchanged one ends the work.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WorkBack(int from, bool mayStop)
    {
        var stops = Stops;
        var visits = day.Visits;
        var latest = stops[from + 1].Latest;
        var rest = stops[from + 1].Rest;
        var floor = stops[from + 1].Floor;
        for (var at = from; at > 0; at--)
        {
            ref var stop = ref stops[at];
            var visit = visits[stop.Visit];
            var onward = visit.Duration + stops[at + 1].In.Time;
            latest = double.MinNative(visit.Close, latest - onward);
            if (mayStop && latest == stop.Latest && at < from) return;
            stop.Latest = latest;
            stop.Rest = rest += onward;
            stop.Floor = floor = double.MaxNative(floor, visit.Open + rest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int at) => Stops[at].In = day.Roads.Between(Stops[at - 1].Place, Stops[at].Place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (Stops.Length < count + 2) Array.Resize(ref Stops, 2 * (count + 2));
    }
}
