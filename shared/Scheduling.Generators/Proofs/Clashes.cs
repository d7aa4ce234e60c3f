namespace Replan.Scheduling.Generators;

/// <summary>Proofs by counting that no plan keeps every rule, from the plainest to the least plain.</summary>
internal static class Clashes
{
    /// <summary>None means that counting proves nothing, not that a plan exists.</summary>
    public static IReadOnlyList<string> Find(Grid grid, Budget budget)
    {
        if (OfFixedWork(grid) is { Count: > 0 } standing) return standing;
        if (OfSingleBlocks(grid, budget) is { Count: > 0 } single) return single;
        return SpanClash.Find(grid, budget) is { } span ? [span] : [];
    }

    /// <summary>"starts from 3 to 9".</summary>
    public static string Window(Grid grid, Block block) => block.First == block.Last
        ? $"starts at {grid.Brief.Describe(block.First)}"
        : $"starts from {grid.Brief.Describe(block.First)} to {grid.Brief.Describe(block.Last)}";

    /// <summary>What a period is called.</summary>
    public static string Period(Grid grid) => grid.Brief.Problem.Calendar?.Unit.ToString().ToLowerInvariant() ?? "period";

    /// <summary>"3 weeks".</summary>
    public static string Length(Grid grid, Unit unit) => $"{unit.Length} {Period(grid)}{(unit.Length == 1 ? "" : "s")}";

    /// <summary>What is broken before any block is placed.</summary>
    private static List<string> OfFixedWork(Grid grid)
    {
        var brief = grid.Brief;
        var now = grid.Brief.Describe(grid.Brief.Now);
        var units = brief.Problem.Units.ToDictionary(unit => unit.Id);
        var pinned = brief.Pins.Where(pin => pin.Start >= brief.Now).Select(pin => pin.Task).ToHashSet();
        var rows = grid.Fixed.ToLookup(
            row => pinned.Contains(row.Task) || GeneratorsWork.RowOf(brief, units[row.Task]) is not null);
        var movable = grid.Blocks.Select(block => block.Unit.Id).ToHashSet();
        return
        [
            .. rows[false].Select(row => units[row.Task]).Select(unit =>
                $"{unit.Id} had to start by {brief.Describe(GridBuilder.StartsOf(brief, unit).Last)}, "
                + $"but it is now {now} and its outage of {Length(grid, unit)} is still to be done"),
            .. brief.Pins.Where(pin => pin.Start < brief.Now && movable.Contains(pin.Task)).Select(
                pin => $"{pin.Task} is pinned to {brief.Describe(pin.Start ?? 0)} (report {pin.Report}), but it is now {now}"),
            .. new GeneratorsChecker(brief, rows[true]).Violations().Select(violation => violation.Message),
        ];
    }

    /// <summary>
    /// Blocks that fit nowhere even alone. The smallest is explained, as it shows best how little room there is.
    /// </summary>
    private static List<string> OfSingleBlocks(Grid grid, Budget budget)
    {
        var board = new Board(grid);
        var stuck = new List<int>();
        for (var i = 0; i < grid.Blocks.Length && !budget.IsInterrupted; i++)
        {
            var block = grid.Blocks[i];
            board.Place(i, block.First);
            var fitsFirst = board.Harm < Board.Harmless;
            board.Lift(i);
            if (fitsFirst) continue;
            board.Scan(i);
            if (board.AddedHarms.Slice(block.First, block.Choices).ToArray().Min() >= Board.Harmless) stuck.Add(i);
        }

        board.Charge(budget);
        if (stuck.Count == 0) return [];
        var smallest = stuck.MinBy(i => grid.Blocks[i].Unit.Capacity.Max);
        var others = Overuse.List(stuck.Where(i => i != smallest).Select(i => grid.Blocks[i].Unit.Id));
        return stuck.Count == 1
            ? [Explain(grid, smallest)]
            : [Explain(grid, smallest), $"Nor is there any start, even alone, for {others}"];
    }

    private static string Explain(Grid grid, int index)
    {
        var block = grid.Blocks[index];
        var open = Enumerable.Range(block.First, block.Choices).ToHashSet();
        var causes = new List<string>();
        var breaches = Limit.AllOf(grid).Where(limit => limit.Users.Contains(index))
            .Select(limit => (Limit: limit, Starts: open.Select(at => WorstPeriod(limit, block, at)).Where(IsBreach).ToList()))
            .OrderByDescending(breach => breach.Starts.Count).ToList();
        foreach (var (limit, starts) in breaches)
        {
            var closed = starts.Where(worst => open.Remove(worst.Start)).ToList();
            if (closed.Count == 0) continue;
            var (start, period, _) = closed.MinBy(worst => worst.Excess);
            var which = closed.Count == block.Choices ? "every start" : $"{closed.Count} of them";
            causes.Add(
                $"{limit.Name} rules out {which}: at best it needs {limit.Need(block, start, period):0.###} {limit.Measure} "
                + $"{Overuse.When(period, period + 1, grid.Brief.Problem.Calendar)}, "
                + $"with {limit.DescribeRoom(period)}{limit.DescribeTaken(closed[0].Start, closed[^1].Start + block.Length)}");
        }

        return $"{block.Unit.Id} {Window(grid, block)}, but {string.Join("; and ", causes)}";
    }

    private static bool IsBreach((int Start, int Period, double Excess) worst) => worst.Excess > 0;

    private static (int Start, int Period, double Excess) WorstPeriod(Limit limit, Block block, int start) =>
        Enumerable.Range(block.OffFrom(start), start + block.Length - block.OffFrom(start))
            .Select(period => (Start: start, Period: period, Excess: limit.Need(block, start, period) - limit.Room(period)))
            .MaxBy(worst => worst.Excess);
}
