namespace Replan.Scheduling.Shop;

/// <summary>Every time and length of a brief that must be a whole number of ticks.</summary>
internal static class GivenTimes
{
    /// <summary>Half a year on, the clocks have changed if they ever do.</summary>
    private const int HalfYear = 182;

    public static IEnumerable<double> Of(Brief<ShopProblem> brief)
    {
        var problem = brief.Problem;
        var commitments = ShopCommitments.Of(brief);
        var begun = commitments.Begun.Values;
        var changeoversUnderWay = problem.Machines.Select(commitments.ChangeoverOn);
        var published = brief.Published?.Assignments ?? [];
        var setups = problem.Resources.SetupTables.SelectMany(table => table.Entries);
        return problem.Jobs.SelectMany(OfJob)
            .Concat(setups.Select(entry => entry.Value))
            .Concat(OfHours(brief).SelectMany(range => new[] { range.From, range.To }))
            .Concat(begun.SelectMany(row => new[] { row.Start, row.End }))
            .Concat(published.Select(row => row.Start))
            .Concat(brief.Situation.Outages.SelectMany(down => new[] { down.From, down.Until }))
            .Concat(changeoversUnderWay.Select(underWay => underWay?.From ?? 0))
            .Concat(brief.Pins.Select(pin => pin.Start ?? 0))
            .Append(brief.BegunBefore);
    }

    private static IEnumerable<double> OfJob(Job job)
    {
        yield return job.Release ?? 0;
        yield return job.Due ?? 0;
        foreach (var operation in job.Operations)
        {
            yield return operation.Wait ?? 0;
            foreach (var time in operation.AllTimes) yield return job.Length(operation, time);
        }
    }

    /// <summary>Shifts repeat, so a day on each side of a clock change stands for all.</summary>
    private static IEnumerable<TimeRange> OfHours(Brief<ShopProblem> brief)
    {
        var hours = ShopHours.Of(brief);
        if (!hours.AnyCloses || brief.Problem.Calendar is not { } calendar) return [];
        int[] days = [0, HalfYear];
        var shifts = hours.Patterns.SelectMany(resource => resource.Shifts ?? []);
        return shifts.SelectMany(shift => days.Select(day => shift.On(calendar, day)))
            .Concat(days.Select(calendar.WholeDay))
            .Concat(hours.Patterns.SelectMany(resource => resource.Overtime ?? []));
    }
}
