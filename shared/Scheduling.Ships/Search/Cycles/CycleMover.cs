using System.Numerics;

namespace Replan.Scheduling.Ships;

/// <summary>
/// Holds a layout and moves one ship at a time: it lifts the ship off, prices every cell, tries other modes, and draws a
/// new start from all that the ship has, each as likely as its price makes it at the temperature (a heat bath).
/// </summary>
internal sealed class CycleMover
{
    /// <summary>Beyond this many temperatures above the best, a start is not worth an exponential.</summary>
    private const double Unlikely = 10;

    private readonly Yard _yard;
    private readonly Anchors _anchors;
    private readonly Rng _rng;
    private readonly Tariff _tariff;
    private readonly double[] _costs;
    private readonly double[] _lengths;
    private readonly double[] _movesPrices;
    private readonly double[] _brokenPins;
    private readonly double[] _prices;
    private readonly byte[] _trial = new byte[ShipsLimits.Steps];

    public CycleMover(Yard yard, Anchors anchors, Rng rng)
    {
        _yard = yard;
        _anchors = anchors;
        _rng = rng;
        Load = new Load(yard);
        Layout = Layout.Blank(yard.Hulls);
        _tariff = new Tariff(Load);
        var ships = yard.Hulls.Length;
        _costs = new double[ships];
        _lengths = new double[ships];
        _movesPrices = new double[ships];
        _brokenPins = new double[ships];
        _prices = new double[(yard.Hulls.Max(hull => hull.Rota.LongestCycle) / yard.Grid) + Vector<double>.Count];
    }

    public Load Load { get; }

    public Layout Layout { get; private set; }

    public Tally Tally => new(Sum(_costs), Sum(_lengths), Load.Unready);

    public double Harm => Load.Excess + (_anchors.IsEmpty ? 0 : _yard.Problem.Horizon * Sum(_brokenPins));

    public double MovesPrice => _anchors.IsEmpty ? 0 : Sum(_movesPrices);

    public static double WorkOf(Yard yard, Hull hull)
    {
        var length = hull.Rota.ShortestCycle / yard.Grid;
        var blocks = hull.Ways.Length * (yard.Problem.Repeat ? 1 + ((double)yard.Cells / length) : 1);
        var draws = !hull.IsFree ? 0 : hull.Choices.Length > 0 ? 2 : 1;
        var nanoseconds = 100 + yard.Hulls.Length + (blocks * (12 * (hull.Lanes.Length + hull.ReadyLanes.Length)))
            + (2 * hull.Choices.Length * (40 + (3 * blocks))) + (draws * length * (3 + (0.2 * blocks)));
        return Tariff.WorkOf(yard, hull) + (1.5e-6 * nanoseconds);
    }

    public void Take(Layout layout)
    {
        // A layout from a finer search may lie between this yard's grid lines.
        Layout = layout.Copy();
        foreach (ref var start in Layout.Starts.AsSpan()) start = _yard.PeriodOf(_yard.CellOf(start));
        Layout.LayOn(Load);
        for (var ship = 0; ship < _costs.Length; ship++) Note(ship);
    }

    /// <summary>Any start and any modes, all equally likely.</summary>
    public void Scatter()
    {
        foreach (var (ship, hull) in _yard.Hulls.Index())
        {
            var modes = Layout.ModesOf(ship);
            foreach (var position in hull.Choices) modes[position] = (byte)_rng.Next(hull.Ways[position].Length);
            if (hull.IsFree) Layout.Starts[ship] = _rng.Next(hull.Length(modes)) * _yard.Grid;
        }

        Take(Layout);
    }

    public void Move(int ship, Rates rates, double temperature, float pull)
    {
        var hull = _yard.Hulls[ship];
        var start = _yard.CellOf(Layout.Starts[ship]);
        var modes = Layout.ModesOf(ship);
        Load.PutCycle(hull, start, modes, -1);
        _tariff.Quote(hull, rates.Unready, pull);
        if (hull.Choices.Length > 0) start = TryModes(ship, start, rates, temperature);
        if (hull.IsFree)
        {
            (start, var worth) = DrawStart(ship, modes, rates, temperature);
            if (hull.Choices.Length > 0)
            {
                // Another length shifts every later pass, so new modes also get a try with a start of their own.
                var trial = Vary(hull, modes);
                var (other, otherWorth) = DrawStart(ship, trial, rates, temperature);
                if (Annealing.Accepts(otherWorth - worth, temperature, _rng))
                {
                    start = other;
                    trial.CopyTo(modes);
                }
            }
        }

        Load.PutCycle(hull, start, modes, 1);
        Load.Recount(hull);
        Layout.Starts[ship] = _yard.PeriodOf(start);
        Note(ship);
    }

