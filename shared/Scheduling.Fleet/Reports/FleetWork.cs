namespace Replan.Scheduling.Fleet;

/// <summary>
/// The work of a fleet is its visits. A visit holds its team and its vehicle, and a report on one
/// of its tasks speaks for all of them, but completes only that one.
/// </summary>
internal sealed class FleetWork(Brief<FleetProblem> brief) : WorkRules(brief)
{
    private readonly Resolution _resolution = brief.Problem.Resolution;
    private readonly VisitTimes _times = new(brief);
    private readonly VisitNews _news = new(brief);
    private readonly Dictionary<string, VisitWork> _byFirstTask = [];

    public override IEnumerable<WorkItem> List()
    {
        foreach (var visit in new VisitSplitter(brief, _news, StandingStart).Split())
        {
            _byFirstTask[visit.Item.Row.Task] = visit;
            yield return visit.Item;
        }
    }

    public override Assignment Place(WorkItem work, string? resource, double start)
    {
        var visit = _byFirstTask[work.Row.Task];
        var isChanged = _news.ChangesLengthOf(visit.Published);
        var placed = _times.StartingAt(visit, resource, start, isChanged);
        if (!visit.HasOpenTasks) return RowOf(placed);
        return RowOf(placed with { End = Math.Max(placed.End, LastDone(visit, placed)) });
    }

    public override double StartFor(WorkItem work, string? resource, double end)
    {
        var visit = _byFirstTask[work.Row.Task];
        return _resolution.ToDays(_times.StartFor(visit, resource, _resolution.Floor(end)));
    }

    public override IEnumerable<Hold> Holds(Assignment row) =>
        [new($"team {row.Resource}", row.Start), new($"vehicle {row.Asset}", row.BeginsAt)];

    /// <summary>Of a visit that is stopped, the tasks that were reported completed stand.</summary>
    public override Assignment? PartMade(Assignment row, double stoppedAt)
    {
        var visit = _byFirstTask[row.Task];
        return visit.Completions.Count == 0
            ? null
            : row with { End = _resolution.ToDays(LastDone(visit, VisitAt(visit, row))) };
    }

    public override Setback? Objection(WorkItem work, Assignment row, Progress progress)
    {
        var visit = _byFirstTask[row.Task].Published;
        if (visit.Tasks.Exists(task => _news.RulesOut(task, visit)))
        {
            return new(SetbackType.Contradicted);
        }

        // A vehicle that is only waiting may start sooner when the news allows.
        var mayMove = work.Evidence.Pin is not null || _news.MayImprove(visit);
        return row.Start >= brief.BegunBefore && mayMove ? new(SetbackType.Displaced) : null;
    }

    public override IEnumerable<Assignment> RowsOf(IReadOnlyList<WorkStatus> begun)
    {
        foreach (var status in begun)
        {
            if (status.Row is not { } row) continue;
            var visit = _byFirstTask[row.Task];
            var placed = VisitAt(visit, row);
            var openState = StateOfOpenTasks(status, row);
            foreach (var task in placed.Tasks)
            {
                var taskRow = placed.RowOf(task, _resolution);
                if (visit.Completions.ContainsKey(task.Id))
                {
                    yield return taskRow with { State = WorkState.Done };
                }
                else if (status.Setback is null)
                {
                    yield return taskRow with { State = openState, Overrunning = row.Overrunning };
                }
            }
        }
    }

    private WorkState? StateOfOpenTasks(WorkStatus status, Assignment row)
    {
        if (!status.IsReported) return row.State;
        if (status.Work.MayOverrun) return WorkState.Started;
        return row.Start < brief.Now ? WorkState.Unconfirmed : null;
    }

    private Assignment RowOf(Visit visit) => visit.RowOf(visit.Tasks[0], _resolution);

    private Visit VisitAt(VisitWork visit, Assignment row) => visit.Published with
    {
        Resource = row.Resource,
        Arrive = _resolution.Nearest(row.BeginsAt),
        Start = _resolution.Nearest(row.Start),
        End = Math.Max(_resolution.Nearest(row.Start), _resolution.Floor(row.End)),
    };

    /// <summary>
    /// A completion on a date ended within the visit if it can have, and otherwise one tick into
    /// that date.
    /// </summary>
    private int LastDone(VisitWork visit, Visit placed) => visit.Completions.Values
        .Select(done => done.Until is { } until
            ? Math.Clamp(placed.End, _resolution.Floor(done.At) + 1, _resolution.Floor(until))
            : _resolution.Floor(done.At))
        .Append(placed.Start)
        .Max();
}

/// <summary>A published visit, or the part of one whose tasks share their fate.</summary>
/// <param name="Completions">By task.</param>
/// <param name="IsAsPlanned">
/// It has just been completed, and its published length is that of these tasks alone. The problem
/// may no longer hold that length, as of a breakdown's repair.
/// </param>
internal sealed record VisitWork(
    WorkItem Item,
    Visit Published,
    IReadOnlyDictionary<string, Actual> Completions,
    bool IsAsPlanned)
{
    public bool HasOpenTasks => Completions.Count < Published.Tasks.Count;
}
