namespace Replan.Scheduling.Ships;

/// <summary>
/// Lists one ship's dockings and tells which of them each log entry speaks of. The answer stays the
/// same when a later plan, which has taken the entry into account, is read in place of this one.
/// </summary>
internal sealed class ShipDockings
{
    /// <summary>The part passes at both ends of the horizon, and one to spare.</summary>
    private const int ExtraPasses = 3;

    private readonly ShipCycle _cycle;
    private readonly SortedDictionary<int, Docking> _byTurn = [];

    private ShipDockings(
        ShipsProblem problem,
        ShipCycle cycle,
        ILookup<string, Assignment> published,
        ILookup<string, LogEntry> log)
    {
        _cycle = cycle;
        var span = problem.Horizon + Math.Abs(cycle.Ship.Start ?? 0);
        var mostPasses = ExtraPasses + (span / cycle.Tightest);
        var reach = problem.Repeat ? mostPasses : 0;
        foreach (var (position, job) in cycle.Jobs.Index())
        {
            var repairs = log[job.Task].Count(entry => entry.Type == ReportType.Breakdown);
            foreach (var row in published[job.Task].Where(job.IsSound))
            {
                var pass = row.Pass ?? 0;
                if (pass < -reach || pass > reach + repairs) continue;
                var turn = (pass * Steps) + position;
                _byTurn.TryAdd(turn, new Docking(job, pass, turn, row));
            }
        }

        var firstTurn = Math.Min(0, _byTurn.Keys.FirstOrDefault());
        var lastPassAt = Math.Max(_byTurn.Keys.LastOrDefault(), mostPasses * Steps);
        var untilTurn = problem.Repeat ? lastPassAt + Steps : Steps;
        for (var turn = firstTurn; turn < untilTurn; turn++) AddIfMissing(turn);
        foreach (var (position, job) in cycle.Jobs.Index())
        {
            foreach (var entry in log[job.Task]) Enter(entry, position);
        }
    }

    private int Steps => _cycle.Jobs.Count;

    /// <summary>
    /// Every ship's dockings by the published plan and the log. Ships are in id order, and
    /// dockings in the order of the cycle.
    /// </summary>
    public static IEnumerable<(ShipCycle Cycle, List<Docking> Dockings)> AllOf(
        Brief<ShipsProblem> brief)
    {
        var problem = brief.Problem;
        var cycles = ShipCycle.AllOf(problem);
        var rows = WithAllPasses(problem, cycles, brief.Published ?? new Plan([]))
            .ToLookup(row => row.Task);
        var log = (problem.Log ?? []).ToLookup(entry => entry.Task);
        return
            from cycle in cycles
            let dockings = new ShipDockings(problem, cycle, rows, log)
            select (cycle, dockings._byTurn.Values.ToList());
    }

    /// <summary>A plan of unbroken cycles may list pass 0 alone, which stands for all.</summary>
    public static IEnumerable<Assignment> WithAllPasses(
        ShipsProblem problem, IReadOnlyList<ShipCycle> cycles, Plan plan)
    {
        var listsOtherPasses = plan.Assignments.Any(row => row.Pass is not (null or 0));
        if (!problem.Repeat || listsOtherPasses) return plan.Assignments;
        var byTask = plan.Assignments.ToLookup(row => row.Task);
        return plan.Assignments.Concat(cycles.SelectMany(OtherPasses));

        IEnumerable<Assignment> OtherPasses(ShipCycle cycle)
        {
            List<Assignment> own =
                [.. cycle.Jobs.SelectMany(job => byTask[job.Task].Where(job.IsSound).Take(1))];
            if (own.Count < cycle.Jobs.Count) return [];

            // Only a re-plan puts a first start off, and it lists all the passes that it has.
            if (own[0].Start > (cycle.Ship.Start ?? cycle.Longest - 1)) return [];

            var variants = cycle.Jobs.Zip(own, (job, row) =>
                Variant.Of(row) with { Work = job.Modes[row.Mode ?? 0].Duration });
            var rows = cycle.Rows(problem, (int)own[0].Start, [.. variants]).ToList();
            var starts = rows.Where(row => row.Pass == 0).Select(row => row.Start);
            var isUnbroken = starts.SequenceEqual(own.Select(row => row.Start));
            return isUnbroken ? rows.Where(row => row.Pass != 0) : [];
        }
    }

