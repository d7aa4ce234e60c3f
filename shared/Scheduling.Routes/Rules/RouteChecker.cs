namespace Replan.Scheduling.Routes;

/// <summary>
/// The rules of one route, a method for each. What has begun is a fact: it is priced, but no rule
/// is held against it.
/// </summary>
internal sealed class RouteChecker(Brief<RoutesProblem> brief, PlannedRoute route)
{
    private const double Slack = Tolerances.Rule;

    private readonly Team _team = route.Team;
    private readonly List<Violation> _violations = [];

    /// <summary>Whether its last job is over, so that the way home is a fact too.</summary>
    private bool IsOver => route.ToCome.Count == 0
        && (route.Visits[^1].Row.End < brief.Now
            || brief.Situation.Completions.ContainsKey(route.Visits[^1].Job.Id));

    public static List<Violation> Check(Brief<RoutesProblem> brief, PlannedRoute route) =>
        new RouteChecker(brief, route).Check();

    private List<Violation> Check()
    {
        OneBreak();
        if (route.Visits.Count == 0) return _violations;
        foreach (var visit in route.ToCome)
        {
            Skills(visit.Job);
            SiteAccess(visit.Job);
            Duration(visit);
            Window(visit);
            foreach (var (from, free) in WaysTo(visit))
            {
                Road(visit, from);
                TravelTime(visit, from, free);
            }

            ResourceDown(visit);
            UrgentFirst(visit);
        }

        RoadHome();
        MaxOvertime();
        Break();
        Capacity();
        return _violations;
    }

    /// <summary>The first job to come must also be in reach of where the team really is.</summary>
    private IEnumerable<(string? From, double FreeAt)> WaysTo(Visit visit)
    {
        yield return (visit.From, visit.FreeAt);
        if (ReferenceEquals(visit, route.ToCome[0]))
        {
            yield return (route.Commitments.Away ?? visit.From, route.Commitments.FreeAt);
        }
    }

    private void Skills(Job job)
    {
        var lacking = (job.Skills ?? []).Except(_team.Skills).ToList();
        if (lacking.Count == 0) return;
        var skills = string.Join(" and ", lacking);
        Broken("skills", $"{job.Id} needs {skills}, which {_team.Id} lacks", job.Id);
    }

    private void SiteAccess(Job job)
    {
        if (_team.Reaches(route.Travel[job.Location])) return;
        var message = $"the vehicle of {_team.Id} cannot reach {job.Location} for {job.Id}";
        Broken("site-access", message, job.Id);
    }

    private void Duration(Visit visit)
    {
        var job = visit.Job;
        var planned = visit.Row.End - visit.Row.Start;
        if (Math.Abs(planned - job.Duration) <= Slack) return;
        Broken("duration", $"{job.Id} takes {Length(job.Duration)}, not {planned:0.###}", job.Id);
    }

    private void Window(Visit visit)
    {
        var job = visit.Job;
        var start = visit.Row.Start;
        if (job.MayStartAt(start, Slack)) return;
        var windows = string.Join(" or ", job.AllWindows.Select(During));
        Broken("window", $"{job.Id} starts at {At(start)}, but must start {windows}", job.Id);
    }

    private void Road(Visit visit, string? from)
    {
        var job = visit.Job;
        if (route.Travel.Between(from, job.Location).HasRoad) return;
        var message = $"{_team.Id} has no road from {from} to {job.Location} for {job.Id}";
        Broken("road", message, job.Id);
    }

    private void TravelTime(Visit visit, string? from, double free)
    {
        var row = visit.Row;
        var leg = route.Travel.Between(from, visit.Job.Location);
        if (!leg.HasRoad || row.Start >= route.Arrival(free, leg.Time, row.Start) - Slack) return;
        var message = $"{row.Task} starts at {At(row.Start)}, before {_team.Id} can be there";
        Broken("travel-time", message, row.Task);
    }

