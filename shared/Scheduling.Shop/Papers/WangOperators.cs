namespace Replan.Scheduling.Shop;

/// <summary>Wang's crossovers, five for the machines and five for the order, and the mutations.</summary>
internal sealed class WangOperators(Floor floor)
{
    /// <summary>The chance that a mutation accepts a slower machine.</summary>
    private const double TakesSlower = 0.2;

    private readonly Permutations _permutations = new(floor);
    private readonly int _count = floor.Steps.Length;
    private readonly bool[] _mask = new bool[floor.Steps.Length];
    private readonly bool[] _isKept = new bool[floor.Steps.Length];

    /// <summary>
    /// The same five patterns pick the genes to exchange in both vectors. For machines they are no crossover, one point, two
    /// points, JX and MPX; for the order, no crossover, PPOP, PPTP, IPOX and UPX.
    /// </summary>
    private enum Pattern
    {
        None,
        OnePoint,
        TwoPoints,
        ByJob,
        Uniform,
    }

    public (Schedule First, Schedule Second) Cross(Schedule mother, Schedule father, Rng rng)
    {
        var first = mother.Clone();
        var second = father.Clone();
        DrawMask(rng, splitsJobs: false);
        for (var step = 0; step < _count; step++)
        {
            if (_mask[step]) (first.Choice[step], second.Choice[step]) = (father.Choice[step], mother.Choice[step]);
        }

        var isByStep = DrawMask(rng, splitsJobs: true) == Pattern.ByJob;
        Reorder(first.Order, father.Order, isByStep);
        Reorder(second.Order, mother.Order, isByStep);
        return (first, second);
    }

    public void Insert(Schedule schedule, Rng rng)
    {
        var order = schedule.Order;
        var i = rng.Next(_count);
        var j = rng.Next(_count);
        var anchor = order[i];
        var moved = order[j];
        if (j > i) Array.Copy(order, i, order, i + 1, j - i);
        if (j < i) Array.Copy(order, j + 1, order, j, --i - j);
        order[i] = moved;
        Reroute(schedule, anchor, rng);
        Reroute(schedule, moved, rng);
        _permutations.Repair(order);
    }

    public void Swap(Schedule schedule, bool withNeighbour, Rng rng)
    {
        var order = schedule.Order;
        var i = rng.Next(_count);
        var j = !withNeighbour ? rng.Next(_count) : i + 1 < _count ? i + 1 : Math.Max(0, i - 1);
        Reroute(schedule, order[i], rng);
        if (!withNeighbour) Reroute(schedule, order[j], rng);
        (order[i], order[j]) = (order[j], order[i]);
        _permutations.Repair(order);
    }

    /// <param name="splitsJobs">By job, there must be jobs on both sides.</param>
    private Pattern DrawMask(Rng rng, bool splitsJobs)
    {
        var pattern = (Pattern)rng.Next((int)Pattern.Uniform + 1);
        var (from, to) = pattern switch
        {
            Pattern.OnePoint => (rng.Next(_count), _count),
            Pattern.TwoPoints => Permutations.Stretch(_count, rng),
            _ => (0, 0),
        };
        for (var i = 0; i < _count; i++) _mask[i] = pattern == Pattern.Uniform ? rng.Next(2) == 0 : i >= from && i < to;
        if (pattern != Pattern.ByJob) return pattern;

        var jobs = floor.Jobs;
        var kept = rng.Next(jobs.Length);
        var exchanged = (kept + 1 + rng.Next(jobs.Length - 1)) % jobs.Length;
        for (var job = 0; job < jobs.Length; job++)
        {
            var isExchanged = splitsJobs && (job == kept || job == exchanged) ? job != kept : rng.Next(2) == 0;
            _mask.AsSpan(jobs[job].First..jobs[job].End).Fill(isExchanged);
        }

        return pattern;
    }

    private void Reorder(int[] order, int[] donor, bool isByStep)
    {
        for (var i = 0; i < _count; i++) _isKept[order[i]] = !_mask[isByStep ? order[i] : i];
        Permutations.Refill(order, _isKept, donor);
        _permutations.Repair(order);
    }

    private void Reroute(Schedule schedule, int step, Rng rng)
    {
        var options = floor.Steps[step].Options;
        var choice = rng.Next(options.Length);
        if (options[choice].Time <= options[schedule.Choice[step]].Time || rng.Chance(TakesSlower))
        {
            schedule.Choice[step] = choice;
        }
    }
}
