namespace Replan.Scheduling.Fleet;

/// <summary>
/// The best places for new work: in a gap, or in a visit that is planned anyway. Nothing moves
/// unless it must.
/// </summary>
internal static class FleetSlots
{
    public static IEnumerable<Plan> Find(Brief<FleetProblem> brief, int count)
    {
        var budget = new Budget(seconds: null, work: 1);
        var builder = new FleetSearchModelBuilder(brief, keepsPublished: true);
        var model = builder.Build(budget, threads: 1);
        var unpublished = model.Jobs.SelectMany(jobs => jobs).Where(job => job.Published is null);
        if (unpublished.MinBy(job => job.Due) is not { } wanted) yield break;

        var planner = PlannerFor(model);
        var solution = planner.Solution;
        var warmStart = new WarmStart(model, planner);
        warmStart.BookPublished();
        var published = FleetSolution.Empty(model);
        published.CopyFrom(solution);
        var taken = new HashSet<(int Workshop, int Day)>();
        planner.Finder.Barred = (wanted, taken);
        while (taken.Count < count)
        {
            solution.CopyFrom(published);
            foreach (var vehicle in warmStart.Unfinished()) warmStart.Rebook(vehicle, new Rng(0));
            var places = solution.All.Where(visit => model.GroupOf(visit).Jobs.Contains(wanted));
            if (places.ToList() is not [{ Harm: 0 } booking]) yield break;
            if (!taken.Add((booking.Workshop, model.Resolution.DayOf(booking.Start)))) yield break;
            yield return FleetPlanWriter.Write(model, solution.All);
        }
    }

    private static VehiclePlanner PlannerFor(FleetSearchModel model)
    {
        var weights = Weights.Strict(model, model.CostPerTickAway, 0);
        var prices = PriceList.For(model);
        prices.Set(new Prices(model), 0, weights.Away);
        return new VehiclePlanner(model, FleetSolution.Empty(model), prices)
        {
            Weights = weights with { Move = weights.AboveAnyCost },
        };
    }
}
