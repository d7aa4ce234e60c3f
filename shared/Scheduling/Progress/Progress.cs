namespace Replan.Scheduling;

/// <summary>
/// Says of all work whether it is to come, presumed, started or done, and on which report's word.
/// Reported work is placed first. Any other published row whose time has come is then presumed,
/// unless something speaks against it.
/// </summary>
public sealed class Progress
{
    private const double Tolerance = Assignment.Tolerance;

    private readonly Brief _brief;
    private readonly WorkRules _rules;
    private readonly Doubts _doubts;
    private readonly Dictionary<WorkItem, WorkStatus> _statuses = [];
    private readonly List<WorkStatus> _begun = [];
    private readonly Holdings _holdings;
    private readonly ILookup<string, Assignment> _rows;
    private readonly ILookup<string, WorkStatus> _setBack;

    internal Progress(Brief brief, WorkRules rules)
    {
        _brief = brief;
        _rules = rules;
        _doubts = new Doubts(brief);
        _holdings = new Holdings(rules);
        var works = rules.List().ToList();
        AddReported(works);
        var unreported = works.Where(work => !_statuses.ContainsKey(work)).ToList();
        foreach (var work in unreported.OrderBy(work => work.Row.Start))
        {
            Add(Presume(work));
        }

        var inOrder = _begun.OrderBy(status => status.Row?.Start).ThenBy(status => status.Row?.End);
        Rows = [.. rules.RowsOf([.. inOrder])];
        _rows = Rows.ToLookup(row => row.Task);
        _setBack = All.Where(status => status.Setback is not null)
            .SelectMany(status => status.Work.Tasks, (status, task) => (Task: task, Status: status))
            .ToLookup(entry => entry.Task, entry => entry.Status);
    }

    /// <summary>The rows that every new plan must have, with their states.</summary>
    public IReadOnlyList<Assignment> Rows { get; }

    /// <summary>The work that is presumed, started or done.</summary>
    public IReadOnlyList<WorkStatus> Begun => _begun;

    /// <summary>All the work that the kind's rules listed.</summary>
    public IEnumerable<WorkStatus> All => _statuses.Values;

    public WorkStatus? StatusOf(WorkItem work) => _statuses.GetValueOrDefault(work);

    public IEnumerable<Assignment> RowsOf(string task) => _rows[task];

    /// <summary>Whether the task of a row, or that pass of it, has begun.</summary>
    public bool HasBegun(Assignment row) =>
        _rows[row.Task].Any(begun => (begun.Pass ?? 0) == (row.Pass ?? 0));

    public Setback? SetbackOf(Assignment published) => _setBack[published.Task]
        .FirstOrDefault(status =>
            status.Work.Row.Start == published.Start
                && status.Work.Row.Resource == published.Resource)
        ?.Setback;

    /// <summary>A row of a new plan with the state that it has now.</summary>
    internal Assignment WithState(Assignment row)
    {
        var state = _rows[row.Task].FirstOrDefault(IsSame)?.State;
        return state == row.State ? row : row with { State = state };

        bool IsSame(Assignment begun) =>
            begun.Resource == row.Resource && (begun.Pass ?? 0) == (row.Pass ?? 0)
                && Math.Abs(begun.Start - row.Start) <= Tolerance;
    }

    private void Add(WorkStatus status)
    {
        _statuses[status.Work] = status;
        if (status.Row is null) return;
        _begun.Add(status);
        _holdings.Add(status);
    }

    private void AddReported(List<WorkItem> works)
    {
        var facts = new Facts(_brief, _rules);
        var reported = works.Select(facts.Of)
            .OfType<WorkStatus>()
            .OrderBy(fact => fact.Row?.Start)
            .ToList();
        var told = new Holdings(_rules);
        foreach (var fact in reported)
        {
            _statuses[fact.Work] = fact;
            told.Add(fact);
        }

        foreach (var fact in reported)
        {
            var status = fact is { Stage: WorkStage.Started, Row: { } row }
                ? StoppedByOutage(EndedByNext(fact, row, told))
                : fact;
            Add(status);
        }
    }

