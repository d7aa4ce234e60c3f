namespace Replan.Scheduling.Generators;

/// <summary>
/// The first plan: published outages stay, repairs come next, and the others go largest first to
/// where they add least.
/// </summary>
internal static class GeneratorsConstruction
{
    public static Candidate Build(GeneratorsSolution solution, Budget budget)
    {
        var price = solution.Model.HardPrice();
        var order =
            from entry in solution.Model.Outages.Index()
            let outage = entry.Item
            let energy = outage.Loss[outage.First] * outage.Length
            orderby CanStay(outage) descending, outage.WaitsFrom, energy descending
            select entry;
        solution.Clear();
        foreach (var (index, outage) in order)
        {
            if (CanStay(outage)) solution.Place(index, outage.PublishedStart);
            else if (budget.IsInterrupted) solution.Place(index, outage.First);
            else solution.Place(index, solution.BestStart(index, price));
        }

        solution.Spend(budget);
        return Candidate.Of(solution);
    }

    private static bool CanStay(SearchOutage outage) => outage.Allows(outage.PublishedStart);
}
