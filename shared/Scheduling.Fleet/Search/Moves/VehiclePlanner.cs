using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Books the unbooked work of one vehicle at a time: the cheapest path through its graph, by
/// dynamic programming. It is one thread's scratch.
/// </summary>
internal sealed class VehiclePlanner
{
    /// <summary>Of entering a booking in a solution, or taking it out.</summary>
    public const int EffortPerBooking = 20;

    private const double None = double.PositiveInfinity;

    /// <summary>Between equal costs, one visit is preferred to two, which might overlap.</summary>
    private const double Tie = 1e-7;

    /// <summary>Steps of the finder in a unit of work.</summary>
    private const double EffortPerWork = 35_000;

    /// <summary>In hours, a visit is long from this share of a working day.</summary>
    private const double LongShare = 1.0 / 3;

    /// <summary>
    /// Moving two overlapping visits both apart is seldom best, and takes many searches.
    /// </summary>
    private const double MoveBothChance = 0.05;

    /// <summary>Stands for the workshop of a bundle that has no visit.</summary>
    private const int Nowhere = -1;

    private readonly FleetSearchModel _model;

    /// <summary>
    /// By group: the cost of its own visit, and the least for its work in one visit or split.
    /// </summary>
    private readonly (long Pass, double Own, double Least, Booking Booking)[] _groups;

    /// <summary>By state: the cheapest way on to the end.</summary>
    private readonly (long Pass, double Cost, int Arc)[] _states;

    /// <summary>By bundle: which of the 64 from it on are booked.</summary>
    private readonly ulong[] _booked;

    private readonly List<Booking> _chosen = [];
    private GroupGraph _graph = GroupGraph.Empty;

    /// <summary>
    /// Counts the calls of <see cref="Choose"/>, so that no table needs clearing.
    /// </summary>
    private long _pass;

    private bool _mayHarm;

    public VehiclePlanner(FleetSearchModel model, FleetSolution solution, PriceList prices)
    {
        _model = model;
        Solution = solution;
        Finder = VisitFinder.For(model, solution, prices);
        var mostGroups = model.Graphs.Max(graph => graph.Groups.Length);
        _groups = new (long, double, double, Booking)[mostGroups];
        _states = new (long, double, int)[model.Graphs.Max(graph => graph.Arcs.Length)];
        _booked = new ulong[model.Graphs.Max(graph => graph.Bundles) + 1];
    }

    public FleetSolution Solution { get; }

    public VisitFinder Finder { get; }

    public Weights Weights { get => Finder.Weights; set => Finder.Weights = value; }

    /// <summary>The visits of the latest <see cref="Choose"/>.</summary>
    public ReadOnlySpan<Booking> Chosen => CollectionsMarshal.AsSpan(_chosen);

    /// <summary>Spends the work done since the last call, and some more.</summary>
    /// <returns>Whether to go on, as <see cref="Budget.Spend"/> does.</returns>
    public bool ChargeTo(Budget budget, double more = 0)
    {
        var work = Finder.Effort / EffortPerWork;
        Finder.Effort = 0;
        return budget.Spend(work + more);
    }

    /// <summary>
    /// The priced cost of the vehicle's best visits, which may overlap each other. Nothing is
    /// booked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Choose(int vehicle, bool mayHarm = false, int avoidDay = -1)
    {
        _mayHarm = mayHarm;
        _pass++;
        _chosen.Clear();
        if (_model.Graphs[vehicle].Bundles == 0) return 0;
        TurnTo(vehicle);
        var resolution = _model.Resolution;
        if (avoidDay >= 0)
        {
            Finder.Engage(resolution.StartOf(avoidDay), resolution.StartOf(avoidDay + 1));
        }

        var total = CostFrom(0);
        for (var state = 0; state >= 0 && total < None;)
        {
            var arc = _graph.Arcs[state][_states[state].Arc];
            var isBooked = (_booked[_graph.Groups[arc.Group].Lead] & 1) != 0;
            ref readonly var booking = ref _groups[arc.Group].Booking;
            if (!isBooked && booking.Workshop != Nowhere) _chosen.Add(booking);
            state = arc.Next;
        }

        return total;
    }

