namespace Replan.Scheduling.Routes;

/// <summary>
/// The rules of one route, a method for each. What has begun is a fact: it is priced, but no rule
/// is held against it.
/// </summary>
internal sealed class RouteChecker(
    Brief<RoutesProblem> brief, PlannedRoute route, TeamCommitments commitments)
{
    private const double Slack = Tolerances.Rule;

    private readonly Team _team = route.Team;
    private readonly List<Violation> _violations = [];

    /// <summary>Whether its last job is over, so that the way home is a fact too.</summary>
    private bool IsOver => route.ToCome.Count == 0
        && (route.Visits[^1].Row.End < brief.Now
            || brief.Situation.Completions.ContainsKey(route.Visits[^1].Row.Task));

    public List<Violation> Check()
    {
        var breaks = new BreakChecker(brief, route, commitments);
        foreach (var message in breaks.Listing()) Broken("break", message);
        if (route.Visits.Count == 0) return _violations;
        route.ToCome.ForEach(CheckVisit);
        RoadHome();
        MaxOvertime();
        foreach (var message in breaks.Timing()) Broken("break", message);
        if (route.ToCome.Count == 0) return _violations;
        Capacity();
        MaxDuration();
        MaxDriving();
        MaxDistance();
        MaxJobs();
        return _violations;
    }

    private void CheckVisit(Visit visit)
    {
        if (visit.Job is { } job)
        {
            Skills(job);
            SiteAccess(job);
            Duration(visit.Row, job.DurationFor(_team));
            Window(visit, job);
            LatestEnd(visit, job);
        }
        else
        {
            Duration(visit.Row, _team.Reload?.Duration ?? 0);
        }

        foreach (var (from, free) in WaysTo(visit))
        {
            Road(visit, from);
            TravelTime(visit, from, free);
        }

        ResourceDown(visit);
        UrgentFirst(visit);
    }

    /// <summary>The first job to come must also be in reach of where the team really is.</summary>
    private IEnumerable<(string? From, double FreeAt)> WaysTo(Visit visit)
    {
        yield return (visit.From, visit.FreeAt);
        if (ReferenceEquals(visit, route.ToCome[0]))
        {
            yield return (commitments.Away ?? visit.From, commitments.FreeAt);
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

    private void Duration(Assignment row, double duration)
    {
        var planned = row.End - row.Start;
        if (Math.Abs(planned - duration) <= Slack) return;
        Broken("duration", $"{row.Task} takes {Length(duration)}, not {planned:0.###}", row.Task);
    }

    private void Window(Visit visit, Job job)
    {
        if (job.MayStartAt(visit.Begins, Slack)) return;
        var windows = job.AllWindows.Select(window => $"from {At(window[0])} to {At(window[1])}");
        var what = visit.Setup > 0 ? $"the setup of {job.Id}" : job.Id;
        var allowed = string.Join(" or ", windows);
        Broken("window", $"{what} starts at {At(visit.Begins)}, but must start {allowed}", job.Id);
    }

    private void LatestEnd(Visit visit, Job job)
    {
        if (job.LatestEnd is not { } latest || visit.Row.End <= latest + Slack) return;
        var message = $"{job.Id} ends at {At(visit.Row.End)}, but must end by {At(latest)}";
        Broken("latest-end", message, job.Id);
    }

    private void Road(Visit visit, string? from)
    {
        if (route.Travel.Between(_team, from, visit.Site).HasRoad) return;
        var task = visit.Row.Task;
        Broken("road", $"{_team.Id} has no road from {from} to {visit.Site} for {task}", task);
    }

    private void TravelTime(Visit visit, string? from, double free)
    {
        var row = visit.Row;
        var leg = route.Travel.Between(_team, from, visit.Site);
        if (!leg.HasRoad) return;
        if (visit.Begins >= route.Arrival(free, leg.Time, visit.Begins) - Slack) return;
        var ready = visit.Setup > 0 ? "there and have set up" : "there";
        var message = $"{row.Task} starts at {At(row.Start)}, before {_team.Id} can be {ready}";
        Broken("travel-time", message, row.Task);
    }

    private void ResourceDown(Visit visit)
    {
        var row = visit.Row;
        var leg = route.Travel.Between(_team, WaysTo(visit).Last().From, visit.Site).OrNothing;
        var setsOff = Math.Min(row.BeginsAt, visit.Begins - leg.Time);
        var down = brief.OutagesOf(_team.Id)
            .FirstOrDefault(outage => outage.Overlaps(setsOff + Slack, row.End - Slack));
        if (down is null) return;
        var message = $"{_team.Id} drives to or does {row.Task} while it is down, "
            + $"from {At(down.From)} until {At(down.Until)}";
        Broken("resource-down", message, row.Task);
    }

    private void UrgentFirst(Visit visit)
    {
        if (visit.Job is not { Urgent: true } job) return;
        var routine = route.ToCome
            .TakeWhile(other => !ReferenceEquals(other, visit))
            .FirstOrDefault(other => other.Job is { Urgent: false });
        if (routine is null) return;
        var message = $"{_team.Id} does urgent {job.Id} after {routine.Row.Task}, which is not";
        Broken("urgent-first", message, job.Id);
    }

    private void RoadHome()
    {
        if (IsOver || route.WayHome.HasRoad) return;
        var from = route.Visits[^1].Site;
        Broken("road", $"{_team.Id} has no road from {from} to {_team.Destination}");
    }

    private void MaxOvertime()
    {
        var latest = route.Shift.LatestReturn;
        if (IsOver || route.Back <= latest + Slack) return;
        var message = $"{_team.Id} is back at {At(route.Back)}, but must be by {At(latest)}";
        Broken("max-overtime", message);
    }

    /// <summary>
    /// The load counts from the last visit that has begun, and as its trip set out.
    /// </summary>
    private void Capacity()
    {
        if (_team.AllCapacities.Count == 0) return;
        var carried = new RouteLoads(route);
        var begun = route.Visits.FindIndex(visit => !visit.HasBegun);
        var tripStart = route.Visits[..begun].FindLastIndex(visit => visit.Job is null) + 1;
        var loads = carried.OnBoard.Skip(begun).ToList();
        if (route.ToCome[0].Job is not null) loads.Add(carried.LoadForTrip(tripStart));
        else loads.RemoveAt(0);
        foreach (var (dimension, capacity) in _team.AllCapacities.Index())
        {
            var most = loads.Max(load => load[dimension]);
            if (most <= capacity + Tolerances.Search) continue;
            var amount = brief.Problem.Amount(most, dimension);
            Broken("capacity", $"{_team.Id} carries {amount}, but has room for {capacity}");
        }
    }

    private void MaxDuration()
    {
        var length = route.Back - route.Departure;
        if (_team.MaxDuration is not { } most || length <= most + Slack) return;
        Broken(
            "max-duration",
            $"{_team.Id} is out for {Length(length)} from {At(route.Departure)}, "
            + $"but may be for {Length(most)}");
    }

    private void MaxDriving()
    {
        if (_team.MaxDriving is not { } most || route.Driving <= most + Slack) return;
        Broken(
            "max-driving",
            $"{_team.Id} drives for {Length(route.Driving)}{InShift()}, "
            + $"but may for {Length(most)}");
    }

    private void MaxDistance()
    {
        if (_team.MaxDistance is not { } most || route.Km <= most + Slack) return;
        var message = $"{_team.Id} drives {route.Km:0.##} km{InShift()}, but may drive {most:0.##}";
        Broken("max-distance", message);
    }

    private void MaxJobs()
    {
        var count = route.Jobs.Count();
        if (_team.MaxJobs is not { } most || count <= most) return;
        Broken("max-jobs", $"{_team.Id} has {count} jobs{InShift()}, but may have {most}");
    }

    private string InShift() =>
        _team.Shifts is null ? "" : $" in the shift from {At(route.Shift.From)}";

    private string At(double time) => brief.Describe(time);

    private string Length(double periods) => brief.Problem.Length(periods);

    /// <param name="task">The job that breaks the rule; null for the shift as a whole.</param>
    private void Broken(string rule, string message, string? task = null)
    {
        var violation = Violation.Of(rule, task ?? _team.Id + route.Shift.Suffix, message);
        if (_violations.LastOrDefault() != violation) _violations.Add(violation);
    }
}
