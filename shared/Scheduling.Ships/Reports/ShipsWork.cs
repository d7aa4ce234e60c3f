namespace Replan.Scheduling.Ships;

/// <summary>
/// Each pass is work of its own. It holds its ship, and takes units of the yard's resources.
/// </summary>
internal sealed class ShipsWork : WorkRules
{
    private readonly Brief<ShipsProblem> _brief;
    private readonly Dictionary<WorkItem, Entry> _entries = [];
    private readonly Dictionary<string, Job> _jobs = [];
    private readonly Dictionary<string, YardResource> _resources;

    public ShipsWork(Brief<ShipsProblem> brief)
        : base(brief)
    {
        _brief = brief;
        _resources = brief.Problem.Resources.ToDictionary(resource => resource.Id);
    }

    public override bool EndsAtNextStart => true;

    /// <summary>
    /// Every ship's dockings, each with its row if it has begun, and since when its ship waits if
    /// it has not.
    /// </summary>
    public static IEnumerable<(ShipCycle Cycle, List<Docking> Dockings)> DockingsOf(
        Brief<ShipsProblem> brief)
    {
        var statuses = brief.Progress.All
            .ToDictionary(status => (status.Work.Row.Task, status.Work.Row.Pass ?? 0));
        foreach (var (cycle, dockings) in ShipDockings.AllOf(brief))
        {
            foreach (var docking in dockings)
            {
                docking.Kept = brief.Progress.RowsOf(docking.Job.Task)
                    .FirstOrDefault(row => (row.Pass ?? 0) == docking.Pass);
                if (docking.Kept is not null) continue;
                if (docking.Published is { } was) docking.MoveWeight = brief.MoveWeight(was);
                var setback = statuses.GetValueOrDefault(docking.Key)?.Setback;
                docking.WaitsSince = WaitingSince(brief, docking, setback?.Type);

                // A pin to a time now past has lapsed.
                if (docking.Pin?.Start < brief.Now) docking.Pin = null;
            }

            yield return (cycle, dockings);
        }
    }

    public override IEnumerable<WorkItem> List()
    {
        if (!ShipsCommitments.IsReplan(_brief)) yield break;
        foreach (var (cycle, dockings) in ShipDockings.AllOf(_brief))
        {
            var ofShip = new List<WorkItem>();
            var brokenAt = dockings.Where(IsNewlyBroken).Min(docking => docking.Broken?.At);
            foreach (var docking in dockings)
            {
                var isPublished = docking.Published is not null;
                if (docking.IsCancelled || !(docking.IsReported || isPublished)) continue;
                var row = docking.Published
                    ?? cycle.Row(docking.Job, docking.Pass, 0, new Variant(docking.KnownMode, 0));
                var work = new WorkItem(row, EvidenceOf(docking)) { IsPublished = isPublished };
                _entries[work] = new Entry(cycle, docking, ofShip, brokenAt);
                _jobs[row.Task] = docking.Job;
                ofShip.Add(work);
                yield return work;
            }
        }
    }

    public override double BeginsAt(WorkItem work) => work.Row.Start;

    public override Assignment Place(WorkItem work, string? resource, double start)
    {
        var (cycle, docking, _, _) = _entries[work];
        var published = docking.Published;
        var whole = new Variant(docking.KnownMode, docking.DurationIn(docking.KnownMode));
        var variant = Pauses.WithPublishedPause(_brief, docking, whole);
        var row = cycle.Row(docking.Job, docking.Pass, (int)start, variant);

        // Work that was under way when its duration was cut did not end before that report.
        // Work that overruns lasts until now anyway, and must still be seen to be late.
        if (docking.Resized?.At is { } told
            && published is { Overrunning: not true }
            && published.Start == start
            && published.End >= told)
        {
            row = row with { End = Math.Max(row.End, told) };
        }

        var waitedSince = published?.Arrive ?? docking.Broken?.At;
        return waitedSince is { } since ? row with { Arrive = Math.Min(since, start) } : row;
    }

    public override IEnumerable<Hold> Holds(Assignment row) =>
        [new($"ship {row.Asset}", row.Start)];