    /// <summary>Books all that the vehicle has unbooked, breaking a rule where it must.</summary>
    /// <param name="made">Gains the bookings.</param>
    /// <param name="avoidDay">A day to keep free if it can be.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Book(int vehicle, List<Booking>? made, Rng rng, int avoidDay = -1)
    {
        while (true)
        {
            if (Choose(vehicle, avoidDay: avoidDay) == None) Choose(vehicle, mayHarm: true);
            var firstOverlapping = -1;
            for (var i = 0; i < _chosen.Count; i++)
            {
                if (LastOverlapping(i) < 0) Commit(_chosen[i], made);
                else if (firstOverlapping < 0) firstOverlapping = i;
            }

            if (firstOverlapping < 0) return;
            var other = _chosen[LastOverlapping(firstOverlapping)];
            Commit(Settle(_chosen[firstOverlapping], other, rng), made);
        }
    }

    /// <summary>Books each of the vehicle's published visits that can stay as it is.</summary>
    public void BookPublished(int vehicle)
    {
        TurnTo(vehicle);
        foreach (var group in _graph.PublishedGroup)
        {
            if (group < 0 || !Finder.FindPublished(group, out var booking)) continue;
            if (IsUnbooked(booking)) Commit(booking, null);
        }
    }

    /// <summary>Books each of these visits of the vehicle that there is room for.</summary>
    public void BookWhatFits(int vehicle, List<Booking> visits)
    {
        TurnTo(vehicle);
        foreach (var visit in visits)
        {
            if (Finder.Fits(visit, out var booking)) Commit(booking, null);
        }
    }

    /// <summary>
    /// Books a visit on its day if there is room. A long one otherwise takes its best place that is
    /// no later than it should be, as short ones would soon leave it none.
    /// </summary>
    public void BookNear(in Booking visit)
    {
        TurnTo(visit.Vehicle);
        if (!Finder.Fits(visit, out var booking))
        {
            if (visit.Length < LongShare * _model.Workshops[visit.Workshop].Hours.Length) return;
            if (Finder.Find(visit.Group, Weights.Shortfall, out booking) == None) return;
            var lastDay = Math.Max(
                _model.GroupOf(visit).Ideal, _model.Resolution.DayOf(visit.Start));
            if (_model.Resolution.DayOf(booking.Start) > lastDay) return;
        }

        Commit(booking, null);
    }

    /// <summary>
    /// Books the group of a visit that was taken out, at its best place. False if none keeps every
    /// rule.
    /// </summary>
    public bool TryBookAgain(in Booking visit, List<Booking> made)
    {
        TurnTo(visit.Vehicle);
        if (Finder.Find(visit.Group, None, out var booking) == None) return false;
        Commit(booking, made);
        return true;
    }

    /// <summary>The last of the chosen visits that overlaps this one, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LastOverlapping(int index)
    {
        var chosen = Chosen;
        var other = chosen.Length - 1;
        while (other >= 0 && (other == index || !chosen[index].Overlaps(chosen[other]))) other--;
        return other;
    }

