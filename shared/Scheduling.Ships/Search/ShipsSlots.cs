namespace Replan.Scheduling.Ships;

/// <summary>
/// Where the cycle of a ship that the published plan lacks could begin, with no other ship moved.
/// </summary>
internal static class ShipsSlots
{
    private const int MostStartsTried = 400;

    public static IEnumerable<Plan> Find(Brief<ShipsProblem> brief, int count)
    {
        var problem = brief.Problem;
        var ships = ShipsCommitments.AllOf(brief);
        var newShips = Enumerable.Range(0, ships.Count).Where(ship => IsNew(ships[ship])).ToList();
        if (newShips is not [var first, ..]) return [];

        var objectives = new SearchObjectives(
            problem,
            [.. ships.Select(ship => ship.Cycle)],
            [new Objective(ShipsObjectives.FirstOf(problem))]);
        var replan = new ReplanModel(brief, ships, objectives, weights: null, isLenient: false);
        var solution = new ReplanSolution(replan);
        var insertion = new BestInsertion(replan, solution, new Rng(0));
        solution.Load.ResetPenalties(replan.HarmPrice, ReplanModel.ResourceHarm);

        var earliest = replan.Ranges[first].First[0];
        var latest = replan.Ranges[first].Last[0];
        var stride = 1 + ((latest - earliest) / MostStartsTried);
        var candidates = new List<ReplanCandidate>();
        for (var start = earliest; start <= latest; start += stride)
        {
            newShips.ForEach(solution.Remove);
            newShips.ForEach(ship => insertion.Insert(ship, 0, ship == first ? start : null));
            solution.Load.Recount();
            if (solution.Timetables[first].Starts[0] == start) candidates.Add(solution.Snapshot());
        }

        return candidates.OrderBy(candidate => candidate.Harm)
            .ThenBy(candidate => candidate.Price)
            .Take(count)
            .Select(candidate => ShipsPlanWriter.Write(replan, candidate.Timetables));
    }

    private static bool IsNew(CommittedShip ship) =>
        ship is { Begun: [], Open: [_, ..] } && ship.Open.All(open => open.Published is null);
}
