using Marten;

namespace Replan.Rescheduling;

/// <summary>
/// The solves that wait or run, each counted once for each worker that it asks for. Workers are
/// scaled by this: a queue also holds the watchdog's repeated requests, and not the running solves.
/// </summary>
internal sealed record SolveDemand(int LongSolves, int Replans)
{
    public static void Map(RouteGroupBuilder api) => api.MapGet("/solves", CountAsync)
        .Needs(Role.Viewer)
        .WithSummary("How many solves wait or run, to scale workers by");

    private static async Task<SolveDemand> CountAsync(
        IQuerySession session, CancellationToken cancel)
    {
        var solving = await session.Query<ScheduleState>()
            .Where(it => it.IsSolving)
            .ToListAsync(cancel);
        var solves = solving.SelectMany(state => state.Solves).ToList();
        var replans = solves.Count(solve => solve.Requested.IsQuick);
        var longSolves = solves.Where(solve => !solve.Requested.IsQuick)
            .Sum(solve => solve.Requested.Workers ?? 1);
        return new SolveDemand(longSolves, replans);
    }
}
