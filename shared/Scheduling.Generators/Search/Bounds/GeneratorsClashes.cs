namespace Replan.Scheduling.Generators;

/// <summary>Proofs by counting that no plan keeps every rule, the plainest first.</summary>
internal static class GeneratorsClashes
{
    /// <summary>None means that counting proves nothing, not that a plan exists.</summary>
    public static IReadOnlyList<string> Find(GeneratorsSearchModel model, Budget budget) =>
        SharedClashes.FirstFound(
            () => OfFixedWork(model),
            () => OfSingleOutages(model, budget),
            () => EnergeticReasoning.SmallestClash(model, budget));

    /// <summary>What is broken before any outage is placed.</summary>
    private static IEnumerable<string> OfFixedWork(GeneratorsSearchModel model)
    {
        var brief = model.Brief;
        var now = brief.Describe(brief.Now);
        var commitments = new GeneratorsCommitments(brief);
        var units = brief.Problem.Units.ToDictionary(unit => unit.Id);
        var movable = model.Outages.Select(outage => outage.Unit.Id).ToHashSet();
        var overdue =
            from row in model.Fixed
            where !IsCommitted(row)
            let unit = units[row.Task]
            select $"{unit.Id} had to start by {brief.Describe(commitments.StartsOf(unit).Last)}, "
                + $"but it is now {now} and its outage of {ClashWording.Length(model, unit)} "
                + "is still to be done";
        var pastPins =
            from pin in brief.Pins
            where pin.Start < brief.Now && movable.Contains(pin.Task)
            select $"{pin.Task} is pinned to {brief.Describe(pin.Start ?? 0)} "
                + $"(report {pin.Report}), but it is now {now}";
        var breaches = new GeneratorsChecker(brief, model.Fixed.Where(IsCommitted)).Violations();
        return [.. overdue, .. pastPins, .. breaches.Select(breach => breach.Message)];

        bool IsCommitted(Assignment row) => commitments.RowOf(units[row.Task]) is not null;
    }

    /// <summary>
    /// Outages that fit nowhere even alone. The smallest is explained, as it shows best how little
    /// room there is.
    /// </summary>
    private static IEnumerable<string> OfSingleOutages(GeneratorsSearchModel model, Budget budget)
    {
        var solution = new GeneratorsSolution(model);
        var stuck = new List<int>();
        for (var index = 0; index < model.Outages.Length && !budget.IsInterrupted; index++)
        {
            if (!FitsAlone(solution, index)) stuck.Add(index);
        }

        solution.Spend(budget);
        if (stuck.Count == 0) yield break;
        var smallest = stuck.MinBy(index => model.Outages[index].Unit.Capacity.Max);
        yield return Explain(model, smallest);

        stuck.Remove(smallest);
        var others = Overuse.List(stuck.Select(index => model.Outages[index].Unit.Id));
        if (stuck.Count > 0) yield return $"Nor is there any start, even alone, for {others}";
    }

    /// <summary>Most fit at their first start, which is quicker to try than to scan.</summary>
    private static bool FitsAlone(GeneratorsSolution empty, int index)
    {
        var outage = empty.Model.Outages[index];
        empty.Place(index, outage.First);
        var fitsFirst = empty.IsHarmless;
        empty.Remove(index);
        if (fitsFirst) return true;
        empty.Scan(index);
        var harms = empty.AddedHarms.Slice(outage.First, outage.Choices).ToArray();
        return harms.Min() < GeneratorsSolution.Harmless;
    }

    /// <summary>Names limits until every start is ruled out, the most telling first.</summary>
    private static string Explain(GeneratorsSearchModel model, int index)
    {
        var outage = model.Outages[index];
        var starts = Enumerable.Range(outage.First, outage.Choices);
        var breachesByLimit =
            from limit in Limit.AllOf(model)
            where limit.Users.Contains(index)
            let worst = starts.Select(start => WorstPeriod(limit, outage, start))
            let breaches = worst.Where(breach => breach.Excess > 0).ToList()
            orderby breaches.Count descending
            select (limit, breaches);
        var open = starts.ToHashSet();
        var causes = new List<string>();
        foreach (var (limit, breaches) in breachesByLimit)
        {
            var closed = breaches.FindAll(breach => open.Contains(breach.Start));
            open.ExceptWith(closed.Select(breach => breach.Start));
            if (closed.Count > 0) causes.Add(Cause(model, outage, limit, closed));
        }

        return $"{outage.Unit.Id} {ClashWording.Starts(model, outage)}, "
            + $"but {string.Join("; and ", causes)}";
    }

    private static string Cause(
        GeneratorsSearchModel model, SearchOutage outage, Limit limit, List<Breach> closed)
    {
        var (start, period, _) = closed.MinBy(breach => breach.Excess);
        var which = closed.Count == outage.Choices ? "every start" : $"{closed.Count} of them";
        var need = $"{limit.Need(outage, start, period):0.###} {limit.Measure}";
        var when = Overuse.When(period, period + 1, model.Brief.Problem.Calendar);
        var taken = limit.DescribeTaken(closed[0].Start, closed[^1].Start + outage.Length);
        return $"{limit.Name} rules out {which}: at best it needs {need} {when}, "
            + $"with {limit.DescribeRoom(period)}{taken}";
    }

    private static Breach WorstPeriod(Limit limit, SearchOutage outage, int start)
    {
        var from = outage.OffFrom(start);
        return Enumerable.Range(from, start + outage.Length - from)
            .Select(period => new Breach(start, period, ExcessAt(period)))
            .MaxBy(breach => breach.Excess);

        double ExcessAt(int period) => limit.Need(outage, start, period) - limit.Room(period);
    }

    /// <summary>By how much an outage with that start exceeds a limit in that period.</summary>
    private readonly record struct Breach(int Start, int Period, double Excess);
}
