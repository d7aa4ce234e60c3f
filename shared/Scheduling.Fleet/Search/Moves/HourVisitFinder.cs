using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Finds the cheapest visit in a fleet in hours. Prices and penalties go by the day, so it walks
/// through the days, and looks for a team and a minute only on a day that could beat the best so
/// far.
/// </summary>
internal sealed partial class HourVisitFinder(
    FleetSearchModel model, HourSolution solution, HourPriceList prices) : VisitFinder(model)
{
    private const int PerDay = Resolution.MinutesPerDay;

    /// <summary>Stands for the arrival of a vehicle that comes when its work starts.</summary>
    private const int OnStart = -1;

    /// <summary>
    /// The minutes that are worth starting a visit for before closing time, unless a gap opens
    /// later.
    /// </summary>
    private const int LeastOnFirstDay = 60;

    /// <summary>The vehicle's other visits.</summary>
    private readonly List<(int From, int To)> _engaged = new(64);
    private int _vehicle;
    private int _dutyIndex;
    private Duty _duty = new([], 0, 0);

    // The visit that is being sought.
    private JobGroup _group = JobGroup.Nothing;
    private VisitTerms _terms;
    private Offer _offer;
    private SearchWorkshop _workshop = model.Workshops[0];
    private double _carryingCost;

    private double _best;
    private Booking _found;

    /// <summary>
    /// Whether the first free minute of a day is taken. Otherwise the tightest gap is, which keeps
    /// room for long visits.
    /// </summary>
    public bool PrefersEarliest { get; set; }

    public override void Begin(int vehicle)
    {
        _vehicle = vehicle;
        _dutyIndex = Model.DutyIndex[vehicle];
        _duty = Model.Duties[_dutyIndex];
        _engaged.Clear();
    }

    public override void Engage(int from, int to) => _engaged.Add((from, to));

    public override void Release(int from, int to) => _engaged.RemoveAt(_engaged.Count - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Find(int index, double cutoff, out Booking booking)
    {
        var group = Seek(index, cutoff);
        if (_terms.IsPossible)
        {
            if (group.Published > 0)
            {
                TryPublished();
                TryPublishedDays();
            }

            var moving = Weights.Move * group.MoveWeight;
            foreach (ref readonly var offer in group.Offers.AsSpan())
            {
                var least = Math.Min(offer.Cost, group.LeastCostAfter(offer, group.Ideal + 1));
                if (least + moving + (Weights.Away * offer.Length) >= _best) continue;
                TurnTo(offer);
                if (_terms.HasArrived)
                {
                    TryWaiting(offer.Cost + moving);
                    continue;
                }

                TryUpToIdeal(offer.Cost + moving);
                TryAfterIdeal(moving);
            }
        }

        Effort += EffortOf(group);
        if (Reorders && _best < cutoff) group.Favour(_found.Workshop);
        booking = _found with { Group = index };
        return _best < cutoff ? _best : None;
    }

    public override bool FindPublished(int index, out Booking booking)
    {
        Seek(index, None);
        TryPublished();
        booking = _found with { Group = index };
        return _best < None;
    }

    public override double FindHarmful(int index, out Booking booking)
    {
        var least = None;
        booking = default;
        foreach (var offer in Model.Graphs[_vehicle].Groups[index].Offers)
        {
            var group = Seek(index, None);
            TurnTo(offer);
            var from = Math.Max(_terms.First * PerDay, _terms.MinStart);
            var team = Math.Max(-1, _terms.Team);
            const int Never = VisitTerms.Never;
            _terms = _terms with { MinStart = from, MaxStart = Never, MaxEnd = Never, Team = team };
            var firstSlot = _workshop.SlotAt(from / PerDay);
            for (var slot = firstSlot; slot < _workshop.Slots && _best == None; slot++)
            {
                TryDay(slot, 0, OnStart, isEarliest: true);
            }

            if (_best == None) continue;
            var visit = _found with { Group = index, Arrive = ArrivalFor(_found.Start) };
            visit.Harm = HarmOf(group, (visit.End - from) / Resolution.MinutesPerHour);
            var downtime = Weights.Away * (visit.End - visit.Arrive);
            var value = (Weights.Harm * visit.Harm) + Model.CostOf(visit) + downtime;
            if (value >= least) continue;
            least = value;
            booking = visit;
        }

        return least;
    }

    public override bool Fits(in Booking visit, out Booking booking) =>
        Fits(visit, keepsTeam: false, out booking);

    public bool Fits(in Booking visit, bool keepsTeam, out Booking booking)
    {
        var group = Seek(visit.Group, None);
        TurnTo(group.OfferAt(visit.Workshop));
        if (keepsTeam) _terms = _terms with { Team = visit.Team };

        // A visit that carries over was chosen for how it falls on its days.
        var closing = _workshop.ClosingOf(visit.Slot);
        var chosenStart = Math.Min(visit.Start, closing - LeastOnFirstDay);
        if (visit.End > closing)
        {
            _terms = _terms with { MinStart = Math.Max(_terms.MinStart, chosenStart) };
        }

        var waits = _terms.HasArrived || visit.Arrive < visit.Start;
        var arrive = _terms.HasArrived ? _terms.ArriveFrom : ArrivalOn(visit.Arrive / PerDay);
        if (visit.Harm == 0) TryDay(visit.Slot, 0, waits ? arrive : OnStart, PrefersEarliest);
        booking = _found with { Group = visit.Group };
        if (_best == None || booking.End / PerDay > visit.End / PerDay) return false;
        return CostAway(booking.Arrive, booking.End, out _) == 0;
    }

    private JobGroup Seek(int index, double cutoff)
    {
        _group = Model.Graphs[_vehicle].Groups[index];
        _terms = _group.Terms;
        _best = cutoff;
        return _group;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TurnTo(in Offer offer)
    {
        _offer = offer;
        _workshop = Model.Workshops[offer.Workshop];
        _carryingCost = Model.CostOfCarryingOver(_terms, offer.Workshop, offer.Length);
    }

    /// <summary>Starts on the day of arrival, from the ideal day backwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryUpToIdeal(double atIdeal)
    {
        var first = _workshop.SlotAt(Math.Max(_terms.First, _terms.MinStart / PerDay));
        var last = _workshop.SlotAt(_group.Ideal + 1) - 1;
        var days = _workshop.Day;
        var teamPrices = prices.Team[_offer.Workshop];
        var downtime = Weights.Away * _offer.Length;
        var slot = last;
        for (; slot >= first; slot--)
        {
            var earlier = _group.IsUncertain
                ? _group.CostAt(_offer, days[slot]) - _offer.Cost
                : _offer.Earlier * (_group.Ideal - days[slot]);
            var cost = atIdeal + earlier;
            if (cost + downtime >= _best) break;
            if (cost + downtime + LeastTeamPrice(teamPrices, slot) >= _best) continue;
            TryDay(slot, cost, OnStart, PrefersEarliest);
        }

        Effort += _group.IsUncertain ? last - slot : (last - slot) / 4;
    }

    /// <summary>
    /// Later starts: arriving late or, where the vehicle may wait, arriving on the best earlier
    /// day.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryAfterIdeal(double moving)
    {
        var downtime = Weights.Away * _offer.Length;
        var lastDay = Math.Min(Model.Days - 1, Math.Min(_terms.MaxStart, Confines.To) / PerDay);
        var waiting = new Wait(OnStart, None, None);
        for (var day = _group.Ideal + 1; day <= lastDay; day++, Effort++)
        {
            if (!_terms.KeepsDriving) waiting = WaitUntil(day, waiting, moving);
            var lateAtLeast = day > _terms.Last
                ? None
                : _group.LeastCostAfter(_offer, day) + moving;
            if (Math.Min(lateAtLeast, waiting.Total) + downtime >= _best) return;
            var slot = _workshop.SlotFrom[day];
            if (slot >= _workshop.Slots) return;
            if (_workshop.Day[slot] != day) continue;
            if (lateAtLeast + downtime < _best)
            {
                TryDay(slot, _group.CostAt(_offer, day) + moving, OnStart, PrefersEarliest);
            }

            if (waiting.Total + downtime < _best)
            {
                TryDay(slot, waiting.Cost, waiting.Arrive, isEarliest: true);
            }
        }
    }

    /// <summary>
    /// The cheapest way to be waiting when a day begins: since before, or by arriving on its eve.
    /// </summary>
    private Wait WaitUntil(int day, in Wait before, double moving)
    {
        var midnight = day * PerDay;
        var longer = before;
        if (before.Total < None)
        {
            longer = before with
            {
                Total = before.Total + CostOfWaiting(midnight - PerDay, midnight),
            };
        }

        if (day - 1 > _terms.Last) return longer;
        var arrive = ArrivalOn(day - 1);
        var cost = _group.CostAt(_offer, day - 1) + moving;
        var total = cost + CostOfWaiting(arrive, midnight);
        return total < longer.Total ? new Wait(arrive, cost, total) : longer;
    }

    /// <summary>Every start for a vehicle that is there already.</summary>
    private void TryWaiting(double cost)
    {
        var perMinute = Weights.Away + Model.CostPerTickWaiting;
        var firstSlot = _workshop.SlotAt(_terms.MinStart / PerDay);
        for (var slot = firstSlot; slot < _workshop.Slots; slot++, Effort++)
        {
            var opening = _workshop.OpeningOf(slot);
            var waiting = perMinute * Math.Max(0, opening - _terms.ArriveFrom);
            var least = cost + waiting + (Weights.Away * _offer.Length);
            if (least >= _best || opening > Math.Min(_terms.MaxStart, Confines.To)) return;
            TryDay(slot, cost, _terms.ArriveFrom, isEarliest: true);
        }
    }

    /// <summary>
    /// When a vehicle comes that will wait for a later day: at closing time. The rules allow any
    /// time, so a bound counts on the day's last minute.
    /// </summary>
    private int ArrivalOn(int day)
    {
        var lastMinute = IsRelaxed ? PerDay - 1 : Math.Min(_workshop.Hours.Closes, PerDay - 1);
        return Math.Max(_terms.ArriveFrom, (day * PerDay) + lastMinute);
    }

    /// <summary>
    /// The arrival for a start that breaks a rule: within the window if the vehicle is free to
    /// wait.
    /// </summary>
    private int ArrivalFor(int start)
    {
        var lastDay = _terms.NearestArrival(Model.Days);
        var arrive = _terms.HasArrived ? _terms.ArriveFrom : ArrivalOn(lastDay);
        if (_terms.KeepsDriving || arrive >= start) return start;
        return CostAway(arrive, start, out _) == None ? start : arrive;
    }

    /// <param name="Cost">The visit's cost for that day of arrival.</param>
    /// <param name="Total">That, and all the waiting so far.</param>
    private readonly record struct Wait(int Arrive, double Cost, double Total);
}
