using System.Numerics;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The exact optimum for a few whole jobs when no machine waits. Held and Karp's recursion gives
/// each machine's best order for every set of jobs, and a second recursion shares the jobs out.
/// Where crews are short it is still a bound. A set of jobs is a bit mask.
/// </summary>
internal sealed class SubsetDynamicProgramme(MachinesSearchModel model)
{
    private const int MostJobs = 16;
    private const double WorkPerStep = 1.5e-6;
    private const double MostBudgetShare = 0.3;
    private const int SetsPerInterruptCheck = 256;

    private readonly int _allJobs = (1 << model.JobCount) - 1;

    /// <summary>By set and its last job: the least load of the machine last ordered.</summary>
    private readonly double[] _loadEndingWith = new double[model.JobCount << model.JobCount];

    public static bool Suits(MachinesSearchModel model, Budget budget) =>
        model is { CanSplit: false, HasFixedTimes: false, JobCount: <= MostJobs }
        && model is { HasClosedHours: false, CountsTardiness: false }
        && WorkFor(model) <= Math.Max(1, MostBudgetShare * budget.Left);

    /// <summary>Null if interrupted.</summary>
    public static MachinesSolution? Solve(MachinesSearchModel model, Budget budget)
    {
        var programme = new SubsetDynamicProgramme(model);
        if (programme.ShareOut(budget) is not { } taken) return null;
        budget.Spend(WorkFor(model));
        return programme.TraceBack(taken);
    }

    private static double WorkFor(MachinesSearchModel model)
    {
        var jobs = model.JobCount;
        var stepsPerMachine = Math.Pow(3, jobs) + (Math.Pow(2, jobs) * jobs * jobs);
        return WorkPerStep * model.MachineCount * stepsPerMachine;
    }

    /// <summary>
    /// By machine and set: which jobs it takes when it shares the set with the machines before it.
    /// </summary>
    private int[][]? ShareOut(Budget budget)
    {
        var makespans = new double[_allJobs + 1];
        Array.Fill(makespans, double.PositiveInfinity, 1, _allJobs);
        var taken = new int[model.MachineCount][];
        for (var m = 0; m < taken.Length; m++)
        {
            var loads = OrderSubsets(m, _allJobs);
            taken[m] = new int[_allJobs + 1];
            for (var set = _allJobs; set > 0; set--)
            {
                if (set % SetsPerInterruptCheck == 0 && budget.IsInterrupted) return null;
                for (var own = set; own > 0; own = (own - 1) & set)
                {
                    var makespan = double.MaxNative(loads[own], makespans[set ^ own]);
                    if (makespan >= makespans[set]) continue;
                    makespans[set] = makespan;
                    taken[m][set] = own;
                }
            }
        }

        return taken;
    }

    private MachinesSolution TraceBack(int[][] taken)
    {
        var solution = new MachinesSolution(model);
        var left = _allJobs;
        for (var m = model.MachineCount - 1; m >= 0; m--)
        {
            var own = taken[m][left];
            left ^= own;
            OrderSubsets(m, own);
            var next = MachinesSearchModel.None;
            while (own != 0)
            {
                next = BestLast(m, own, next).Job;
                solution.Insert(m, 0, next, 1);
                own ^= 1 << next;
            }
        }

        return solution;
    }

    /// <summary>Finds the best orders of every subset of some jobs on a machine.</summary>
    /// <returns>By subset, its least load.</returns>
    private double[] OrderSubsets(int machine, int jobs)
    {
        var loads = new double[_allJobs + 1];

        // The subsets come in rising order, so each follows all of its own.
        for (var set = jobs & -jobs; set != 0; set = (set - jobs) & jobs)
        {
            for (var rest = set; rest != 0; rest &= rest - 1)
            {
                var job = BitOperations.TrailingZeroCount(rest);
                var start = BestLast(machine, set ^ (1 << job), job).Load;
                _loadEndingWith[(set * model.JobCount) + job] = start + model.Time(machine, job);
            }

            loads[set] = BestLast(machine, set, MachinesSearchModel.None).Load;
        }

        return loads;
    }

    /// <summary>The job to end a set with, and the load with the next job's setup.</summary>
    private (int Job, double Load) BestLast(int machine, int set, int next)
    {
        const int None = MachinesSearchModel.None;
        if (set == 0) return (None, model.Setup(machine, None, next));
        var best = (Job: None, Load: double.PositiveInfinity);
        for (var rest = set; rest != 0; rest &= rest - 1)
        {
            var job = BitOperations.TrailingZeroCount(rest);
            var end = _loadEndingWith[(set * model.JobCount) + job];
            var load = end + model.Setup(machine, job, next);
            if (load < best.Load) best = (job, load);
        }

        return best;
    }
}
