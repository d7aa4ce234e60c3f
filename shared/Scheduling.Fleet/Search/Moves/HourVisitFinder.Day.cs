using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>The choice of team and minute within one day.</summary>
internal sealed partial class HourVisitFinder
{
    /// <summary>Places whose values differ by less than this cost the same.</summary>
    private const double SameValue = 1e-9;

    /// <param name="cost">The visit's cost for its day of arrival, and its moves.</param>
    /// <param name="isEarliest">Of equal places take the first, and not the tightest.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryDay(int slot, double cost, int arrive, bool isEarliest)
    {
        Effort++;

        // The minutes that it needs of this day: all, unless carrying over could still pay.
        var needed = cost + _carryingCost < _best ? Math.Min(1, _offer.Length) : _offer.Length;
        if (solution.Free[_offer.Workshop][slot] < needed) return;
        var first = Math.Max(_workshop.OpeningOf(slot), Math.Max(_terms.MinStart, Confines.From));
        var last = Math.Min(_workshop.ClosingOf(slot) - Math.Max(1, needed), _terms.MaxStart);
        if (first > last) return;

        var start = CheapestStart(slot, first, last, arrive, out var price);
        if (cost + price >= _best || IsBarred(_group, _offer.Workshop, _workshop.Day[slot])) return;
        if (!IsRelaxed)
        {
            TryGaps(slot, first, last, cost, arrive, isEarliest);
            return;
        }

        var end = _workshop.Finish(slot, start, _offer.Length, out _);
        Take(cost + price, slot, team: -1, arrive, start, end);
    }

    /// <summary>
    /// The best start if every team were free. The price is linear in the start, but for one step
    /// where the end passes closing time, so the best is at an end of one of the two pieces.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CheapestStart(int slot, int first, int last, int arrive, out double least)
    {
        least = PriceOf(slot, first, arrive, out _);
        if (last + _offer.Length <= _workshop.ClosingOf(slot) || least == None) return first;

        var best = first;
        var end = _workshop.Finish(slot, first, _offer.Length, out var lastSlot);
        var beforeStep = Math.Min(last, first + _workshop.ClosingOf(lastSlot) - end);
        foreach (var start in (ReadOnlySpan<int>)[beforeStep, Math.Min(last, beforeStep + 1), last])
        {
            var price = PriceOf(slot, start, arrive, out _);
            if (price >= least - SameValue) continue;
            least = price;
            best = start;
        }

        Effort += 2;
        return best;
    }

    /// <summary>
    /// Tries the start of each team's gaps, and the end of each clash with the vehicle or a demand.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryGaps(int slot, int first, int last, double cost, int arrive, bool isEarliest)
    {
        var teams = solution.Teams[_offer.Workshop];
        var closing = _workshop.ClosingOf(slot);
        var takesNoTeam = _offer.Length == 0;
        var firstTeam = Math.Max(0, _terms.Team);
        var lastTeam = _terms.Team >= 0 || takesNoTeam ? firstTeam : _workshop.Teams - 1;
        var bestRank = int.MinValue;
        for (var team = firstTeam; team <= lastTeam; team++, Effort++)
        {
            var next = first;
            while (true)
            {
                var start = takesNoTeam ? next : teams.NextFree(team, next, last + 1);
                if (start > last) break;
                Effort++;
                var end = _workshop.Finish(slot, start, _offer.Length, out _);
                if (end == VisitTerms.Never) break;
                var horizon = Math.Max(end, closing);
                var gapEnd = takesNoTeam ? closing : teams.NextTaken(team, start, horizon);
                next = gapEnd;
                if (gapEnd < end) continue;

                var value = cost + PriceOf(slot, start, arrive, out _);
                var leftOver = Math.Max(0, gapEnd - end);
                var rank = isEarliest ? start : (leftOver * PerDay) + (start % PerDay);
                if (!IsBetter(value, rank, bestRank)) continue;
                Effort += 2;
                value += CostAway(arrive == OnStart ? start : arrive, end, out var clearFrom);
                if (clearFrom > start) next = Math.Min(next, clearFrom);
                if (!IsBetter(value, rank, bestRank)) continue;
                bestRank = rank;
                Take(value, slot, team, arrive, start, end);
            }
        }
    }

