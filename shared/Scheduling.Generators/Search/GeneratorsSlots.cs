namespace Replan.Scheduling.Generators;

/// <summary>
/// Places for an outage that the published plan lacks: first those that move nothing, then those that others make room for.
/// </summary>
internal static class GeneratorsSlots
{
    private const double WorkToMakeRoom = 10;

    public static IEnumerable<Plan> Find(Brief<GeneratorsProblem> brief, int count)
    {
        var grid = GridBuilder.Build(brief);
        var index = Array.FindIndex(grid.Blocks, block => !brief.PublishedRows(block.Unit.Id).Any());
        if (index < 0) return grid.Fixed.Any(row => !brief.PublishedRows(row.Task).Any()) ? [MakeRoom(grid)] : [];

        var board = new Board(grid);
        var block = grid.Blocks[index];
        var starts = Construction.Build(board, new Budget(null, WorkToMakeRoom)).Starts;
        board.Lift(index);
        board.Scan(index);
        var costs = board.AddedCosts.ToArray();
        var harms = board.AddedHarms.ToArray();
        return Enumerable.Range(block.First, block.Choices).OrderBy(start => harms[start]).ThenBy(start => costs[start])
            .Take(count).Select(PlanWith);

        Plan PlanWith(int start)
        {
            starts[index] = start;
            return harms[start] + board.Harm < Board.Harmless
                ? grid.PlanOf(starts)
                : MakeRoom(grid.WithStarts(index, start, start));
        }
    }

    private static Plan MakeRoom(Grid grid)
    {
        var budget = new Budget(null, WorkToMakeRoom + (grid.Blocks.Length / 20.0));
        var annealer = new Annealer(grid, Tuning.Default, seed: 1, threads: 1, budget);
        annealer.Repair(budget.Part(0.4));
        annealer.Improve(budget);
        return grid.PlanOf(annealer.Best.Starts);
    }
}