    /// <summary>
    /// A completion can be lost: work is over once what it held has been reported on other work.
    /// </summary>
    private WorkStatus EndedByNext(WorkStatus started, Assignment row, Holdings told)
    {
        if (row.Overrunning != true && !_rules.EndsAtNextStart) return started;
        var held = row.Overrunning == true ? row with { End = double.PositiveInfinity } : row;
        var rivals = told.InTheWayOf(held);
        var next = rivals.Select(other => other.Row).OfType<Assignment>()
            .Where(other => other.Start > row.Start + Tolerance)
            .Where(other => other.Start <= row.End + Tolerance)
            .MinBy(other => other.Start);
        var follower = FollowerOf(started.Work, row);
        if (follower is not null && follower.Start <= (next?.Start ?? row.End) + Tolerance)
        {
            return started with { Row = row with { End = follower.Start, Overrunning = null } };
        }

        if (next is null) return started;
        var ended = _rules.PartMade(row, next.Start) ?? row with { End = next.Start };
        return started with { Row = ended with { Overrunning = null } };
    }

    private WorkStatus Presume(WorkItem work)
    {
        var toCome = new WorkStatus(work, WorkStage.ToCome);
        if (!work.IsPublished) return toCome;
        if (_doubts.Denial(work) is { } denial) return toCome with { Setback = denial };
        var follower = FollowerOf(work, work.Row);
        var isProved = follower is not null && _rules.FollowersAreProof;
        if (!isProved && _rules.BeginsAt(work) >= _brief.BegunBefore - Tolerance) return toCome;

        var row = _rules.Place(work, work.Row.Resource, work.Row.Start);
        if (follower?.Start < row.End) row = row with { End = follower.Start };

        // What began before time 0 is given by the problem, and needs no report.
        var isGiven = row.Start < 0;
        var isUnconfirmed = isProved || (!isGiven && row.Start < _brief.Now - Tolerance);
        row = row with { State = isUnconfirmed ? WorkState.Unconfirmed : null };
        var presumed = new WorkStatus(work, WorkStage.Presumed, row);
        if (isProved) return presumed;
        var setback = _doubts.Repinning(work)
            ?? _doubts.Lapse(row)
            ?? _rules.Objection(work, row, this);
        if (setback is not null) return toCome with { Setback = setback };

        // A part that was stopped ended sooner, and so lapses sooner.
        var status = StoppedByOutage(RuledOutLate(Displaced(presumed, row)));
        return status.Row is { } part && _doubts.Lapse(part) is { } lapse
            ? toCome with { Setback = lapse }
            : status;
    }

    private WorkStatus Displaced(WorkStatus presumed, Assignment row)
    {
        var other = _holdings.InTheWayOf(row).MinBy(rival => rival.Row?.Start);
        if (other?.Row is not { } taken) return presumed;
        var fact = other.Stage == WorkStage.Done ? "was completed" : "has started";
        var cause = other.IsReported
            ? $"gives way to {taken.Task}, which {fact} (report {other.Report})"
            : null;
        return Stopped(presumed, row, taken.Start, new Setback(SetbackType.Displaced, cause));
    }

    private WorkStatus RuledOutLate(WorkStatus presumed)
    {
        if (presumed.Row is not { } row) return presumed;
        var late = _brief.Situation.LateOutages.Find(
            outage => _brief.IsNews(outage.Report) && _rules.IsRuledOutBy(outage, presumed.Work));
        if (late is null) return presumed;
        var setback = new Setback(SetbackType.Contradicted, _brief.Describe(late));
        return Stopped(presumed, row, late.From, setback);
    }

    private WorkStatus StoppedByOutage(WorkStatus status) =>
        status.Row is { } row && _rules.OutageUnder(status, row, this) is { } outage
            ? Stopped(status, row, outage.From, new Setback(SetbackType.Interrupted))
            : status;

    private WorkStatus Stopped(WorkStatus status, Assignment row, double at, Setback setback) =>
        _rules.PartMade(row, at) is { } part
            ? status with { Row = part with { Overrunning = null }, Setback = setback }
            : new WorkStatus(status.Work, WorkStage.ToCome) { Setback = setback };

    private Assignment? FollowerOf(WorkItem work, Assignment row)
    {
        var after = row.Start + (_rules.FollowersAreProof ? -Tolerance : Tolerance);
        return _rules.Followers(work)
            .Select(StatusOf)
            .Where(follower => follower is { IsReported: true })
            .Select(follower => follower?.Row)
            .Where(next => next?.Start > after)
            .MinBy(next => next?.Start);
    }
}
