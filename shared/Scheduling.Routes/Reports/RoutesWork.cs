namespace Replan.Scheduling.Routes;

/// <summary>
/// A job holds its team from when the team sets off for it, and a team does its jobs in order.
/// </summary>
internal sealed class RoutesWork(Brief<RoutesProblem> brief) : WorkRules(brief)
{
    private const double Slack = 10 * Assignment.Tolerance;

    private readonly Dictionary<string, Job> _jobs = brief.Problem.Jobs.ToDictionary(job => job.Id);
    private readonly Dictionary<WorkItem, WorkItem> _next = [];
    private readonly Dictionary<WorkItem, Published> _previous = [];

    /// <summary>A team that reports another job has left the one before.</summary>
    public override bool EndsAtNextStart => true;

    public override IEnumerable<WorkItem> List()
    {
        var breaks = RoutesReader.BreakTasks(brief.Problem.Teams);
        var rows = (brief.Published?.Assignments ?? []).DistinctBy(row => row.Task);
        var tours = Assignment.InOrder(rows)
            .Where(row => !breaks.Contains(row.Task))
            .GroupBy(row => row.Resource);
        var unplanned = brief.Situation.Starts.Keys
            .Union(brief.Situation.Completions.Keys)
            .Where(task => !brief.PublishedRows(task).Any())
            .Order(IdOrder.Instance)
            .Select(task => Unplanned(_jobs[task]));
        return tours.SelectMany(ListTour).Concat(unplanned);
    }

    public override Assignment Place(WorkItem work, string? resource, double start)
    {
        var job = _jobs[work.Row.Task];
        return Moved(work.Row, resource, start, job.Duration) with { Asset = job.Location };
    }

    public override IEnumerable<Hold> Holds(Assignment row) =>
        [new($"team {row.Resource}", row.BeginsAt)];

    public override IEnumerable<WorkItem> Followers(WorkItem work) =>
        _next.GetValueOrDefault(work) is { } next && TeamOf(next) == TeamOf(work) ? [next] : [];

    public override Outage? OutageUnder(WorkStatus work, Assignment row, Progress progress)
    {
        var from = work.IsReported ? row.Start : row.BeginsAt;
        return brief.OutagesOf(row.Resource).FirstOrDefault(down => down.Overlaps(from, row.End));
    }

    public override Setback? Objection(WorkItem work, Assignment row, Progress progress)
    {
        var job = _jobs[row.Task];
        var hasMoved = (work.Row.Asset ?? job.Location) != job.Location;
        if (hasMoved || !job.MayStartAt(row.Start, Slack)) return new(SetbackType.Contradicted);
        return IsHeldUpByPrevious(work, progress) ? new(SetbackType.Displaced) : null;
    }

    /// <summary>A team sets off for a job no sooner than it has ended the one before.</summary>
    public override IEnumerable<Assignment> RowsOf(IReadOnlyList<WorkStatus> begun)
    {
        foreach (var tour in base.RowsOf(begun).GroupBy(row => row.Resource))
        {
            var free = double.NegativeInfinity;
            foreach (var row in tour)
            {
                var leavesTooSoon = row.Depart < free - Slack;
                yield return leavesTooSoon ? row with { Depart = Math.Min(free, row.Start) } : row;
                free = row.End;
            }
        }
    }

    private static string? TeamOf(WorkItem work) =>
        work.Evidence.Completed?.Resource ?? work.Evidence.Started?.Resource ?? work.Row.Resource;

    /// <summary>Lists one team's work, and notes what comes before and after each piece.</summary>
    private IEnumerable<WorkItem> ListTour(IEnumerable<Assignment> rows)
    {
        Published? previous = null;
        foreach (var row in rows)
        {
            if (!_jobs.ContainsKey(row.Task))
            {
                previous = new Published(row, null);
                continue;
            }

            var work = new WorkItem(row, Evidence.Of(brief.Situation, row.Task));
            if (previous is not null) _previous[work] = previous;
            if (previous?.Work is not null) _next[previous.Work] = work;
            previous = new Published(row, work);
            yield return work;
        }
    }

    private bool IsHeldUpByPrevious(WorkItem work, Progress progress)
    {
        if (!_previous.TryGetValue(work, out var before)) return false;
        var status = before.Work is null ? null : progress.StatusOf(before.Work);
        if (status?.Row is not null) return false;
        return before.Row.End > brief.Now || status?.Setback?.Type == SetbackType.Displaced;
    }

    /// <summary>
    /// A reported job that the plan had not placed. If no team is named, the first able one did it.
    /// </summary>
    private WorkItem Unplanned(Job job)
    {
        var team = brief.Problem.Teams
            .OrderBy(team => (job.Skills ?? []).Except(team.Skills).Any())
            .ThenBy(team => team.Id, IdOrder.Instance)
            .First();
        var row = new Assignment(job.Id, team.Id, 0, job.Duration);
        return new WorkItem(row, Evidence.Of(brief.Situation, job.Id)) { IsPublished = false };
    }

    /// <param name="Work">Null when its job has been cancelled.</param>
    private sealed record Published(Assignment Row, WorkItem? Work);
}
