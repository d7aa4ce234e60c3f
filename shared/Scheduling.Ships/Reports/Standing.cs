using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Ships;

/// <summary>
/// Where one ship stands in a re-plan: the work that has begun, and the dockings ahead in the order they must come.
/// </summary>
/// <param name="Floor">No open docking can start before this: now, or the end of the work under way.</param>
/// <param name="DueBy">The latest start that the cycle gives the first open docking, which may have passed.</param>
internal sealed record Standing(
    Rota Rota, IReadOnlyList<Docking> Begun, IReadOnlyList<Docking> Open, int Floor, int DueBy)
{
    /// <summary>
    /// Asked for by the search, by the checker and for each published row, so it is worked out once for a brief.
    /// </summary>
    private static readonly ConditionalWeakTable<Brief, Known> ByBrief = [];

    /// <summary>Every ship's standing by the published plan, in id order.</summary>
    public static IReadOnlyList<Standing> AllOf(Brief<ShipsProblem> brief) => KnownOf(brief).Ships;

    public static Standing? Of(Brief<ShipsProblem> brief, string ship) => KnownOf(brief).ById.GetValueOrDefault(ship);

    /// <summary>Nothing has happened yet that would stop the cycles from being laid out afresh.</summary>
    public static bool IsAtOutset(Brief<ShipsProblem> brief) =>
        brief.BegunBefore <= 0 && (brief.Problem.Log ?? []).All(entry => entry.Type == ReportType.Pinned);

    /// <summary>Whether each pass is a task of its own, as opposed to part of an unbroken cycle.</summary>
    public static bool IsReplan(Brief<ShipsProblem> brief) =>
        brief.Published is not null || brief.Now > 0 || brief.Problem.Log is { Count: > 0 } || !brief.Situation.Outages.IsEmpty;

    /// <summary>A plan of unbroken cycles may list pass 0 alone, which stands for all its passes.</summary>
    public static IEnumerable<Assignment> WithAllPasses(ShipsProblem problem, IReadOnlyList<Rota> rotas, Plan plan)
    {
        if (!problem.Repeat || plan.Assignments.Any(row => row.Pass is not (null or 0))) return plan.Assignments;
        var byTask = plan.Assignments.ToLookup(row => row.Task);
        return plan.Assignments.Concat(rotas.SelectMany(rota =>
        {
            List<Assignment> own =
                [.. rota.Jobs.SelectMany(job => byTask[job.Task].Where(row => Logbook.IsSound(row, job)).Take(1))];
            if (own.Count < rota.Jobs.Count) return [];
            var all = rota.Rows(problem, (int)own[0].Start, [.. own.Select(row => row.Mode ?? 0)]).ToLookup(row => row.Pass == 0);
            return all[true].Select(row => row.Start).SequenceEqual(own.Select(row => row.Start)) ? all[false] : [];
        }));
    }

    private static Known KnownOf(Brief<ShipsProblem> brief) =>
        ByBrief.GetValue(brief, _ => new Known(
            [.. ShipsWork.DockingsOf(brief)
                .Select(ship => Arrange(brief.Problem, ship.Rota, ship.Dockings, (int)brief.Now))]));

    private static Standing Arrange(ShipsProblem problem, Rota rota, List<Docking> dockings, int now)
    {
        List<Docking> begun = [.. dockings.Where(docking => docking.Kept is not null).OrderBy(docking => docking.Kept?.Start)];
        var freeAt = (int?)begun.LastOrDefault()?.Kept?.End;
        var floor = Math.Max(now, freeAt ?? now);

        // What the ship waits for comes first, wherever the cycle has it.
        var reached = begun.Where(docking => docking.Kept?.Arrive is null).Max(docking => (int?)docking.Turn);
        var ahead = dockings.Where(docking => docking.Kept is null && !(docking.IsCancelled && docking.Turn < reached))
            .OrderBy(docking => docking.WaitsSince ?? int.MaxValue).ToList();
        var lastNeeded = ahead.FindLastIndex(docking => !docking.IsCancelled
            && (docking.Pass <= 0 || !problem.Repeat || docking.Pin is not null || docking.WaitsSince is not null));
        var (least, most) = freeAt is { } end ? ServiceAfter(begun[^1].Job, end) : FirstWindow(problem, rota, ahead[0]);
        var open = new List<Docking>();
        var soonest = 0;
        var dueBy = Docking.Unbounded;
        foreach (var (index, docking) in ahead.Index())
        {
            if (docking.IsCancelled)
            {
                // The ship stays at sea, and the rest of its cycle keeps its rhythm.
                least += docking.Job.Shortest + docking.Job.Service - docking.Job.Slack;
                most += docking.Job.Longest + docking.Job.Service + docking.Job.Slack;
                continue;
            }

            if (docking.WaitsSince is not null)
            {
                least = 0;
                most = Docking.Unbounded;
            }

            if (open.Count == 0) dueBy = most;
            (docking.Least, docking.Most) = open.Count == 0 ? (Math.Max(floor, least), Math.Max(floor, most)) : (least, most);
            docking.IsOptional = index > lastNeeded;
            soonest += docking.Least;
            if (docking.IsOptional && soonest >= problem.Horizon) break;
            open.Add(docking);
            soonest += docking.Resized?.Duration ?? docking.Job.Shortest;
            (least, most) = ServiceAfter(docking.Job, 0);
        }

        return new Standing(rota, begun, open, floor, dueBy);
    }

    private static (int Least, int Most) ServiceAfter(Job job, int end) =>
        (end + job.Service - job.Slack, end + job.Service + job.Slack);

    /// <summary>When a ship that has begun nothing yet may first dock.</summary>
    private static (int Least, int Most) FirstWindow(ShipsProblem problem, Rota rota, Docking first)
    {
        var before = rota.JobAt(first.Turn - 1);
        if (rota.Ship.Start is { } start)
        {
            // In steady state, the first docking may be one of those that lead up to the given start.
            var between = Enumerable.Range(Math.Min(0, first.Turn), Math.Max(0, -first.Turn))
                .Select(rota.JobAt).ToList();
            var earliest = start - between.Sum(job => job.Longest + job.Service);
            var latest = start - between.Sum(job => job.Shortest + job.Service);
            return (earliest - before.Slack, latest + before.Slack);
        }

        // In steady state the docking before it ended by period 0, unless the ship joined later.
        var isSteady = problem.Repeat && rota.Ship.Joined is null && first.Published is not null;
        var joined = rota.Ship.Joined ?? 0;
        return (joined, isSteady ? before.Service + before.Slack : joined + rota.LongestCycle - 1);
    }

    private sealed record Known(IReadOnlyList<Standing> Ships)
    {
        public Dictionary<string, Standing> ById { get; } = Ships.ToDictionary(ship => ship.Rota.Ship.Id);
    }
}
