using System.Runtime.InteropServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Anneals a plan on every thread, in short rounds. On a large fleet each thread works on its own stretch of the
/// calendar, and their moves are merged after every round. On a small one they would only collide, so each goes its own way.
/// </summary>
internal sealed class Improver
{
    private const int FewestToMerge = 600;

    /// <summary>
    /// Each round charges a random share of the prices, from this to the whole, so that no one choice always wins.
    /// </summary>
    private const double LeastPriceShare = 0.5;

    /// <summary>The last temperature, as a share of the first.</summary>
    private const double Cooled = 0.02;

    /// <summary>A re-plan ends once this many moves for each troubled bundle have found nothing better.</summary>
    private const int Patience = 1_000;

    /// <summary>How often a visit is listed as a seed when it breaks a rule or misses a demand, and when it waits.</summary>
    private const int UrgentWeight = 8;
    private const int WaitingWeight = 2;

    /// <summary>Late visits are listed this many times as often as all others together, but each at most so often.</summary>
    private const double LateShare = 1;
    private const int MostTimesLate = 100;

    private readonly FleetModel _model;
    private readonly Weights _weights;
    private readonly Tuning _tuning;
    private readonly Rebooker[] _workers;
    private readonly Rng[] _rngs;
    private readonly List<int> _seeds = [];
    private readonly List<int> _late = [];
    private readonly bool _merges;

    public Improver(FleetModel model, Weights weights, Tuning tuning, int seed, int threads)
    {
        _model = model;
        _weights = weights;
        _tuning = tuning;
        _merges = model.Bundles >= FewestToMerge;
        _rngs = [.. Enumerable.Range(0, threads).Select(worker => new Rng(seed, worker))];
        _workers = [.. _rngs.Select((rng, worker) => new Rebooker(model, weights, rng)
        {
            Ruin = tuning.Ruin,
            Journal = _merges && worker > 0 ? new Journal(model) : null,
        })];
    }

    /// <summary>Improves <paramref name="best"/> in place.</summary>
    /// <param name="isRepair">Work only where a published plan is disturbed, and stop when that leads nowhere.</param>
    /// <param name="onBetter">Told of each better plan; it answers whether to go on.</param>
    public void Run(Diary best, Prices prices, Budget budget, bool isRepair, Func<bool> onBetter)
    {
        // A round must be long beside the copying that ends it.
        var round = Math.Clamp(budget.Left / 100, 1 + (_model.Bundles / 1500.0), 4 + (_model.Bundles / 500.0));
        var moves = new long[_workers.Length];
        var stale = 0L;
        foreach (var worker in _workers) worker.Diary.CopyFrom(best);
        for (var nextSync = 0.5; !budget.IsOver;)
        {
            ChooseSeeds(_workers[0].Diary, isRepair);
            if (_seeds.Count == 0 || (isRepair && stale > (long)Patience * _seeds.Count)) return;
            var temperature = _weights.Unit * _tuning.Heat * Annealing.Temperature(1, Cooled, budget.Fraction);
            var offset = _rngs[0].Next(_seeds.Count);
            budget.Next(round).InParallel(
                _workers.Length, (worker, own) => moves[worker] = Work(worker, prices, temperature, offset, own));
            stale += moves.Sum();
            if (_merges) Merge();
            foreach (var worker in _workers)
            {
                if (_weights.Between(best.Totals, worker.Diary.Totals) > -1e-6) continue;
                best.CopyFrom(worker.Diary);
                stale = 0;
                if (!onBetter()) return;
            }

            if (_merges || budget.Fraction < nextSync) continue;
            nextSync += 0.1;
            foreach (var worker in _workers) worker.Diary.CopyFrom(best);
        }
    }

    private void Merge()
    {
        foreach (var worker in _workers) worker.Journal?.ReplayOn(_workers[0].Diary, _weights);
        foreach (var worker in _workers.AsSpan(1)) worker.Diary.CopyFrom(_workers[0].Diary);
    }

    private long Work(int index, Prices prices, double temperature, int offset, Budget budget)
    {
        var worker = _workers[index];
        var rng = _rngs[index];
        var moves = 0L;
        var count = _merges ? Math.Max(1, _seeds.Count / _workers.Length) : _seeds.Count;
        var from = offset + (index * count);
        worker.PriceList.Set(prices, LeastPriceShare + ((1 - LeastPriceShare) * rng.NextDouble()), _weights.Away);
        do
        {
            worker.Step(_seeds[(from + rng.Next(count)) % _seeds.Count], temperature);
            moves++;
        }
        while (budget.Spend(worker.Planner.TakeWork()));
        return moves;
    }

    /// <summary>The bundles to work on, by day. One in trouble is listed many times.</summary>
    private void ChooseSeeds(Diary diary, bool isRepair)
    {
        _seeds.Clear();
        _late.Clear();
        for (var key = 0; key < _model.Bundles; key++)
        {
            if (diary.BookingOf[key] != key) continue;
            ref readonly var booking = ref diary.Bookings[key];
            var isUrgent = booking.Harm > 0 || diary.IsMissed(booking);
            if (!isRepair && IsLateOnRoad(booking)) _late.Add(key);
            for (var times = Weigh(booking, isUrgent, isRepair); times > 0; times--) _seeds.Add(key);
        }

        // A few late visits among thousands may cost more than all the others could save.
        var timesLate = Math.Min(MostTimesLate, (int)(LateShare * _seeds.Count / Math.Max(1, _late.Count)));
        for (; timesLate > 0; timesLate--) _seeds.AddRange(_late);
        if (!_merges) return;
        var days = new int[_seeds.Count];
        for (var i = 0; i < days.Length; i++) days[i] = diary.Bookings[_seeds[i]].Start;
        days.AsSpan().Sort(CollectionsMarshal.AsSpan(_seeds));
    }

    private int Weigh(in Booking booking, bool isUrgent, bool isRepair)
    {
        if (isRepair) return isUrgent || IsDisturbed(booking) ? 1 : 0;
        if (isUrgent) return UrgentWeight;
        return booking.Arrive < booking.Start ? WaitingWeight : 1;
    }

    private bool IsLateOnRoad(in Booking booking)
    {
        var group = _model.Menus[booking.Vehicle].Groups[booking.Group];
        if (!group.Terms.KeepsDriving) return false;
        var day = _model.Resolution.DayOf(booking.Start);
        var firstDay = Math.Max(group.Terms.First, _model.Resolution.DayOf(group.Terms.MinStart));
        var couldBeSooner = booking.Slot > _model.Shops[booking.Shop].SlotAt(firstDay);
        return couldBeSooner && (day > group.Ideal || group.MarginCost(day) > 0);
    }

    private bool IsDisturbed(in Booking booking)
    {
        var group = _model.Menus[booking.Vehicle].Groups[booking.Group];
        return booking.Moves > 0 || group.Published < group.Jobs.Length || _model.Resolution.DayOf(booking.Start) > group.Ideal
            || _tuning.Touched[booking.Vehicle];
    }
}
