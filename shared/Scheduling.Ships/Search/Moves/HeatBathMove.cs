using System.Numerics;

namespace Replan.Scheduling.Ships;

/// <summary>
/// Holds a solution and moves one ship at a time. It removes the ship, prices every cell, tries
/// other modes, and draws a new start from all that the ship has, each as likely as its price makes
/// it at the temperature. The literature calls that a heat bath, or Gibbs sampling.
/// </summary>
internal sealed class HeatBathMove
{
    /// <summary>So many temperatures above the best, a start is not worth an exponential.</summary>
    private const double Unlikely = 10;

    /// <summary>Turns the estimates of <see cref="WorkOf"/> into units of work.</summary>
    private const double WorkPerNanosecond = 1.5e-6;

    private readonly ShipsSearchModel _model;
    private readonly CycleTargets _targets;
    private readonly Rng _rng;
    private readonly PriceTable _table;
    private readonly double[] _startPrices;
    private readonly short[] _trialModes = new short[ShipsLimits.Steps];

    // By ship.
    private readonly double[] _costs;
    private readonly double[] _lengths;
    private readonly double[] _movesPrices;
    private readonly double[] _brokenPins;

    public HeatBathMove(ShipsSearchModel model, CycleTargets targets, Rng rng)
    {
        _model = model;
        _targets = targets;
        _rng = rng;
        Load = new Load(model);
        Solution = ShipsConstruction.Blank(model);
        _table = new PriceTable(Load);
        var mostStarts = model.Ships.Max(ship => ship.Cycle.Longest) / model.CellLength;
        _startPrices = new double[mostStarts + Vector<double>.Count];
        _costs = new double[model.Ships.Length];
        _lengths = new double[model.Ships.Length];
        _movesPrices = new double[model.Ships.Length];
        _brokenPins = new double[model.Ships.Length];
    }

    public Load Load { get; }

    public ShipsSolution Solution { get; private set; }

    public Score Score => new(Sum(_costs), Sum(_lengths), Load.Unready);

    /// <summary>A broken pin counts as a ship too many for the whole horizon.</summary>
    public double Harm =>
        Load.Excess + (_targets.IsEmpty ? 0 : _model.Problem.Horizon * Sum(_brokenPins));

    public double MovesPrice => _targets.IsEmpty ? 0 : Sum(_movesPrices);

    /// <summary>The work of one move. The figures are nanoseconds, fitted to timings.</summary>
    public static double WorkOf(ShipsSearchModel model, SearchShip ship)
    {
        var length = ship.Cycle.Shortest / model.CellLength;
        var passes = model.Problem.Repeat ? 1 + ((double)model.Cells / length) : 1;
        var dockings = ship.Modes.Length * passes;
        var drawsIfFree = ship.Choices.Length > 0 ? 2 : 1;
        var draws = ship.IsFree ? drawsIfFree : 0;

        var summing = 100 + model.Ships.Length;
        var placing = dockings * (12 * (ship.Limits.Length + ship.ReadyGroups.Length));
        var tryingModes = 2 * ship.Choices.Length * (40 + (3 * dockings));
        var drawing = draws * length * (3 + (0.2 * dockings));
        var pricings = 2 + draws + (2 * ship.Choices.Length);
        var supplies = ship.Supplies.Length * ((3 * dockings * pricings) + (draws * length));
        var nanoseconds = summing + placing + tryingModes + drawing + supplies;
        return PriceTable.WorkOf(model, ship) + (WorkPerNanosecond * nanoseconds);
    }

    public void StartFrom(ShipsSolution solution)
    {
        // A solution from a finer search may start inside this model's cells.
        Solution = solution.Copy();
        foreach (ref var start in Solution.Starts.AsSpan())
        {
            start = _model.PeriodOf(_model.CellOf(start));
        }

        Solution.PutOn(Load);
        for (var ship = 0; ship < _costs.Length; ship++) Rescore(ship);
    }

    public void Move(int index, Rates rates, double temperature, float pull)
    {
        var ship = _model.Ships[index];
        var start = _model.CellOf(Solution.Starts[index]);
        var modes = Solution.ModesOf(index);
        Load.PutCycle(ship, start, modes, sign: -1);
        _table.Fill(ship, rates.Unready, pull);
        if (ship.Choices.Length > 0) ChangeModes(index, ref start, rates, temperature);
        if (ship.IsFree) ChangeStart(index, out start, rates, temperature);
        Load.PutCycle(ship, start, modes, sign: 1);
        Load.Recount(ship);
        Solution.Starts[index] = _model.PeriodOf(start);
        Rescore(index);
    }

