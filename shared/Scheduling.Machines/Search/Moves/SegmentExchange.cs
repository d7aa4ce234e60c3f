using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// Makes two neighbouring segments of a queue change places. It is the one 3-opt move that
/// reverses nothing, also called or-3opt, so it suits setups that depend on direction.
/// </summary>
internal sealed class SegmentExchange(MoveContext context) : Move(context)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryMake(double allowance)
    {
        var (machine, cutA, job) = Context.DrawPart();
        var length = Solution.QueueLength[machine];
        if (length < 2) return false;
        int cutB;
        int cutC;
        if (Context.KeepsPartsNearTheirTime)
        {
            // One part, or the parts up to a place nearby, go to another place nearby.
            cutB = Rng.Next(3) > 0 ? cutA + 1 : Context.DrawNearPlace(length);
            cutC = Context.DrawNearPlace(length);
        }
        else if (Rng.NextDouble() < Context.RandomPlaceChance)
        {
            cutB = cutA + 1;
            cutC = Rng.Next(length + 1);
        }
        else if (length <= MoveContext.ShortQueue / 2)
        {
            cutB = Rng.Next(length + 1);
            cutC = Rng.Next(length + 1);
        }
        else
        {
            // The job gets a good predecessor, and so does the job that loses its own by that.
            cutB = DrawCutAfterGoodPredecessor(machine, job);
            cutC = DrawThirdCut(machine, cutA, cutB);
            if (!AreInCyclicOrder(cutB, cutA, cutC)) return false;
        }

        var first = Math.Min(cutA, Math.Min(cutB, cutC));
        var last = Math.Max(cutA, Math.Max(cutB, cutC));
        var middle = cutA + cutB + cutC - first - last;
        if (first == middle || middle == last) return false;
        Context.Price = Prices.Of(machine, 0, SetupDelta(machine, first, middle, last));
        if (Context.Price > allowance) return false;
        Solution.Exchange(machine, first, middle, last);
        return true;
    }

    /// <summary>Only in this order do three cuts give both jobs their predecessors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreInCyclicOrder(int a, int b, int c) =>
        (a < b ? 1 : 0) + (b < c ? 1 : 0) + (c < a ? 1 : 0) == 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SetupDelta(int machine, int first, int middle, int last)
    {
        var firstHead = Solution.JobAt(machine, first);
        var secondHead = Solution.JobAt(machine, middle);
        var next = Solution.JobAt(machine, last);
        return Model.Setup(machine, Solution.JobAt(machine, first - 1), secondHead)
            + Model.Setup(machine, Solution.JobAt(machine, last - 1), firstHead)
            + Model.Setup(machine, Solution.JobAt(machine, middle - 1), next)
            - Solution.SetupOf(machine, firstHead)
            - Solution.SetupOf(machine, secondHead)
            - Solution.SetupOf(machine, next);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawThirdCut(int machine, int cutA, int cutB)
    {
        var length = Solution.QueueLength[machine];
        if (cutB < length && Rng.Next(4) > 0)
        {
            return DrawCutAfterGoodPredecessor(machine, Solution.JobAt(machine, cutB));
        }

        return Rng.Next(2) == 0 ? cutA + 1 : Rng.Next(length + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawCutAfterGoodPredecessor(int machine, int job)
    {
        var candidates = Context.Statistics.Predecessors(machine, job);
        var draw = Rng.NextDouble();
        var before = candidates[(int)(draw * draw * candidates.Length)];
        if (before < 0) return 0;
        return Solution.Has(machine, before)
            ? Solution.PlaceOf(machine, before) + 1
            : Rng.Next(Solution.QueueLength[machine] + 1);
    }
}
