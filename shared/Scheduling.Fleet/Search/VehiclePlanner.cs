using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Plans the unbooked work of one vehicle at a time: the cheapest path through its menu. It is one thread's scratch.
/// </summary>
internal sealed class VehiclePlanner
{
    private const double None = double.PositiveInfinity;

    /// <summary>Between equal costs, one visit is preferred to two, which might overlap.</summary>
    private const double Tie = 1e-7;

    /// <summary>Steps of the finder in a unit of work.</summary>
    private const double EffortPerWork = 35_000;

    /// <summary>In hours, a visit is long from this share of a working day.</summary>
    private const double LongShare = 1.0 / 3;

    private readonly FleetModel _model;
    private readonly Diary _diary;
    private readonly (long Pass, double Own, double Least, Booking Booking)[] _groups;
    private readonly (long Pass, double Cost, int Choice)[] _states;

    /// <summary>By bundle: which of the 64 from it on are booked.</summary>
    private readonly ulong[] _booked;
    private readonly List<Booking> _chosen = [];
    private Menu _menu = Menu.Empty;
    private long _pass;
    private bool _mayHarm;

    public VehiclePlanner(FleetModel model, Diary diary, PriceList prices)
    {
        _model = model;
        _diary = diary;
        Finder = VisitFinder.For(model, diary, prices);
        _groups = new (long, double, double, Booking)[model.Menus.Max(menu => menu.Groups.Length)];
        _states = new (long, double, int)[model.Menus.Max(menu => menu.Choices.Length)];
        _booked = new ulong[model.Menus.Max(menu => menu.Bundles) + 1];
    }

    public VisitFinder Finder { get; }

    /// <summary>The visits of the latest <see cref="Choose"/>.</summary>
    public ReadOnlySpan<Booking> Chosen => CollectionsMarshal.AsSpan(_chosen);

    /// <summary>The work done since it was last asked.</summary>
    public double TakeWork()
    {
        var effort = Finder.Effort;
        Finder.Effort = 0;
        return effort / EffortPerWork;
    }

    /// <summary>The priced cost of the vehicle's best visits, which may overlap each other. Nothing is booked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Choose(int vehicle, bool mayHarm = false, int avoidDay = -1)
    {
        _menu = _model.Menus[vehicle];
        _mayHarm = mayHarm;
        _pass++;
        _chosen.Clear();
        if (_menu.Bundles == 0) return 0;
        Begin(vehicle);
        if (avoidDay >= 0) Finder.Engage(_model.Resolution.StartOf(avoidDay), _model.Resolution.StartOf(avoidDay + 1));
        var total = Rest(0);
        for (var state = 0; state >= 0 && total < None;)
        {
            var choice = _menu.Choices[state][_states[state].Choice];
            if ((_booked[_menu.Groups[choice.Group].Lead] & 1) == 0 && _groups[choice.Group].Booking.Shop >= 0)
            {
                _chosen.Add(_groups[choice.Group].Booking);
            }

            state = choice.Next;
        }

        return total;
    }

    /// <summary>
    /// Books all that the vehicle has unbooked, breaking a rule where it must, and lists the bookings in <paramref
    /// name="made"/>.
    /// </summary>
    /// <param name="avoidDay">A day to keep free if it can be, which shakes the vehicle out of its habit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Book(int vehicle, List<Booking>? made, Rng rng, int avoidDay = -1)
    {
        while (true)
        {
            if (Choose(vehicle, avoidDay: avoidDay) == None) Choose(vehicle, mayHarm: true);
            var x = -1;
            var y = -1;
            for (var i = 0; i < _chosen.Count; i++)
            {
                var other = _chosen.Count - 1;
                while (other >= 0 && (other == i || !Chosen[i].Overlaps(Chosen[other]))) other--;
                if (other < 0) Commit(_chosen[i], made);
                else if (x < 0) (x, y) = (i, other);
            }

            if (x < 0) return;
            Commit(Settle(_chosen[x], _chosen[y], rng), made);
        }
    }

    /// <summary>Books each of the vehicle's published visits that can stay as it is.</summary>
    public void BookPublished(int vehicle)
    {
        _menu = _model.Menus[vehicle];
        Begin(vehicle);
        foreach (var group in _menu.PublishedGroup)
        {
            if (group >= 0 && Finder.FindPublished(group, out var booking) && IsUnbooked(booking)) Commit(booking, null);
        }
    }

    /// <summary>Books each of these visits of the vehicle that there is room for.</summary>
    public void BookWhatFits(int vehicle, List<Booking> visits)
    {
        _menu = _model.Menus[vehicle];
        Begin(vehicle);
        foreach (var visit in visits)
        {
            if (Finder.Fits(visit, out var booking)) Commit(booking, null);
        }
    }

    /// <summary>
    /// Books a visit on its day if there is room. A long one otherwise takes its best place that is no later than it
    /// should be, as short ones would soon leave it none.
    /// </summary>
    public void BookBid(in Booking visit)
    {
        _menu = _model.Menus[visit.Vehicle];
        Begin(visit.Vehicle);
        if (!Finder.Fits(visit, out var booking))
        {
            if (visit.Length < LongShare * _model.Shops[visit.Shop].Hours.Length) return;
            if (Finder.Find(visit.Group, Finder.Weights.Shortfall, out booking) == None) return;
            var lastDay = Math.Max(_menu.Groups[visit.Group].Ideal, _model.Resolution.DayOf(visit.Start));
            if (_model.Resolution.DayOf(booking.Start) > lastDay) return;
        }

        Commit(booking, null);
    }

