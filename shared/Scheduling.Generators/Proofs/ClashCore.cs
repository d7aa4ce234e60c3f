using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Generators;

/// <summary>
/// Decides with CP-SAT what neither counting nor annealing could. If there is no plan, it drops outages and limits for as
/// long as the rest still clash.
/// </summary>
internal sealed class ClashCore(Grid grid, Budget budget, int seed)
{
    private const int MostDescribed = 12;

    /// <summary>Most such clashes show in the linear relaxation, and a long presolve only delays it.</summary>
    private const string ProofsFirst =
        "linearization_level:2 cp_model_probing_level:0 symmetry_level:0 max_presolve_iterations:1";

    /// <summary>Gives the clash if one is proved. If a plan is found, the annealer gets it.</summary>
    public static IReadOnlyList<string> Decide(Annealer annealer, Budget budget, int seed, int threads)
    {
        var grid = annealer.Grid;
        if (budget.IsOver || StartModel.IsTooLarge(grid)) return [];
        // In order of their windows, so that the parts of the horizon that have nothing to do with a clash drop out whole.
        var blocks = Enumerable.Range(0, grid.Blocks.Length).OrderBy(i => grid.Blocks[i].First + grid.Blocks[i].Last).ToList();
        var limits = Limit.AllOf(grid).ToList();
        if (StartModel.Build(grid, blocks, limits, budget) is not { } model) return [];
        var answer = new CpSatRun(budget, seed, threads) { Parameters = ProofsFirst }.Solve(model.Model);
        if (answer.HasSolution) annealer.Offer(model.StartsIn(answer));
        return answer.IsInfeasible ? new ClashCore(grid, budget, seed).Narrow(blocks, limits) : [];
    }

    private IReadOnlyList<string> Narrow(List<int> blocks, List<Limit> limits)
    {
        blocks = [.. Fewest(blocks, kept => !FitsAtOnce(kept) && Clash(kept, limits)).Order()];
        limits = Fewest([.. limits.Where(limit => limit.Users.Intersect(blocks).Any())], kept => Clash(blocks, kept));
        var clashing = blocks.ConvertAll(index => grid.Blocks[index]);
        var from = clashing.Min(block => block.First);
        var until = clashing.Max(block => block.Last + block.Length);
        var names = Overuse.List(clashing.Select(block => block.Unit.Id), MostDescribed);
        return
        [
            $"{names} cannot all be done within {Overuse.List(limits.Select(limit => Describe(limit, from, until)))}",
            .. clashing.Take(MostDescribed).Select(block => $"{block.Unit.Id} {Clashes.Window(grid, block)}, and takes "
                + $"{block.Unit.Capacity.Max:0.###} MW for {Clashes.Length(grid, block.Unit)} "
                + $"with up to {block.Uses[0].Amounts.Max():0.###} crew"),
        ];
    }

    private string Describe(Limit limit, int from, int until)
    {
        var rooms = Enumerable.Range(from, Math.Min(until, grid.Periods) - from).Select(limit.Room).ToList();
        var amount = rooms.Min() == rooms.Max() ? $"{rooms[0]:0.###}" : $"{rooms.Min():0.###} to {rooms.Max():0.###}";
        return $"{limit.Name} ({amount}{(limit.Measure == "MW" ? " MW" : "")} at a time{limit.DescribeTaken(from, until)})";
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

    /// <summary>Most subsets have a plan, which a moment of annealing finds far sooner than CP-SAT.</summary>
    private bool FitsAtOnce(List<int> blocks)
    {
        var moment = budget.Part(0.1).Next(blocks.Count / 4.0);
        var annealer = new Annealer(
            grid with { Blocks = [.. blocks.Select(i => grid.Blocks[i])] }, Tuning.Default, seed, threads: 1, moment);
        annealer.Repair(moment);
        return annealer.Best.IsHarmless;
    }

    private bool Clash(List<int> blocks, List<Limit> limits) =>
        StartModel.Build(grid, blocks, limits, budget) is { } model
        && new CpSatRun(budget.Part(0.25), seed) { Parameters = ProofsFirst }.Solve(model.Model).IsInfeasible;
}
