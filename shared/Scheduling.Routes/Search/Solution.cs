namespace Replan.Scheduling.Routes;

/// <summary>How good a plan is: the harm of the required jobs that it leaves out, and then its cost.</summary>
internal readonly record struct Score(long Harm, double Cost)
{
    public static Score operator +(Score a, Score b) => new(a.Harm + b.Harm, a.Cost + b.Cost);

    public bool Beats(Score other) => Harm != other.Harm ? Harm < other.Harm : Cost < other.Cost - 1e-7;
}

/// <summary>A plan as the visits of each crew in order.</summary>
internal sealed record Draft(int[][] Tours, Score Score);

/// <summary>The crews, and the visits on no route, that one thread may change.</summary>
internal sealed record Region(IReadOnlyList<int> Crews, IReadOnlyList<int> Loose);

/// <summary>
/// A plan being searched. Edits gather in a trial, which is then kept or undone at a cost that follows its size.
/// </summary>
internal sealed class Solution
{
    public const int Unplaced = -1;
    public const int Elsewhere = -2;

    public readonly Day Day;
    public readonly Route[] Routes;

    /// <summary>
    /// For each visit its crew, or <see cref="Unplaced"/>, or <see cref="Elsewhere"/> when it is outside the region.
    /// </summary>
    public readonly int[] CrewOf;

    public readonly Timetable Timetable;

    /// <summary>The region's crews with and without visits, and its unplaced visits, as they were before the trial.</summary>
    public readonly IndexSet Busy;
    public readonly IndexSet Idle;
    public readonly IndexSet Skipped;
    public readonly IndexSet Missing;

    /// <summary>The crews that the trial has changed, and the visits that it has taken up to place anew.</summary>
    public readonly IndexSet Touched;
    public readonly IndexSet Lifted;

    private readonly Route[] _before;

    public Solution(Day day)
    {
        var crews = day.Crews.Length;
        var visits = day.Visits.Length;
        Day = day;
        CrewOf = new int[visits];
        Timetable = new Timetable(day);
        Routes = new Route[crews];
        _before = new Route[crews];
        foreach (var crew in day.Crews)
        {
            Routes[crew.Index] = new Route(day, crew);
            _before[crew.Index] = new Route(day, crew);
        }

        Busy = new(crews);
        Idle = new(crews);
        Touched = new(crews);
        Skipped = new(visits);
        Missing = new(visits);
        Lifted = new(visits);
    }

    /// <summary>Of the region, before the trial.</summary>
    public Score Score { get; private set; }

    /// <summary>By how much the trial has changed the cost of the routes.</summary>
    public double RouteChange { get; private set; }

    /// <summary>The number of stops worked on so far, as a measure of work.</summary>
    public long Steps { get; set; }

    /// <summary>Starts from the given tours, less the visits that do not fit them.</summary>
    public void Load(int[][] tours, Region? region = null)
    {
        Array.Fill(CrewOf, region is null ? Unplaced : Elsewhere);
        foreach (var visit in region?.Loose ?? []) CrewOf[visit] = Unplaced;
        foreach (var set in (IndexSet[])[Busy, Idle, Skipped, Missing]) set.Clear();
        var score = default(Score);
        foreach (var crew in region?.Crews ?? [.. Enumerable.Range(0, Routes.Length)])
        {
            Rewrite(crew, tours[crew]);
            (Routes[crew].Count > 0 ? Busy : Idle).Add(crew);
            score += new Score(0, Routes[crew].Cost);
        }

        for (var index = 0; index < CrewOf.Length; index++)
        {
            if (CrewOf[index] != Unplaced) continue;
            var visit = Day.Visits[index];
            (visit.Harm > 0 ? Missing : Skipped).Add(index);
            score += new Score(visit.Harm, visit.SkipCost);
        }

        Score = score;
        EndTrial();
    }

    public Draft ToDraft() => new(Array.ConvertAll(Routes, TourOf), Score);

    public bool WasUnplaced(int visit) => Skipped.Has(visit) || Missing.Has(visit);

    /// <summary>The route, saved so that the trial can be undone.</summary>
    public Route Edit(int crew)
    {
        if (Touched.Add(crew)) _before[crew].CopyFrom(Routes[crew]);
        return Routes[crew];
    }

