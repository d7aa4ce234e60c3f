namespace Replan.Scheduling.Machines;

/// <summary>
/// LBBD. The master splits, assigns and sequences with unlimited crews, and gives lower bounds. The
/// subproblem fits the crews to its queues, and gives plans; a cut then tells the master what those
/// queues really cost.
/// </summary>
internal static class LogicBasedBenders
{
    private const double MasterShare = 0.6;

    /// <summary>For a second try, when the master has found nothing in its usual share.</summary>
    private const double LastMasterShare = 0.95;

    private const double SubproblemShare = 0.3;

    public static void Run(PaperRun run)
    {
        var budget = run.Budget;
        var ceiling = run.Best.Score;
        var master = new BendersMaster(run, ceiling);
        var ticks = master.Ticks;
        var bestTicks = (double)ticks.Horizon;
        var share = MasterShare;
        while (!budget.IsOver && !run.IsProved)
        {
            var answer = master.Solve(share);
            budget.Spend(1);
            if (answer.IsInfeasible)
            {
                run.RaiseBound(ceiling);
                return;
            }

            if (answer.Bound is not { } bound)
            {
                if (share == LastMasterShare) return;
                share = LastMasterShare;
                continue;
            }

            run.RaiseBound(bound / ticks.PerPeriod);
            var queues = master.QueuesOf(answer);
            run.KeepIfBest(queues, ResourceManagement.ByLoad(run.Model, queues));
            var (least, found) =
                BendersSubproblem.Solve(run, queues, ceiling, budget.Part(SubproblemShare));
            bestTicks = Math.Min(bestTicks, found);
            if (bound >= bestTicks * (1 - (3 * ticks.Gap))) return;
            master.AddCut(answer, least);
        }
    }
}
