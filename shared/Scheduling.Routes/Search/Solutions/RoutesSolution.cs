using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Routes;

/// <summary>
/// A plan being searched. Edits gather in a trial, which is then kept or undone at a cost that
/// follows its size.
/// </summary>
internal sealed partial class RoutesSolution
{
    public const int Unplaced = -1;

    /// <summary>A job outside the region.</summary>
    public const int Elsewhere = -2;

    /// <summary>What any edit of a route counts for, in <see cref="Steps"/>.</summary>
    private const int StepsPerEdit = 12;

    public readonly RoutesSearchModel Model;
    public readonly SearchJob[] Jobs;
    public readonly Route[] Routes;

    /// <summary>
    /// For each job its team, or <see cref="Unplaced"/>, or <see cref="Elsewhere"/>.
    /// </summary>
    public readonly int[] TeamOf;

    public readonly Timetable Timetable;
    public readonly RouteProbe Probe;

    /// <summary>Null unless workloads are to be even.</summary>
    public readonly Workloads? Workloads;

    /// <summary>The region's teams that had jobs before the trial.</summary>
    public readonly IndexSet Busy;

    /// <summary>The region's teams that had none.</summary>
    public readonly IndexSet Idle;

    /// <summary>The region's optional jobs that were unplaced before the trial.</summary>
    public readonly IndexSet Skipped;

    /// <summary>The region's required jobs that were unplaced before the trial.</summary>
    public readonly IndexSet Missing;

    /// <summary>The teams whose routes the trial has changed.</summary>
    public readonly IndexSet Changed;

    /// <summary>The jobs that the trial has taken up to place anew.</summary>
    public readonly IndexSet Removed;

    private readonly Route[] _before;

    public RoutesSolution(RoutesSearchModel model)
    {
        Model = model;
        Jobs = model.CopyJobs();
        TeamOf = new int[Jobs.Length];
        Timetable = new Timetable(model);
        Probe = new RouteProbe(Jobs, model.Teams[0], Timetable);
        Workloads = model.Features.IsBalanced ? new Workloads(model) : null;
        Routes = new Route[model.Teams.Length];
        _before = new Route[model.Teams.Length];
        foreach (var team in model.Teams)
        {
            Routes[team.Index] = new Route(Jobs, team);
            _before[team.Index] = new Route(Jobs, team);
        }

        Busy = new IndexSet(Routes.Length);
        Idle = new IndexSet(Routes.Length);
        Changed = new IndexSet(Routes.Length);
        Skipped = new IndexSet(Jobs.Length);
        Missing = new IndexSet(Jobs.Length);
        Removed = new IndexSet(Jobs.Length);
        _restricted = new IndexSet(Jobs.Length);
        _onRoute = new IndexSet(Jobs.Length);
        _limitsBefore = new StartLimits[model.GroupedJobs.Length];
    }

    /// <summary>Of the region, before the trial.</summary>
    public Score Score { get; private set; }

    /// <summary>By how much the trial has changed the cost of the routes.</summary>
    public double RouteChange { get; private set; }

    /// <summary>The number of stops worked on so far, as a measure of work.</summary>
    public long Steps { get; set; }

    /// <summary>With those of timetables, which take longer.</summary>
    public long AllSteps => Steps + (2 * Timetable.Steps);

    /// <summary>Starts from the published plan, less the jobs that no longer fit it.</summary>
    public void LoadPublished() => Load(Model.Published);