    public override bool IsRuledOutBy(Outage late, WorkItem work)
    {
        var row = work.Row;
        var units = UsesOf(work).GetValueOrDefault(late.Resource);
        if (units == 0 || row.Start < 0 || !row.WorksDuring(late.From, late.Until)) return false;
        return late.Units is not { } lost || _resources[late.Resource].Capacity.Max - lost < units;
    }

    /// <summary>
    /// Where a closure leaves room for some ships, reported work stays, and then the work that came
    /// first.
    /// </summary>
    public override Outage? OutageUnder(WorkStatus work, Assignment row, Progress progress)
    {
        var outages =
            from use in UsesOf(work.Work)
            where use.Value > 0
            from outage in _brief.OutagesOf(use.Key)
            where outage.Overlaps(row.Start, row.End)
            let openFrom = _brief.IsNews(outage.Report) ? 0 : _brief.Now
            let first = Math.Max(Math.Max(outage.From, row.Start), openFrom)
            from period in Periods(first, Math.Min(outage.Until, row.End))
            where row.WorksDuring(period, period + 1)
            let taken = Users(use.Key, period, progress).Sum(user => user.Units)
            where use.Value + taken > Left(use.Key, period)
            select outage;
        return outages.FirstOrDefault();
    }

    /// <summary>Work that may be split waits for a closure to end, and is not done again.</summary>
    public override Assignment? PartMade(Assignment row, double stoppedAt)
    {
        var job = _jobs[row.Task];
        var closure = job.Modes[row.Mode ?? 0].Uses.Where(use => use.Value > 0)
            .SelectMany(use => _brief.OutagesOf(use.Key))
            .Where(outage => outage.From == stoppedAt)
            .MaxBy(outage => outage.Until);
        return closure is null ? null : Pauses.Around(closure, row, job.Maintenance.Split);
    }

    public override Setback? Objection(WorkItem work, Assignment row, Progress progress)
    {
        var (_, docking, ofShip, brokenAt) = _entries[work];
        if (IsNewlyBroken(docking) || row.Start >= brokenAt) return new(SetbackType.Contradicted);

        // Once a ship has been held up, the plan alone no longer shows that its later work began.
        var isHeldUp = ofShip.Where(earlier => earlier.Row.Start < row.Start)
            .Select(earlier => progress.StatusOf(earlier)?.Setback?.Type)
            .Any(setback => setback is SetbackType.Displaced or SetbackType.Interrupted);
        if (isHeldUp) return new(SetbackType.Displaced);

        // Only from now on: that the yard was overfull in the past is no proof against a docking.
        var rivals =
            from use in UsesOf(work)
            where use.Value > 0 && row.Start >= 0
            from period in Periods(Math.Max(_brief.Now, row.Start), row.End)
            where row.WorksDuring(period, period + 1)
            let users = Users(use.Key, period, progress).ToList()
            where use.Value + users.Sum(user => user.Units) > _resources[use.Key].Capacity[period]
            from user in users
            where user.Status.IsReported
            select user.Status;
        if (rivals.FirstOrDefault() is not { } rival) return null;
        return new(
            SetbackType.Displaced,
            $"gives way to {rival.Work.Row.Task}, which has started (report {rival.Report})");
    }

    /// <summary>A ship is in one dock at a time, even if two completions say otherwise.</summary>
    public override IEnumerable<Assignment> RowsOf(IReadOnlyList<WorkStatus> begun)
    {
        foreach (var ofShip in begun.GroupBy(status => status.Work.Row.Asset))
        {
            var free = double.NegativeInfinity;
            var rows = ofShip.Select(status => EndedByOtherWork(status, ofShip))
                .OfType<Assignment>()
                .OrderBy(row => row.Start)
                .ThenBy(row => row.End);
            foreach (var told in rows)
            {
                var row = told.Start < free
                    ? told with { Start = free, End = Math.Max(free, told.End) }
                    : told;
                free = row.End;
                yield return row.WithoutOuterPause();
            }
        }
    }

    private static IEnumerable<int> Periods(double from, double until) =>
        Enumerable.Range((int)from, (int)Math.Max(0, until - from));

    /// <summary>Its ship has broken down, and the published plan does not show it.</summary>
    private static bool IsNewlyBroken(Docking docking)
    {
        if (docking is not { Broken.At: var at, IsReported: false }) return false;
        return !(docking.Published is { } row && row.Arrive <= at && row.Start >= at);
    }