    private static double Sum(double[] values)
    {
        var sum = 0.0;
        foreach (var value in values) sum += value;
        return sum;
    }

    private void Note(int ship)
    {
        var modes = Layout.ModesOf(ship);
        (_costs[ship], _lengths[ship]) = (_yard.Hulls[ship].Cost(modes), _yard.Hulls[ship].Length(modes) * _yard.Grid);
        if (!_anchors.IsEmpty) (_brokenPins[ship], _movesPrices[ship]) = _anchors.Count(ship, Layout.Starts[ship], modes);
    }

    private int TryModes(int ship, int start, Rates rates, double temperature)
    {
        var hull = _yard.Hulls[ship];
        var modes = Layout.ModesOf(ship);
        var price = Price(ship, start, modes, rates);
        var zero = _yard.CellOf(0);
        for (var tries = 2 * hull.Choices.Length; tries > 0; tries--)
        {
            // A free start may absorb the change in length, so that the later jobs stay and the earlier ones shift.
            var trial = Vary(hull, modes);
            var from = hull.IsFree && _rng.Chance(0.5) ? start + hull.Length(modes) - hull.Length(trial) : start;
            if (hull.IsFree && (from < zero || from >= zero + hull.Length(trial))) continue;
            var other = Price(ship, from, trial, rates);
            if (!Annealing.Accepts(other - price, temperature, _rng)) continue;
            price = other;
            start = from;
            trial.CopyTo(modes);
        }

        return start;
    }

    /// <summary>Changes one mode and, half the time, a second.</summary>
    private Span<byte> Vary(Hull hull, Span<byte> modes)
    {
        var trial = _trial.AsSpan(0, modes.Length);
        modes.CopyTo(trial);
        for (var changes = _rng.Between(1, 2); changes > 0; changes--)
        {
            var position = hull.Choices[_rng.Next(hull.Choices.Length)];
            var other = _rng.Next(hull.Ways[position].Length - 1);
            trial[position] = (byte)(other < modes[position] ? other : other + 1);
        }

        return trial;
    }

    private double Price(int ship, int start, ReadOnlySpan<byte> modes, Rates rates) =>
        _tariff.OfCycle(_yard.Hulls[ship], start, modes) + OwnPrice(_yard.Hulls[ship], modes, rates)
        + _anchors.Price(ship, _yard.PeriodOf(start), modes);

    private double OwnPrice(Hull hull, ReadOnlySpan<byte> modes, Rates rates) =>
        (rates.Cost * hull.Cost(modes)) + (rates.Length * hull.Length(modes) * _yard.Grid);

    /// <returns>
    /// A start, and the free energy of these modes over all starts: the price by which to compare them with others.
    /// </returns>
    private (int Start, double Worth) DrawStart(int ship, ReadOnlySpan<byte> modes, Rates rates, double temperature)
    {
        var hull = _yard.Hulls[ship];
        var prices = _prices.AsSpan(0, hull.Length(modes));
        _tariff.OfEveryStart(hull, modes, prices.Length, _prices);
        if (!_anchors.IsEmpty) _anchors.AddPrices(ship, modes, prices);
        var least = double.MaxValue;
        foreach (var price in prices) least = double.MinNative(least, price);
        var total = 0.0;
        var limit = least + (Unlikely * temperature);
        var coldness = 1 / temperature;
        foreach (ref var price in prices)
        {
            if (price <= limit) total += MathF.Exp((float)((least - price) * coldness));
            price = total;
        }

        var drawn = _rng.NextDouble() * total;
        var start = 0;
        while (start < prices.Length - 1 && prices[start] <= drawn) start++;
        var worth = hull.Choices.Length == 0 ? 0 : least - (temperature * Math.Log(total)) + OwnPrice(hull, modes, rates);
        return (_yard.CellOf(0) + start, worth);
    }
}
