namespace Replan.Scheduling.Routes;

/// <summary>
/// Judges a routes plan by its named rules, and prices it. The rules of a single route are in
/// <see cref="RouteChecker"/>.
/// </summary>
internal sealed class RoutesChecker
{
    private readonly Brief<RoutesProblem> _brief;
    private readonly RoutesProblem _problem;
    private readonly Plan _plan;
    private readonly Dictionary<string, Job> _jobs;
    private readonly RoutesCommitments _commitments;

    /// <summary>The plan without its breaks.</summary>
    private readonly Plan _work;

    private readonly List<PlannedRoute> _routes;

    private RoutesChecker(Brief<RoutesProblem> brief, Plan plan)
    {
        _brief = brief;
        _problem = brief.Problem;
        _plan = plan;
        _jobs = _problem.Jobs.ToDictionary(job => job.Id);
        var breaks = RoutesReader.BreakTasks(_problem.Teams);
        _work = plan with
        {
            Assignments = [.. plan.Assignments.Where(row => !breaks.Contains(row.Task))],
        };

        // Without a published plan, the plan's own rows say what has begun.
        var isOwnRecord = brief.Published is null && (brief.Now > 0 || brief.News.Count > 0);
        _commitments = RoutesCommitments.Of(
            isOwnRecord ? brief.WithPublished(plan, knowsNews: false) : brief);
        var travel = new TravelLookup(_problem);
        var rows = plan.Assignments.ToLookup(row => row.Resource);
        _routes = _problem.Teams
            .Select(team => new PlannedRoute(team, rows[team.Id], _jobs, _commitments, travel))
            .ToList();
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
            .. OwnBreak(),
            .. _routes.SelectMany(route => RouteChecker.Check(_brief, route)),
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

    private IEnumerable<Violation> OwnBreak() =>
        from team in _problem.Teams
        where team.Break is not null
        join row in _plan.Assignments on team.BreakTask equals row.Task
        where row.Resource != team.Id
        select new Violation("break", $"the break of {team.Id} is given to {row.Resource}");

    private bool IsOptional(string task) =>
        _jobs[task].SkipCost is not null && !_brief.Situation.Pins.ContainsKey(task);
}
