namespace Replan.Scheduling.Routes;

/// <summary>Proves that a job fits no plan, even with every other job out of its way.</summary>
internal sealed class ImpossibleJobs(RoutesSearchModel model)
{
    /// <summary>
    /// Beyond this many steps, the ways round are bounded for all teams together and not for each.
    /// </summary>
    private const double MostPathSteps = 1e7;

    private const int AllTeams = -1;
    private const double Tolerance = RoutesSearchModel.Tolerance;

    private readonly Brief<RoutesProblem> _brief = model.Brief;
    private readonly Dictionary<int, string?> _ownReasons = [];
    private readonly Dictionary<(int Team, Roads Roads), ShortestPaths> _paths = [];
    private readonly Obstacles _obstacles = new(model, model.Jobs);
    private readonly DirectRoads _directRoads = new(model);
    private readonly Dictionary<JobGroup, Dictionary<int, string>> _groupReasons = [];

    /// <summary>Null where there is no such proof.</summary>
    public string? Why(int index)
    {
        var job = model.Jobs[index];
        if (job.Group is not { } group) return OwnReason(index) ?? PairReason(job);
        if (!_groupReasons.TryGetValue(group, out var reasons))
        {
            reasons = ImpossibleGroups.Examine(model, group, OwnReason);
            _groupReasons[group] = reasons;
        }

        return reasons.GetValueOrDefault(index);
    }

    private string? PairReason(SearchJob job) =>
        job.Pair >= 0 && OwnReason(job.Pair) is not null
            ? ImpossibleGroups.Needs(model.Jobs[job.Pair], "delivers")
            : null;

    private string? OwnReason(int job)
    {
        if (_ownReasons.TryGetValue(job, out var known)) return known;
        var obstacle = Examine(job);
        var reason = obstacle is null ? null : DescribePin(model.Jobs[job].Pin) + obstacle;
        _ownReasons[job] = reason;
        return reason;
    }

    private string DescribePin(Pin? pin) => pin is null
        ? ""
        : $"it is pinned to {SharedClashes.PlaceOf(_brief, pin)} (report {pin.Report}), but ";

    private string? Examine(int index)
    {
        var job = model.Jobs[index];
        var able = Array.FindAll(model.Teams, job.Suits);
        if (able.Length == 0) return WhyNoTeam(job);
        if (job.Pair >= 0)
        {
            var pair = model.Jobs[job.Pair];
            able = Array.FindAll(able, pair.Suits);
            if (able.Length == 0) return WhyNoTeamForPair(pair);
        }

        if (able.Any(team => _obstacles.Alone(index, team) == Rule.None)) return null;
        if (job.FirstStart(0) == double.PositiveInfinity) return WhyNoStart(job);
        var roomy = Array.FindAll(able, team => DimensionWithoutRoom(job, team) < 0);
        if (roomy.Length == 0) return WhyNoRoom(job, able);
        return HasUntriedShifts(job, able) ? null : WhyNoTime(index, roomy) ?? WhyNot(index, roomy);
    }

    /// <summary>
    /// A week of weekly shifts stands for all later ones, but a dated shift may be unlike the rest.
    /// </summary>
    private bool HasUntriedShifts(SearchJob job, SearchTeam[] teams) =>
        model.HasMoreShifts
        && teams.GroupBy(team => team.Id).Any(shifts =>
        {
            var last = shifts.Last();
            var entries = last.Source.Shifts ?? [];
            var hasLaterDated = entries.Any(
                entry => entry.Once?.From > last.Shift.From && entry.Once?.From <= job.Close);
            var hasHolidays = (last.Source.Holidays ?? _brief.Problem.Holidays) is not null;
            var isWeekShort = shifts.Count() < entries.Sum(entry => entry.Weekly?.Days.Count ?? 0);
            return hasLaterDated || (hasHolidays && isWeekShort && job.Close > last.ShiftEnd);
        });

    private string WhyNoTeam(SearchJob job)
    {
        var skills = job.Source.Skills ?? [];
        var collector = model.Commitments.Rows
            .FirstOrDefault(row => row.Task == job.Source.Delivers)?.Resource;
        var only = job.Pin?.Resource ?? collector;
        if (collector is not null && collector != only)
        {
            return $"{collector} has collected its part{Obstacles.Cite("delivers")}";
        }

        var teams = _brief.Problem.Teams.Where(team => only is null || team.Id == only).ToList();
        var lacking = skills.Except(teams.SelectMany(team => team.Skills)).ToList();
        if (lacking.Count > 0)
        {
            var who = only is null ? "no team has" : $"{only} lacks";
            return $"{who} the skill {string.Join(" or ", lacking)}";
        }

        var skilled = teams.FindAll(team => skills.All(team.Skills.Contains));
        if (skilled.Count == 0)
        {
            return $"no one team has all of the skills {string.Join(", ", skills)}";
        }

        var site = _brief.Problem.Locations[job.Place];
        if (skilled.Exists(team => team.Reaches(site)))
        {
            return $"only the team of its partner could do it{Obstacles.Cite("with")}";
        }

        return only is null
            ? $"no team with its skills has a vehicle that reaches {site.Id}"
            : $"the vehicle of {only} does not reach {site.Id}";
    }

    private string WhyNoTeamForPair(SearchJob pair) =>
        model.Teams.Any(pair.Suits)
            ? $"no one team can do both it and {pair.Id}{Obstacles.Cite("delivers")}"
            : ImpossibleGroups.Needs(pair, "delivers");

