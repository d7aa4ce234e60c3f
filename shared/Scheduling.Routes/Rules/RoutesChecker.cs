namespace Replan.Scheduling.Routes;

/// <summary>Judges a routes plan by its named rules, and prices it.</summary>
internal static class RoutesChecker
{
    public static Verdict Check(Brief<RoutesProblem> brief, Plan plan)
    {
        var problem = brief.Problem;
        var atlas = new Atlas(brief.Problem);
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        var breaks = RoutesReader.BreakTasks(problem.Teams);
        var work = plan with { Assignments = [.. plan.Assignments.Where(row => !breaks.Contains(row.Task))] };

        // Without a published plan, the plan's own rows say what has begun.
        var isOwnRecord = brief.Published is null && (brief.Now > 0 || brief.News.Count > 0);
        var standings = new Standings(isOwnRecord ? brief.WithPublished(plan, knowsNews: false) : brief, atlas);
        List<Violation> violations =
        [
            .. SharedRules.EachTaskOnce(
                brief, work, task => jobs[task].SkipCost is not null && !brief.Situation.Pins.ContainsKey(task)),
            .. SharedRules.Pins(brief, work.Assignments.Where(row => !standings.HasBegun(row.Task))),
            .. SharedRules.BegunWork(brief, plan.Assignments, standings.Rows),
            .. work.Assignments.Where(row => row.Resource is null || brief.Outline.MembersOf(row.Resource).Count == 0)
                .Select(row => new Violation(
                    "known-team", $"{row.Task} is given to {row.Resource ?? "nobody"}, which is not a team")),
            .. problem.Teams.Where(team => team.Break is not null)
                .Join(plan.Assignments, team => team.BreakTask, row => row.Task, (team, row) => (team, row))
                .Where(pair => pair.row.Resource != pair.team.Id)
                .Select(pair => new Violation("break", $"the break of {pair.team.Id} is given to {pair.row.Resource}")),
        ];

        var rows = plan.Assignments.ToLookup(row => row.Resource);
        var tours = problem.Teams.Select(team =>
            new TourChecker(brief, atlas, jobs, standings, team, rows[team.Id])).ToList();
        violations.AddRange(tours.SelectMany(tour => tour.Violations));
        var done = plan.Assignments.Select(row => row.Task).ToHashSet();
        return Price(violations, tours, [.. problem.Jobs.Where(job => !done.Contains(job.Id))]);
    }

    private static Verdict Price(List<Violation> violations, List<TourChecker> tours, List<Job> leftOut)
    {
        var used = tours.FindAll(tour => tour.IsUsed);
        var byRule = new Dictionary<string, double>
        {
            ["travel"] = used.Sum(tour => tour.TravelCost),
            ["overtime"] = used.Sum(tour => tour.OvertimeCost),
            ["teams"] = used.Sum(tour => tour.Team.FixedCost),
            ["skipped"] = leftOut.Sum(job => job.SkipCost ?? 0),
        };
        var byAsset = used.Select(tour => (Name: tour.Team.Id, Cost: tour.TravelCost + tour.OvertimeCost + tour.Team.FixedCost))
            .Concat(leftOut.Where(job => job.SkipCost > 0).Select(job => (Name: $"{job.Id} (skipped)", Cost: job.SkipCost ?? 0)))
            .GroupBy(entry => entry.Name, entry => entry.Cost)
            .ToDictionary(costs => costs.Key, costs => costs.Sum());
        var figures = new Dictionary<string, double>
        {
            [RoutesKind.Cost] = byRule.Values.Sum(),
            ["distance"] = used.Sum(tour => tour.Km),
            ["driving"] = used.Sum(tour => tour.Driving),
            ["overtime"] = used.Sum(tour => tour.Overtime),
            ["teamsUsed"] = used.Count,
        };
        return new Verdict(violations, figures, new CostBreakdown(RoutesKind.Cost, byRule, byAsset));
    }
}
