namespace Replan.Scheduling.Routes;

/// <summary>The rule <c>break</c> for one route. Each method gives its breaches in words.</summary>
internal sealed class BreakChecker(
    Brief<RoutesProblem> brief, PlannedRoute route, TeamCommitments commitments)
{
    private const double Slack = Tolerances.Rule;

    private readonly string _team = route.Team.Id;

    /// <summary>Each break is one of the shift's, and is taken once.</summary>
    public IEnumerable<string> Listing()
    {
        foreach (var same in route.Breaks.GroupBy(row => row.Task))
        {
            if (same.Count() > 1) yield return $"{_team} takes {same.Count()} breaks";
            if (route.BreakRuleOf(same.First()) is not null) continue;
            yield return $"{same.Key} is no break of the shift from {At(route.Shift.From)}";
        }
    }

    /// <summary>Each break that the day needs is taken as ruled, after the one before.</summary>
    public IEnumerable<string> Timing()
    {
        var breaches = new List<string?>();
        Assignment? previous = null;

        // A team that events have kept past a window takes that break as soon as it is free.
        var overdueAt = commitments.FreeAt;
        foreach (var rule in route.Shift.Breaks.Where(rule => !commitments.HasTaken(rule)))
        {
            if (route.Breaks.Find(row => row.Task == rule.Task) is not { } rest)
            {
                breaches.Add(Missing(rule));
                continue;
            }

            breaches.Add(Window(rule, rest, overdueAt));
            breaches.AddRange(Length(rule, rest), Overlap(rule, rest), Load(rule, rest));
            if (previous is not null && rest.Start < previous.End - Slack)
            {
                breaches.Add($"{Name(rule)} starts before {previous.Task} has ended");
            }

            if (rest.Start <= overdueAt + Slack && rule.Closes < overdueAt) overdueAt = rest.End;
            previous = rest;
        }

        return breaches.OfType<string>();
    }

    private string? Missing(ShiftBreak rule)
    {
        // With no job left to give up, there is nothing to mend once the way home has begun.
        var lastEnd = route.Visits[^1].Row.End;
        var isTooLate = route.ToCome.Count == 0
            && (lastEnd > rule.Closes || Math.Max(lastEnd, rule.Opens) < brief.Now);
        var isOnlyBreak = route.Team.Break is { Windows: null, MaxLoad: null };
        if (isTooLate || (route.ToCome.Count == 0 && !isOnlyBreak)) return null;
        if (route.Back <= rule.NeededAfter + Slack) return null;
        var what = route.Team.Breaks is null ? "a break" : rule.Task;
        return $"{_team} works until {At(route.Back)} without {what}";
    }

    private string? Window(ShiftBreak rule, Assignment rest, double overdueAt)
    {
        var start = rest.Start;
        var isInWindow = rule.Windows.Any(
            window => start >= window.From - Slack && start <= window.To + Slack);
        var isOverdue = start >= rule.Closes && start <= overdueAt + Slack;
        if ((isInWindow || isOverdue) && start >= route.Shift.From - Slack) return null;
        var windows = rule.Windows.Select(window => $"from {At(window.From)} to {At(window.To)}");
        var allowed = $"{string.Join(" or ", windows)}, within the shift";
        return $"{Name(rule)} starts at {At(start)}, but must start {allowed}";
    }

    private string? Length(ShiftBreak rule, Assignment rest) =>
        Math.Abs(rest.End - rest.Start - rule.Duration) > Slack
            ? $"{Name(rule)} lasts {brief.Problem.Length(rule.Duration)}"
            : null;

    private string? Overlap(ShiftBreak rule, Assignment rest)
    {
        var during = route.Visits.Find(
            visit => visit.Begins < rest.End - Slack && visit.Row.End > rest.Start + Slack);
        return during is null ? null : $"{Name(rule)} falls during {during.Row.Task}";
    }

    private string? Load(ShiftBreak rule, Assignment rest)
    {
        if (rule.Rule.MaxLoad is not { } limits) return null;

        // Beside a job that takes no time, a break of no length may be on either side.
        var first = route.Visits.Count(visit => visit.Begins < rest.End - Slack);
        var last = route.Visits.Count(visit => visit.Row.End <= rest.Start + Slack);
        var loads = new RouteLoads(route).OnBoard[Math.Min(first, last)..(last + 1)];
        var isLight = loads.Exists(load => limits.Index().All(
            limit => Amounts.At(load, limit.Index) <= limit.Item + Tolerances.Search));
        return isLight ? null : $"{Name(rule)} is taken with more on board than its maxLoad";
    }

    private string Name(ShiftBreak rule) =>
        route.Team.Breaks is null ? $"the break of {_team}" : rule.Task;

    private string At(double time) => brief.Describe(time);
}
