namespace Replan.Scheduling;

/// <summary>
/// The reasons, found in one piece of work alone, not to presume that it went as published.
/// </summary>
internal sealed class Doubts(Brief brief)
{
    private const double Tolerance = Assignment.Tolerance;

    /// <summary>
    /// A report that takes the ground from under the row, whether or not its time has come.
    /// </summary>
    public Setback? Denial(WorkItem work)
    {
        var row = work.Row;
        var evidence = work.Evidence;
        var isMissed = evidence.Missed is { } miss && brief.IsNews(miss.Report)
            && (row.BeginsAt <= miss.At + Tolerance || row.BeginsAt < miss.Until);
        if (isMissed)
        {
            var cause = $"missed {row.Task} (report {evidence.Missed?.Report})";
            return new(SetbackType.Contradicted, cause);
        }

        var hasJustBroken = evidence.Broken is { } failure && brief.IsNews(failure.Report);
        if (hasJustBroken) return new(SetbackType.Contradicted);
        var hasLostItsReport = row.State is WorkState.Started or WorkState.Done;
        var mistake = brief.Mistakes.LastOrDefault(report =>
            work.Tasks.Contains(report.Task) && (hasLostItsReport || Placed(report, row)));
        if (mistake is not null)
        {
            return new(SetbackType.Withdrawn, brief.DescribeRetractionOf(mistake));
        }

        var withdrawal = work.Tasks
            .SelectMany(task => brief.Situation.Withdrawn.GetValueOrDefault(task) ?? [])
            .FirstOrDefault(earlier => Shows(row, earlier.Type, earlier.At));
        if (withdrawal is not null)
        {
            var cause = $"stood on a mistake that was retracted (report {withdrawal.Report})";
            return new(SetbackType.Withdrawn, cause);
        }

        return hasLostItsReport ? new(SetbackType.Withdrawn) : null;
    }

    /// <summary>A planner does not pin elsewhere what has happened.</summary>
    public Setback? Repinning(WorkItem work)
    {
        if (work.Evidence.Pin is not { } pin || !brief.IsNews(pin.Report)) return null;
        var isElsewhere = pin.Resource is { } named
            && !brief.Outline.IsIn(work.Row.Resource, named);
        return isElsewhere || Math.Abs((pin.Start ?? work.Row.Start) - work.Row.Start) > Tolerance
            ? new(SetbackType.Contradicted)
            : null;
    }

    public Setback? Lapse(Assignment row)
    {
        if (row.End + brief.ConfirmWithin is not { } expiry) return null;
        if (brief.Now < expiry - Tolerance || row.State != WorkState.Unconfirmed) return null;
        var cause = $"was not confirmed by {brief.Describe(expiry)}, so it is planned again";
        return new(SetbackType.Lapsed, cause);
    }

    private static bool Placed(Report mistake, Assignment row) => mistake.Type switch
    {
        ReportType.Breakdown or ReportType.Pinned => row.End > mistake.At,
        var type => Shows(row, type, mistake.At),
    };

    /// <summary>
    /// Whether a row without a state, as all are in a plan of release 0.1.0, is where a report put
    /// it.
    /// </summary>
    private static bool Shows(Assignment row, string type, double at) =>
        row.State is null && type switch
        {
            ReportType.Started => Math.Abs(row.Start - at) <= Tolerance,
            ReportType.Completed => Math.Abs(row.End - at) <= Tolerance,
            ReportType.Breakdown => Math.Abs(row.BeginsAt - at) <= Tolerance,
            _ => false,
        };
}