    /// <summary>Its windows and its other limits leave no moment at all.</summary>
    private string WhyNoStart(SearchJob job)
    {
        var earliest = job.FirstInWindow(job.Open);
        if (earliest + job.Duration > job.Limits.EndBy && earliest <= job.Limits.By + Tolerance)
        {
            return $"it cannot end before {At(earliest + job.Duration)}, "
                + $"and must by {At(job.Limits.EndBy)}{Obstacles.Cite("latest-end")}";
        }

        return job.Pin?.Start is { } start && start >= job.Limits.From
            ? "that is outside its window"
            : $"begun work lets it start at {At(job.Limits.From)} at the earliest, which is too "
                + $"late{Obstacles.Cite(job.Source.After is null ? "with" : "after")}";
    }

    private static double AmountOf(SearchJob job, int dimension) => Math.Max(
        job.Loads[dimension] + Math.Max(0, -job.Transfer[dimension]),
        job.Pickup[dimension] + Math.Max(0, job.Transfer[dimension]));

    private static double RoomOf(SearchTeam team, int dimension) =>
        dimension == 0 && !team.TracksLoads && team.ReloadPlace is null
            ? team.Capacity
            : team.Capacities[dimension];

    private static int DimensionWithoutRoom(SearchJob job, SearchTeam team) =>
        Enumerable.Range(0, team.Capacities.Length)
            .FirstOrDefault(dimension => AmountOf(job, dimension) > RoomOf(team, dimension), -1);

    private string WhyNoRoom(SearchJob job, SearchTeam[] teams)
    {
        var dimension = DimensionWithoutRoom(job, teams[0]);
        var amount = AmountOf(job, dimension);
        var room = teams.Max(team => RoomOf(team, dimension));
        return room < amount
            ? $"its load is {_brief.Problem.Amount(amount, dimension)}, "
                + $"and no team that could go has room for more than {room:0.###}"
            : "no team that could go has room for its load in every dimension";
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
            return $"it must start by {At(job.Close - Tolerance)}, and no team can be there before "
                + $"{At(first.Arrival)}{first.Delay}{CiteLimitOf(job)}";
        }

        var back = best.Start + job.Duration + best.Return;
        if (back <= best.Team.LatestReturn) return null;
        var isOutTooLong = best.Team.ReturnRule == Rule.MaxDuration;
        return $"even with no other job, {best.Team.Id} would be back at {At(back)}, "
            + $"but must be by {At(best.Team.LatestReturn - Tolerance)}{best.Delay}"
            + (isOutTooLong ? Obstacles.Cite("max-duration") : "");
    }

    /// <summary>The rule behind a latest start that is not the job's own window or pin.</summary>
    private static string CiteLimitOf(SearchJob job)
    {
        if (job.Limits.By <= job.Close) return job.Pin?.Start is null ? Obstacles.Cite("with") : "";
        if (job.Limits.EndBy - job.Duration > job.Close) return "";
        return Obstacles.Cite(job.Limits.EndBy == job.Source.LatestEnd ? "latest-end" : "after");
    }

    /// <summary>The rule that it breaks alone, if no other job on the route could help.</summary>
    private string? WhyNot(int index, SearchTeam[] teams)
    {
        var job = model.Jobs[index];
        var rules = Array.ConvertAll(teams, team => _obstacles.Alone(index, team));
        if (MayShareSetup(job) || (job.Pair >= 0 && MayShareSetup(model.Jobs[job.Pair])))
        {
            return null;
        }

        if (teams.Zip(rules).Any(alone => MayBeHelped(index, alone.First, alone.Second)))
        {
            return null;
        }

        var nearest = Array.IndexOf(rules, rules.Max());
        return $"even with no other job, {_obstacles.Describe(rules[nearest], teams[nearest])}";
    }

    private bool MayShareSetup(SearchJob job) =>
        job.HasSetup && model.Jobs.Any(other => other != job && other.Place == job.Place);

    /// <summary>Another job may shorten a drive, or split it around an outage.</summary>
    private bool MayBeHelped(int index, SearchTeam team, Rule rule)
    {
        var job = model.Jobs[index];
        var isInShift = job.Close >= team.FreeAt && job.Open <= team.LatestReturn;
        var others = model.Jobs.Length - (job.Pair < 0 ? 1 : 2);
        if (!isInShift || others == 0) return false;
        if (team.Outages.Length > 0) return true;
        if (job.Pair >= 0 && team.Roads.HasMatrix) return rule is not Rule.MaxJobs;
        return !_directRoads.AreShortest(index, team, rule);
    }

    private Trip TripOf(int index, SearchTeam team)
    {
        var job = model.Jobs[index];
        var paths = team.Roads.HasMatrix ? PathsOf(team) : null;
        var arrival = paths?.Arrivals[index] ?? ShortestPaths.DirectArrival(team, job);
        var home = paths?.Returns[index] ?? ShortestPaths.DirectReturn(team, job);
        arrival = Math.Max(arrival, team.FreeAt);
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
        var key = (Team: steps <= MostPathSteps ? team.Index : AllTeams, team.Roads);
        if (_paths.TryGetValue(key, out var known)) return known;
        var teams = key.Team == AllTeams
            ? Array.FindAll(model.Teams, other => other.Roads == team.Roads)
            : [team];
        var paths = new ShortestPaths(model, teams);
        _paths[key] = paths;
        return paths;
    }

    private string At(double time) => _brief.Describe(time);

    /// <summary>Lower bounds on one team's way to a job and back.</summary>
    /// <param name="Delay">Words for the outage that holds it up, if one does.</param>
    private readonly record struct Trip(
        SearchTeam Team, double Arrival, double Start, double Return, string Delay);
}
