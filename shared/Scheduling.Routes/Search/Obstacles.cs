namespace Replan.Scheduling.Routes;

/// <summary>Proves, in a planner's words, that a job can be in no plan, or that some jobs cannot all be.</summary>
internal sealed class Obstacles(Day day)
{
    /// <summary>Beyond this many steps, the ways round are bounded for all crews together rather than for each.</summary>
    private const double MostReachSteps = 1e7;

    private readonly Brief<RoutesProblem> _brief = day.Brief;
    private readonly Dictionary<int, string?> _known = [];
    private readonly Dictionary<int, Reach> _reaches = [];
    private readonly Timetable _timetable = new(day);

    public static double DirectArrival(Day day, Crew crew, int place) =>
        crew.Standing.FreeAt + day.Roads.Between(crew.Away ?? crew.Start, place).Time;

    /// <summary>Null unless the visit is proved to fit no plan, even with every other job left out of the way.</summary>
    public string? WhyImpossible(int visit) => _known.TryGetValue(visit, out var why) ? why : _known[visit] = Examine(visit);

    /// <summary>Each two jobs pinned to times that the one team able to do them cannot both keep.</summary>
    public IEnumerable<string> PinClashes(int index)
    {
        var visit = day.Visits[index];
        if (visit.Pin is not { Start: not null } pin || OnlyCrew(visit) is not { } crew) yield break;
        foreach (var other in day.Visits.Where(
            other => other != visit && other.Pin?.Start is not null && OnlyCrew(other) == crew))
        {
            var (first, second) = other.Open <= visit.Open ? (other, visit) : (visit, other);
            var drive = day.Roads.HasMatrix ? 0 : day.Roads.Between(first.Place, second.Place).Time;
            if (first.Open + first.Duration + drive <= second.Close || second.Open + second.Duration + drive <= first.Close)
            {
                continue;
            }

            yield return $"{visit.Job.Id} is pinned to {At(visit.Open)} (report {pin.Report}) and {other.Job.Id} to "
                + $"{At(other.Open)} "
                + $"(report {other.Pin?.Report}), but {crew.Team.Id} cannot leave {first.Job.Id} and reach {second.Job.Id} "
                + $"before {At(first.Open + first.Duration + drive)}";
        }
    }

    /// <summary>A smallest set of possible, required jobs that no plan does all of, if there is one.</summary>
    public string? Overload(Proof proof)
    {
        var indices = Enumerable.Range(0, day.Visits.Length).ToList();
        var needed = indices.Where(index => day.Visits[index].Harm > 0 && WhyImpossible(index) is null).Sum(index => 1 << index);
        if (CanDo(needed)) return null;
        foreach (var index in indices.Where(index => !CanDo(needed & ~(1 << index)))) needed &= ~(1 << index);
        var visits = indices.Where(index => (needed >> index & 1) != 0).Select(index => day.Visits[index]).ToList();
        var crews = day.Crews.Where(crew => visits.Exists(visit => visit.Suits(crew))).ToList();
        var names = visits.Select(
            visit => visit.Pin is { } pin ? $"{visit.Job.Id} (pinned by report {pin.Report})" : visit.Job.Id);
        var load = visits.Sum(visit => visit.Load);
        var room = crews.Sum(crew => crew.Capacity);
        var figures = load > room
            ? $"their load is {load:0.###}, and there is room for {room:0.###}"
            : $"{_brief.Problem.Length(visits.Sum(visit => visit.Duration))} of work, with its travel, windows and urgency, "
                + $"does not fit "
                + $"the {_brief.Problem.Length(crews.Sum(crew => Math.Max(0, crew.LatestReturn - crew.Standing.FreeAt)))} "
                + $"available";
        return $"no plan gives {string.Join(" and ", names)} to {Some(crews)}: {figures}";

        bool CanDo(int wanted) => proof.Costs.Where((cost, set) => (set & wanted) == wanted && double.IsFinite(cost)).Any();
    }

    /// <summary>A few crews by name, or their number.</summary>
    public static string Some(IReadOnlyList<Crew> crews) =>
        crews.Count <= 4
            ? string.Join(" or ", crews.Select(crew => crew.Team.Id))
            : $"any of the {crews.Count} teams that could go";

    private Crew? OnlyCrew(Visit visit) => day.Crews.Where(visit.Suits).Take(2).ToList() is [var only] ? only : null;

