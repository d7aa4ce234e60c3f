namespace Replan.Scheduling.Ships;

/// <summary>Each pass is work of its own. It holds its ship, and takes units of the yard's resources.</summary>
internal sealed class ShipsWork : WorkRules
{
    private readonly Brief<ShipsProblem> _brief;
    private readonly Dictionary<WorkItem, Entry> _entries = [];
    private readonly Dictionary<string, YardResource> _resources;

    public ShipsWork(Brief<ShipsProblem> brief)
        : base(brief)
    {
        _brief = brief;
        _resources = brief.Problem.Resources.ToDictionary(resource => resource.Id);
    }

    public override bool EndsAtNextStart => true;

    /// <summary>
    /// Every ship's dockings, each with its row if it has begun, and since when its ship waits if it has not.
    /// </summary>
    public static IEnumerable<(Rota Rota, List<Docking> Dockings)> DockingsOf(Brief<ShipsProblem> brief)
    {
        var statuses = brief.Progress.All.ToDictionary(status => (status.Work.Row.Task, status.Work.Row.Pass ?? 0));
        foreach (var (rota, dockings) in Logbook.AllOf(brief))
        {
            foreach (var docking in dockings)
            {
                var status = statuses.GetValueOrDefault((docking.Job.Task, docking.Pass));
                docking.Kept = brief.Progress.RowsOf(docking.Job.Task)
                    .FirstOrDefault(row => (row.Pass ?? 0) == docking.Pass);
                if (docking.Kept is not null) continue;
                if (docking.Published is { } published) docking.MoveWeight = brief.MoveWeight(published);
                docking.WaitsSince = WaitingSince(brief, docking, status?.Setback?.Type);

                // A pin to a time now past has lapsed.
                if (docking.Pin?.Start < brief.Now) docking.Pin = null;
            }

            yield return (rota, dockings);
        }
    }

    public override IEnumerable<WorkItem> List()
    {
        if (!Standing.IsReplan(_brief)) yield break;
        foreach (var (rota, dockings) in Logbook.AllOf(_brief))
        {
            var ofShip = new List<WorkItem>();
            var brokenAt = dockings.Where(IsNewlyBroken).Min(docking => docking.Broken?.At);
            foreach (var docking in dockings.Where(docking =>
                !docking.IsCancelled && (docking.IsReported || docking.Published is not null)))
            {
                var row = docking.Published ?? rota.Row(docking.Job, docking.Pass, 0, 0, docking.KnownMode);
                var work = new WorkItem(row, EvidenceOf(docking)) { IsPublished = docking.Published is not null };
                _entries[work] = new Entry(rota, docking, ofShip, brokenAt);
                ofShip.Add(work);
                yield return work;
            }
        }
    }

    public override double BeginsAt(WorkItem work) => work.Row.Start;

    public override Assignment Place(WorkItem work, string? resource, double start)
    {
        var (rota, docking, _, _) = _entries[work];
        var published = docking.Published;

        // Work that was under way when its duration was cut did not end before that report.
        var stillOn = docking.Resized?.At is { } told && published?.Start == start && published.End >= told
            ? told
            : start;
        var end = Math.Max(start + docking.DurationIn(docking.KnownMode), stillOn);
        var waitedSince = published?.Arrive ?? docking.Broken?.At;
        return rota.Row(docking.Job, docking.Pass, (int)start, (int)end, docking.KnownMode) with
        {
            Arrive = waitedSince is { } since ? Math.Min(since, start) : null,
        };
    }

    public override IEnumerable<Hold> Holds(Assignment row) => [new($"ship {row.Asset}", row.Start)];

    public override bool IsRuledOutBy(Outage late, WorkItem work) =>
        UsesOf(work).GetValueOrDefault(late.Resource) is > 0 and var units
            && late.Overlaps(work.Row.Start, work.Row.End)
        && work.Row.Start >= 0 && (late.Units is not { } lost || _resources[late.Resource].Capacity.Max - lost < units);

    /// <summary>
    /// Where a closure leaves room for some ships, reported work stays, and then the work that came first.
    /// </summary>
    public override Outage? OutageUnder(WorkStatus work, Assignment row, Progress progress) => (
        from use in UsesOf(work.Work)
        where use.Value > 0
        from outage in _brief.OutagesOf(use.Key)
        where outage.Overlaps(row.Start, row.End)
        let first = Math.Max(Math.Max(outage.From, row.Start), _brief.IsNews(outage.Report) ? 0 : _brief.Now)
        from period in Periods(first, Math.Min(outage.Until, row.End))
        where use.Value + Users(use.Key, period, progress).Sum(user => user.Units) > Left(use.Key, period)
        select outage).FirstOrDefault();

