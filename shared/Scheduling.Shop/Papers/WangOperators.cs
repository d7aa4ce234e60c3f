namespace Replan.Scheduling.Shop;

/// <summary>
/// Wang's crossovers, five for the machines and five for the order, and the mutations.
/// </summary>
internal sealed class WangOperators(ShopSearchModel model)
{
    /// <summary>The chance that a mutation accepts a slower machine.</summary>
    private const double SlowerChance = 0.2;

    private readonly Permutations _permutations = new(model);
    private readonly int _count = model.Operations.Length;
    private readonly bool[] _isExchanged = new bool[model.Operations.Length];
    private readonly bool[] _isKept = new bool[model.Operations.Length];

    /// <summary>
    /// The same five patterns pick the genes to exchange in both vectors. For machines they are no
    /// crossover, one point, two points, JX and MPX; for the order, no crossover, PPOP, PPTP, IPOX
    /// and UPX.
    /// </summary>
    private enum Pattern
    {
        None,
        OnePoint,
        TwoPoints,
        ByJob,
        Uniform,
    }

    public (ShopSolution First, ShopSolution Second) Cross(
        ShopSolution mother, ShopSolution father, Rng rng)
    {
        var first = mother.Clone();
        var second = father.Clone();
        MarkExchanged(DrawPattern(rng), rng, needsJobsOnBothSides: false);
        for (var operation = 0; operation < _count; operation++)
        {
            if (!_isExchanged[operation]) continue;
            first.Choice[operation] = father.Choice[operation];
            second.Choice[operation] = mother.Choice[operation];
        }

        var pattern = DrawPattern(rng);
        MarkExchanged(pattern, rng, needsJobsOnBothSides: true);
        Reorder(first.Order, father.Order, pattern);
        Reorder(second.Order, mother.Order, pattern);
        return (first, second);
    }

    /// <summary>
    /// One operation goes just ahead of another, and both may change their machines.
    /// </summary>
    public void Insert(ShopSolution solution, Rng rng)
    {
        var order = solution.Order;
        var to = rng.Next(_count);
        var from = rng.Next(_count);
        var anchor = order[to];
        var moved = order[from];
        Relocate.Alone(order, from, from < to ? to - 1 : to);
        Reassign(solution, anchor, rng);
        Reassign(solution, moved, rng);
        _permutations.Repair(order);
    }

    public void SwapNeighbours(ShopSolution solution, Rng rng)
    {
        var one = rng.Next(_count);
        var other = one + 1 < _count ? one + 1 : Math.Max(0, one - 1);
        Reassign(solution, solution.Order[one], rng);
        Swap(solution.Order, one, other);
    }

    public void SwapAny(ShopSolution solution, Rng rng)
    {
        var one = rng.Next(_count);
        var other = rng.Next(_count);
        Reassign(solution, solution.Order[one], rng);
        Reassign(solution, solution.Order[other], rng);
        Swap(solution.Order, one, other);
    }

    private static Pattern DrawPattern(Rng rng) => (Pattern)rng.Next((int)Pattern.Uniform + 1);

    private void Swap(int[] order, int one, int other)
    {
        (order[one], order[other]) = (order[other], order[one]);
        _permutations.Repair(order);
    }

    private void MarkExchanged(Pattern pattern, Rng rng, bool needsJobsOnBothSides)
    {
        Array.Clear(_isExchanged);
        switch (pattern)
        {
            case Pattern.OnePoint:
                _isExchanged.AsSpan(rng.Next(_count)).Fill(true);
                break;
            case Pattern.TwoPoints:
                var (from, to) = Permutations.Stretch(_count, rng);
                _isExchanged.AsSpan(from..to).Fill(true);
                break;
            case Pattern.ByJob:
                MarkJobs(rng, needsJobsOnBothSides);
                break;
            case Pattern.Uniform:
                for (var i = 0; i < _count; i++) _isExchanged[i] = rng.Next(2) == 0;
                break;
        }
    }

    private void MarkJobs(Rng rng, bool needsJobsOnBothSides)
    {
        var jobs = model.Jobs;
        var kept = rng.Next(jobs.Length);
        var exchanged = rng.OtherThan(kept, jobs.Length);
        for (var job = 0; job < jobs.Length; job++)
        {
            var isDecided = needsJobsOnBothSides && (job == kept || job == exchanged);
            var isExchanged = isDecided ? job != kept : rng.Next(2) == 0;
            _isExchanged.AsSpan(jobs[job].First..jobs[job].End).Fill(isExchanged);
        }
    }

    /// <summary>The pattern by job marks operations, and the others mark positions.</summary>
    private void Reorder(int[] order, int[] donor, Pattern pattern)
    {
        for (var i = 0; i < _count; i++)
        {
            _isKept[order[i]] = !_isExchanged[pattern == Pattern.ByJob ? order[i] : i];
        }

        Permutations.Refill(order, _isKept, donor);
        _permutations.Repair(order);
    }

    private void Reassign(ShopSolution solution, int operation, Rng rng)
    {
        var options = model.Operations[operation].Options;
        var choice = rng.Next(options.Length);
        var isNoSlower = options[choice].Time <= model.OptionOf(operation, solution).Time;
        if (isNoSlower || rng.Chance(SlowerChance)) solution.Choice[operation] = choice;
    }
}
