namespace Replan.Scheduling.Ships;

/// <summary>
/// One worker's re-planning: it lifts a few ships that are in each other's way and steers each back on its best course.
/// While rules must be kept, tolls start low and rise where overuse lasts, so the ship that can give way cheapest does.
/// </summary>
internal sealed class Negotiation(Voyage voyage, Rng rng, Proposal best)
{
    private const int MostLifted = 4;

    private readonly Convoy _convoy = new(voyage, rng);
    private readonly int[] _movable =
        [.. Enumerable.Range(0, voyage.Corridors.Length).Where(ship => voyage.Corridors[ship].Size > 0)];
    private readonly double[] _work = [.. voyage.Corridors.Zip(voyage.Yard.Hulls, (corridor, hull) =>
        Navigator.WorkOf(corridor) + (1.5 * Tariff.WorkOf(voyage.Yard, hull)) + (2e-4 * corridor.First.Length)
            + (5e-6 * voyage.Corridors.Length))];
    private readonly Course[] _before = Convoy.Copy(best.Courses);
    private readonly int[] _lifted = new int[MostLifted];
    private double _lastWork;

    public Proposal Best { get; private set; } = best;

    public void Run(Budget budget, double effort)
    {
        _lastWork = budget.Spent + effort;
        for (var round = 0; _movable.Length > 0 && !budget.IsOver && budget.Spent < _lastWork; round++)
        {
            // Rounds begin in turn from the published plan, to find other ways out, and from the best way so far.
            var isFresh = round % 4 == 2;
            foreach (var ship in _movable) _convoy.Set(ship, isFresh ? voyage.Corridors[ship].Nominal : Best.Courses[ship]);
            Negotiate(budget, (30 + (6 * _movable.Length)) << int.TrailingZeroCount((round / 8) + 1));
        }
    }

    private void Negotiate(Budget budget, int steps)
    {
        var load = _convoy.Load;
        var least = voyage.Scale * (0.05 + (0.5 * rng.NextDouble())) / voyage.Goals.PeriodUnit;
        var hot = voyage.Scale * (0.05 + (0.4 * rng.NextDouble()));
        if (voyage.IsLenient)
        {
            least = voyage.HarmPrice;
            hot = hot * (rng.Chance(0.5) ? 1 : voyage.HarmPrice / voyage.Scale);
        }

        load.ResetTolls(least, voyage.IsLenient ? Voyage.ResourceHarm : 1);
        load.Recount();
        var total = _convoy.Total();

        // A round that has not found a valid plan goes on for longer, since its tolls are still learning where the trouble is.
        for (var (step, overtime) = (0, 0); step < steps; step++)
        {
            if (!Step(budget, hot * (1.05 - ((double)step / steps)), total.Price + total.Penalty, load.Excess > 0)) return;
            if (!voyage.IsLenient) load.AdjustTolls(1.15f, load.Excess > 0 ? 0.998f : 0.97f, least, 1e4 * voyage.Scale);
            load.Recount();
            total = _convoy.Total();
            if (!voyage.IsLenient && total.Harm > 0 && overtime++ < 3 * steps) step--;
        }
    }

    private bool Step(Budget budget, double temperature, double energy, bool isOverused)
    {
        var lifted = Choose(isOverused);
        var work = 2e-7 * voyage.Yard.Width * (1 + voyage.Yard.Limits.Length);
        foreach (var ship in _lifted.AsSpan(0, lifted))
        {
            _before[ship].CopyFrom(_convoy.Courses[ship]);
            _convoy.Lift(ship);
        }

        foreach (var ship in _lifted.AsSpan(0, lifted))
        {
            _convoy.Steer(ship, temperature * rng.NextDouble());
            work += _work[ship];
        }

        _convoy.Load.Recount();
        var (tally, harm, price, penalty) = _convoy.Total();
        if (Best.IsBeatenBy(harm, price))
        {
            Best = _convoy.Propose();
            if (harm == 0) budget.Found(voyage.Goals.FirstValue(tally));
        }

        if (!Annealing.Accepts(price + penalty - energy, temperature, rng))
        {
            foreach (var ship in _lifted.AsSpan(0, lifted)) _convoy.Set(ship, _before[ship]);
        }

        return budget.Spend(work) && budget.Spent < _lastWork;
    }

    /// <summary>
    /// Picks ships that are away at a troubled time: one that is overused, or else one that a changed ship has left.
    /// </summary>
    private int Choose(bool isOverused)
    {
        var wanted = Math.Min(_movable.Length, rng.Between(1, MostLifted));
        var count = 0;
        var period = (int?)null;
        if (isOverused && rng.Chance(0.8))
        {
            period = OverusedPeriod();
        }
        else
        {
            var ship = AnyShip();
            for (var tries = 0; tries < _movable.Length / 2 && !_convoy.IsChanged(ship); tries++) ship = AnyShip();
            var docking = voyage.Corridors[ship].Ship.Open[rng.Next(_convoy.Courses[ship].Starts.Length)];
            _lifted[count++] = ship;
            if (docking.Published is { } row) period = rng.Between((int)row.Start - 1, (int)row.End);
        }

        for (var tries = 0; count < wanted; tries++)
        {
            var ship = AnyShip();
            var isApt = period is not { } time || tries > 20 * wanted || _convoy.IsAway(ship, time);
            if (isApt && !_lifted.AsSpan(0, count).Contains(ship)) _lifted[count++] = ship;
        }

        return count;
    }

    private int AnyShip() => _movable[rng.Next(_movable.Length)];

    private int? OverusedPeriod()
    {
        var cells = voyage.Yard.Cells;
        var found = (int?)null;
        var seen = 0;
        for (var cell = 0; cell < cells; cell++)
        {
            if (_convoy.Load.IsOverused(cell) && rng.Next(++seen) == 0) found = voyage.Yard.PeriodOf(cell);
        }

        return found;
    }
}
