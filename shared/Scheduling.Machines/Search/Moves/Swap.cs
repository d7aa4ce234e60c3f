using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// Sends a part from machine A to machine B, and one of B's to machine C. Mostly C is A, which is
/// a swap; otherwise it is an ejection chain of two.
/// </summary>
internal sealed class Swap(MoveContext context) : Move(context)
{
    private const int MostCandidates = 6;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryMake(double allowance)
    {
        var (a, placeA, job) = Context.DrawPart();
        var b = Context.DrawOtherMachine(job, a);
        if (b == a || Solution.QueueLength[b] == 0 || Solution.Has(b, job)) return false;
        var isSwap = Model.MachineCount == 2 || Rng.Next(3) > 0;
        var placeB = DrawEjectedPart(b, isSwap ? a : null);
        var ejected = Solution.JobAt(b, placeB);
        var c = isSwap ? a : Context.DrawOtherMachine(ejected, b);
        if (!Context.CanReceive(c, ejected)) return false;

        var part = Solution.PartOf(a, job);
        var ejectedPart = Solution.PartOf(b, ejected);
        if (Model.MaxShares is not null && !FitShifts()) return false;
        var workB = (part.Share * Model.Time(b, job)) - ejectedPart.Work;
        var workC = ejectedPart.Share * Model.Time(c, ejected);
        var setupsOutOfA = Solution.RemovalDelta(a, placeA);
        var setupsOutOfB = Solution.RemovalDelta(b, placeB);
        var leastPriceOfAAndC = PriceOfAAndC(0);
        if (leastPriceOfAAndC + Prices.Of(b, workB, setupsOutOfB) > allowance) return false;

        var (newPlaceB, setupsIntoB) = Context.ChoosePlace(b, job, job, placeB);
        var priceOfB = Prices.Of(b, workB, setupsOutOfB + setupsIntoB);
        if (leastPriceOfAAndC + priceOfB > allowance) return false;

        var leavingC = c == a ? placeA : MoveContext.NoneLeaves;
        var (newPlaceC, setupsIntoC) = Context.ChoosePlace(c, ejected, ejected, leavingC);
        Context.Price = PriceOfAAndC(setupsIntoC) + priceOfB;
        if (Context.Price > allowance) return false;

        Solution.Remove(a, placeA);
        Solution.Remove(b, placeB);
        Solution.Insert(b, newPlaceB, job, part.Share);
        Solution.Insert(c, newPlaceC, ejected, ejectedPart.Share);
        return true;

        bool FitShifts() =>
            part.Share <= Model.MaxShare(b, job) && ejectedPart.Share <= Model.MaxShare(c, ejected);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double PriceOfAAndC(double setups) => c == a
            ? Prices.Of(a, workC - part.Work, setupsOutOfA + setups)
            : Prices.Of(a, -part.Work, setupsOutOfA) + Prices.Of(c, workC, setups);
    }

    /// <param name="to">Where it will go, if that is known.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawEjectedPart(int from, int? to)
    {
        var length = Solution.QueueLength[from];
        if (Context.KeepsPartsNearTheirTime) return Context.DrawNearPlace(length - 1);
        return to is { } known ? DrawPartToSendBack(from, known) : Rng.Next(length);
    }

    /// <summary>Of a few parts on a machine, the one that loses least on another.</summary>
    private int DrawPartToSendBack(int from, int to)
    {
        var weights = Context.Statistics.Weights;
        var length = Solution.QueueLength[from];
        var candidates = 1 + Rng.Next(Math.Min(MostCandidates, (length + 1) / 2));
        var best = 0;
        var least = double.PositiveInfinity;
        for (var i = 0; i < candidates; i++)
        {
            var place = Rng.Next(length);
            var job = Solution.JobAt(from, place);
            var weightHere = weights[from] * Model.Time(from, job);
            var loss = (weights[to] * Model.Time(to, job)) - weightHere;
            if (loss > least) continue;
            best = place;
            least = loss;
        }

        return best;
    }
}
