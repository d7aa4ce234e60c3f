namespace Replan.Scheduling.Generators;

/// <summary>
/// Finds outages that must all fall within one span, and that together need more of a limit than
/// the span has.
/// </summary>
internal sealed class EnergeticReasoning(GeneratorsSearchModel model, Limit limit, Budget budget)
{
    private const double WorkPerLook = 5e-6;

    private readonly SearchOutage[] _byEnd =
        [.. limit.Users.Select(index => model.Outages[index]).OrderBy(outage => outage.LatestEnd)];

    /// <summary>The clash with the fewest outages, or none.</summary>
    public static IEnumerable<string> SmallestClash(GeneratorsSearchModel model, Budget budget)
    {
        var clashes = Limit.AllOf(model)
            .SelectMany(limit => new EnergeticReasoning(model, limit, budget).Clashes());
        return clashes.MinBy(clash => clash.Outages.Count) is { } smallest
            ? [smallest.Describe(model)]
            : [];
    }

    /// <summary>
    /// Counts in two ways: whole periods of work so large that no two fit side by side, then plain
    /// amounts. The first sees that two crews of 10 cannot overlap under a limit of 15.
    /// </summary>
    private IEnumerable<Clash> Clashes()
    {
        if (_byEnd.Length < 2 || budget.IsInterrupted) yield break;
        var first = _byEnd.Min(outage => outage.First);
        var rooms = new double[_byEnd[^1].LatestEnd];
        for (var period = first; period < rooms.Length; period++)
        {
            rooms[period] = limit.Room(period);
        }

        var needs = Array.ConvertAll(_byEnd, limit.LeastNeeds);

        var half = rooms.Max() / 2;
        double[] turnsNeeded = [.. needs.Select(need => need.Count(amount => amount > half))];
        double[] turns = [.. rooms.Select(room => room > half ? 1 : 0)];
        if (Smallest(turnsNeeded, turns) is { } inTurns)
        {
            yield return inTurns with { IsInTurns = true };
        }

        double[] amountsNeeded = [.. needs.Select(need => need.Sum())];
        if (Smallest(amountsNeeded, rooms) is { } inAmounts) yield return inAmounts;
    }

    private Clash? Smallest(double[] needs, double[] rooms)
    {
        var roomBefore = new double[rooms.Length + 1];
        for (var period = 0; period < rooms.Length; period++)
        {
            roomBefore[period + 1] = roomBefore[period] + rooms[period];
        }

        if (TightestSpan(needs, roomBefore) is not var (from, until)) return null;

        // The largest needs first, so that as few as possible are named.
        var available = roomBefore[until] - roomBefore[from];
        var outages = new List<SearchOutage>();
        var total = 0.0;
        foreach (var (outage, need) in _byEnd.Zip(needs).OrderByDescending(pair => pair.Second))
        {
            if (total > available + GeneratorsSearchModel.Slack) break;
            if (outage.First < from || outage.LatestEnd > until) continue;
            outages.Add(outage);
            total += need;
        }

        return new Clash(limit, outages, from, until, total, available);
    }

    /// <summary>Of the spans that are overfull, the one that holds the fewest outages.</summary>
    private (int From, int Until)? TightestSpan(double[] needs, double[] roomBefore)
    {
        (int, int)? tightest = null;
        var fewest = int.MaxValue;
        foreach (var from in _byEnd.Select(outage => outage.First).Distinct().OrderDescending())
        {
            var needed = 0.0;
            var count = 0;
            for (var i = 0; i < _byEnd.Length && count + 1 < fewest; i++)
            {
                if (_byEnd[i].First < from || needs[i] == 0) continue;
                needed += needs[i];
                count++;
                var until = _byEnd[i].LatestEnd;
                var available = roomBefore[until] - roomBefore[from];
                if (needed <= available + GeneratorsSearchModel.Slack) continue;
                tightest = (from, until);
                fewest = count;
            }

            if (!budget.Spend(WorkPerLook * _byEnd.Length) && budget.IsInterrupted) break;
        }

        return tightest;
    }

    private sealed record Clash(
        Limit Limit,
        List<SearchOutage> Outages,
        int From,
        int Until,
        double Needed,
        double Available)
    {
        public bool IsInTurns { get; init; }

        public string Describe(GeneratorsSearchModel model)
        {
            var ids = Outages.Select(outage => outage.Unit.Id).Order(IdOrder.Instance);
            var names = Overuse.List(ids, ClashWording.MostNamed);
            var when = Overuse.When(From, Until, model.Brief.Problem.Calendar);
            var periods = $"{ClashWording.Period(model)}s";
            var measure = IsInTurns ? periods : $"{Limit.Measure}-{periods}";
            var why = IsInTurns
                ? $"{Limit.Name} can take only one at a time"
                : $"they share {Limit.Name}";
            return $"{names} must be done {when}, and {why}: {Needed:0.##} {measure} needed, "
                + $"{Math.Round(Available, 1):0.#} available{Limit.DescribeTaken(From, Until)}";
        }
    }
}
