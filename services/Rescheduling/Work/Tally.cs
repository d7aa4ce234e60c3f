namespace Replan.Rescheduling;

/// <summary>One task as a plan had it, or as it went.</summary>
/// <param name="Month">Such as 2027-01; null without a calendar.</param>
/// <param name="IsCostAssumed">
/// Its cost is the planned one, since no report gave the real one.
/// </param>
internal sealed record TalliedTask(
    string Asset, string? Month, bool IsActual, WorkSpan Span, bool IsCostAssumed = false);

/// <summary>What some tasks come to.</summary>
/// <param name="OnTime">The percentage of those with a due time that kept it.</param>
/// <param name="Downtime">The periods for which their assets are out of service.</param>
/// <param name="Spend">Null where none has a cost.</param>
/// <param name="CostsAssumed">How many count at their planned cost.</param>
internal sealed record Tally(
    int Tasks, double? OnTime, double Downtime, double? Spend, int CostsAssumed)
{
    public static Tally Of(IReadOnlyList<TalliedTask> tasks)
    {
        var judged = tasks.Where(task => task.Span.IsOnTime is not null).ToList();
        var costs = tasks.Select(task => task.Span.Cost).OfType<double>().ToList();
        var onTime = judged.Count(task => task.Span.IsOnTime == true);
        return new Tally(
            tasks.Count,
            judged.Count == 0 ? null : 100.0 * onTime / judged.Count,
            tasks.GroupBy(task => task.Asset, task => task.Span).Sum(TimeAway),
            costs.Count == 0 ? null : costs.Sum(),
            tasks.Count(task => task.IsCostAssumed));
    }

    /// <summary>Tasks that share a visit, or overlap, take their asset away only once.</summary>
    private static double TimeAway(IEnumerable<WorkSpan> spans)
    {
        var total = 0.0;
        var countedUntil = double.MinValue;
        foreach (var span in spans.OrderBy(span => span.Arrive))
        {
            total += Math.Max(0, span.End - Math.Max(span.Arrive, countedUntil));
            countedUntil = Math.Max(countedUntil, span.End);
        }

        return total;
    }
}