    /// <summary>Puts a lifted visit in a place that was found for it.</summary>
    public void Insert(int visit, Opening opening)
    {
        if (Day.Crews[opening.Crew].NeedsTimetable)
        {
            Force(visit, opening.Crew, opening.Gap);
            Mend(opening.Crew, visit);
            return;
        }

        var route = Edit(opening.Crew);
        route.Fit(opening.Gap, visit, opening.Cost);
        CrewOf[visit] = opening.Crew;
        RouteChange = RouteChange + opening.Cost;
        Steps = Steps + 12 + (route.Count / 2);
    }

    /// <summary>Puts an unplaced visit after a stop, whether or not it fits. It must be followed by <see cref="Mend"/>.</summary>
    public void Force(int visit, int crew, int gap)
    {
        Lifted.Add(visit);
        Edit(crew).Insert(gap, visit);
        CrewOf[visit] = crew;
    }

    /// <summary>Takes out a run of stops. It must be followed by <see cref="Mend"/>.</summary>
    public void Lift(int crew, int from, int length)
    {
        var route = Edit(crew);
        for (var at = from; at < from + length; at++) Lift(route.Stops[at].Visit);
        route.Remove(from, length);
    }

    /// <summary>Gives a crew these visits. Each of its old ones must be among them, be lifted or go to another crew.</summary>
    public void Rewrite(int crew, ReadOnlySpan<int> visits)
    {
        var route = Edit(crew);
        route.Set(visits);
        foreach (var visit in visits) CrewOf[visit] = crew;
        for (var at = route.Count; at > 0; at--)
        {
            if (!Day.Visits[route.Stops[at].Visit].Suits(route.Crew)) Lift(crew, at, 1);
        }

        Mend(crew);
    }

    /// <summary>
    /// Lifts visits until the route keeps every rule. Even a removal can break one, where the direct road is longer than the way
    /// round or missing.
    /// </summary>
    /// <param name="spared">A visit that, like a pinned one, stays while any other before it can go.</param>
    public void Mend(int crew, int spared = -1)
    {
        var route = Routes[crew];
        var cost = route.Cost;
        for (int fault; (fault = route.Refresh(Timetable)) != 0; Steps += route.Count)
        {
            var at = fault;
            while (at > 0 && (route.Stops[at].Visit == spared || Day.Visits[route.Stops[at].Visit].Pin is not null)) at--;
            Lift(crew, at > 0 ? at : fault, 1);
        }

        Steps += 12 + (2 * route.Count);
        RouteChange += route.Cost - cost;
    }

    /// <summary>By how much the trial would change the score.</summary>
    public Score Change()
    {
        var harm = 0L;
        var cost = RouteChange;
        foreach (var index in Lifted.Items)
        {
            var sign = (CrewOf[index] == Unplaced ? 1 : 0) - (WasUnplaced(index) ? 1 : 0);
            harm = harm + (sign * Day.Visits[index].Harm);
            cost = cost + (sign * Day.Visits[index].SkipCost);
        }

        return new Score(harm, cost);
    }

    public void Keep()
    {
        Score += Change();
        foreach (var visit in Lifted.Items)
        {
            (Day.Visits[visit].Harm > 0 ? Missing : Skipped).Set(visit, CrewOf[visit] == Unplaced);
        }

        foreach (var crew in Touched.Items)
        {
            Busy.Set(crew, Routes[crew].Count > 0);
            Idle.Set(crew, Routes[crew].Count == 0);
        }

        EndTrial();
    }

    public void Undo()
    {
        foreach (var visit in Lifted.Items) CrewOf[visit] = Unplaced;
        foreach (var crew in Touched.Items)
        {
            var route = _before[crew];
            (Routes[crew], _before[crew]) = (route, Routes[crew]);
            for (var at = 1; at <= route.Count; at++) CrewOf[route.Stops[at].Visit] = crew;
        }

        EndTrial();
    }

    private static int[] TourOf(Route route)
    {
        var tour = new int[route.Count];
        route.Read(1, route.Count, tour);
        return tour;
    }

    private void Lift(int visit)
    {
        CrewOf[visit] = Unplaced;
        Lifted.Add(visit);
    }

    private void EndTrial()
    {
        Touched.Clear();
        Lifted.Clear();
        RouteChange = 0;
    }
}
