namespace Replan.Scheduling.Routes;

/// <summary>A job holds its team from when the team sets off for it, and a team does its jobs in their order.</summary>
internal sealed class RoutesWork(Brief<RoutesProblem> brief) : WorkRules(brief)
{
    private const double Slack = 10 * Assignment.Tolerance;

    private readonly Dictionary<string, Job> _jobs = brief.Problem.Jobs.ToDictionary(job => job.Id);
    private readonly Dictionary<WorkItem, WorkItem> _next = [];
    private readonly Dictionary<WorkItem, (Assignment Row, WorkItem? Work)> _previous = [];

    /// <summary>A team that reports another job has left the one before.</summary>
    public override bool EndsAtNextStart => true;

    public override IEnumerable<WorkItem> List()
    {
        var breaks = RoutesReader.BreakTasks(brief.Problem.Teams);
        var rows = Assignment.InOrder((brief.Published?.Assignments ?? []).DistinctBy(row => row.Task));
        foreach (var tour in rows.Where(row => !breaks.Contains(row.Task)).GroupBy(row => row.Resource))
        {
            (Assignment Row, WorkItem? Work)? last = null;
            foreach (var row in tour)
            {
                var work = _jobs.ContainsKey(row.Task)
                    ? new WorkItem(row, Evidence.Of(brief.Situation, row.Task))
                    : null;
                if (work is not null && last is { } previous)
                {
                    _previous[work] = previous;
                    if (previous.Work is not null) _next[previous.Work] = work;
                }

                last = (row, work);
                if (work is not null) yield return work;
            }
        }

        var reported = brief.Situation.Starts.Keys.Union(brief.Situation.Completions.Keys).Order(IdOrder.Instance);
        foreach (var task in reported.Where(task => !brief.PublishedRows(task).Any()))
        {
            yield return Unplanned(_jobs[task]);
        }
    }

    public override Assignment Place(WorkItem work, string? resource, double start)
    {
        var job = _jobs[work.Row.Task];
        return Moved(work.Row, resource, start, job.Duration) with { Asset = job.Location };
    }

    public override IEnumerable<Hold> Holds(Assignment row) => [new($"team {row.Resource}", row.BeginsAt)];

    public override IEnumerable<WorkItem> Followers(WorkItem work) =>
        _next.GetValueOrDefault(work) is { } next && TeamOf(next) == TeamOf(work) ? [next] : [];

    public override Outage? OutageUnder(WorkStatus work, Assignment row, Progress progress) =>
        brief.OutagesOf(row.Resource)
        .FirstOrDefault(outage => outage.Overlaps(work.IsReported ? row.Start : row.BeginsAt, row.End));

    public override Setback? Objection(WorkItem work, Assignment row, Progress progress)
    {
        var job = _jobs[row.Task];
        var hasMoved = (work.Row.Asset ?? job.Location) != job.Location;
        if (hasMoved || !job.MayStartAt(row.Start, Slack)) return new(SetbackType.Contradicted);
        if (!_previous.TryGetValue(work, out var before)) return null;
        var status = before.Work is null ? null : progress.StatusOf(before.Work);
        var isHeldUp = status?.Row is null
            && (before.Row.End > brief.Now || status?.Setback?.Type == SetbackType.Displaced);
        return isHeldUp ? new(SetbackType.Displaced) : null;
    }

    /// <summary>A team sets off for a job no sooner than it has ended the one before.</summary>
    public override IEnumerable<Assignment> RowsOf(IReadOnlyList<WorkStatus> begun)
    {
        foreach (var tour in base.RowsOf(begun).GroupBy(row => row.Resource))
        {
            var free = double.NegativeInfinity;
            foreach (var row in tour)
            {
                yield return row.Depart < free - Slack ? row with { Depart = Math.Min(free, row.Start) } : row;
                free = row.End;
            }
        }
    }

    private static string? TeamOf(WorkItem work) =>
        work.Evidence.Completed?.Resource ?? work.Evidence.Started?.Resource ?? work.Row.Resource;

    /// <summary>A reported job that the plan had not placed. Without a team named, the first able one did it.</summary>
    private WorkItem Unplanned(Job job)
    {
        var team = brief.Problem.Teams.OrderBy(team => (job.Skills ?? []).Except(team.Skills).Any())
            .ThenBy(team => team.Id, IdOrder.Instance)
            .First();
        var row = new Assignment(job.Id, team.Id, 0, job.Duration);
        return new WorkItem(row, Evidence.Of(brief.Situation, job.Id)) { IsPublished = false };
    }
}
