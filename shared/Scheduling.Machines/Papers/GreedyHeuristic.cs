namespace Replan.Scheduling.Machines;

/// <summary>
/// GHA: assign, sequence and give out the crews; and again with fewer parts, until no job is split.
/// </summary>
internal static class GreedyHeuristic
{
    // Each is a share of the budget that is left by then.
    private const double FirstAssignmentShare = 0.5;
    private const double LaterAssignmentShare = 0.35;
    private const double SequencingShare = 0.5;

    /// <summary>
    /// It always leaves the run with a plan: where the MIP finds none in time, the jobs are
    /// assigned greedily.
    /// </summary>
    public static void Run(PaperRun run, Relaxation relaxation, Budget budget)
    {
        var model = run.Model;
        var greedy = MachinesSolution.From(model, MachinesConstruction.Build(model, null, budget));
        var mostParts = model.PairCount;
        while (mostParts >= model.JobCount)
        {
            var isFirst = run.Best.Parts.Count == 0;
            var mipBudget = budget.Part(isFirst ? FirstAssignmentShare : LaterAssignmentShare);
            var assigned = AssignmentMip.Assign(run, relaxation, mostParts, greedy, mipBudget);
            if (assigned is null && !isFirst) return;
            var tourBudget = budget.Part(assigned is null ? 1 : SequencingShare);
            var solution = Sequence(run, assigned ?? greedy, tourBudget);
            run.KeepIfBest(solution, ResourceManagement.ByLoad(model, solution));
            mostParts = solution.QueueLength.Sum() - 1;
        }
    }

    private static MachinesSolution Sequence(PaperRun run, MachinesSolution assigned, Budget budget)
    {
        var machines = run.Model.MachineCount;
        var threads = Math.Min(run.Settings.Threads, machines);
        var queues = new int[machines][];
        budget.InParallel(threads, (thread, own) =>
        {
            for (var m = thread; m < machines; m += threads)
            {
                var toursLeft = Math.Ceiling((double)(machines - m) / threads);
                var jobs = assigned.Queue(m).ToArray();
                queues[m] = AsymmetricTsp.Order(run, m, jobs, own.Part(1 / toursLeft));
            }
        });

        var solution = new MachinesSolution(run.Model);
        foreach (var (m, queue) in queues.Index())
        {
            foreach (var job in queue) solution.Append(m, job, assigned.ShareOf(m, job));
        }

        return solution;
    }
}
