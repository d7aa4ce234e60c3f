namespace Replan.Scheduling.Routes;

/// <summary>Limits on a job's work, besides its windows: from a pin, or from other jobs.</summary>
internal readonly record struct StartLimits(double From, double By, double EndBy)
{
    public static StartLimits None { get; } =
        new(double.NegativeInfinity, double.PositiveInfinity, double.PositiveInfinity);

    public static StartLimits Exactly(double start) => None with { From = start, By = start };

    /// <summary>
    /// Limits within which a grouped job can move on its own and still agree with its group. Jobs
    /// that start together are fixed, and two that follow each other share the time between them.
    /// </summary>
    /// <param name="spanOf">The start and end that a job has now; null if it is unplaced.</param>
    public static StartLimits Around(SearchJob[] jobs, int job, Func<int, TimeRange?> spanOf)
    {
        if (spanOf(job) is not { } own) return None;
        var limits = jobs[job].Partners.Length > 0 ? Exactly(own.From) : None;
        foreach (var earlier in jobs[job].Predecessors)
        {
            if (spanOf(earlier) is not { } span) continue;
            var middle = Math.Min(own.From, (span.To + own.From) / 2);
            limits = limits with { From = Math.Max(limits.From, middle) };
        }

        foreach (var later in jobs[job].Successors)
        {
            if (spanOf(later) is not { } span) continue;
            var middle = Math.Max(own.To, (own.To + span.From) / 2);
            limits = limits with { EndBy = Math.Min(limits.EndBy, middle) };
        }

        return limits;
    }

    public StartLimits And(StartLimits other) =>
        new(Math.Max(From, other.From), Math.Min(By, other.By), Math.Min(EndBy, other.EndBy));
}
