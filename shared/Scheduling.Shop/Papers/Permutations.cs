namespace Replan.Scheduling.Shop;

/// <summary>What both papers do to an order of steps.</summary>
internal sealed class Permutations(Floor floor)
{
    private readonly int[] _next = new int[floor.Jobs.Length];

    public void Shuffle(int[] order, Rng rng)
    {
        for (var step = 0; step < order.Length; step++) order[step] = step;
        rng.Shuffle<int>(order);
        Repair(order);
    }

    /// <summary>
    /// Each ordered job keeps its places, but its steps are swapped into their order. So a gene stands for its job.
    /// </summary>
    public void Repair(int[] order)
    {
        for (var job = 0; job < _next.Length; job++) _next[job] = floor.Jobs[job].First;
        for (var i = 0; i < order.Length; i++)
        {
            var job = floor.Steps[order[i]].Job;
            if (floor.Jobs[job].IsOrdered) order[i] = _next[job]++;
        }
    }

    /// <summary>The steps that are not kept give up their places, and take them again in the donor's order.</summary>
    /// <param name="isKept">By step.</param>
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

    /// <summary>A random stretch of positions, from the first up to the second.</summary>
    public static (int From, int To) Stretch(int length, Rng rng)
    {
        var a = rng.Next(length);
        var b = rng.Next(length);
        return (Math.Min(a, b), Math.Max(a, b) + 1);
    }
}
