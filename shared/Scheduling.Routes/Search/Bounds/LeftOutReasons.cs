namespace Replan.Scheduling.Routes;

/// <summary>
/// Says why each job that a solution leaves out is, and names the rule in its way.
/// </summary>
internal sealed class LeftOutReasons
{
    private const string Stopped = "the search stopped before it had found a place for it";

    /// <summary>So that explaining stays quick, later jobs are tried on one route only.</summary>
    private const int JobsExaminedInFull = 200;

    private const int RoutesExamined = 6;

    private readonly RoutesSolution _solution;
    private readonly RoutesSearchModel _model;
    private readonly RoutesClashes _clashes;
    private readonly CheapestInsertion _cheapest;
    private readonly GroupInsertion _groups;
    private readonly Obstacles _obstacles;
    private int _examined;

    public LeftOutReasons(RoutesSolution solution, RoutesClashes clashes)
    {
        _solution = solution;
        _model = solution.Model;
        _clashes = clashes;
        _cheapest = CheapestInsertion.For(solution);
        _groups = new GroupInsertion(solution, _cheapest, new Neighbours(_model), new Rng(0));
        _obstacles = new Obstacles(_model, solution.Jobs);
    }

    /// <param name="isFilled">Whether every job that is left out was tried in every place.</param>
    public Unassigned Explain(int index, bool isFilled)
    {
        var job = _solution.Jobs[index];
        if (_clashes.WhyImpossible(index) is { } why) return Unassigned.Impossible(job.Id, why);
        if (!isFilled) return Unassigned.CrowdedOut(job.Id, Stopped);
        if (job.Group is { } group) return ExplainGrouped(index, group);
        var best = _cheapest.Anywhere(index, double.PositiveInfinity);
        if (!best.Exists) return CrowdedOut(index);
        var skipCost = _solution.SkipCostOf(index);
        if (_solution.MustPlace(index) || best.Cost < skipCost - RoutesSearchModel.Tolerance)
        {
            return Unassigned.CrowdedOut(job.Id, Stopped);
        }

        var changes = _model.ChangeCost > 0 ? " with the jobs that it would move" : "";
        var pair = job.Pair < 0 ? "" : $" together with {_solution.Jobs[job.Pair].Id}";
        return Unassigned.NotWorthIt(
            job.Id,
            $"its best place{pair}, with {_model.Teams[best.Team].Id}, costs {best.Cost:0.##}"
            + $"{changes}, and leaving it out {skipCost:0.##}");
    }

    private Unassigned ExplainGrouped(int index, JobGroup group)
    {
        var job = _solution.Jobs[index];
        var leftOut = group.Members.Where(member => _solution.TeamOf[member] < 0).ToList();
        var skipCost = leftOut.Sum(member => _solution.Jobs[member].SkipCost);
        if (!leftOut.Exists(_solution.MustPlace) && _groups.CostOfPlacing(group) is { } cost)
        {
            return Unassigned.NotWorthIt(
                job.Id,
                $"with the jobs that it belongs to it costs {cost:0.##}, "
                + $"and leaving them out {skipCost:0.##}");
        }

        if (job.Predecessors.FirstOrDefault(leftOut.Contains, -1) is >= 0 and var earlier)
        {
            var reason = $"it follows {_solution.Jobs[earlier].Id}, which is left out";
            return Unassigned.CrowdedOut(job.Id, reason + Obstacles.Cite("after"));
        }

        _solution.Restrict(index, StartLimits.None);
        var fitsByItself = _cheapest.Anywhere(index, double.PositiveInfinity).Exists;
        var entry = fitsByItself ? Unassigned.CrowdedOut(job.Id, WhyNotAgreed(job)) : null;
        entry ??= CrowdedOut(index);
        _solution.Undo();
        return entry;
    }

    private string WhyNotAgreed(SearchJob job)
    {
        if (job.Partners.Length > 0)
        {
            return $"no time was found at which another team is free for {Names(job.Partners)}"
                + Obstacles.Cite("with");
        }

        if (job.Predecessors.Length > 0)
        {
            return $"it does not fit after {Names(job.Predecessors)}{Obstacles.Cite("after")}";
        }

        return job.Pair < 0
            ? Stopped
            : $"it needs {Names([job.Pair])}, which is left out{Obstacles.Cite("delivers")}";
    }

    private string Names(int[] jobs) =>
        string.Join(" and ", jobs.Select(job => _solution.Jobs[job].Id));

    private Unassigned CrowdedOut(int index)
    {
        var job = _solution.Jobs[index];
        var able = _model.Teams
            .Where(
                team => job.Suits(team) && (job.Pair < 0 || _solution.Jobs[job.Pair].Suits(team)))
            .ToList();
        _examined++;

        // Shifts that its window misses altogether would only hide the rule that matters.
        var nearest = able
            .OrderBy(team => job.Close < team.FreeAt || job.Open > team.LatestReturn)
            .ThenBy(team => team.Roads.Between(team.Start, job.Place).Time)
            .Take(_examined <= JobsExaminedInFull ? RoutesExamined : 1)
            .Select(team => (Team: team, Rule: _obstacles.Against(index, RouteOf(team))))
            .MaxBy(obstacle => obstacle.Rule);
        var reason = $"it does not fit beside the other work of {RoutesClashes.Name(able)}";
        if (nearest.Rule == Rule.None) return Unassigned.CrowdedOut(job.Id, reason);
        if (able.TrueForAll(team => RouteOf(team).Count + team.Commitments.Begun.Count == 0))
        {
            reason = "it does not fit even on a route of its own";
        }

        var obstacle = _obstacles.Describe(nearest.Rule, nearest.Team);
        return Unassigned.CrowdedOut(job.Id, $"{reason}; {obstacle}");
    }

    private Route RouteOf(SearchTeam team) => _solution.Routes[team.Index];
}
