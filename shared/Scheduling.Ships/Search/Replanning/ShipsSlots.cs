namespace Replan.Scheduling.Ships;

/// <summary>Where the cycle of a ship that the published plan lacks could begin, with no other ship moved.</summary>
internal static class ShipsSlots
{
    private const int MostStartsTried = 400;

    public static IEnumerable<Plan> Find(Brief<ShipsProblem> brief, int count)
    {
        var problem = brief.Problem;
        var ships = Standing.AllOf(brief);
        List<int> newcomers = [.. Enumerable.Range(0, ships.Count)
            .Where(ship =>
                ships[ship] is { Begun: [], Open: [_, ..] and var open } && open.All(docking => docking.Published is null))];
        if (newcomers is not [var first, ..]) return [];
        var objective = problem.Objectives?[0] ?? ShipsObjectives.Readiness;
        var goals = new Goals(problem, [.. ships.Select(ship => ship.Rota)], [new Objective(objective)]);
        var voyage = new Voyage(brief, ships, goals, [1], isLenient: false);
        var convoy = new Convoy(voyage, new Rng(0));
        var corridor = voyage.Corridors[first];
        convoy.Load.ResetTolls(voyage.HarmPrice, Voyage.ResourceHarm);
        var proposals = new List<Proposal>();
        var stride = 1 + ((corridor.Last[0] - corridor.First[0]) / MostStartsTried);
        for (var start = corridor.First[0]; start <= corridor.Last[0]; start += stride)
        {
            newcomers.ForEach(convoy.Lift);
            newcomers.ForEach(ship => convoy.Steer(ship, 0, ship == first ? start : null));
            convoy.Load.Recount();
            if (convoy.Courses[first].Starts[0] == start) proposals.Add(convoy.Propose());
        }

        return proposals.OrderBy(proposal => proposal.Harm).ThenBy(proposal => proposal.Price).Take(count)
            .Select(proposal => voyage.ToPlan(proposal.Courses));
    }
}
