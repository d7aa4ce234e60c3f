using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Fleet;

/// <summary>
/// Simulated annealing through overbooked plans, for a whole-day fleet whose workshops are full for
/// months. There, a search that never overbooks cannot shift a visit at all. While it cools, the
/// prices follow the overbooking and the penalties rise, until every limit holds again.
/// </summary>
internal sealed class PenaltyAnnealing
{
    private const double WorkPerMove = 2e-4;

    // From the first value to the last, in a workshop day's cost.
    private static readonly (double First, double Last) Temperature = (0.25, 0.015);
    private static readonly (double First, double Last) Surcharge = (0.1, 4);
    private static readonly (double First, double Last) Discount = (0.1, 1.15);

    /// <summary>It must stay well below the surcharge, or the prices swing ever wider.</summary>
    private static readonly (double First, double Last) PriceStep = (0.03, 1);

    /// <summary>
    /// How fast a price falls on a day with room, against how fast it rises on an overbooked one.
    /// Some room is always left over, and must not outweigh the last few overbooked days.
    /// </summary>
    private static readonly (double First, double Last) FallShare = (0.5, 0.1);

    /// <summary>The steps that the prices should have in one run.</summary>
    private const double PriceSteps = 2500;

    /// <summary>The share of the moves that go to overbooked visits, once those are few.</summary>
    private const double FocusShare = 0.4;

    /// <summary>Overbooked days are few when there are so many bundles for each.</summary>
    private const int BundlesPerFewOverbooked = 16;

    /// <summary>With fewer moves, a run ends with many days still overbooked.</summary>
    private const int FewestMovesPerBundle = 500;

    private readonly FleetSearchModel _model;
    private readonly Rng _rng;
    private readonly double _unit;
    private readonly OverbookedSolution _solution;
    private readonly VisitMoves _moves;
    private readonly List<int> _overbooked = [];

    /// <param name="start">
    /// Visits for all the work. They may overbook, but break no other rule.
    /// </param>
    public PenaltyAnnealing(
        FleetSearchModel model, Weights weights, List<Booking> start, Prices prices, Rng rng)
    {
        _model = model;
        _rng = rng;
        _unit = weights.Unit;
        _solution = new OverbookedSolution(model, prices, start.Select(WithDowntime));
        var placer = new VisitPlacer(model, _solution.Penalties, weights.Away);
        _moves = new VisitMoves(model, _solution, placer, rng);
        Best = [.. _solution.All];

        Booking WithDowntime(Booking visit) =>
            visit with { Cost = model.CostOf(visit) + (weights.Away * (visit.End - visit.Arrive)) };
    }

    /// <summary>
    /// The cheapest of the least overbooked plans that the second half of the run came by.
    /// </summary>
    public List<Booking> Best { get; }

    public static double LeastWorkFor(FleetSearchModel model) =>
        FewestMovesPerBundle * WorkPerMove * model.Bundles;

    public void Run(Budget budget)
    {
        var penalties = _solution.Penalties;
        var movesInAll = budget.Left / WorkPerMove;
        var fewest = 1 + (_model.Bundles / 2);
        var moves = (int)Math.Clamp(movesInAll / PriceSteps, fewest, 3 * _model.Bundles);
        var best = (Overbooking: int.MaxValue, Cost: double.PositiveInfinity);
        do
        {
            var progress = budget.Fraction;
            penalties.Surcharge = _unit * At(Surcharge, progress);
            penalties.Discount = _unit * At(Discount, progress);
            Anneal(moves, _unit * At(Temperature, progress));
            var rise = _unit * At(PriceStep, progress);
            penalties.MovePrices(rise, rise * At(FallShare, progress * progress));
            var now = (penalties.Overbooking, _solution.Cost);
            ListOverbooked(now.Overbooking);
            if (progress < 0.5 || now.CompareTo(best) >= 0) continue;
            best = now;
            Best.Clear();
            Best.AddRange(_solution.All);
        }
        while (budget.Spend(moves * WorkPerMove));
    }

    private static double At((double First, double Last) schedule, double progress) =>
        Annealing.Temperature(schedule.First, schedule.Last, progress);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Anneal(int moves, double temperature)
    {
        for (var move = 0; move < moves; move++)
        {
            var bundle = _overbooked.Count > 0 && _rng.Chance(FocusShare)
                ? _overbooked[_rng.Next(_overbooked.Count)]
                : _rng.Next(_model.Bundles);
            _moves.Step(bundle, Annealing.Threshold(temperature, _rng));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListOverbooked(int overbooking)
    {
        _overbooked.Clear();
        if (overbooking == 0 || overbooking * BundlesPerFewOverbooked > _model.Bundles) return;
        for (var bundle = 0; bundle < _model.Bundles; bundle++)
        {
            ref readonly var visit = ref _solution.Bookings[_solution.BookingOf[bundle]];
            if (_solution.Penalties.IsOverbookedDuring(visit)) _overbooked.Add(bundle);
        }
    }
}