    private bool IsUnbooked(in Booking booking)
    {
        var key = _diary.KeyOf(booking);
        var members = _menu.Groups[booking.Group].Members;
        for (var bundle = key; members != 0; bundle++, members >>= 1)
        {
            if ((members & 1) != 0 && _diary.BookingOf[bundle] >= 0) return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(int vehicle)
    {
        Finder.Begin(vehicle);
        Finder.Effort += 10 + (2 * _menu.Bundles);
        var first = _model.FirstBundle[vehicle];
        _booked[_menu.Bundles] = 0;
        for (var bundle = _menu.Bundles - 1; bundle >= 0; bundle--)
        {
            var key = _diary.BookingOf[first + bundle];
            _booked[bundle] = (_booked[bundle + 1] << 1) | (key >= 0 ? 1UL : 0);
            if (key == first + bundle) Finder.Engage(_diary.Bookings[key].Arrive, _diary.Bookings[key].End);
        }
    }

    private void Commit(Booking booking, List<Booking>? made)
    {
        Finder.Appraise(ref booking);
        Finder.Engage(booking.Arrive, booking.End);
        Finder.Effort += 20;
        _diary.Add(booking);
        made?.Add(booking);
    }

    /// <summary>
    /// Of two visits that overlap, the one to book first; or one visit for the work of both, if that is cheaper.
    /// </summary>
    private Booking Settle(Booking x, Booking y, Rng rng)
    {
        var keepingX = Keeping(x, y);
        var keepingY = Keeping(y, x);
        var least = Math.Min(keepingX, keepingY);
        var best = keepingX < keepingY || (keepingX == keepingY && rng.Chance(0.5)) ? x : y;

        // Moving both apart is seldom best and takes many searches.
        if (least == None || rng.Chance(0.05))
        {
            var resolution = _model.Resolution;
            var lastDay = resolution.DayOf(Math.Max(x.End, y.End) - 1) + 1;
            for (var day = resolution.DayOf(Math.Min(x.Arrive, y.Arrive)); day <= lastDay; day++)
            {
                var midnight = resolution.StartOf(day);
                if (InTurn(x, y, midnight, out var first) is var xy && xy < least)
                {
                    least = xy;
                    best = first;
                }

                if (InTurn(y, x, midnight, out first) is var yx && yx < least)
                {
                    least = yx;
                    best = first;
                }
            }
        }

        var union = _menu.Union(_menu.Groups[x.Group], _menu.Groups[y.Group]);
        return union >= 0 && Finder.Find(union, least, out var both) < None ? both : best;
    }

    /// <summary>The cost of having one visit over by a tick, and the other begin no sooner.</summary>
    private double InTurn(in Booking before, in Booking after, int tick, out Booking first)
    {
        Finder.Confines = (0, tick);
        var cost = Finder.Find(before.Group, None, out first);
        Finder.Confines = (tick, int.MaxValue);
        if (cost < None) cost += Finder.Find(after.Group, None, out _);
        Finder.Confines = (0, int.MaxValue);
        return cost;
    }

    private double Keeping(in Booking kept, in Booking moved)
    {
        Finder.Engage(kept.Arrive, kept.End);
        var cost = _groups[kept.Group].Own + Finder.Find(moved.Group, None, out _);
        Finder.Release(kept.Arrive, kept.End);
        return cost;
    }

    /// <summary>The cheapest way from a state to the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Rest(int state)
    {
        if (state < 0) return 0;
        ref var known = ref _states[state];
        if (known.Pass == _pass) return known.Cost;
        var choices = _menu.Choices[state];
        var booked = _booked[choices[0].Group];
        var least = None;
        var chosen = 0;
        if ((booked & 1) != 0) least = Rest(choices[0].Next);
        for (var i = 0; i < choices.Length && (booked & 1) == 0; i++)
        {
            Finder.Effort++;
            if ((_menu.Groups[choices[i].Group].Members & booked) != 0) continue;
            Price(choices[i].Group);
            var own = _groups[choices[i].Group].Own;
            if (own < None && own + Rest(choices[i].Next) is var total && total <= least + Tie)
            {
                least = total;
                chosen = i;
            }
        }

        known = (_pass, least, chosen);
        return least;
    }

    /// <summary>
    /// The least cost of a group's work, in one visit or split. One visit is sought only below the cost of the split.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Price(int index)
    {
        ref var known = ref _groups[index];
        if (known.Pass == _pass) return known.Least;
        var group = _menu.Groups[index];
        var split = group.Parent < 0 ? None : Price(group.Parent) + Price(group.Added);
        known.Own = Finder.Find(index, split + Tie, out known.Booking);
        if (known.Own == None && _mayHarm && (group.Parent < 0 || split >= Finder.Weights.Harm))
        {
            known.Own = Finder.FindHarmful(index, out known.Booking);

            // A bundle with no room at all is left out, so that the rest of the vehicle is still planned.
            if (known.Own == None && group.Parent < 0)
            {
                known.Own = 1e4 * Finder.Weights.Harm;
                known.Booking.Shop = -1;
            }
        }

        if (group.SharedLate is var (cost, length) && Finder.IsRelaxed && cost + (Finder.Weights.Away * length) < known.Own)
        {
            known.Own = cost + (Finder.Weights.Away * length);
            known.Booking.Shop = -1;
        }

        known.Pass = _pass;
        return known.Least = Math.Min(split, known.Own);
    }
}
