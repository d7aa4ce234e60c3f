namespace Replan.Scheduling.Routes;

/// <summary>Works out from the begun jobs and the published plan where each team is.</summary>
internal sealed class RoutesCommitments
{
    private const double Tolerance = Assignment.Tolerance;

    private readonly Brief<RoutesProblem> _brief;
    private readonly TravelLookup _travel;

    /// <summary>By team and start: the shifts that have published or begun rows.</summary>
    private readonly Dictionary<(string Team, double From), TeamCommitments> _shifts = [];

    /// <summary>By team: its last shift with begun work, and when it is back from it.</summary>
    private readonly Dictionary<string, (double From, double Back)> _lastWorked = [];

    private readonly HashSet<string> _begun;

    private RoutesCommitments(Brief<RoutesProblem> brief)
    {
        _brief = brief;
        _travel = new TravelLookup(brief.Problem);
        var published = (brief.Published?.Assignments ?? []).DistinctBy(row => row.Task);
        var planned = Assignment.InOrder(published).ToLookup(row => row.Resource);
        var begun = brief.Progress.Rows.ToLookup(row => row.Resource);
        foreach (var team in brief.Problem.Teams)
        {
            if (!planned.Contains(team.Id) && !begun.Contains(team.Id)) continue;
            FollowTeam(new Roster(brief.Problem, team), planned[team.Id], begun[team.Id]);
        }

        _begun = [.. Rows.Select(row => row.Task)];
    }

    /// <summary>The shifts in which something has begun.</summary>
    public IEnumerable<TeamCommitments> Worked =>
        _shifts.Values.Where(shift => shift.Begun.Count > 0);

    /// <summary>Every begun job, reload and break.</summary>
    public IEnumerable<Assignment> Rows =>
        _shifts.Values.SelectMany(shift => shift.Begun.Concat(shift.Breaks));

    public static RoutesCommitments Of(Brief<RoutesProblem> brief) =>
        brief.Derive(given => new RoutesCommitments(given));

    public TeamCommitments Of(WorkShift shift) =>
        _shifts.GetValueOrDefault((shift.Team.Id, shift.From))
        ?? new TeamCommitments(shift, [], [], null, EarliestStart(shift));

    public bool HasBegun(string task) => _begun.Contains(task);

    private static string? SiteOf(Assignment row, Team team) =>
        RouteTasks.IsReloadOf(team, row.Task) ? team.ReloadSite : row.Asset;

    /// <summary>Work that has run over into a shift holds it up.</summary>
    private double EarliestStart(WorkShift shift)
    {
        var earliest = Math.Max(_brief.Now, shift.From);
        var followsWork = _lastWorked.TryGetValue(shift.Team.Id, out var last)
            && last.From < shift.From;
        return followsWork ? Math.Max(earliest, last.Back) : earliest;
    }

    private void FollowTeam(
        Roster roster, IEnumerable<Assignment> planned, IEnumerable<Assignment> begun)
    {
        var team = roster.Team;
        var plannedIn = planned.ToLookup(row => roster.At(row.Start));
        var begunIn = begun.ToLookup(row => roster.At(row.Start));
        var shifts = plannedIn.Concat(begunIn).Select(rows => rows.Key).Distinct();
        foreach (var shift in shifts.OrderBy(shift => shift.From))
        {
            var commitments = Follow(shift, [.. plannedIn[shift]], [.. begunIn[shift]]);
            _shifts[(team.Id, shift.From)] = commitments;
            if (commitments.Begun is not [.., var last]) continue;
            var home = _travel.Between(team, SiteOf(last, team), team.Destination).OrNothing;
            _lastWorked[team.Id] = (shift.From, last.End + home.Time);
        }
    }

    private TeamCommitments Follow(
        WorkShift shift, List<Assignment> planned, List<Assignment> begunJobs)
    {
        var team = shift.Team;
        var breaks = planned.FindAll(row => shift.Breaks.Any(rest => rest.Task == row.Task));
        planned.RemoveAll(row => RouteTasks.IsBreakOf(team, row.Task));
        var begun = WithReloads(team, planned, begunJobs);

        // A shift that has ended with no work standing leaves nothing behind in later plans.
        var isEmptyAndOver = team.Shifts is not null
            && begun.Count == 0
            && shift.LatestReturn < _brief.Now;
        var taken = isEmptyAndOver ? [] : breaks.FindAll(rest => IsTaken(rest, begun));
        var last = begun.LastOrDefault();
        var ahead = planned.FindAll(row => !(row.End <= last?.Start) && MayHaveSetOffFor(row));
        if (last is not null) ahead.Remove(last);
        var (away, arrival) = Whereabouts(shift, last, ahead);
        var freeAt = taken.Select(rest => rest.End)
            .Concat([EarliestStart(shift), last?.End ?? 0, arrival])
            .Max();
        return new TeamCommitments(shift, begun, taken, away, freeAt);
    }

