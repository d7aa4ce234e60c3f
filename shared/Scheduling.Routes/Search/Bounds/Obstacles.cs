namespace Replan.Scheduling.Routes;

/// <summary>Finds the rule that keeps a job out of a route, and puts it in words.</summary>
internal sealed class Obstacles
{
    private const int MostGapsTried = 8;

    /// <summary>What only a timetable checks, in the order in which each is suspected.</summary>
    private static readonly Rule[] TimetableRules =
    [
        Rule.Break, Rule.ResourceDown, Rule.MaxDuration, Rule.MaxDriving, Rule.MaxDistance,
        Rule.Capacity, Rule.LatestEnd, Rule.Window,
    ];

    private readonly RoutesSearchModel _model;
    private readonly Timetable _timetable;
    private readonly DutyTimetable _relaxed;
    private readonly RouteProbe _probe;

    /// <param name="jobs">Those that the routes to be examined use.</param>
    public Obstacles(RoutesSearchModel model, SearchJob[] jobs)
    {
        _model = model;
        _timetable = new Timetable(model);
        _relaxed = new DutyTimetable(model);
        _probe = new RouteProbe(jobs, model.Teams[0], _timetable);
    }

    /// <summary>The name under which the checker lists a rule.</summary>
    public static string NameOf(Rule rule) =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(rule.ToString());

    /// <summary>How a reason ends, so that it can be looked up among the rules.</summary>
    public static string Cite(string rule) => $" (rule {rule})";

    /// <summary>The rule against a job, and its pair, on an otherwise empty route.</summary>
    public Rule Alone(int job, SearchTeam team)
    {
        var empty = new Route(_probe.Route.Jobs, team);
        empty.Set([]);
        empty.Refresh(_timetable);
        return Against(job, empty);
    }

    /// <summary>
    /// The rule that is broken in the gap where the job comes nearest to fitting, or none.
    /// </summary>
    public Rule Against(int index, Route route)
    {
        if (route.Jobs[index].IsDelivery) index = route.Jobs[index].Pair;
        var job = route.Jobs[index];
        var first = job.IsUrgent ? 0 : route.Urgent;
        var last = job.IsUrgent ? route.Urgent : route.Count;
        while (first < last && route.Stops[first + 1].Latest < job.Open) first++;
        while (last > first && route.Stops[last].End > job.Close) last--;
        var nearest = Rule.None;
        var stride = 1 + ((last - first) / MostGapsTried);
        for (var gap = last; gap >= first; gap -= stride)
        {
            var cost = _probe.CostWith(route, index, gap, job.Pair < 0 ? -1 : gap);
            if (double.IsFinite(cost)) return Rule.None;
            var rule = _probe.Route.Broken is Rule.None ? InTimetable() : _probe.Route.Broken;
            if (rule > nearest) nearest = rule;
        }

        return nearest;
    }

    /// <summary>What a team would do wrong, as the end of a sentence.</summary>
    public string Describe(Rule rule, SearchTeam team)
    {
        var source = team.Source;
        var problem = _model.Brief.Problem;
        var words = rule switch
        {
            Rule.Road => "would have no road",
            Rule.UrgentFirst => "would do urgent work after routine work",
            Rule.Window => "would miss a window",
            Rule.LatestEnd => "would end a job too late",
            Rule.Capacity => "would have no room for the load",
            Rule.MaxJobs => $"would have more than {source.MaxJobs} jobs",
            Rule.MaxDriving => $"would drive more than {problem.Length(source.MaxDriving ?? 0)}",
            Rule.MaxDistance => $"would drive more than {source.MaxDistance:0.##} km",
            Rule.MaxDuration => $"would be out more than {problem.Length(source.MaxDuration ?? 0)}",
            Rule.ResourceDown => "would drive or work while it is down",
            Rule.Break => $"could not take {BreaksOf(team)}",
            _ => $"would not be back by {_model.Brief.Describe(team.Shift.LatestReturn)}",
        };
        return $"{team.Id} {words}{Cite(NameOf(rule))}";
    }

    private string BreaksOf(SearchTeam team)
    {
        if (team.Breaks is not [{ Windows: [var window] } only]) return "its breaks";
        var brief = _model.Brief;
        return $"its break of {brief.Problem.Length(only.Duration)}, which must start "
            + $"from {brief.Describe(window.From)} to {brief.Describe(window.To)}";
    }

    /// <summary>The first rule without which the route that was last tried would fit.</summary>
    private Rule InTimetable()
    {
        foreach (var rule in TimetableRules)
        {
            _relaxed.Ignored = rule;
            if (double.IsFinite(_relaxed.Cost(_probe.Route))) return rule;
        }

        return _probe.Route.Team.ReturnRule;
    }
}