    /// <summary>Starts from the given tours, less the jobs that do not fit them.</summary>
    public void Load(Snapshot snapshot, Region? region = null)
    {
        Array.Fill(TeamOf, region is null ? Unplaced : Elsewhere);
        foreach (var job in region?.Unplaced ?? []) TeamOf[job] = Unplaced;
        foreach (var set in (IndexSet[])[Busy, Idle, Skipped, Missing]) set.Clear();
        var teams = region?.Teams ?? [.. Enumerable.Range(0, Routes.Length)];
        foreach (var (job, limits) in Model.GroupedJobs.Zip(snapshot.Limits))
        {
            Jobs[job].Restrict(limits);
        }

        foreach (var team in teams) Rewrite(team, snapshot.Tours[team]);
        RemoveAllUnsupported();
        Overloaded = teams.Count(team => Routes[team].Excess > 0);
        var score = new Score(Overloaded, Workloads?.Cost ?? 0);
        foreach (var team in teams)
        {
            (Routes[team].Count > 0 ? Busy : Idle).Add(team);
            score += new Score(0, Routes[team].Cost);
        }

        for (var job = 0; job < TeamOf.Length; job++)
        {
            if (TeamOf[job] != Unplaced) continue;
            LeftOutLike(job).Add(job);
            score += new Score(Jobs[job].Harm, Jobs[job].SkipCost);
        }

        Score = score;
        EndTrial();
    }

    public Snapshot ToSnapshot()
    {
        var limits = new StartLimits[Model.GroupedJobs.Length];
        CopyLimitsTo(limits);
        var tours = Array.ConvertAll(Routes, route => route.ToTour());
        return new Snapshot(tours, Score) { Limits = limits };
    }

    /// <summary>Whether a job, or the other of its pair, is required.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MustPlace(int job) =>
        Jobs[job].IsRequired || (Jobs[job].Pair >= 0 && Jobs[Jobs[job].Pair].IsRequired);

    /// <summary>Of a job together with the other of its pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SkipCostOf(int job) =>
        Jobs[job].Pair < 0
            ? Jobs[job].SkipCost
            : Jobs[job].SkipCost + Jobs[Jobs[job].Pair].SkipCost;

