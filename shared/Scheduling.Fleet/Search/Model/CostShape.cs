using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// The shape of a group's cost over its days of arrival, where an uncertain failure day makes it
/// other than convex: it falls, may rise and fall again, and rises in the end.
/// </summary>
/// <param name="FallsUntil">Up to this day no day costs more than the one before.</param>
/// <param name="RisesFrom">From this day on no day costs less than the one before.</param>
internal readonly record struct CostShape(int FallsUntil, int RisesFrom, double Least)
{
    /// <summary>
    /// The last day that needs looking at: after it, every job only grows dearer.
    /// </summary>
    public static int LastDayOf(SearchJob[] jobs, in VisitTerms terms) =>
        terms.NearestArrival(jobs.Max(job => job.Risk?.CertainFrom ?? job.Due));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CostShape Of(SearchJob[] jobs, int workshop, int first, int last)
    {
        var fallsUntil = last;
        var risesFrom = first;
        var before = JobGroup.CostOf(jobs, workshop, first);
        var least = before;
        for (var day = first + 1; day <= last; day++)
        {
            var cost = JobGroup.CostOf(jobs, workshop, day);
            if (cost > before) fallsUntil = Math.Min(fallsUntil, day - 1);
            if (cost < before) risesFrom = day;
            least = Math.Min(least, cost);
            before = cost;
        }

        return new CostShape(fallsUntil, risesFrom, least);
    }
}