    private static double Sum(double[] values)
    {
        var sum = 0.0;
        foreach (var value in values) sum += value;
        return sum;
    }

    private void Rescore(int index)
    {
        var ship = _model.Ships[index];
        var modes = Solution.ModesOf(index);
        _costs[index] = ship.Cost(modes);
        _lengths[index] = ship.Length(modes) * _model.CellLength;
        if (_targets.IsEmpty) return;
        var missed = _targets.Missed(index, Solution.Starts[index], modes);
        _brokenPins[index] = missed.BrokenPins;
        _movesPrices[index] = missed.MovesPrice;
    }

    /// <summary>Metropolis steps on the modes of a removed ship.</summary>
    private void ChangeModes(int index, ref int start, Rates rates, double temperature)
    {
        var ship = _model.Ships[index];
        var modes = Solution.ModesOf(index);
        var price = Price(index, start, modes, rates);
        var zero = _model.CellOf(0);
        for (var tries = 2 * ship.Choices.Length; tries > 0; tries--)
        {
            // A free start may absorb the change in length, so that the later jobs stay and the
            // earlier ones shift.
            var trial = Vary(ship, modes);
            var absorbs = ship.IsFree && _rng.Chance(0.5);
            var from = absorbs ? start + ship.Length(modes) - ship.Length(trial) : start;
            if (ship.IsFree && (from < zero || from >= zero + ship.Length(trial))) continue;

            var trialPrice = Price(index, from, trial, rates);
            if (!Annealing.Accepts(trialPrice - price, temperature, _rng)) continue;
            price = trialPrice;
            start = from;
            trial.CopyTo(modes);
        }
    }

    private void ChangeStart(int index, out int start, Rates rates, double temperature)
    {
        var ship = _model.Ships[index];
        var modes = Solution.ModesOf(index);
        var drawn = DrawStart(index, modes, rates, temperature);
        start = drawn.Start;
        if (ship.Choices.Length == 0) return;

        // Another length shifts every later pass, so new modes get a try with a start of their own.
        var trial = Vary(ship, modes);
        var other = DrawStart(index, trial, rates, temperature);
        if (!Annealing.Accepts(other.FreeEnergy - drawn.FreeEnergy, temperature, _rng)) return;
        start = other.Start;
        trial.CopyTo(modes);
    }

    /// <summary>The modes with one changed and, half the time, a second.</summary>
    private Span<short> Vary(SearchShip ship, Span<short> modes)
    {
        var trial = _trialModes.AsSpan(0, modes.Length);
        modes.CopyTo(trial);
        for (var changes = _rng.Between(1, 2); changes > 0; changes--)
        {
            var position = ship.Choices[_rng.Next(ship.Choices.Length)];
            trial[position] = (short)DrawOtherMode(ship.Cycle.Jobs[position], modes[position]);
        }

        return trial;
    }

    /// <summary>Splits far outnumber the modes in one piece, so those get half the draws.</summary>
    private int DrawOtherMode(Job job, int current)
    {
        if (job.CanSplit && _rng.Chance(0.5)) return _rng.Next(job.Modes.Count);
        var other = _rng.Next(job.Variants.Length - 1);
        return other < current ? other : other + 1;
    }

    private double Price(int index, int start, ReadOnlySpan<short> modes, Rates rates)
    {
        var ship = _model.Ships[index];
        var targets = _targets.Price(index, _model.PeriodOf(start), modes);
        return _table.OfCycle(ship, start, modes) + OwnPrice(ship, modes, rates) + targets;
    }

    private double OwnPrice(SearchShip ship, ReadOnlySpan<short> modes, Rates rates) =>
        (rates.Cost * ship.Cost(modes)) + (rates.Length * ship.Length(modes) * _model.CellLength);

    /// <returns>
    /// A start, and the free energy of these modes over all starts: the price by which to compare
    /// them with other modes.
    /// </returns>
    private (int Start, double FreeEnergy) DrawStart(
        int index, ReadOnlySpan<short> modes, Rates rates, double temperature)
    {
        var ship = _model.Ships[index];
        var prices = _startPrices.AsSpan(0, ship.Length(modes));
        _table.PriceEveryStart(ship, modes, prices.Length, _startPrices);
        if (!_targets.IsEmpty) _targets.AddPrices(index, modes, prices);
        var least = double.MaxValue;
        foreach (var price in prices) least = double.MinNative(least, price);

        // Each price gives way to the running sum of the Boltzmann weights.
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
        var freeEnergy = ship.Choices.Length == 0
            ? 0
            : least - (temperature * Math.Log(total)) + OwnPrice(ship, modes, rates);
        return (_model.CellOf(0) + start, freeEnergy);
    }
}
