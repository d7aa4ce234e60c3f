namespace Replan.Scheduling;

/// <summary>Places work where the reports of its start and end say that it was.</summary>
internal sealed class Facts(Brief brief, WorkRules rules)
{
    private const double Tolerance = Assignment.Tolerance;

    /// <summary>Null for work on which no report of a start or an end stands.</summary>
    public WorkStatus? Of(WorkItem work)
    {
        var start = StandingStart(work);
        if (work.Evidence.Completed is { } completion)
        {
            var completed = Completed(work, start, completion);
            var row = completed with { Overrunning = null, State = WorkState.Done };
            return new WorkStatus(work, WorkStage.Done, row, completion.Report);
        }

        if (start is null) return null;
        var started = Started(work, start) with { State = WorkState.Started };
        return new WorkStatus(work, WorkStage.Started, started, start.Report);
    }

    public Actual? StandingStart(WorkItem work) =>
        work.Evidence.Started is { } start && !IsSuperseded(start, work) ? start : null;

    /// <summary>
    /// A start that the published plan knew of but does not show was interrupted, and the work
    /// planned again. It counts once more when what set it aside is retracted.
    /// </summary>
    private bool IsSuperseded(Actual start, WorkItem work)
    {
        if (brief.IsNews(start.Report)) return false;
        var isShown = work.IsPublished
            ? work.Row.State == WorkState.Started
                || (start.IsStart(work.Row.Start) && !IsOnlyPlanned(work.Row, start))
            : brief.Published?.Unassigned.Any(left => left.Task == work.Row.Task) != true;
        return !isShown && !brief.Mistakes.Any(mistake => SetAside(mistake, start, work));
    }

    /// <summary>
    /// Work that is interrupted as it starts may be planned again for that very time, on another
    /// resource.
    /// </summary>
    private bool IsOnlyPlanned(Assignment row, Actual start) => row.State == WorkState.Unconfirmed
        || (row.State is null && row.Start >= brief.PublishedAt && start.Resource != row.Resource
            && brief.Situation.Outages.Exists(outage =>
            !brief.IsNews(outage.Report) && outage.Overlaps(row.Start, row.End)));

    private bool SetAside(Report mistake, Actual start, WorkItem work) => mistake.Type switch
    {
        ReportType.Breakdown or ReportType.Missed => work.Tasks.Contains(mistake.Task),
        ReportType.ResourceDown => !brief.Situation.Outages.Exists(
            outage => outage.Until > start.At && outage.From <= brief.Now
                && outage.Resource == (start.Resource ?? outage.Resource)),
        _ => false,
    };

    private Assignment Started(WorkItem work, Actual start)
    {
        var published = work.Row;
        var row = Place(work, start, start.Resource);

        // The published plan would have shown it overrunning, had it not found that other work took
        // its place.
        var hasEnded = published is { State: WorkState.Started, Overrunning: null }
            && published.End <= brief.PublishedAt + Tolerance
            && (published.End < brief.PublishedAt - Tolerance
                || published.End > row.End + Tolerance);
        if (hasEnded && IsSettled(work, start)) return published;
        if (!work.MayOverrun || row.End >= brief.Now - Tolerance) return row;
        var end = Math.Min(brief.Now, Math.Max(row.End, rules.LatestPresumedEnd(row)));
        return row with { End = end, Overrunning = true };
    }

    private Assignment Completed(WorkItem work, Actual? start, Actual completion)
    {
        var published = work.Row;
        var resource = completion.Resource ?? start?.Resource ?? published.Resource;
        var isStartShown = start?.IsStart(published.Start) ?? !WasStartRetracted(work);
        var isShown = completion.IsEnd(published.End) && isStartShown;
        var isStartNews = start is not null && brief.IsNews(start.Report);
        var isKnown = !brief.IsNews(completion.Report) && !isStartNews;
        if (work.IsPublished && isShown && isKnown && resource == published.Resource)
        {
            return published;
        }

        var expected = start is null
            ? rules.Place(work, resource, published.Start)
            : Place(work, start, resource);
        var end = EndOf(work, expected, completion, isStartKnown: start is not null);
        if (start is not null) return expected with { End = Math.Max(expected.Start, end) };

        // With no word of its start, work took no longer than it should, however late it ended.
        var isAsPlanned = work.IsPublished
            && expected.Start < end
            && end <= expected.End + Tolerance
            && !WasStartRetracted(work);
        var row = isAsPlanned
            ? expected
            : rules.Place(work, resource, rules.StartFor(work, resource, end));
        return row with { End = end };
    }

    /// <summary>
    /// Work completed on a date ends when it was expected to, or else as early on that date as it
    /// can.
    /// </summary>
    private double EndOf(WorkItem work, Assignment expected, Actual completion, bool isStartKnown)
    {
        if (completion.Until is not { } until) return completion.At;
        var end = work.Row.Overrunning == true
            ? Math.Max(expected.End, work.Row.End)
            : expected.End;
        if (completion.IsEnd(end)) return end;
        var from = isStartKnown || expected.Start < until
            ? Math.Max(expected.Start, completion.At)
            : completion.At;
        return Math.Min(until, rules.Place(work, expected.Resource, from).End);
    }

    private Assignment Place(WorkItem work, Actual start, string? resource)
    {
        var isAsPublished = start.Until is not null && start.IsStart(work.Row.Start);
        var begins = isAsPublished ? work.Row.Start : start.At;
        return rules.Place(work, resource ?? work.Row.Resource, begins);
    }

    private bool IsSettled(WorkItem work, Actual start) =>
        work.IsPublished && brief.Mistakes.Count == 0 && !brief.IsNews(start.Report);

    private bool WasStartRetracted(WorkItem work) =>
        brief.Mistakes.Any(
            mistake => mistake.Type == ReportType.Started && work.Tasks.Contains(mistake.Task));
}
