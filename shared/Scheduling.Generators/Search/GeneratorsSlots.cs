namespace Replan.Scheduling.Generators;

/// <summary>
/// Places for an outage that the published plan lacks: first those that move nothing, then those
/// that others make room for.
/// </summary>
internal static class GeneratorsSlots
{
    private const double WorkToMakeRoom = 10;
    private const double OutagesPerWork = 20;
    private const double RepairShare = 0.4;

    public static IEnumerable<Plan> Find(Brief<GeneratorsProblem> brief, int count)
    {
        var model = GeneratorsSearchModelBuilder.Build(brief);
        var index = Array.FindIndex(model.Outages, outage => IsNew(outage.Unit.Id));
        if (index < 0) return model.Fixed.Any(row => IsNew(row.Task)) ? [MakeRoom(model)] : [];

        var solution = new GeneratorsSolution(model);
        var budget = new Budget(null, WorkToMakeRoom);
        var starts = GeneratorsConstruction.Build(solution, budget).Starts;
        solution.Remove(index);
        solution.Scan(index);
        var costs = solution.AddedCosts.ToArray();
        var harms = solution.AddedHarms.ToArray();
        return Enumerable.Range(model.Outages[index].First, model.Outages[index].Choices)
            .OrderBy(start => harms[start])
            .ThenBy(start => costs[start])
            .Take(count)
            .Select(PlanWith);

        bool IsNew(string task) => !brief.PublishedRows(task).Any();

        Plan PlanWith(int start)
        {
            starts[index] = start;
            return harms[start] + solution.Harm < GeneratorsSolution.Harmless
                ? GeneratorsPlanWriter.Write(model, starts)
                : MakeRoom(model.WithStarts(index, start, start));
        }
    }

    private static Plan MakeRoom(GeneratorsSearchModel model)
    {
        var budget = new Budget(null, WorkToMakeRoom + (model.Outages.Length / OutagesPerWork));
        var annealing = GeneratorsAnnealing.OnOneThread(model, seed: 1, budget);
        annealing.Repair(budget.Part(RepairShare));
        annealing.Improve(budget);
        return GeneratorsPlanWriter.Write(model, annealing.Best.Starts);
    }
}
