using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The Benders subproblem: the best times and shares for given queues, with the setups on a cumulative resource.
/// </summary>
internal static class CrewProblem
{
    /// <summary>
    /// Offers the run its plan, and gives in ticks the least makespan that the queues can have and the best one found.
    /// </summary>
    public static (long Least, double Found) Solve(PaperRun run, Layout queues, double ceiling, Budget budget)
    {
        var mill = run.Mill;
        var ticks = new TickModel(run, ceiling);
        var model = ticks.Model;
        var parts = new List<(int Machine, int Job, IntVar Share, IntVar SetupStart)>();
        var crews = model.AddCumulative(mill.Crews);
        for (var m = 0; m < mill.Machines; m++)
        {
            var ready = LinearExpr.Constant(0);
            foreach (var job in queues.Queue(m))
            {
                var setup = ticks.Ticks(queues.SetupOf(m, job));
                var from = model.NewIntVar(0, ticks.Horizon, "");
                var (share, work) = ticks.AddPart(m, job, LinearExpr.Constant(1));
                model.Add(from >= ready);
                if (setup > 0) crews.AddDemand(model.NewFixedSizeIntervalVar(from, setup, ""), 1);
                ready = from + setup + work;
                parts.Add((m, job, share, from));
            }

            model.Add(ticks.Makespan >= ready);
        }

        ticks.MakeJobsWhole();
        var answer = new CpSatRun(budget, run.Settings.Seed, run.Settings.Threads)
        { Parameters = $"relative_gap_limit:{ticks.Gap:R}" }.Solve(model);
        if (answer.Bound is not { } bound) return (answer.IsInfeasible ? ticks.Horizon + 1 : 0, double.PositiveInfinity);
        var layout =
            Shares.Fit(mill, [.. parts.Select(part => (part.Machine, part.Job, (double)answer.Value(part.Share) / ticks.Whole))]);
        run.Offer(layout, new CrewStage(mill)
            .InOrder(layout, parts.OrderBy(part => answer.Value(part.SetupStart)).Select(part => (part.Machine, part.Job))));
        return ((long)bound, answer.Objective);
    }
}
