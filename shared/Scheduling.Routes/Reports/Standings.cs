namespace Replan.Scheduling.Routes;

/// <summary>How far a team has got with its day.</summary>
/// <param name="Begun">The jobs that it has done, is doing or is driving to, in order. A new plan must keep them.</param>
/// <param name="Break">Its break, if that has begun.</param>
/// <param name="Away">Where it is, if not at its last job or its start: at a job that was taken from it, or back home.</param>
/// <param name="FreeAt">The earliest that it can set off for another job.</param>
internal sealed record Standing(IReadOnlyList<Assignment> Begun, Assignment? Break, string? Away, double FreeAt);

/// <summary>Works out from the begun jobs and the published plan where each team is.</summary>
internal sealed class Standings
{
    private const double Tolerance = Assignment.Tolerance;

    private readonly Brief<RoutesProblem> _brief;
    private readonly Atlas _atlas;
    private readonly Dictionary<string, Standing> _standings;
    private readonly HashSet<string> _begun;

    public Standings(Brief<RoutesProblem> brief, Atlas atlas)
    {
        _brief = brief;
        _atlas = atlas;
        var planned = Assignment.InOrder((brief.Published?.Assignments ?? []).DistinctBy(row => row.Task))
            .ToLookup(row => row.Resource);
        var begun = brief.Progress.Rows.ToLookup(row => row.Resource);
        _standings = brief.Problem.Teams.ToDictionary(team => team.Id, team =>
            Follow(team, [.. planned[team.Id]], [.. begun[team.Id]]));
        _begun = [.. Rows.Select(row => row.Task)];
    }

    /// <summary>Every begun job and break.</summary>
    public IEnumerable<Assignment> Rows =>
        _standings.Values.SelectMany(team => team.Break is { } rest ? team.Begun.Append(rest) : team.Begun);

    public Standing Of(Team team) => _standings[team.Id];

    public bool HasBegun(string task) => _begun.Contains(task);

    private Standing Follow(Team team, List<Assignment> planned, List<Assignment> begun)
    {
        var now = _brief.Now;
        var rest = planned.Find(row => team.Break is not null && row.Task == team.BreakTask);
        if (rest is not null) planned.Remove(rest);
        var last = begun.LastOrDefault();
        var isRestTaken = rest is not null
            && (rest.Start < _brief.BegunBefore - Tolerance || rest.End <= last?.Start + Tolerance)
            && !begun.Exists(
                row => row.Start < rest.End - Tolerance && row.End > rest.Start + Tolerance
                    && row.End >= now - Tolerance);
        var freeAt = Math.Max(Math.Max(now, team.Shift[0]), Math.Max(last?.End ?? 0, isRestTaken ? rest?.End ?? 0 : 0));
        var ahead = planned.FindAll(row => !(row.End <= last?.Start) && MayHaveSetOffFor(row));
        var (away, arrival) = Whereabouts(team, last, ahead);
        return new Standing(begun, isRestTaken ? rest : null, away, Math.Max(freeAt, arrival));
    }

    private bool MayHaveSetOffFor(Assignment published) =>
        !_brief.Progress.HasBegun(published)
        && _brief.Progress.SetbackOf(published)?.Type is not (SetbackType.Withdrawn or SetbackType.Lapsed);

    /// <param name="ahead">The team's published jobs after its last begun one.</param>
    private (string? Place, double Arrival) Whereabouts(Team team, Assignment? last, List<Assignment> ahead)
    {
        var now = _brief.Now;
        var site = last is null ? team.Origin : last.Asset;
        if (ahead.Count == 0)
        {
            var home = _atlas.Between(site, team.Destination);
            return last?.End < now - Tolerance && home.HasRoad ? (team.Destination, last.End + home.Time) : (null, 0);
        }

        if (ahead[0].BeginsAt < last?.End - (10 * Tolerance)) return (null, 0);
        if (ahead.FindLast(row => row.BeginsAt < now - Tolerance) is not { } trip || !_atlas.Has(trip.Asset))
        {
            // An earlier re-plan may have found it away, and it has not set off since.
            if (ahead[0].From is not { } from || !_atlas.Has(from)) return (null, 0);
            return (from, Math.Min(ahead[0].BeginsAt, (last?.End ?? team.Shift[0]) + _atlas.Between(site, from).Time));
        }

        // There is no telling where on a road a van is, so it finishes its leg, after any outage that stops it on the way.
        var arrival = trip.Start;
        foreach (var outage in _brief.OutagesOf(team.Id))
        {
            if (outage.Overlaps(trip.BeginsAt, arrival)) arrival += outage.Until - Math.Max(outage.From, trip.BeginsAt);
        }

        return (trip.Asset, arrival);
    }
}