    /// <summary>Has the trial place an unplaced job, and the other of its pair.</summary>
    public void TakeUp(int job)
    {
        Removed.Add(job);
        if (Jobs[job].Pair >= 0) Removed.Add(Jobs[job].Pair);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool WasUnplaced(int job) => Skipped.Has(job) || Missing.Has(job);

    /// <summary>The route, saved so that the trial can be undone.</summary>
    public Route Edit(int team)
    {
        if (Changed.Add(team)) _before[team].CopyFrom(Routes[team]);
        return Routes[team];
    }

    /// <summary>Puts a removed job, or its pair, in a place that was found for it.</summary>
    public void Insert(int job, Insertion insertion)
    {
        if (Jobs[job].Pair >= 0)
        {
            var pickup = Jobs[job].IsDelivery ? Jobs[job].Pair : job;
            Force(Jobs[pickup].Pair, insertion.Team, insertion.DeliveryGap);
            Force(pickup, insertion.Team, insertion.Gap);
            Repair(insertion.Team, pickup);
            return;
        }

        var team = Model.Teams[insertion.Team];
        if (team.NeedsTimetable || team.HasLimits)
        {
            Force(job, insertion.Team, insertion.Gap);
            Repair(insertion.Team, job);
            return;
        }

        var route = Edit(insertion.Team);
        var cost = insertion.Cost;
        if (_allowsOverloads) cost -= OverloadCost(route, Jobs[job].Load);
        route.InsertFitting(insertion.Gap, job, cost);
        TeamOf[job] = insertion.Team;
        RouteChange += cost;
        Steps += StepsPerEdit + (route.Count / 2);
    }

    /// <summary>Puts an unplaced job in a place that was found for it, outside any trial.</summary>
    public void InsertAndKeep(int job, Insertion insertion)
    {
        Removed.Add(job);
        Insert(job, insertion);
        if (Model.GroupedJobs.Length == 0 || AreGroupsWhole()) Keep();
        else Undo();
    }

    /// <summary>
    /// Puts an unplaced job in a gap, whether or not it fits. It must be followed by
    /// <see cref="Repair"/>.
    /// </summary>
    public void Force(int job, int team, int gap)
    {
        Removed.Add(job);
        Edit(team).Insert(gap, job);
        TeamOf[job] = team;
    }

    /// <summary>Takes out a run of stops. It must be followed by <see cref="Repair"/>.</summary>
    public void Remove(int team, int from, int length)
    {
        var route = Edit(team);
        for (var at = from; at < from + length; at++)
        {
            TeamOf[route.Stops[at].Job] = Unplaced;
            Removed.Add(route.Stops[at].Job);
        }

        route.Remove(from, length);
    }

    /// <summary>Takes out one job, and repairs its route.</summary>
    public void Remove(int job)
    {
        var team = TeamOf[job];
        Remove(team, Routes[team].PositionOf(job), 1);
        Repair(team);
    }

    /// <summary>
    /// Gives a team these jobs. Each of its old ones must be among them, be removed or go to
    /// another team.
    /// </summary>
    public void Rewrite(int team, ReadOnlySpan<int> jobs)
    {
        var route = Edit(team);
        route.Set(jobs);
        foreach (var job in jobs) TeamOf[job] = team;
        for (var at = route.Count; at > 0; at--)
        {
            if (!route.JobAt(at).Suits(route.Team)) Remove(team, at, 1);
        }

        Repair(team);
    }

    /// <summary>
    /// Removes jobs until the route keeps every rule. Even a removal can break one, where the
    /// direct road is longer than the way round or missing.
    /// </summary>
    /// <param name="spared">
    /// A job that, like a pinned one, stays while any other before it can go.
    /// </param>
    public void Repair(int team, int spared = -1)
    {
        var route = Routes[team];
        var costBefore = route.Cost;
        var workBefore = route.Work;
        var fault = Refresh(route);
        while (fault != Route.NoFault)
        {
            Remove(team, StopToRemove(route, fault, spared), 1);
            Steps += route.Count;
            fault = Refresh(route);
        }

        Steps += StepsPerEdit + (2 * route.Count);
        RouteChange += route.Cost - costBefore;
        if (Workloads is null) return;
        RouteChange += Workloads.CostOfAdding(route.Team, route.Work - workBefore);
        Workloads.Add(route.Team, route.Work - workBefore);
    }

    /// <summary>By how much the trial would change the score.</summary>
    public Score Change()
    {
        long harm = ChangeInOverloaded();
        var cost = RouteChange;
        foreach (var job in Removed.Items)
        {
            var sign = (TeamOf[job] == Unplaced ? 1 : 0) - (WasUnplaced(job) ? 1 : 0);
            harm += sign * Jobs[job].Harm;
            cost += sign * Jobs[job].SkipCost;
        }

        return new Score(harm, cost);
    }

    public void Keep()
    {
        Score += Change();
        Overloaded += ChangeInOverloaded();
        foreach (var job in Removed.Items) LeftOutLike(job).Set(job, TeamOf[job] == Unplaced);
        foreach (var team in Changed.Items)
        {
            Busy.Set(team, Routes[team].Count > 0);
            Idle.Set(team, Routes[team].Count == 0);
        }

        EndTrial();
    }

    public void Undo()
    {
        foreach (var job in Removed.Items) TeamOf[job] = Unplaced;
        foreach (var team in Changed.Items)
        {
            (Routes[team], _before[team]) = (_before[team], Routes[team]);
            var route = Routes[team];
            Workloads?.Add(route.Team, route.Work - _before[team].Work);
            for (var at = 1; at <= route.Count; at++) TeamOf[route.Stops[at].Job] = team;
        }

        UndoLimits();
        EndTrial();
    }

    private static int StopToRemove(Route route, int fault, int spared)
    {
        for (var at = fault; at > 0; at--)
        {
            var job = route.JobAt(at);
            var isSpared = spared >= 0 && (route.Stops[at].Job == spared || job.Pair == spared);
            if (!isSpared && job.Pin is null) return at;
        }

        return fault;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Refresh(Route route)
    {
        if (Model.Features.HasPairs) RemoveBrokenPairs(route);
        return route.Refresh(Timetable);
    }

    private IndexSet LeftOutLike(int job) => Jobs[job].IsRequired ? Missing : Skipped;

    private void EndTrial()
    {
        Changed.Clear();
        Removed.Clear();
        _restricted.Clear();
        RouteChange = 0;
    }
}
