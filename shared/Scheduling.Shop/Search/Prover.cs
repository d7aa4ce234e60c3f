using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Shop;

/// <summary>Asks CP-SAT for something better than what is known. When there is nothing, that is the proof.</summary>
internal static class Prover
{
    /// <returns>The better schedule, and whether searching further is pointless.</returns>
    public static (Schedule Best, bool IsProved) Improve(Findings findings, Schedule best, Goal goal, Budget budget, int seed)
    {
        var isValid = best.Score.PinMiss == 0;
        if (findings.Clashes.Count > 0 || !ShopModel.Fits(findings.Floor)) return (best, false);
        var model = new ShopModel(findings, isPlain: false);
        model.Minimise(goal, below: isValid ? goal.Cost(best.Score) : null);

        // The linear relaxation pays only where machines are to be chosen.
        var parameters = $"linearization_level:{(findings.Floor.IsFlexible ? 1 : 0)}";
        var answer = new CpSatRun(budget, seed) { Parameters = parameters }.Solve(model.Model);
        if (answer.HasSolution) findings.Found(best = goal.Best(best, model.Read(answer)));
        if (answer.IsInfeasible && !isValid) findings.Clashes.Add(new Clashes(findings.Floor).Together());
        var isProved = answer.IsOptimal || answer.IsInfeasible;
        if (model.IsExact && !findings.IsSteady && best.Score.PinMiss == 0)
        {
            findings.Proved(isProved ? goal.Cost(best.Score) : model.Bound(answer));
        }

        return (best, isProved);
    }

    /// <summary>
    /// Adds, one by one, schedules that nothing on the front covers, until there is none or the budget is over.
    /// </summary>
    public static void CompleteFront(Findings findings, ParetoArchive<Schedule> front, CpSatRun run, bool isPlain)
    {
        if (!isPlain && !ShopModel.Fits(findings.Floor)) return;
        var model = new ShopModel(findings, isPlain);
        var sum = new Goal();
        model.Minimise(findings.Measures.Aggregate(sum, (goal, measure) => goal.With(measure, 1)), below: null);
        foreach (var (_, schedule) in front.Entries) model.Exclude(schedule.Score);
        for (var share = isPlain ? 0.2 : 1; !run.Budget.IsOver;)
        {
            var answer = (run with { Budget = run.Budget.Part(share) }).Solve(model.Model);
            run.Budget.Spend(1);
            if (answer.HasSolution)
            {
                var schedule = model.Read(answer);
                front.Add(schedule.Score.Point(findings.Measures), schedule);
                findings.Found(schedule);
                model.Exclude(schedule.Score);
                continue;
            }

            findings.IsComplete = answer.IsInfeasible && model.IsExact;
            if (answer.IsInfeasible && front.Entries.Count == 0) findings.Clashes.Add(new Clashes(findings.Floor).Together());
            if (answer.IsInfeasible || share == 1) return;
            share = 1;
        }
    }
}
