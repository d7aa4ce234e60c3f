namespace Replan.Scheduling.Routes;

/// <summary>Works out from the begun jobs and the published plan where each team is.</summary>
internal sealed class RoutesCommitments
{
    private const double Tolerance = Assignment.Tolerance;

    private readonly Brief<RoutesProblem> _brief;
    private readonly TravelLookup _travel;
    private readonly Dictionary<string, TeamCommitments> _teams;
    private readonly HashSet<string> _begun;

    private RoutesCommitments(Brief<RoutesProblem> brief)
    {
        _brief = brief;
        _travel = new TravelLookup(brief.Problem);
        var published = (brief.Published?.Assignments ?? []).DistinctBy(row => row.Task);
        var planned = Assignment.InOrder(published).ToLookup(row => row.Resource);
        var begun = brief.Progress.Rows.ToLookup(row => row.Resource);
        _teams = brief.Problem.Teams.ToDictionary(
            team => team.Id, team => Follow(team, [.. planned[team.Id]], [.. begun[team.Id]]));
        _begun = [.. Rows.Select(row => row.Task)];
    }

    /// <summary>Every begun job and break.</summary>
    public IEnumerable<Assignment> Rows => _teams.Values.SelectMany(
        team => team.Break is { } rest ? team.Begun.Append(rest) : team.Begun);

    public static RoutesCommitments Of(Brief<RoutesProblem> brief) =>
        brief.Derive(given => new RoutesCommitments(given));

    public TeamCommitments Of(Team team) => _teams[team.Id];

    public bool HasBegun(string task) => _begun.Contains(task);

    private TeamCommitments Follow(Team team, List<Assignment> planned, List<Assignment> begun)
    {
        var rest = planned.Find(row => team.Break is not null && row.Task == team.BreakTask);
        if (rest is not null) planned.Remove(rest);
        var taken = rest is not null && IsTaken(rest, begun) ? rest : null;
        var last = begun.LastOrDefault();
        var ahead = planned.FindAll(row => !(row.End <= last?.Start) && MayHaveSetOffFor(row));
        var (away, arrival) = Whereabouts(team, last, ahead);
        double[] busyUntil = [_brief.Now, team.Shift[0], last?.End ?? 0, taken?.End ?? 0, arrival];
        return new TeamCommitments(begun, taken, away, busyUntil.Max());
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
        Team team, Assignment? last, List<Assignment> ahead)
    {
        var site = last is null ? team.Origin : last.Asset;
        if (ahead.Count == 0)
        {
            var home = _travel.Between(site, team.Destination);
            if (last is null || last.End >= _brief.Now - Tolerance) return (null, 0);
            return home.HasRoad ? (team.Destination, last.End + home.Time) : (null, 0);
        }

        var next = ahead[0];
        var wasStillWorking = next.BeginsAt < last?.End - (10 * Tolerance);
        if (wasStillWorking) return (null, 0);
        var trip = ahead.FindLast(row => row.BeginsAt < _brief.Now - Tolerance);
        if (trip is not null && _travel.Has(trip.Asset)) return (trip.Asset, EndOf(trip, team));

        // An earlier re-plan may have found it away, and it has not set off since.
        if (!_travel.Has(next.From)) return (null, 0);
        var arrival = (last?.End ?? team.Shift[0]) + _travel.Between(site, next.From).Time;
        return (next.From, Math.Min(next.BeginsAt, arrival));
    }

    /// <summary>
    /// There is no telling where on a road a van is, so it finishes its leg, after any outage that
    /// stops it on the way.
    /// </summary>
    private double EndOf(Assignment trip, Team team)
    {
        var arrival = trip.Start;
        foreach (var outage in _brief.OutagesOf(team.Id))
        {
            if (!outage.Overlaps(trip.BeginsAt, arrival)) continue;
            arrival += outage.Until - Math.Max(outage.From, trip.BeginsAt);
        }

        return arrival;
    }
}