    public override Setback? Objection(WorkItem work, Assignment row, Progress progress)
    {
        var (_, docking, ofShip, brokenAt) = _entries[work];
        if (IsNewlyBroken(docking) || row.Start >= brokenAt) return new(SetbackType.Contradicted);

        // Once a ship has been held up, the plan's word alone no longer shows that its later work began.
        var isHeldUp = ofShip.Exists(earlier => earlier.Row.Start < row.Start
            && progress.StatusOf(earlier)?.Setback?.Type is SetbackType.Displaced or SetbackType.Interrupted);
        if (isHeldUp) return new(SetbackType.Displaced);

        // Only from now on: that the yard was overfull in the past is no proof against a docking.
        var rivals =
            from use in UsesOf(work)
            where use.Value > 0 && row.Start >= 0
            from period in Periods(Math.Max(_brief.Now, row.Start), row.End)
            let users = Users(use.Key, period, progress).ToList()
            where use.Value + users.Sum(user => user.Units) > _resources[use.Key].Capacity[period]
            from user in users
            where user.Status.IsReported
            select user.Status;
        return rivals.FirstOrDefault() is { } rival
            ? new(SetbackType.Displaced,
                $"gives way to {rival.Work.Row.Task}, which has started (report {rival.Report})")
            : null;
    }

    /// <summary>A ship is in one dock at a time, even where two completions say otherwise.</summary>
    public override IEnumerable<Assignment> RowsOf(IReadOnlyList<WorkStatus> begun)
    {
        foreach (var ofShip in base.RowsOf(begun).GroupBy(row => row.Asset))
        {
            var free = double.NegativeInfinity;
            foreach (var told in ofShip)
            {
                var row = told.Start < free ? told with { Start = free, End = Math.Max(free, told.End) } : told;
                free = row.End;
                yield return row;
            }
        }
    }

    private static IEnumerable<int> Periods(double from, double until) =>
        Enumerable.Range((int)from, (int)Math.Max(0, until - from));

    private static bool IsNewlyBroken(Docking docking) =>
        docking is { Broken.At: var at, IsReported: false }
            && !(docking.Published is { } row && row.Arrive <= at && row.Start >= at);

    private static Evidence EvidenceOf(Docking docking) => new()
    {
        Started = ActualOf(docking.Started),
        Completed = ActualOf(docking.Completed),
        Missed = ActualOf(docking.Missed),
        Pin = docking.Pin is { Start: { } start } pin ? new Pin(pin.Task, null, start, pin.Report) : null,
    };

    private static Actual? ActualOf(LogEntry? entry) => entry is null ? null : new Actual(entry.At, null, entry.Report);

    private static int? WaitingSince(Brief brief, Docking docking, SetbackType? setback)
    {
        var published = docking.Published;
        if (docking.IsCancelled) return null;
        if (setback == SetbackType.Interrupted)
        {
            var began = Math.Min(docking.Started?.At ?? published?.Start ?? brief.Now, published?.Arrive ?? brief.Now);
            return (int)Math.Min(brief.Now, Math.Min(began, docking.Broken?.At ?? began));
        }

        if (docking.Broken is { At: var at })
        {
            var wasInDock = published?.End > at && setback != SetbackType.Withdrawn;
            return wasInDock ? (int)Math.Min(at, published?.BeginsAt ?? at) : at;
        }

        // An interruption shows only in the published row, and lasts only while the closure behind it stands.
        return published?.Arrive is { } arrive && arrive <= brief.Now
            && brief.Situation.Outages.Any(outage => outage.Until > arrive)
            && setback != SetbackType.Withdrawn
            ? (int)arrive
            : null;
    }

    private IReadOnlyDictionary<string, int> UsesOf(WorkItem work)
    {
        var docking = _entries[work].Docking;
        return docking.Job.Modes[docking.KnownMode].Uses;
    }

    private IEnumerable<(WorkStatus Status, int Units)> Users(string resource, int period, Progress progress) =>
        from status in progress.Begun
        where status.Row?.Start <= period && period < status.Row.End
        let units = UsesOf(status.Work).GetValueOrDefault(resource)
        where units > 0
        select (status, units);

    private double Left(string resource, int period)
    {
        var capacity = _resources[resource].Capacity[period];
        var lost = _brief.OutagesOf(resource).Where(outage => outage.Overlaps(period, period + 1));
        return Math.Max(0, capacity - lost.Sum(outage => outage.Units ?? capacity));
    }

    /// <param name="BrokenAt">When its ship broke down, if the published plan does not show that.</param>
    private sealed record Entry(Rota Rota, Docking Docking, List<WorkItem> OfShip, int? BrokenAt);
}
