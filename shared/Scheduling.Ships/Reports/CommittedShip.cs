namespace Replan.Scheduling.Ships;

/// <summary>
/// One ship in a re-plan: the work that has begun, and the dockings ahead in the order in which
/// they must come.
/// </summary>
/// <param name="FreeAt">
/// No open docking can start before this: now, or the end of the work under way.
/// </param>
/// <param name="DueBy">
/// The latest start that the cycle gives the first open docking, which may have passed.
/// </param>
internal sealed record CommittedShip(
    ShipCycle Cycle,
    IReadOnlyList<Docking> Begun,
    IReadOnlyList<Docking> Open,
    int FreeAt,
    int DueBy)
{
    public IEnumerable<Docking> Dockings => Begun.Concat(Open);

    /// <summary>Parts begun dockings from open ones, and gives each open one its window.</summary>
    public static CommittedShip Of(
        ShipsProblem problem, ShipCycle cycle, List<Docking> dockings, int now)
    {
        var begun = dockings.Where(docking => docking.Kept is not null)
            .OrderBy(docking => docking.Kept?.Start)
            .ToList();
        var lastEnd = (int?)begun.LastOrDefault()?.Kept?.End;
        var freeAt = Math.Max(now, lastEnd ?? now);
        var ahead = Ahead(dockings, begun);
        var lastNeeded = ahead.FindLastIndex(docking => IsNeeded(problem, docking));
        var (least, most) = lastEnd is { } end
            ? ServiceAfter(begun[^1].Job, end)
            : OpeningWindow(problem, cycle, ahead[0]);

        var open = new List<Docking>();
        var soonest = 0;
        var dueBy = Docking.Unbounded;
        foreach (var (index, docking) in ahead.Index())
        {
            var job = docking.Job;
            if (docking.IsCancelled)
            {
                (least, most) = AfterCancelled(job, (least, most));
                continue;
            }

            docking.Least = docking.WaitsSince is null ? least : 0;
            docking.Most = docking.WaitsSince is null ? most : Docking.Unbounded;
            if (open.Count == 0)
            {
                dueBy = docking.Most;
                docking.Least = Math.Max(freeAt, docking.Least);
                docking.Most = Math.Max(freeAt, docking.Most);
            }

            docking.IsOptional = index > lastNeeded;
            soonest += docking.Least;
            if (docking.IsOptional && soonest >= problem.Horizon) break;
            open.Add(docking);
            soonest += docking.Shortest;
            (least, most) = ServiceAfter(job, 0);
        }

        return new CommittedShip(cycle, begun, open, freeAt, dueBy);
    }

    /// <summary>What its begun work has taken of parts and budgets.</summary>
    public IEnumerable<Purchase> Purchases(PriceList prices)
    {
        foreach (var docking in Begun)
        {
            if (docking.Kept is not { } row) continue;
            var pass = new JobRow(Cycle.Ship, docking.Job, row);
            yield return pass.PurchaseAt(prices, hasBegun: true);
        }
    }

    /// <summary>A docking's place in the ship's cycle, from 0.</summary>
    public int PositionOf(Docking docking) => docking.Turn - (docking.Pass * Cycle.Jobs.Count);

    /// <summary>What the ship waits for comes first, wherever the cycle has it.</summary>
    private static List<Docking> Ahead(List<Docking> dockings, List<Docking> begun)
    {
        var reached = begun.Where(docking => docking.Kept?.Arrive is null)
            .Max(docking => (int?)docking.Turn);
        return
        [
            .. from docking in dockings
               where docking.Kept is null && !(docking.IsCancelled && docking.Turn < reached)
               orderby docking.WaitsSince ?? int.MaxValue
               select docking,
        ];
    }

    /// <summary>Whether a plan must list it even if it lies beyond the horizon.</summary>
    private static bool IsNeeded(ShipsProblem problem, Docking docking)
    {
        var isAskedFor = docking.Pin is not null || docking.WaitsSince is not null;
        return !docking.IsCancelled && (docking.Pass <= 0 || !problem.Repeat || isAskedFor);
    }

    private static (int Least, int Most) ServiceAfter(Job job, int end) =>
        (end + job.Service - job.Slack, end + job.Service + job.Slack);

    /// <summary>The ship stays at sea, and the rest of its cycle keeps its rhythm.</summary>
    private static (int Least, int Most) AfterCancelled(Job job, (int Least, int Most) window) =>
        (window.Least + job.Shortest + job.Service - job.Slack,
            window.Most + job.Longest + job.Service + job.Slack);

    /// <summary>
    /// When a ship that has begun nothing yet may first dock. A cancelled pass before pass 0 leaves
    /// no row behind, so the log must explain a first docking that is published out of its window.
    /// </summary>
    private static (int Least, int Most) OpeningWindow(
        ShipsProblem problem, ShipCycle cycle, Docking first)
    {
        var published = first.Published?.Start;
        var plain = FirstWindow(problem, cycle, first.Turn, isPublished: published is not null);
        if (!problem.Repeat || (plain.Least <= published && published <= plain.Most)) return plain;

        var from = first.Turn;
        while (from <= 0 && IsCancelled(problem, cycle, from - 1)) from--;
        if (from == first.Turn) return plain;
        var kept = Enumerable.Range(from, first.Turn - from).Aggregate(
            FirstWindow(problem, cycle, from, isPublished: true),
            (window, turn) => AfterCancelled(cycle.JobAt(turn), window));
        return (Math.Min(plain.Least, kept.Least), Math.Max(plain.Most, kept.Most));
    }

    private static bool IsCancelled(ShipsProblem problem, ShipCycle cycle, int turn)
    {
        var task = cycle.JobAt(turn).Task;
        var pass = (int)Math.Floor((double)turn / cycle.Jobs.Count);
        return (problem.Log ?? []).Any(entry =>
            entry.Type == ReportType.TaskCancelled && entry.Task == task && entry.Pass == pass);
    }

    /// <summary>The window of a turn that is the first of its ship in the horizon.</summary>
    private static (int Least, int Most) FirstWindow(
        ShipsProblem problem, ShipCycle cycle, int turn, bool isPublished)
    {
        var before = cycle.JobAt(turn - 1);
        if (cycle.Ship.Start is { } start)
        {
            // In steady state, the first docking may be one of those that lead up to the start.
            var between = Enumerable.Range(Math.Min(0, turn), Math.Max(0, -turn))
                .Select(cycle.JobAt)
                .ToList();
            var earliest = start - between.Sum(job => job.Longest + job.Service);
            var latest = start - between.Sum(job => job.Shortest + job.Service);
            return (earliest - before.Slack, latest + before.Slack);
        }

        // In steady state the docking before it ended by period 0, unless the ship joined later.
        var isSteady = problem.Repeat && cycle.Ship.Joined is null && isPublished;
        var joined = cycle.Ship.Joined ?? 0;
        return (joined, isSteady ? before.Service + before.Slack : joined + cycle.Longest - 1);
    }
}
