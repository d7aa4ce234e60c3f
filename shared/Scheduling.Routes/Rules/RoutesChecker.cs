namespace Replan.Scheduling.Routes;

/// <summary>
/// Judges a routes plan by its named rules, and prices it. The rules of a single route are in
/// <see cref="RouteChecker"/>, and those between jobs in <see cref="LinkChecker"/>.
/// </summary>
internal sealed class RoutesChecker
{
    private readonly Brief<RoutesProblem> _brief;
    private readonly RoutesProblem _problem;
    private readonly Plan _plan;
    private readonly Dictionary<string, Job> _jobs;
    private readonly RoutesCommitments _commitments;
    private readonly RouteTasks _routeTasks;

    /// <summary>The plan without its breaks and reloads.</summary>
    private readonly Plan _work;

    private readonly List<PlannedRoute> _routes;

    private RoutesChecker(Brief<RoutesProblem> brief, Plan plan)
    {
        _brief = brief;
        _problem = brief.Problem;
        _plan = plan;
        _jobs = _problem.Jobs.ToDictionary(job => job.Id);
        _routeTasks = new RouteTasks(_problem.Teams);
        var jobRows = plan.Assignments.Where(row => _routeTasks.OwnerOf(row.Task) is null);
        _work = plan with { Assignments = [.. jobRows] };

        // Without a published plan, the plan's own rows say what has begun.
        var isOwnRecord = brief.Published is null && (brief.Now > 0 || brief.News.Count > 0);
        _commitments = RoutesCommitments.Of(
            isOwnRecord ? brief.WithPublished(plan, knowsNews: false) : brief);
        _routes = PlannedRoute.AllOf(_problem, plan, _commitments.HasBegun);
    }

    public static Verdict Check(Brief<RoutesProblem> brief, Plan plan) =>
        new RoutesChecker(brief, plan).Check();

    private Verdict Check()
    {
        List<Violation> violations =
        [
            .. EachTaskOnce(),
            .. Pin(),
            .. BegunWork(),
            .. KnownTeam(),
            .. OwnBreaksAndReloads(),
            .. _routes.SelectMany(RulesOf),
            .. new LinkChecker(_brief, _routes).Check(),
        ];
        var costs = new RoutesCosts(_problem, _plan, _routes);
        return new Verdict(violations, costs.Figures(), costs.Breakdown());
    }

    private IEnumerable<Violation> EachTaskOnce() =>
        SharedRules.EachTaskOnce(_brief, _work, IsOptional);

    private IEnumerable<Violation> Pin() =>
        SharedRules.Pins(_brief, _work.Assignments.Where(row => !_commitments.HasBegun(row.Task)));

    private IEnumerable<Violation> BegunWork() =>
        SharedRules.BegunWork(_brief, _plan.Assignments, _commitments.Rows);

    private IEnumerable<Violation> KnownTeam() =>
        from row in _work.Assignments
        where row.Resource is null || _brief.Outline.MembersOf(row.Resource).Count == 0
        select new Violation(
            "known-team",
            $"{row.Task} is given to {row.Resource ?? "nobody"}, which is not a team");

    private IEnumerable<Violation> OwnBreaksAndReloads() =>
        from row in _plan.Assignments
        let team = _routeTasks.OwnerOf(row.Task)
        where team is not null && row.Resource != team.Id
        let rule = RouteTasks.IsBreakOf(team, row.Task) ? "break" : "reload"
        select new Violation(rule, $"the {rule} of {team.Id} is given to {row.Resource}");

    private List<Violation> RulesOf(PlannedRoute route) =>
        new RouteChecker(_brief, route, _commitments.Of(route.Shift)).Check();

    private bool IsOptional(string task) =>
        _jobs[task].SkipCost is not null && !_brief.Situation.Pins.ContainsKey(task);
}