    private bool IsUnbooked(in Booking booking)
    {
        var members = _graph.Groups[booking.Group].Members;
        for (var bundle = Solution.KeyOf(booking); members != 0; bundle++, members >>= 1)
        {
            if ((members & 1) != 0 && Solution.BookingOf[bundle] >= 0) return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TurnTo(int vehicle)
    {
        _graph = _model.Graphs[vehicle];
        Finder.Begin(vehicle);
        Finder.Effort += 10 + (2 * _graph.Bundles);
        var first = _model.FirstBundle[vehicle];
        _booked[_graph.Bundles] = 0;
        for (var bundle = _graph.Bundles - 1; bundle >= 0; bundle--)
        {
            var key = Solution.BookingOf[first + bundle];
            _booked[bundle] = (_booked[bundle + 1] << 1) | (key >= 0 ? 1UL : 0);
            if (key != first + bundle) continue;
            Finder.Engage(Solution.Bookings[key].Arrive, Solution.Bookings[key].End);
        }
    }

    private void Commit(Booking booking, List<Booking>? made)
    {
        Finder.Appraise(ref booking);
        Finder.Engage(booking.Arrive, booking.End);
        Finder.Effort += EffortPerBooking;
        Solution.Add(booking);
        made?.Add(booking);
    }

    /// <summary>
    /// Of two visits that overlap, the one to book first; or one visit for the work of both, if
    /// that is cheaper.
    /// </summary>
    private Booking Settle(Booking x, Booking y, Rng rng)
    {
        var keepingX = CostKeeping(x, y);
        var keepingY = CostKeeping(y, x);
        var least = Math.Min(keepingX, keepingY);
        var best = keepingX < keepingY || (keepingX == keepingY && rng.Chance(0.5)) ? x : y;
        if (least == None || rng.Chance(MoveBothChance))
        {
            var resolution = _model.Resolution;
            var lastDay = resolution.DayOf(Math.Max(x.End, y.End) - 1) + 1;
            for (var day = resolution.DayOf(Math.Min(x.Arrive, y.Arrive)); day <= lastDay; day++)
            {
                TryInTurn(x, y, resolution.StartOf(day), ref least, ref best);
                TryInTurn(y, x, resolution.StartOf(day), ref least, ref best);
            }
        }

        var union = _graph.Union(_graph.Groups[x.Group], _graph.Groups[y.Group]);
        return union >= 0 && Finder.Find(union, least, out var both) < None ? both : best;
    }

    /// <summary>Tries having one visit over by a tick, and the other begin no sooner.</summary>
    /// <param name="best">
    /// Becomes the earlier visit, if together they cost less than <paramref name="least"/>.
    /// </param>
    private void TryInTurn(
        in Booking before, in Booking after, int tick, ref double least, ref Booking best)
    {
        Finder.Confines = (0, tick);
        var cost = Finder.Find(before.Group, None, out var first);
        Finder.Confines = (tick, int.MaxValue);
        if (cost < None) cost += Finder.Find(after.Group, None, out _);
        Finder.Confines = (0, int.MaxValue);
        if (cost >= least) return;
        least = cost;
        best = first;
    }

    private double CostKeeping(in Booking kept, in Booking moved)
    {
        Finder.Engage(kept.Arrive, kept.End);
        var cost = _groups[kept.Group].Own + Finder.Find(moved.Group, None, out _);
        Finder.Release(kept.Arrive, kept.End);
        return cost;
    }

    /// <summary>The cheapest way from a state to the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CostFrom(int state)
    {
        if (state < 0) return 0;
        ref var known = ref _states[state];
        if (known.Pass == _pass) return known.Cost;
        var arcs = _graph.Arcs[state];
        var booked = _booked[arcs[0].Group];
        var isLeadBooked = (booked & 1) != 0;
        var least = isLeadBooked ? CostFrom(arcs[0].Next) : None;
        var chosen = 0;
        for (var i = 0; i < arcs.Length && !isLeadBooked; i++)
        {
            Finder.Effort++;
            var group = arcs[i].Group;
            if ((_graph.Groups[group].Members & booked) != 0) continue;
            LeastCostOf(group);
            if (_groups[group].Own == None) continue;
            var total = _groups[group].Own + CostFrom(arcs[i].Next);
            if (total > least + Tie) continue;
            least = total;
            chosen = i;
        }

        known = (_pass, least, chosen);
        return least;
    }

    /// <summary>
    /// The least cost of a group's work, in one visit or split. One visit is sought only below the
    /// cost of the split.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LeastCostOf(int index)
    {
        ref var known = ref _groups[index];
        if (known.Pass == _pass) return known.Least;
        var group = _graph.Groups[index];
        var isSingle = group.Parent < 0;
        var split = isSingle ? None : LeastCostOf(group.Parent) + LeastCostOf(group.Added);
        known.Own = Finder.Find(index, split + Tie, out known.Booking);
        if (known.Own == None && _mayHarm && (isSingle || split >= Weights.Harm))
        {
            known.Own = Finder.FindHarmful(index, out known.Booking);

            // A bundle with no room at all is left out, so that the rest of the vehicle is still
            // planned.
            if (known.Own == None && isSingle)
            {
                known.Own = FleetSolution.HarmOfLeavingOut * Weights.Harm;
                known.Booking.Workshop = Nowhere;
            }
        }

        if (Finder.IsRelaxed && group.SharedLate is var (cost, length)
            && cost + (Weights.Away * length) < known.Own)
        {
            known.Own = cost + (Weights.Away * length);
            known.Booking.Workshop = Nowhere;
        }

        known.Pass = _pass;
        known.Least = Math.Min(split, known.Own);
        return known.Least;
    }
}