    private void AddIfMissing(int turn)
    {
        if (_byTurn.ContainsKey(turn)) return;
        var pass = (int)Math.Floor((double)turn / Steps);
        _byTurn[turn] = new Docking(_cycle.JobAt(turn), pass, turn, null);
    }

    private void Enter(LogEntry entry, int position)
    {
        var passes = _byTurn.Values.Where(docking => docking.Job.Task == entry.Task).ToList();
        var open = passes.FindAll(docking => docking.Completed is null && !docking.IsCancelled);
        var meant = entry.Pass is { } pass
            ? passes.Find(docking => docking.Pass == pass)
            : PassMeant(entry, open);

        // A ship can break down after the task's last pass; the repair is then one pass more.
        if (meant is null && entry.Type == ReportType.Breakdown)
        {
            var turn = ((passes[^1].Pass + 1) * Steps) + position;
            AddIfMissing(turn);
            meant = _byTurn[turn];
        }

        if (meant is not null) Note(entry, meant);
    }

    private static void Note(LogEntry entry, Docking docking)
    {
        switch (entry.Type)
        {
            case ReportType.Breakdown:
                docking.Broken = entry;
                docking.BrokeAfterStart = docking is { Started: not null, Completed: null };
                docking.Started = null;
                docking.Completed = null;
                docking.Pin = null;
                docking.IsCancelled = false;
                docking.Resized = entry.Duration is null ? null : entry;
                break;
            case ReportType.Started:
                docking.Started = entry;
                break;
            case ReportType.Completed:
                docking.Completed = entry;
                break;
            case ReportType.Missed:
                docking.Missed = entry;
                if (docking.Started?.At <= entry.At) docking.Started = null;
                break;
            case ReportType.TaskChanged:
                docking.Resized = entry;
                break;
            case ReportType.Pinned:
                docking.Pin = entry.Holding(docking.Published);
                break;
            default:
                var beganBeforeThePlan = docking.Published?.Start < 0;
                docking.IsCancelled = !docking.IsReported && !beganBeforeThePlan;
                break;
        }
    }

    /// <summary>The pass that an entry speaks of when it names none.</summary>
    private static Docking? PassMeant(LogEntry entry, List<Docking> open)
    {
        var at = entry.At;
        var underWay = open.FindLast(docking => docking.Started is not null);
        return entry.Type switch
        {
            ReportType.Started => Nearest(open, row => Math.Max(row.BeginsAt - at, at - row.Start)),
            ReportType.Completed =>
                underWay ?? Nearest(open, row => Math.Max(row.BeginsAt - at, at - row.End)),
            ReportType.Missed =>
                underWay ?? open.FindLast(docking => docking.Published?.Start <= at),
            ReportType.TaskCancelled => Next(row => row.Start >= at) ?? open.LastOrDefault(),
            ReportType.Breakdown => underWay ?? open.Find(IsAwaited) ?? Next(row => row.End > at),
            ReportType.TaskChanged => underWay ?? Next(MayOverrun) ?? open.LastOrDefault(),
            ReportType.Pinned when entry.Start is { } start =>
                Nearest(open.FindAll(IsStillToCome), row => Math.Abs(row.Start - start))
                    ?? open.FindLast(docking => docking.Started is null),
            _ => Next(row => row.Start >= at),
        };

        // Word of an overrun may come late, until the service that follows it is over.
        bool MayOverrun(Assignment row) =>
            row.End >= at || row.Start + entry.Duration + open[0].Job.Service > at;

        // A repair comes first, so a plan that knows of it may have an earlier pass after it.
        bool IsAwaited(Docking docking) =>
            docking.Published is { } row && row.Arrive <= at && row.End >= at;

        bool IsStillToCome(Docking docking) => !(docking.Published?.Start < at);

        Docking? Next(Func<Assignment, bool> isAhead) =>
            open.Find(docking => docking.Published is not { } row || isAhead(row));
    }

    private static Docking? Nearest(List<Docking> dockings, Func<Assignment, double> distance) =>
        dockings.MinBy(docking => docking.Published is { } row ? distance(row) : double.MaxValue);
}
