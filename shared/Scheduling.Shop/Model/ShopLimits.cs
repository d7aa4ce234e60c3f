namespace Replan.Scheduling.Shop;

/// <summary>The checks that concern all the jobs together.</summary>
internal static class ShopLimits
{
    public const int MostOperations = 100_000;

    /// <summary>Of a machine and a worker for an operation. The search holds each.</summary>
    private const int MostPairs = 2_000_000;

    /// <summary>Keeps every sum of times inside a 64-bit count of the finest ticks.</summary>
    private const double MostWork = 2e10;

    /// <param name="field">Takes the faults.</param>
    public static void Check(ShopProblem problem, Field field)
    {
        if (field.Faults.Count > 0) return;
        CheckSize(problem, field);
        CheckTaskNames(problem, field);
        CheckCircles(problem, field);
    }

    private static void CheckSize(ShopProblem problem, Field field)
    {
        var resources = problem.Resources;
        var operations = 0;
        var pairs = 0L;
        var work = 0.0;
        foreach (var job in problem.Jobs)
        {
            operations += job.Operations.Count;
            foreach (var operation in job.Operations)
            {
                pairs += PairsOf(operation, resources);
                work += LongestTime(job, operation, resources);
            }
        }

        if (operations > MostOperations)
        {
            field.Fault($"a shop may have at most {MostOperations} operations, not {operations}");
        }

        if (pairs > MostPairs)
        {
            field.Fault(
                $"the operations may have at most {MostPairs} pairs of a machine and a worker "
                + $"to choose from, not {pairs}");
        }

        if (work > MostWork)
        {
            field.Fault(
                $"the operations' longest times may add up to at most {MostWork}, not {work}");
        }
    }

    private static long PairsOf(Operation operation, ShopResources resources)
    {
        var skilled = operation.Skill is { } skill ? resources.WorkersBySkill[skill].Count() : 0;
        var named = operation.WorkerTimes?.Values.Sum(workers => workers.Count) ?? 0;
        return ((long)skilled * operation.Times.Count) + named;
    }

    private static double LongestTime(Job job, Operation operation, ShopResources resources)
    {
        var length = job.Length(operation, operation.AllTimes.Max());
        var changeover = operation.Family is null ? 0 : resources.LongestChangeover;
        return changeover + length + (operation.Wait ?? 0);
    }

    /// <summary>A slash in a job's id can give two operations the same task.</summary>
    private static void CheckTaskNames(ShopProblem problem, Field field)
    {
        if (!problem.Jobs.Any(job => job.Id.Contains('/'))) return;
        var byName = problem.Tasks.GroupBy(task => task.Task, task => task.Job.Id);
        if (byName.FirstOrDefault(jobs => jobs.Count() > 1) is not { } twice) return;
        field.Fault(
            $"jobs \"{twice.First()}\" and \"{twice.Last()}\" both have a task "
            + $"called \"{twice.Key}\"");
    }

    private static void CheckCircles(ShopProblem problem, Field field)
    {
        if (problem.Jobs.All(job => job.After is null)) return;
        if (JobPrecedence.FindCircle(problem.Jobs) is not [var first, ..] circle) return;
        field.Fault($"jobs wait for each other: {string.Join(" after ", circle)} after {first}");
    }
}
