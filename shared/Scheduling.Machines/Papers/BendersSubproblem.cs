using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The best times and shares for given queues, with the setups on a cumulative resource.
/// </summary>
internal static class BendersSubproblem
{
    /// <summary>Offers the run its plan.</summary>
    /// <returns>In ticks, the least makespan of these queues, and the best one found.</returns>
    public static (long Least, double Found) Solve(
        PaperRun run, MachinesSolution queues, double ceiling, Budget budget)
    {
        var ticks = new TickModel(run, ceiling);
        var parts = AddQueues(run.Model, queues, ticks);
        ticks.MakeJobsWhole();
        var solver = new CpSatRun(budget, run.Settings.Seed, run.Settings.Threads)
        {
            Parameters = $"relative_gap_limit:{ticks.Gap:R}",
        };
        var answer = solver.Solve(ticks.Model);
        if (answer.Bound is not { } bound)
        {
            return (answer.IsInfeasible ? ticks.Horizon + 1 : 0, double.PositiveInfinity);
        }

        var shares = parts.ConvertAll(
            part => (part.Machine, part.Job, (double)answer.Value(part.Share) / ticks.WholeJob));
        var solution = ExactShares.Fit(run.Model, shares);
        var order = parts.OrderBy(part => answer.Value(part.SetupStart))
            .Select(part => (part.Machine, part.Job));
        run.KeepIfBest(solution, ResourceManagement.InOrder(run.Model, solution, order));
        return ((long)bound, answer.Objective);
    }

    private static List<PartVariables> AddQueues(
        MachinesSearchModel model, MachinesSolution queues, TickModel ticks)
    {
        var parts = new List<PartVariables>();
        var crews = ticks.Model.AddCumulative(model.CrewCount);
        for (var m = 0; m < model.MachineCount; m++)
        {
            var ready = LinearExpr.Constant(0);
            foreach (var job in queues.Queue(m))
            {
                var setup = ticks.Of(queues.SetupOf(m, job));
                var setupStart = ticks.Model.NewIntVar(0, ticks.Horizon, "");
                var (share, work) = ticks.AddPart(m, job, LinearExpr.Constant(1));
                ticks.Model.Add(setupStart >= ready);
                if (setup > 0)
                {
                    crews.AddDemand(ticks.Model.NewFixedSizeIntervalVar(setupStart, setup, ""), 1);
                }

                ready = setupStart + setup + work;
                parts.Add(new PartVariables(m, job, share, setupStart));
            }

            ticks.Model.Add(ticks.Makespan >= ready);
        }

        return parts;
    }

    private sealed record PartVariables(int Machine, int Job, IntVar Share, IntVar SetupStart);
}