    private string? Examine(int index)
    {
        var visit = day.Visits[index];
        var job = day.Visits[index].Job;
        if (day.Crews.Any(crew => visit.Suits(crew) && FitsAlone(index, crew))) return null;
        var able = Array.FindAll(day.Crews, visit.Suits);
        var pinned = visit.Pin is not { } pin ? ""
            : $"it is pinned to "
                + $"{string.Join(" at ", new[] { pin.Resource, pin.Start is { } at ? At(at) : null }.OfType<string>())} (report "
                + $"{pin.Report}), but ";
        if (able.Length == 0) return pinned + WhyNoCrew(visit);
        if (visit.Close < visit.Open) return pinned + "that is outside its window";
        var roomy = Array.FindAll(able, crew => crew.Capacity >= job.Load);
        if (roomy.Length == 0)
        {
            return pinned
                + $"its load is {job.Load}, and no team that could go has room for more than "
                + $"{able.Max(crew => crew.Capacity):0.###}";
        }

        return WhyNoTime(index, roomy) is { } why ? pinned + why : null;
    }

    private bool FitsAlone(int visit, Crew crew)
    {
        var route = new Route(day, crew);
        route.Set([visit]);
        return route.Refresh(_timetable) == 0;
    }

    private string WhyNoCrew(Visit visit)
    {
        var skills = visit.Job.Skills ?? [];
        var only = visit.Pin?.Resource;
        var teams = _brief.Problem.Teams.Where(team => only is null || team.Id == only).ToList();
        var lacking = skills.Where(skill => !teams.Exists(team => team.Skills.Contains(skill))).ToList();
        if (lacking.Count > 0)
        {
            return $"{(only is null ? "no team has" : $"{only} lacks")} the skill {string.Join(" or ", lacking)}";
        }

        if (!teams.Exists(team => skills.All(team.Skills.Contains)))
        {
            return $"no one team has all of the skills {string.Join(", ", skills)}";
        }

        return only is null
            ? $"no team with its skills has a vehicle that reaches {visit.Job.Location}"
            : $"the vehicle of {only} does not reach {visit.Job.Location}";
    }

    private string? WhyNoTime(int index, Crew[] crews)
    {
        var visit = day.Visits[index];
        var trips = crews.Select(crew => TripOf(index, crew)).ToList();
        if (trips.TrueForAll(trip => double.IsInfinity(trip.Arrival))) return $"no road leads to {visit.Job.Location}";
        if (trips.TrueForAll(trip => double.IsInfinity(trip.Arrival + trip.Return)))
        {
            return $"no road leads back from {visit.Job.Location}";
        }

        var best = trips.MinBy(trip => trip.Start + trip.Return - trip.Crew.LatestReturn);
        var first = trips.MinBy(trip => trip.Arrival);
        if (double.IsInfinity(best.Start + best.Return))
        {
            return $"it must start by {At(visit.Close - Day.Tolerance)}, and no team can be there before "
                + $"{At(first.Arrival)}{first.Delay}";
        }

        var back = best.Start + visit.Duration + best.Return;
        return back <= best.Crew.LatestReturn ? null
            : $"even with no other job, {best.Crew.Team.Id} would be back at {At(back)}, but must be by "
                + $"{At(best.Crew.Team.LatestReturn)}{best.Delay}";
    }

    /// <summary>Lower bounds for one crew.</summary>
    private (Crew Crew, double Arrival, double Start, double Return, string Delay) TripOf(int index, Crew crew)
    {
        var visit = day.Visits[index];
        var arrival = DirectArrival(day, crew, visit.Place);
        var home = day.Roads.Between(visit.Place, crew.End).Time;
        if (day.Roads.HasMatrix)
        {
            var key = (double)day.Crews.Length * day.Visits.Length * day.Visits.Length <= MostReachSteps ? crew.Index : -1;
            if (!_reaches.TryGetValue(key, out var reach)) _reaches[key] = reach = new Reach(day, key < 0 ? day.Crews : [crew]);
            arrival = reach.Arrivals[index];
            home = reach.Returns[index];
        }

        var delay = "";
        foreach (var outage in crew.Outages)
        {
            var start = visit.FirstStart(arrival);
            if (!outage.Overlaps(start, start + visit.Duration)) continue;
            (arrival, delay) = (outage.Until, $"; {crew.Team.Id} is down until {At(outage.Until)} (report {outage.Report})");
        }

        return (crew, arrival, visit.FirstStart(arrival), home, delay);
    }

    private string At(double time) => _brief.Describe(time);
}
