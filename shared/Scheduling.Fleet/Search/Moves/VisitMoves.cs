using System.Numerics;
using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Small random moves on an <see cref="OverbookedSolution"/>: shift, relocate, swap, and moving a
/// bundle between visits. In a full workshop nearly every one of them overbooks a day and frees
/// another, which later moves pass along until the two meet.
/// </summary>
internal sealed class VisitMoves(
    FleetSearchModel model, OverbookedSolution solution, VisitPlacer placer, Rng rng)
{
    // Each kind of move takes the percentiles up to its own; regrouping has the rest.
    private const int ShiftUpTo = 20;
    private const int RelocateUpTo = 30;
    private const int AdjacentSwapUpTo = 40;
    private const int SwapUpTo = 70;

    /// <summary>How far away, in slots, the partner of a near swap may start.</summary>
    private const int SwapReach = 8;

    /// <summary>Visits whose lengths differ by more than this are seldom worth swapping.</summary>
    private const int SimilarLength = 2;

    /// <summary>
    /// How many days after its ideal one a visit is tried: usually, and at times.
    /// </summary>
    private const int UsualDelay = 2;
    private const int LongDelay = 20;

    /// <summary>How far apart, in a vehicle's order of bundles, two are tried together.</summary>
    private const int PartnerReach = 7;
    private const int PartnerDraws = 4;

    /// <summary>The chance that a regrouping also moves the visit in its way to the gap.</summary>
    private const double EjectionChance = 0.6;

    private double _threshold;

    /// <summary>Tries one move of a bundle or its visit.</summary>
    /// <param name="threshold">The most by which the move may worsen the solution.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(int bundle, double threshold)
    {
        _threshold = threshold;
        var key = solution.BookingOf[bundle];
        ref readonly var visit = ref solution.Bookings[key];
        switch (rng.Next(100))
        {
            case < ShiftUpTo:
                Shift(key, visit);
                break;
            case < RelocateUpTo:
                Relocate(key, visit);
                break;
            case < AdjacentSwapUpTo:
                SwapWithNext(key, visit);
                break;
            case < SwapUpTo:
                Swap(key, visit);
                break;
            default:
                Regroup(key, visit, bundle - model.FirstBundle[visit.Vehicle]);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shift(int key, in Booking visit)
    {
        var distance = rng.Next(3) == 0 ? rng.Between(1, 3) : 1;
        var workshop = rng.Next(6) == 0 ? AnyWorkshop(model.GroupOf(visit)) : visit.Workshop;
        var slot = model.Workshops[workshop].SlotAt(visit.Start);
        slot += rng.Next(2) == 0 ? distance : -distance;
        if (TryMove(visit, workshop, slot, out var moved))
        {
            solution.Offer([key], [moved], _threshold);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relocate(int key, in Booking visit)
    {
        if (!TryAnywhere(visit.Vehicle, visit.Group, out var moved)) return;
        solution.Offer([key], [moved], _threshold);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SwapWithNext(int key, in Booking visit)
    {
        var nextKey = solution.AnyStartingIn(visit.Workshop, visit.Slot + visit.Length, rng);
        if (nextKey < 0 || nextKey == key) return;
        if (!TryMove(solution.Bookings[nextKey], visit.Workshop, visit.Slot, out var first)) return;
        if (!TryMove(visit, visit.Workshop, first.Slot + first.Length, out var second)) return;
        solution.Offer([key, nextKey], [first, second], _threshold);
    }

    /// <summary>Each visit takes the other's start or the other's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap(int key, in Booking visit)
    {
        var group = model.GroupOf(visit);
        var workshop = AnyWorkshop(group);
        var day = rng.Next(2) == 0
            ? AnyDay(group)
            : visit.Start + rng.Between(-SwapReach, SwapReach);
        var slot = model.Workshops[workshop].SlotAt(day);
        var otherKey = solution.AnyStartingIn(workshop, slot, rng);
        if (otherKey < 0) otherKey = solution.AnyStartingIn(workshop, slot - 1, rng);
        if (otherKey < 0 || otherKey == key) return;
        ref readonly var other = ref solution.Bookings[otherKey];
        var longerBy = visit.Length - other.Length;
        if (Math.Abs(longerBy) > SimilarLength && rng.Next(4) > 0) return;
        var here = visit.Slot + (rng.Next(2) * longerBy);
        var there = other.Slot - (rng.Next(2) * longerBy);
        if (!TryMove(other, visit.Workshop, here, out var coming)) return;
        if (!TryMove(visit, workshop, there, out var going)) return;
        solution.Offer([key, otherKey], [going, coming], _threshold);
    }

    /// <param name="bundle">Its number within the vehicle.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Regroup(int key, in Booking visit, int bundle)
    {
        var graph = model.Graphs[visit.Vehicle];
        var otherKey = DrawPartner(key, visit.Vehicle, bundle);
        if (otherKey == key)
        {
            Split(key, visit, bundle);
            return;
        }

        var own = graph.Groups[visit.Group];
        var other = model.GroupOf(solution.Bookings[otherKey]);
        switch (rng.Next(4))
        {
            case 0:
                Transfer(key, otherKey, GroupGraph.NoBundles, graph.Union(own, other));
                break;
            case 1:
                Exchange(key, otherKey, bundle, AnyBundleOf(other));
                break;
            default:
                var grown = graph.Union(other, graph.Groups[bundle]);
                Transfer(key, otherKey, graph.Without(own, bundle), grown);
                break;
        }
    }

    /// <summary>Another visit of the vehicle that could take the bundle, or else its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawPartner(int key, int vehicle, int bundle)
    {
        var graph = model.Graphs[vehicle];
        var lowest = Math.Max(0, bundle - PartnerReach);
        var highest = Math.Min(graph.Bundles - 1, bundle + PartnerReach);
        for (var draw = rng.Next(4) == 0 ? 1 : PartnerDraws; draw > 0; draw--)
        {
            var other =
                solution.BookingOf[model.FirstBundle[vehicle] + rng.Between(lowest, highest)];
            var theirs = graph.Groups[solution.Bookings[other].Group];
            if (other != key && graph.Union(theirs, graph.Groups[bundle]) >= 0) return other;
        }

        return key;
    }

    /// <summary>Gives a bundle a visit of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int key, in Booking visit, int bundle)
    {
        var kept = model.Graphs[visit.Vehicle].Without(model.GroupOf(visit), bundle);
        if (!TryResize(visit, kept, out var rest)) return;
        if (!TryAnywhere(visit.Vehicle, bundle, out var alone)) return;
        if (!rng.Chance(EjectionChance))
        {
            solution.Offer([key], [alone, rest], _threshold);
        }
        else if (TryEject(
            alone.Workshop, alone.Slot, visit, rest, out var ejectedKey, out var ejected))
        {
            solution.Offer([key, ejectedKey], [alone, rest, ejected], _threshold);
        }
    }

    /// <summary>Moves work from one visit to another, which leaves these two groups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transfer(int sourceKey, int targetKey, int keptGroup, int grownGroup)
    {
        ref readonly var source = ref solution.Bookings[sourceKey];
        ref readonly var target = ref solution.Bookings[targetKey];
        if (!TryResize(target, grownGroup, out var grown)) return;
        var isEmptied = keptGroup == GroupGraph.NoBundles;
        var rest = source with { Length = 0 };
        if (!isEmptied && !TryResize(source, keptGroup, out rest)) return;
        var dropped = isEmptied ? 1 : 0;
        if (grown.Slot != target.Slot || !rng.Chance(EjectionChance))
        {
            ReadOnlySpan<Booking> visits = [rest, grown];
            solution.Offer([sourceKey, targetKey], visits[dropped..], _threshold);
        }
        else if (TryEject(
            target.Workshop,
            target.Slot + target.Length,
            source,
            rest,
            out var key,
            out var ejected))
        {
            ReadOnlySpan<Booking> visits = [rest, grown, ejected];
            solution.Offer([sourceKey, targetKey, key], visits[dropped..], _threshold);
        }
    }

    /// <summary>Two visits of one vehicle trade a bundle each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(int key, int otherKey, int given, int taken)
    {
        ref readonly var visit = ref solution.Bookings[key];
        ref readonly var other = ref solution.Bookings[otherKey];
        var graph = model.Graphs[visit.Vehicle];
        var mine = graph.Replacing(graph.Groups[visit.Group], given, taken);
        var theirs = graph.Replacing(graph.Groups[other.Group], taken, given);
        if (!TryResize(visit, mine, out var first) || !TryResize(other, theirs, out var second))
        {
            return;
        }

        solution.Offer([key, otherKey], [first, second], _threshold);
    }

    /// <summary>
    /// Moves a visit that starts in a slot into the gap that a shrinking one leaves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryEject(
        int workshop, int slot, in Booking before, in Booking after, out int key, out Booking moved)
    {
        moved = default;
        key = solution.AnyStartingIn(workshop, slot, rng);
        if (key < 0 || solution.Bookings[key].Vehicle == before.Vehicle) return false;
        var gap = after.Slot == before.Slot ? after.Slot + after.Length : before.Slot;
        return TryMove(solution.Bookings[key], before.Workshop, gap, out moved);
    }

    /// <summary>A visit with other work, which keeps either its start or its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryResize(in Booking visit, int groupIndex, out Booking resized)
    {
        resized = default;
        if (groupIndex < 0) return false;
        var group = model.Graphs[visit.Vehicle].Groups[groupIndex];
        if (!group.IsOffered(visit.Workshop)) return false;
        var shorterBy = visit.Length - group.OfferAt(visit.Workshop).Length;
        var slot = visit.Slot + (rng.Next(2) * shorterBy);
        return placer.TryPlace(visit.Vehicle, groupIndex, visit.Workshop, slot, out resized);
    }

    private bool TryMove(in Booking visit, int workshop, int slot, out Booking moved) =>
        placer.TryPlace(visit.Vehicle, visit.Group, workshop, slot, out moved);

    private bool TryAnywhere(int vehicle, int groupIndex, out Booking placed)
    {
        var group = model.Graphs[vehicle].Groups[groupIndex];
        var workshop = AnyWorkshop(group);
        var slot = model.Workshops[workshop].SlotAt(AnyDay(group));
        return placer.TryPlace(vehicle, groupIndex, workshop, slot, out placed);
    }

    private int AnyWorkshop(JobGroup group) => group.Offers[rng.Next(group.Offers.Length)].Workshop;

    private int AnyDay(JobGroup group)
    {
        var first = Math.Max(group.Terms.First, group.Terms.MinStart);
        var delay = rng.Next(4) == 0 ? LongDelay : UsualDelay;
        return rng.Between(first, Math.Max(first, group.Ideal) + delay);
    }

    private int AnyBundleOf(JobGroup group)
    {
        var members = group.Members;
        for (var skip = rng.Next(BitOperations.PopCount(members)); skip > 0; skip--)
        {
            members &= members - 1;
        }

        return group.Lead + BitOperations.TrailingZeroCount(members);
    }
}
