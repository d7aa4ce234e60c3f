namespace Replan.Scheduling.Fleet;

/// <summary>The places that cost little or nothing to move to.</summary>
internal sealed partial class HourVisitFinder
{
    private void TryPublished()
    {
        var tried = default(Place?);
        foreach (var job in _group.Jobs)
        {
            if (job.Published is not { } at || at == tried) continue;
            tried = at;
            if (!MayArrive(at) || !_terms.AllowsStart(at.Start)) continue;
            if (!_terms.AllowsTeam(at.Team) || !_group.IsOffered(at.Workshop)) continue;
            TurnTo(_group.OfferAt(at.Workshop));
            var slot = _workshop.SlotAt(at.Start / PerDay);
            if (slot >= _workshop.Slots || at.Start < _workshop.OpeningOf(slot)) continue;
            if (at.Start >= _workshop.ClosingOf(slot)) continue;
            if (IsBarred(_group, at.Workshop, _workshop.Day[slot])) continue;

            var moving = Weights.Move * _group.MovesAt(at, Model.Resolution);
            var cost = _group.CostAt(_offer, at.Arrive / PerDay) + moving;
            var value = cost + PriceOf(slot, at.Start, at.Arrive, out var end);
            if (value >= _best) continue;
            if (solution.Teams[at.Workshop].NextTaken(at.Team, at.Start, end) < end) continue;
            value += CostAway(at.Arrive, end, out _);
            if (value < _best) Take(value, slot, at.Team, at.Arrive, at.Start, end);
        }
    }

    /// <summary>
    /// Other times on a day that the published plan has, as these cost less to move to than other
    /// days.
    /// </summary>
    private void TryPublishedDays()
    {
        var tried = default(Place?);
        foreach (var job in _group.Jobs)
        {
            if (job.Published is not { } at || at == tried) continue;
            if (at.Start < 0 || !_group.IsOffered(at.Workshop)) continue;
            tried = at;
            TurnTo(_group.OfferAt(at.Workshop));
            var day = at.Start / PerDay;
            var slot = _workshop.SlotAt(day);
            var arrival = _terms.HasArrived ? _terms.First : day;
            if (slot >= _workshop.Slots || _workshop.Day[slot] != day) continue;
            if (arrival < _terms.First || arrival > _terms.Last) continue;
            var moving = Weights.Move * _group.MovesAt(at with { Team = -1 }, Model.Resolution);
            var arrive = _terms.HasArrived ? _terms.ArriveFrom : OnStart;
            TryDay(slot, _group.CostAt(_offer, arrival) + moving, arrive, isEarliest: true);
        }
    }

    private bool MayArrive(in Place at)
    {
        if (at.Arrive > at.Start || (_terms.KeepsDriving && at.Arrive < at.Start)) return false;
        if (at.Arrive < _terms.ArriveFrom) return false;
        if (_terms.HasArrived && at.Arrive > _terms.ArriveFrom) return false;
        return _terms.AllowsArrival(at.Arrive / PerDay);
    }
}
