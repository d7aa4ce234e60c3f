using System.Numerics;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The exact optimum for a few whole jobs when no machine waits: Held and Karp's recursion gives each machine's best order for
/// every set of jobs, and a second recursion shares the jobs out. Where crews are short it is still a bound.
/// </summary>
internal static class SubsetSearch
{
    private const int MostJobs = 16;
    private const double WorkPerStep = 1.5e-6;

    public static bool Suits(Mill mill, Budget budget) =>
        mill is { CanSplit: false, HasFixtures: false, Jobs: <= MostJobs } && WorkFor(mill) <= Math.Max(1, 0.3 * budget.Left);

    /// <summary>Null if interrupted.</summary>
    public static Layout? Solve(Mill mill, Budget budget)
    {
        var sets = 1 << mill.Jobs;
        var orders = new double[mill.Jobs << mill.Jobs];
        var ends = new double[sets];
        var taken = new int[mill.Machines][];
        Array.Fill(ends, double.PositiveInfinity, 1, sets - 1);
        for (var m = 0; m < mill.Machines; m++)
        {
            var loads = Order(mill, m, sets - 1, orders);
            taken[m] = new int[sets];
            for (var set = sets - 1; set > 0; set--)
            {
                if ((set & 255) == 0 && budget.IsInterrupted) return null;
                for (var own = set; own > 0; own = (own - 1) & set)
                {
                    var end = double.MaxNative(loads[own], ends[set ^ own]);
                    if (end < ends[set])
                    {
                        ends[set] = end;
                        taken[m][set] = own;
                    }
                }
            }
        }

        budget.Spend(WorkFor(mill));
        var layout = new Layout(mill);
        for (var (m, left) = (mill.Machines - 1, sets - 1); m >= 0; left ^= taken[m--][left])
        {
            Order(mill, m, taken[m][left], orders);
            for (var (set, next) = (taken[m][left], Mill.None); set != 0; set ^= 1 << next)
            {
                next = BestLast(mill, m, set, next, orders).Job;
                layout.Insert(m, 0, next, 1);
            }
        }

        return layout;
    }

    private static double WorkFor(Mill mill) =>
        WorkPerStep * mill.Machines * (Math.Pow(3, mill.Jobs) + (Math.Pow(2, mill.Jobs) * mill.Jobs * mill.Jobs));

    /// <summary>
    /// For each subset of <paramref name="all"/>, fills in the least load by its last job, and gives the least of those.
    /// </summary>
    private static double[] Order(Mill mill, int machine, int all, double[] orders)
    {
        var loads = new double[1 << mill.Jobs];
        for (var set = all & -all; set != 0; set = (set - all) & all)
        {
            for (var rest = set; rest != 0; rest &= rest - 1)
            {
                var job = BitOperations.TrailingZeroCount(rest);
                orders[(set * mill.Jobs) + job] = BestLast(mill, machine, set ^ (1 << job), job, orders)
                    .Load + mill.Time(machine, job);
            }

            loads[set] = BestLast(mill, machine, set, Mill.None, orders).Load;
        }

        return loads;
    }

    /// <summary>The job to end a set with, and the load up to and with the setup of the one that follows.</summary>
    private static (int Job, double Load) BestLast(Mill mill, int machine, int set, int next, double[] orders)
    {
        var best = Mill.None;
        var least = set == 0 ? mill.Setup(machine, Mill.None, next) : double.PositiveInfinity;
        for (var rest = set; rest != 0; rest &= rest - 1)
        {
            var job = BitOperations.TrailingZeroCount(rest);
            var load = orders[(set * mill.Jobs) + job] + mill.Setup(machine, job, next);
            if (load < least)
            {
                best = job;
                least = load;
            }
        }

        return (best, least);
    }
}
