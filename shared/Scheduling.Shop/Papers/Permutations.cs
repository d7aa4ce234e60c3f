namespace Replan.Scheduling.Shop;

/// <summary>What both papers do to an order of operations.</summary>
internal sealed class Permutations(ShopSearchModel model)
{
    private readonly int[] _next = new int[model.Jobs.Length];

    /// <summary>
    /// The operations that are not kept give up their places, and take them again in the donor's
    /// order.
    /// </summary>
    /// <param name="isKept">By operation.</param>
    public static void Refill(int[] order, bool[] isKept, int[] donor)
    {
        var from = 0;
        for (var i = 0; i < order.Length; i++)
        {
            if (isKept[order[i]]) continue;
            while (isKept[donor[from]]) from++;
            order[i] = donor[from++];
        }
    }

    /// <summary>A random stretch of positions. Its end is exclusive.</summary>
    public static (int From, int To) Stretch(int length, Rng rng)
    {
        var one = rng.Next(length);
        var other = rng.Next(length);
        return (Math.Min(one, other), Math.Max(one, other) + 1);
    }

    public void Shuffle(int[] order, Rng rng)
    {
        for (var operation = 0; operation < order.Length; operation++) order[operation] = operation;
        rng.Shuffle<int>(order);
        Repair(order);
    }

    /// <summary>
    /// Each ordered job keeps its places, but its operations are put in their order. So a gene
    /// stands for its job.
    /// </summary>
    public void Repair(int[] order)
    {
        for (var job = 0; job < _next.Length; job++) _next[job] = model.Jobs[job].First;
        for (var i = 0; i < order.Length; i++)
        {
            var job = model.Operations[order[i]].Job;
            if (model.Jobs[job].IsOrdered) order[i] = _next[job]++;
        }
    }
}