    private static Evidence EvidenceOf(Docking docking) => new()
    {
        Started = ActualOf(docking.Started),
        Completed = ActualOf(docking.Completed),
        Missed = ActualOf(docking.Missed),
        Pin = docking.Pin is { Start: { } start } pin
            ? new Pin(pin.Task, null, start, pin.Report)
            : null,
    };

    private static Actual? ActualOf(LogEntry? entry) =>
        entry is null ? null : new Actual(entry.At, null, entry.Report);

    private static int? WaitingSince(Brief brief, Docking docking, SetbackType? setback)
    {
        var published = docking.Published;
        var now = brief.Now;
        if (docking.IsCancelled) return null;
        if (setback == SetbackType.Interrupted)
        {
            var started = docking.Started?.At ?? published?.Start ?? now;
            var began = Math.Min(started, published?.Arrive ?? now);
            return (int)Math.Min(now, Math.Min(began, docking.Broken?.At ?? began));
        }

        var isWithdrawn = setback == SetbackType.Withdrawn;
        if (docking.Broken is { At: var at })
        {
            // A breakdown sets a reported start aside, but the ship was in dock all the same.
            var isRowTrue = !isWithdrawn || docking.BrokeAfterStart;
            var wasInDock = isRowTrue && (published?.End > at || IsLeftRunning(brief, published));
            return wasInDock ? (int)Math.Min(at, published?.BeginsAt ?? at) : at;
        }

        // An interruption shows only in the published row, and lasts while its closure stands.
        if (isWithdrawn || published?.Arrive is not { } arrive || arrive > now) return null;
        return brief.Situation.Outages.Any(outage => outage.Until > arrive) ? (int)arrive : null;
    }

    /// <summary>Reported started and not over when published, so it lasts beyond its end.</summary>
    private static bool IsLeftRunning(Brief brief, Assignment? published) =>
        published is { State: WorkState.Started } && published.End >= brief.PublishedAt;

    /// <summary>
    /// Started work is over once its ship is reported on other work, even at the same moment or for
    /// no time at all. Otherwise it would push that work along as it overran.
    /// </summary>
    private Assignment? EndedByOtherWork(WorkStatus status, IEnumerable<WorkStatus> ofShip)
    {
        if (status is not { Stage: WorkStage.Started, Row: { } row }) return status.Row;
        var next = ofShip.Where(TakesOver).Min(other => other.Row?.Start);
        return next is { } end ? row with { End = end, Overrunning = null } : row;

        bool TakesOver(WorkStatus other)
        {
            if (other is not { IsReported: true, Row: { } taken }) return false;
            if (taken.Start != row.Start) return row.Start < taken.Start && taken.Start <= row.End;
            var isLater = other.Stage == WorkStage.Done || PlaceInLog(other) > PlaceInLog(status);
            return isLater && taken.End > taken.Start;
        }
    }

    private int PlaceInLog(WorkStatus status) =>
        (_brief.Problem.Log ?? []).TakeWhile(entry => entry.Report != status.Report).Count();

    private IReadOnlyDictionary<string, int> UsesOf(WorkItem work)
    {
        var docking = _entries[work].Docking;
        return docking.Job.Modes[docking.KnownMode].Uses;
    }

    private IEnumerable<(WorkStatus Status, int Units)> Users(
        string resource, int period, Progress progress) =>
        from status in progress.Begun
        where status.Row?.WorksDuring(period, period + 1) == true
        let units = UsesOf(status.Work).GetValueOrDefault(resource)
        where units > 0
        select (status, units);

    private double Left(string resource, int period)
    {
        var capacity = _resources[resource].Capacity[period];
        var lost = _brief.OutagesOf(resource).Where(outage => outage.Overlaps(period, period + 1));
        return Math.Max(0, capacity - lost.Sum(outage => outage.Units ?? capacity));
    }

    /// <param name="BrokenAt">When its ship broke down, if the published plan lacks that.</param>
    private sealed record Entry(
        ShipCycle Cycle, Docking Docking, List<WorkItem> OfShip, int? BrokenAt);
}