    /// <param name="bestRank">
    /// That of the best place if it is on this day, and otherwise below every rank.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBetter(double value, int rank, int bestRank)
    {
        if (bestRank == int.MinValue) return value < _best;
        return value < _best - SameValue || (value <= _best + SameValue && rank < bestRank);
    }

    /// <summary>
    /// What a start costs in team, demand, downtime and penalties; infinity if it ends too late.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PriceOf(int slot, int start, int arrive, out int end)
    {
        end = _workshop.Finish(slot, start, _offer.Length, out var lastSlot);
        if (end == VisitTerms.Never || end > _terms.MaxEnd || end > Confines.To) return None;
        var price = lastSlot == slot ? PriceWithin(slot) : PriceAcross(slot, start, lastSlot, end);
        if (arrive != OnStart) price += PriceOfWaiting(arrive, start);
        return price + (Weights.Away * (end - start)) + _group.MarginCost(_workshop.Day[lastSlot]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PriceWithin(int slot)
    {
        var demand = prices.Demand[_dutyIndex][_workshop.Day[slot]];
        return (prices.Team[_offer.Workshop][slot] + demand) * _offer.Length;
    }

    private double PriceAcross(int slot, int start, int lastSlot, int end)
    {
        var team = prices.TeamUntil(_offer.Workshop, lastSlot, end)
            - prices.TeamUntil(_offer.Workshop, slot, start);
        return team + DemandDuring(start, end) + _carryingCost;
    }

    /// <summary>
    /// The least that a visit which starts in a slot pays for its team and for carrying over.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LeastTeamPrice(double[] teamPrices, int slot)
    {
        if (_offer.Length > _workshop.Hours.Length) return 0;
        var cheaperDay = double.MinNative(teamPrices[slot], teamPrices[slot + 1]);
        var carried = _carryingCost + (cheaperDay * _offer.Length);
        return double.MinNative(teamPrices[slot] * _offer.Length, carried);
    }

    private double DemandDuring(int from, int to) =>
        prices.DemandUntil(_dutyIndex, to) - prices.DemandUntil(_dutyIndex, from);

    private double PriceOfWaiting(int from, int to) =>
        DemandDuring(from, to) + ((Weights.Away + Model.CostPerTickWaiting) * (to - from));

    /// <summary>
    /// With the shortfall that it adds; infinity if the vehicle is in another visit then.
    /// </summary>
    private double CostOfWaiting(int from, int to) =>
        PriceOfWaiting(from, to) + (IsRelaxed ? 0 : CostAway(from, to, out _));

    /// <summary>
    /// The price of the shortfall that being away would add; infinity if the vehicle is in another
    /// visit then.
    /// </summary>
    /// <param name="clearFrom">The minute after the last one that stands in the way, or 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CostAway(int from, int to, out int clearFrom)
    {
        clearFrom = 0;
        if (from < Confines.From || to > Confines.To) return None;
        foreach (var other in CollectionsMarshal.AsSpan(_engaged))
        {
            if (Math.Max(from, other.From) >= Math.Min(to, other.To)) continue;
            clearFrom = other.To;
            return None;
        }

        return Weights.Shortfall * solution.AddedShortfall(_duty, from, to, ref clearFrom);
    }

    private void Take(double value, int slot, int team, int arrive, int start, int end)
    {
        _best = value;
        _found = new Booking
        {
            Vehicle = _vehicle,
            Workshop = _offer.Workshop,
            Team = team,
            Arrive = arrive == OnStart ? start : arrive,
            Slot = slot,
            Length = _offer.Length,
            Start = start,
            End = end,
        };
    }
}