    /// <summary>
    /// Nobody reports a reload. One stands if it lies between begun jobs, or if the team has set
    /// off for it from the last of them.
    /// </summary>
    private List<Assignment> WithReloads(
        Team team, List<Assignment> planned, List<Assignment> jobs)
    {
        if (team.Reload is null || jobs is not [.., var last]) return jobs;
        var reloads = planned.Where(
            (row, at) => RouteTasks.IsReloadOf(team, row.Task) && Stands(row, at));
        return [.. jobs.Concat(reloads).OrderBy(row => row.Start).ThenBy(row => row.End)];

        bool Stands(Assignment reload, int at)
        {
            if (at == 0 || jobs.Find(job => job.Task == planned[at - 1].Task) is not { } before)
            {
                return false;
            }

            if (before != last) return before.Start <= reload.Start && reload.Start <= last.Start;
            var isStopped = _brief.OutagesOf(team.Id)
                .Any(outage => outage.Overlaps(reload.BeginsAt, reload.End));
            return !isStopped
                && reload.BeginsAt >= last.End - Tolerance
                && reload.BeginsAt < _brief.BegunBefore - Tolerance;
        }
    }

    /// <summary>A break's time has come, and no current work has run into it.</summary>
    private bool IsTaken(Assignment rest, List<Assignment> begun)
    {
        var hasCome = rest.Start < _brief.BegunBefore - Tolerance
            || rest.End <= begun.LastOrDefault()?.Start + Tolerance;
        return hasCome && !begun.Exists(RunsIntoIt);

        bool RunsIntoIt(Assignment row) =>
            row.Start < rest.End - Tolerance
            && row.End > rest.Start + Tolerance
            && row.End >= _brief.Now - Tolerance;
    }

    private bool MayHaveSetOffFor(Assignment published)
    {
        var setback = _brief.Progress.SetbackOf(published)?.Type;
        return !_brief.Progress.HasBegun(published)
            && setback is not (SetbackType.Withdrawn or SetbackType.Lapsed);
    }

    /// <param name="ahead">The team's published jobs after its last begun one.</param>
    private (string? Place, double Arrival) Whereabouts(
        WorkShift shift, Assignment? last, List<Assignment> ahead)
    {
        var team = shift.Team;
        var site = last is null ? team.Origin : SiteOf(last, team);
        if (ahead.Count == 0)
        {
            var home = _travel.Between(team, site, team.Destination);
            if (last is null || last.End >= _brief.Now - Tolerance) return (null, 0);
            return home.HasRoad ? (team.Destination, last.End + home.Time) : (null, 0);
        }

        var next = ahead[0];
        var wasStillWorking = next.BeginsAt < last?.End - (10 * Tolerance);
        if (wasStillWorking) return (null, 0);
        var trip = ahead.FindLast(row => row.BeginsAt < _brief.Now - Tolerance);
        var target = trip is null ? null : SiteOf(trip, team);
        if (trip is not null && _travel.Has(target)) return (target, EndOf(trip, team));

        // An earlier re-plan may have found it away, and it has not set off since.
        if (!_travel.Has(next.From)) return (null, 0);
        var arrival = (last?.End ?? shift.From) + _travel.Between(team, site, next.From).Time;
        return (next.From, Math.Min(next.BeginsAt, arrival));
    }

    /// <summary>
    /// There is no telling where on a road a van is, so it finishes its leg, after any outage that
    /// stops it on the way.
    /// </summary>
    private double EndOf(Assignment trip, Team team)
    {
        var arrival = trip.SetupStart ?? trip.Start;
        foreach (var outage in _brief.OutagesOf(team.Id))
        {
            if (!outage.Overlaps(trip.BeginsAt, arrival)) continue;
            arrival += outage.Until - Math.Max(outage.From, trip.BeginsAt);
        }

        return arrival;
    }
}
