using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Generators;

/// <summary>
/// Decides with CP-SAT what neither counting nor annealing could. If there is no plan, it drops
/// outages and limits for as long as the rest still clash: a deletion filter.
/// </summary>
internal sealed class MinimalClash(GeneratorsSearchModel model, Budget budget, int seed)
{
    /// <summary>Most such clashes show in the relaxation, which a long presolve delays.</summary>
    private const string ProofsFirst =
        "linearization_level:2 cp_model_probing_level:0 symmetry_level:0 max_presolve_iterations:1";

    // What each subset gets of the budget that is left.
    private const double AnnealingShare = 0.1;
    private const double ProofShare = 0.25;

    private const double OutagesPerWork = 4;

    /// <returns>The starts of a valid plan, or a proved clash, or neither.</returns>
    public static (int[]? Starts, IReadOnlyList<string> Clashes) Decide(
        GeneratorsSearchModel model, Budget budget, int seed, int threads)
    {
        if (budget.IsOver || TimeIndexedFormulation.IsTooLarge(model)) return (null, []);

        // In order of their windows, so that parts of the horizon that have nothing to do with a
        // clash drop out whole.
        var outages = Enumerable.Range(0, model.Outages.Length)
            .OrderBy(index => model.Outages[index].First + model.Outages[index].Last)
            .ToList();
        var limits = Limit.AllOf(model).ToList();
        var formulation = TimeIndexedFormulation.Build(model, outages, limits, budget);
        if (formulation is null) return (null, []);
        var run = new CpSatRun(budget, seed, threads) { Parameters = ProofsFirst };
        var answer = run.Solve(formulation.Cp);
        if (answer.HasSolution) return (formulation.StartsIn(answer), []);
        if (!answer.IsInfeasible) return (null, []);
        return (null, new MinimalClash(model, budget, seed).Explain(outages, limits));
    }

    private IReadOnlyList<string> Explain(List<int> allOutages, List<Limit> allLimits)
    {
        var indexes = Fewest(allOutages, kept => !FitsAtOnce(kept) && Clash(kept, allLimits));
        indexes.Sort();
        var used = allLimits.FindAll(limit => limit.Users.Intersect(indexes).Any());
        var limits = Fewest(used, kept => Clash(indexes, kept));

        var outages = indexes.ConvertAll(index => model.Outages[index]);
        var from = outages.Min(outage => outage.First);
        var until = outages.Max(outage => outage.LatestEnd);
        var names = Overuse.List(outages.Select(outage => outage.Unit.Id), ClashWording.MostNamed);
        var within = Overuse.List(limits.Select(limit => Describe(limit, from, until)));
        return
        [
            $"{names} cannot all be done within {within}",
            .. outages.Take(ClashWording.MostNamed).Select(Describe),
        ];
    }

    private string Describe(SearchOutage outage)
    {
        var unit = outage.Unit;
        return $"{unit.Id} {ClashWording.Starts(model, outage)}, "
            + $"and takes {unit.Capacity.Max:0.###} MW for {ClashWording.Length(model, unit)} "
            + $"with up to {outage.Crew.Max():0.###} crew";
    }

    private string Describe(Limit limit, int from, int until)
    {
        var periods = Enumerable.Range(from, Math.Min(until, model.Periods) - from);
        var least = periods.Min(limit.Room);
        var most = periods.Max(limit.Room);
        var amount = least == most ? $"{least:0.###}" : $"{least:0.###} to {most:0.###}";
        var measure = limit.IsReserve ? " MW" : "";
        return $"{limit.Name} ({amount}{measure} at a time{limit.DescribeTaken(from, until)})";
    }

    /// <summary>Drops halves, then quarters and so on down to single items.</summary>
    private List<T> Fewest<T>(List<T> items, Func<List<T>, bool> stillClash)
    {
        for (var size = (items.Count + 1) / 2; size > 0; size /= 2)
        {
            for (var at = 0; at < items.Count && !budget.IsOver;)
            {
                List<T> rest = [.. items.Take(at), .. items.Skip(at + size)];
                if (rest.Count > 0 && stillClash(rest)) items = rest;
                else at += size;
            }
        }

        return items;
    }

    /// <summary>Most subsets have a plan, which annealing finds far sooner than CP-SAT.</summary>
    private bool FitsAtOnce(List<int> outages)
    {
        var moment = budget.Part(AnnealingShare).Next(outages.Count / OutagesPerWork);
        var subset = model with { Outages = [.. outages.Select(index => model.Outages[index])] };
        var annealing = GeneratorsAnnealing.OnOneThread(subset, seed, moment);
        annealing.Repair(moment);
        return annealing.Best.IsHarmless;
    }

    private bool Clash(List<int> outages, List<Limit> limits)
    {
        var formulation = TimeIndexedFormulation.Build(model, outages, limits, budget);
        if (formulation is null) return false;
        var run = new CpSatRun(budget.Part(ProofShare), seed) { Parameters = ProofsFirst };
        return run.Solve(formulation.Cp).IsInfeasible;
    }
}
