namespace Replan.Scheduling.Ships;

/// <summary>
/// What the ships placed so far leave of each part and budget, and a penalty on each one's overuse.
/// Times are in periods. A ship's dockings draw on the same supply, so unlike room in a cell, it
/// cannot be priced one docking at a time.
/// </summary>
internal sealed class SupplyLoad(ShipsSearchModel model)
{
    private readonly SearchSupply[] _supplies = model.Supplies;
    private readonly double[] _left = [.. model.Supplies.Select(supply => supply.Room)];
    private readonly double[] _penalties = new double[model.Supplies.Length];

    // Scratch: the dockings of the cycle in hand, and by start how its draw on one supply changes.
    private readonly List<(int Start, int Position)> _dockings = [];
    private readonly double[] _steps = new double[model.Ships.Max(ship => ship.Cycle.Longest) + 1];

    /// <summary>The price of all overuse.</summary>
    public double Penalty
    {
        get
        {
            var total = 0.0;
            for (var i = 0; i < _left.Length; i++)
            {
                total += _penalties[i] * _supplies[i].ExcessAt(_left[i]);
            }

            return total;
        }
    }

    /// <summary>The overuse in about ship-periods, with parts counted so many times.</summary>
    public double Excess(double partFactor = 1)
    {
        var total = 0.0;
        for (var i = 0; i < _left.Length; i++)
        {
            total += FactorOf(i, partFactor) * _supplies[i].ExcessAt(_left[i]);
        }

        return total;
    }

    public bool IsOverusedAt(int period)
    {
        for (var i = 0; i < _left.Length; i++)
        {
            if (_left[i] < 0 && _supplies[i].Limit.Covers(period)) return true;
        }

        return false;
    }

    public void Clear()
    {
        for (var i = 0; i < _left.Length; i++) _left[i] = _supplies[i].Room;
    }

    /// <summary>Adds a docking, or with a sign of -1 removes it.</summary>
    public void Put(SearchShip ship, in SearchMode mode, int start, double sign)
    {
        foreach (var i in ship.Supplies)
        {
            if (_supplies[i].Limit.Covers(start)) _left[i] -= sign * _supplies[i].DrawOf(mode);
        }
    }

    public void PutCycle(SearchShip ship, int start, ReadOnlySpan<short> modes, double sign)
    {
        ListDockings(ship, start, modes);
        foreach (var i in ship.Supplies) _left[i] -= sign * DrawOfListed(i, ship, modes);
    }

    /// <summary>What a removed ship's cycle would add to the penalty.</summary>
    public double PriceOfCycle(SearchShip ship, int start, ReadOnlySpan<short> modes)
    {
        ListDockings(ship, start, modes);
        var price = 0.0;
        foreach (var i in ship.Supplies) price += PriceOf(i, DrawOfListed(i, ship, modes));
        return price;
    }

    /// <summary>Adds the same for each start from period 0 on.</summary>
    public void AddCyclePrices(SearchShip ship, ReadOnlySpan<short> modes, Span<double> prices)
    {
        ListDockings(ship, 0, modes);
        foreach (var i in ship.Supplies)
        {
            // Each docking draws on a supply for one range of starts.
            var supply = _supplies[i];
            Array.Clear(_steps, 0, prices.Length + 1);
            foreach (var (start, position) in _dockings)
            {
                var own = supply.DrawOf(ship.Modes[position][modes[position]]);
                _steps[Math.Clamp(supply.Limit.From - start, 0, prices.Length)] += own;
                _steps[Math.Clamp(supply.Limit.Until - start, 0, prices.Length)] -= own;
            }

            var draw = 0.0;
            for (var start = 0; start < prices.Length; start++)
            {
                draw += _steps[start];
                if (draw > _left[i]) prices[start] += PriceOf(i, draw);
            }
        }
    }

    /// <summary>Adds what a removed docking would add to the penalty, for each start.</summary>
    /// <param name="first">The start of the first price.</param>
    /// <param name="held">
    /// A mode and start whose draws are free of charge, so that the docking has no reason to leave.
    /// </param>
    public void AddDockingPrices(
        SearchShip ship,
        in SearchMode mode,
        int first,
        Span<double> prices,
        (SearchMode Mode, int Start)? held)
    {
        foreach (var i in ship.Supplies)
        {
            var supply = _supplies[i];
            var price = PriceOf(i, supply.DrawOf(mode));
            if (held is var (heldMode, heldStart) && supply.Limit.Covers(heldStart))
            {
                price -= PriceOf(i, supply.DrawOf(heldMode));
            }

            var from = Math.Clamp(supply.Limit.From - first, 0, prices.Length);
            var until = Math.Clamp(supply.Limit.Until - first, 0, prices.Length);
            if (price > 0) Profile.Take(prices[from..until], -price);
        }
    }

    public void ResetPenalties(double penalty, double partFactor)
    {
        for (var i = 0; i < _left.Length; i++) _penalties[i] = penalty * FactorOf(i, partFactor);
    }

    public void AdjustPenalties(double rise, double fall, double least, double most)
    {
        for (var i = 0; i < _left.Length; i++)
        {
            _penalties[i] = Math.Clamp(_penalties[i] * (_left[i] < 0 ? rise : fall), least, most);
        }
    }

    private double FactorOf(int supply, double partFactor) =>
        _supplies[supply].Part == SearchSupply.Money ? 1 : partFactor;

    private double PriceOf(int index, double draw)
    {
        var supply = _supplies[index];
        var added = supply.ExcessAt(_left[index] - draw) - supply.ExcessAt(_left[index]);
        return _penalties[index] * added;
    }

    private double DrawOfListed(int index, SearchShip ship, ReadOnlySpan<short> modes)
    {
        var supply = _supplies[index];
        var draw = 0.0;
        foreach (var (start, position) in _dockings)
        {
            if (!supply.Limit.Covers(start)) continue;
            draw += supply.DrawOf(ship.Modes[position][modes[position]]);
        }

        return draw;
    }

    /// <summary>In steady state, from the pass before period 0 up to the horizon.</summary>
    private void ListDockings(SearchShip ship, int start, ReadOnlySpan<short> modes)
    {
        var length = ship.Length(modes);
        var repeats = model.Problem.Repeat;
        var clock = repeats && start >= 0 ? (start % length) - length : start;
        var until = repeats ? model.Problem.Horizon : start + length;
        _dockings.Clear();
        for (var position = 0; clock < until; position = (position + 1) % modes.Length)
        {
            _dockings.Add((clock, position));
            clock += ship.Modes[position][modes[position]].Duration + ship.Services[position];
        }
    }
}
