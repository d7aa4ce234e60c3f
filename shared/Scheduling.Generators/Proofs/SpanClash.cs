namespace Replan.Scheduling.Generators;

/// <summary>Outages that must all fall within one span, and that together need more of a limit than the span has.</summary>
internal sealed class SpanClash(Grid grid, Limit limit)
{
    private const double WorkPerLook = 5e-6;

    private readonly Block[] _byEnd = [.. limit.Users.Select(index => grid.Blocks[index]).OrderBy(EndOf)];

    /// <summary>The clash with the fewest outages, if there is any.</summary>
    public static string? Find(Grid grid, Budget budget)
    {
        var clashes = Limit.AllOf(grid).SelectMany(limit => new SpanClash(grid, limit).All(budget));
        return clashes.OrderBy(clash => clash.Blocks.Count).FirstOrDefault()?.Describe();
    }

    private static int EndOf(Block block) => block.Last + block.Length;

    /// <summary>
    /// Counts in two ways: whole periods of work so large that no two fit side by side, then plain amounts. The first
    /// sees that two crews of 10 cannot overlap under a limit of 15.
    /// </summary>
    private IEnumerable<Clash> All(Budget budget)
    {
        if (_byEnd.Length < 2 || budget.IsInterrupted) yield break;
        var first = _byEnd.Min(block => block.First);
        var end = EndOf(_byEnd[^1]);
        var rooms = Enumerable.Range(0, end).Select(period => period < first ? 0 : limit.Room(period)).ToArray();
        var needs = _byEnd.Select(limit.LeastNeeds).ToList();
        var half = rooms.Max() / 2;
        double[] turns = [.. needs.Select(need => need.Count(amount => amount > half))];
        if (Smallest(turns, [.. rooms.Select(room => room > half ? 1 : 0)], budget) is { } inTurn)
        {
            yield return inTurn with { IsInTurns = true };
        }

        if (Smallest([.. needs.Select(need => need.Sum())], rooms, budget) is { } inAmounts) yield return inAmounts;
    }

    private Clash? Smallest(double[] needs, double[] rooms, Budget budget)
    {
        var upTo = new double[rooms.Length + 1];
        for (var period = 0; period < rooms.Length; period++) upTo[period + 1] = upTo[period] + rooms[period];
        var from = 0;
        var until = 0;
        var fewest = int.MaxValue;
        foreach (var start in _byEnd.Select(block => block.First).Distinct().OrderDescending())
        {
            var needed = 0.0;
            var count = 0;
            for (var i = 0; i < _byEnd.Length && count + 1 < fewest; i++)
            {
                if (_byEnd[i].First < start || needs[i] == 0) continue;
                needed = needed + needs[i];
                count = count + 1;
                if (needed > upTo[EndOf(_byEnd[i])] - upTo[start] + Grid.Slack)
                {
                    (from, until, fewest) = (start, EndOf(_byEnd[i]), count);
                }
            }

            if (!budget.Spend(WorkPerLook * _byEnd.Length) && budget.IsInterrupted) break;
        }

        if (until == 0) return null;
        var blocks = new List<Block>();
        var total = 0.0;
        var available = upTo[until] - upTo[from];
        foreach (var i in Enumerable.Range(0, needs.Length).OrderByDescending(i => needs[i]))
        {
            if (total > available + Grid.Slack || _byEnd[i].First < from || EndOf(_byEnd[i]) > until) continue;
            blocks.Add(_byEnd[i]);
            total += needs[i];
        }

        return new Clash(grid, limit, blocks, from, until, total, available);
    }

    private sealed record Clash(Grid Grid, Limit Limit, List<Block> Blocks, int From, int Until, double Needed, double Available)
    {
        public bool IsInTurns { get; init; }

        public string Describe()
        {
            var names = Overuse.List(Blocks.Select(block => block.Unit.Id).Order(IdOrder.Instance), most: 12);
            var (share, measure) = IsInTurns
                ? ($"{Limit.Name} can take only one at a time", $"{Clashes.Period(Grid)}s")
                : ($"they share {Limit.Name}", $"{Limit.Measure}-{Clashes.Period(Grid)}s");
            return $"{names} must be done {Overuse.When(From, Until, Grid.Brief.Problem.Calendar)}, and {share}: "
                + $"{Needed:0.##} {measure} needed, {Math.Round(Available, 1):0.#} available{Limit.DescribeTaken(From, Until)}";
        }
    }
}
