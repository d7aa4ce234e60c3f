namespace Replan.Scheduling.Routes;

/// <summary>
/// A job holds its team from when the team sets off for it, and a team does its jobs in order.
/// </summary>
internal sealed class RoutesWork(Brief<RoutesProblem> brief) : WorkRules(brief)
{
    private const double Slack = 10 * Assignment.Tolerance;

    private readonly Dictionary<string, Job> _jobs = brief.Problem.Jobs.ToDictionary(job => job.Id);
    private readonly Dictionary<string, Team> _teams =
        brief.Problem.Teams.ToDictionary(team => team.Id);

    private readonly JobLinks _links = new(brief.Problem.Jobs);
    private readonly Dictionary<string, WorkItem> _published = [];
    private readonly Dictionary<WorkItem, WorkItem> _next = [];
    private readonly Dictionary<WorkItem, Published> _previous = [];

    /// <summary>A team that reports another job has left the one before.</summary>
    public override bool EndsAtNextStart => true;

    public override IEnumerable<WorkItem> List()
    {
        var routeTasks = new RouteTasks(brief.Problem.Teams);
        var rows = (brief.Published?.Assignments ?? []).DistinctBy(row => row.Task);
        var tours = Assignment.InOrder(rows)
            .Where(row => routeTasks.OwnerOf(row.Task) is null)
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
        var team = resource is null ? null : _teams.GetValueOrDefault(resource);
        var duration = team is null ? job.Duration : job.DurationFor(team);
        return Moved(work.Row, resource, start, duration) with { Asset = job.Location };
    }

    /// <summary>
    /// A team that forgets to report a job's end does not work through the night.
    /// </summary>
    public override double LatestPresumedEnd(Assignment row) =>
        _teams.GetValueOrDefault(row.Resource ?? "") is { Shifts: not null } team
            ? new Roster(brief.Problem, team).At(row.Start).LatestReturn
            : double.PositiveInfinity;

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
        var isInWindow = job.MayStartAt(row.SetupStart ?? row.Start, Slack);
        if (hasMoved || !isInWindow) return new(SetbackType.Contradicted);
        if (IsHeldUpByPrevious(work, progress)) return new(SetbackType.Displaced);
        var awaited = _links.PredecessorsOf(job)
            .Append(_links.Find(job.Delivers))
            .OfType<Job>()
            .FirstOrDefault(earlier => !HasEndedBy(earlier, row, progress) || Awaits(earlier))
            ?? _links.PartnersOf(job).FirstOrDefault(other => IsHeldUp(other, row, progress));
        return awaited is null ? null : new(SetbackType.Displaced, $"waits for {awaited.Id}");

        // Work that has not begun may still move, and would leave this job behind.
        bool Awaits(Job earlier) =>
            _published.TryGetValue(earlier.Id, out var other)
            && progress.StatusOf(other) is { Row: null }
            && (FollowsLateWork(other, progress) || HasNewOutageBefore(other.Row));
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
            _published[row.Task] = work;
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

    /// <summary>Whether an earlier job is on course to be over when a row starts.</summary>
    private bool HasEndedBy(Job earlier, Assignment row, Progress progress)
    {
        if (!_published.TryGetValue(earlier.Id, out var work))
        {
            return brief.Situation.Completions.GetValueOrDefault(earlier.Id)?.At <= row.Start;
        }

        var status = progress.StatusOf(work);
        if (status is { Row: null, Setback: not null }) return false;
        var known = status?.Row ?? Place(work, work.Row.Resource, work.Row.Start);
        return known.End <= row.Start + Slack;
    }

    /// <summary>
    /// Whether a job may fail to start together with a row, as was published. The row is then open
    /// to change even if its team is on the way, so that the team can be told to wait.
    /// </summary>
    private bool IsHeldUp(Job partner, Assignment row, Progress progress)
    {
        if (!_published.TryGetValue(partner.Id, out var work)) return row.Start > brief.Now;

        // A partner that has been reported is a fact, and may have started without this job.
        var status = progress.StatusOf(work);
        var own = work.Row;
        if (status is { IsReported: true } || Math.Abs(own.Start - row.Start) > Slack) return false;
        if (status is { Row: not null } or { Setback: not null }) return status.Row is null;
        var isAtRisk = work.Evidence.Missed is { } miss && brief.IsNews(miss.Report);
        isAtRisk |= work.Evidence.Pin is { } pin && brief.IsNews(pin.Report);
        return isAtRisk
            || HasNewOutageBefore(own)
            || HasChanged(work)
            || FollowsLateWork(work, progress)
            || _links.PredecessorsOf(partner).Any(earlier => !HasEndedBy(earlier, own, progress));
    }

    private bool HasNewOutageBefore(Assignment row) =>
        brief.OutagesOf(row.Resource).Any(down => brief.IsNews(down.Report) && down.From < row.End);

    private bool HasChanged(WorkItem work)
    {
        var row = work.Row;
        var now = Place(work, row.Resource, row.Start);
        return now.End > row.End + Slack
            || now.Asset != row.Asset
            || !_jobs[row.Task].MayStartAt(row.SetupStart ?? row.Start, Slack);
    }

    /// <summary>
    /// Whether the team's work on the way to this one is running behind the plan.
    /// </summary>
    private bool FollowsLateWork(WorkItem work, Progress progress)
    {
        var next = work;
        for (; _previous.GetValueOrDefault(next)?.Work is { } before; next = before)
        {
            var status = progress.StatusOf(before);
            if (status?.Row is { } begun) return begun.End > next.Row.BeginsAt + Slack;
            if (status?.Setback is not null || HasChanged(before)) return true;
        }

        return false;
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
