namespace Replan.Scheduling.Routes;

/// <summary>Proves that a job fits no plan, even with every other job out of its way.</summary>
internal sealed class ImpossibleJobs(RoutesSearchModel model)
{
    /// <summary>
    /// Beyond this many steps, the ways round are bounded for all teams together and not for each.
    /// </summary>
    private const double MostPathSteps = 1e7;

    private const int AllTeams = -1;

    private readonly Brief<RoutesProblem> _brief = model.Brief;
    private readonly Dictionary<int, string?> _reasons = [];
    private readonly Dictionary<int, ShortestPaths> _paths = [];
    private readonly Timetable _timetable = new(model);

    /// <summary>Null where there is no such proof.</summary>
    public string? Why(int job)
    {
        if (_reasons.TryGetValue(job, out var known)) return known;
        var obstacle = Examine(job);
        var reason = obstacle is null ? null : DescribePin(model.Jobs[job].Pin) + obstacle;
        _reasons[job] = reason;
        return reason;
    }

    private string DescribePin(Pin? pin)
    {
        if (pin is null) return "";
        var place = SharedClashes.PlaceOf(_brief, pin);
        return $"it is pinned to {place} (report {pin.Report}), but ";
    }

    private string? Examine(int index)
    {
        var job = model.Jobs[index];
        if (model.Teams.Any(team => job.Suits(team) && FitsAlone(index, team))) return null;
        var able = Array.FindAll(model.Teams, job.Suits);
        if (able.Length == 0) return WhyNoTeam(job);
        if (job.Close < job.Open) return "that is outside its window";
        var roomy = Array.FindAll(able, team => team.Capacity >= job.Load);
        if (roomy.Length > 0) return WhyNoTime(index, roomy);
        return $"its load is {job.Load}, and no team that could go has room for more than "
            + $"{able.Max(team => team.Capacity):0.###}";
    }

    private bool FitsAlone(int job, SearchTeam team)
    {
        var route = new Route(model, team);
        route.Set([job]);
        return route.Refresh(_timetable) == Route.NoFault;
    }

    private string WhyNoTeam(SearchJob job)
    {
        var skills = job.Source.Skills ?? [];
        var only = job.Pin?.Resource;
        var teams = _brief.Problem.Teams.Where(team => only is null || team.Id == only).ToList();
        var lacking = skills.Except(teams.SelectMany(team => team.Skills)).ToList();
        if (lacking.Count > 0)
        {
            var who = only is null ? "no team has" : $"{only} lacks";
            return $"{who} the skill {string.Join(" or ", lacking)}";
        }

        if (!teams.Exists(team => skills.All(team.Skills.Contains)))
        {
            return $"no one team has all of the skills {string.Join(", ", skills)}";
        }

        return only is null
            ? $"no team with its skills has a vehicle that reaches {job.Source.Location}"
            : $"the vehicle of {only} does not reach {job.Source.Location}";
    }

    private string? WhyNoTime(int index, SearchTeam[] teams)
    {
        var job = model.Jobs[index];
        var trips = teams.Select(team => TripOf(index, team)).ToList();
        if (trips.TrueForAll(trip => double.IsInfinity(trip.Arrival)))
        {
            return $"no road leads to {job.Source.Location}";
        }

        if (trips.TrueForAll(trip => double.IsInfinity(trip.Arrival + trip.Return)))
        {
            return $"no road leads back from {job.Source.Location}";
        }

        var best = trips.MinBy(trip => trip.Start + trip.Return - trip.Team.LatestReturn);
        if (double.IsInfinity(best.Start + best.Return))
        {
            var first = trips.MinBy(trip => trip.Arrival);
            return $"it must start by {At(job.Close - RoutesSearchModel.Tolerance)}, "
                + $"and no team can be there before {At(first.Arrival)}{first.Delay}";
        }

        var back = best.Start + job.Duration + best.Return;
        if (back <= best.Team.LatestReturn) return null;
        return $"even with no other job, {best.Team.Id} would be back at {At(back)}, "
            + $"but must be by {At(best.Team.Source.LatestReturn)}{best.Delay}";
    }

    private Trip TripOf(int index, SearchTeam team)
    {
        var job = model.Jobs[index];
        var paths = model.Roads.HasMatrix ? PathsOf(team) : null;
        var arrival = paths?.Arrivals[index] ?? ShortestPaths.DirectArrival(model, team, job);
        var home = paths?.Returns[index] ?? ShortestPaths.DirectReturn(model, team, job);
        var delay = "";
        foreach (var outage in team.Outages)
        {
            var start = job.FirstStart(arrival);
            if (!outage.Overlaps(start, start + job.Duration)) continue;
            arrival = outage.Until;
            delay = $"; {team.Id} is down until {At(outage.Until)} (report {outage.Report})";
        }

        return new Trip(team, arrival, job.FirstStart(arrival), home, delay);
    }

    private ShortestPaths PathsOf(SearchTeam team)
    {
        var steps = (double)model.Teams.Length * model.Jobs.Length * model.Jobs.Length;
        var key = steps <= MostPathSteps ? team.Index : AllTeams;
        if (_paths.TryGetValue(key, out var known)) return known;
        var paths = new ShortestPaths(model, key == AllTeams ? model.Teams : [team]);
        _paths[key] = paths;
        return paths;
    }

    private string At(double time) => _brief.Describe(time);

    /// <summary>Lower bounds on one team's way to a job and back.</summary>
    /// <param name="Delay">Words for the outage that holds it up, if one does.</param>
    private readonly record struct Trip(
        SearchTeam Team, double Arrival, double Start, double Return, string Delay);
}