    private void ResourceDown(Visit visit)
    {
        var row = visit.Row;
        var leg = route.Travel.Between(WaysTo(visit).Last().From, visit.Job.Location).OrNothing;
        var setsOff = Math.Min(row.BeginsAt, row.Start - leg.Time);
        var down = brief.OutagesOf(_team.Id)
            .FirstOrDefault(outage => outage.Overlaps(setsOff + Slack, row.End - Slack));
        if (down is null) return;
        var message = $"{_team.Id} drives to or does {row.Task} while it is down, "
            + $"from {At(down.From)} until {At(down.Until)}";
        Broken("resource-down", message, row.Task);
    }

    private void UrgentFirst(Visit visit)
    {
        if (!visit.Job.Urgent) return;
        var routine = route.ToCome
            .TakeWhile(other => !ReferenceEquals(other, visit))
            .FirstOrDefault(other => !other.Job.Urgent);
        if (routine is null) return;
        var message = $"{_team.Id} does urgent {visit.Job.Id} after {routine.Job.Id}, which is not";
        Broken("urgent-first", message, visit.Job.Id);
    }

    private void RoadHome()
    {
        if (IsOver || route.WayHome.HasRoad) return;
        var from = route.Visits[^1].Job.Location;
        Broken("road", $"{_team.Id} has no road from {from} to {_team.Destination}");
    }

    private void MaxOvertime()
    {
        if (IsOver || route.Back <= _team.LatestReturn + Slack) return;
        Broken(
            "max-overtime",
            $"{_team.Id} is back at {At(route.Back)}, but must be by {At(_team.LatestReturn)}");
    }

    private void Capacity()
    {
        var load = route.Visits.Sum(visit => visit.Job.Load);
        if (route.ToCome.Count == 0 || !(load > _team.Capacity + Tolerances.Search)) return;
        Broken("capacity", $"{_team.Id} carries {load:0.###}, but has room for {_team.Capacity}");
    }

    private void OneBreak()
    {
        if (route.Breaks.Count <= 1) return;
        Broken("break", $"{_team.Id} takes {route.Breaks.Count} breaks");
    }

    private void Break()
    {
        if (_team.Break is not { } rule || route.Commitments.Break is not null) return;
        if (route.Breaks is [var rest, ..]) BreakAsRuled(rule, rest);
        else BreakNotNeeded(rule);
    }

    private void BreakNotNeeded(Break rule)
    {
        var lastEnd = route.Visits[^1].Row.End;
        var isTooLate = route.ToCome.Count == 0
            && (lastEnd > rule.Window[1] || Math.Max(lastEnd, rule.Window[0]) < brief.Now);
        if (isTooLate || route.Back <= _team.BreakNeededAfter + Slack) return;
        Broken("break", $"{_team.Id} works until {At(route.Back)} without a break");
    }

    private void BreakAsRuled(Break rule, Assignment rest)
    {
        var name = $"the break of {_team.Id}";
        var earliest = Math.Max(rule.Window[0], _team.Shift[0]);

        // A team that events have kept past the window takes its break as soon as it is free.
        var latest = Math.Max(rule.Window[1], route.Commitments.FreeAt);
        if (rest.Start < earliest - Slack || rest.Start > latest + Slack)
        {
            var allowed = $"{During(rule.Window)}, within the shift";
            Broken("break", $"{name} starts at {At(rest.Start)}, but must start {allowed}");
        }

        if (Math.Abs(rest.End - rest.Start - rule.Duration) > Slack)
        {
            Broken("break", $"{name} lasts {Length(rule.Duration)}");
        }

        var during = route.Visits.Find(
            visit => visit.Row.Start < rest.End - Slack && visit.Row.End > rest.Start + Slack);
        if (during is not null) Broken("break", $"{name} falls during {during.Job.Id}");
    }

    private string At(double time) => brief.Describe(time);

    private string Length(double periods) => brief.Problem.Length(periods);

    private string During(IReadOnlyList<double> window) =>
        $"from {At(window[0])} to {At(window[1])}";

    /// <param name="task">The job that breaks the rule; null for the day as a whole.</param>
    private void Broken(string rule, string message, string? task = null)
    {
        var violation = Violation.Of(rule, task ?? _team.Id, message);
        if (_violations.LastOrDefault() != violation) _violations.Add(violation);
    }
}
