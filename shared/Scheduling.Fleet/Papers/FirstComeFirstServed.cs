namespace Replan.Scheduling.Fleet;

/// <summary>
/// Decodes a chromosome: vehicles arrive on their days, and each team serves them in that order. Unlike the paper's, a
/// vehicle that is still in one visit arrives for the next when that one ends.
/// </summary>
internal sealed class FirstComeFirstServed(FleetModel model)
{
    private readonly (int Shop, int Team)[] _teams =
        [.. model.Shops.SelectMany((shop, index) => Enumerable.Range(0, shop.Teams).Select(team => (index, team)))];

    private readonly int[] _firstTeam = [.. model.Shops.Select((_, index) => model.Shops.Take(index).Sum(shop => shop.Teams))];
    private readonly int[] _teamFree = new int[model.Shops.Sum(shop => shop.Teams)];
    private readonly int[] _vehicleFree = new int[model.Vehicles.Length];
    private readonly int[][] _spare = Array.ConvertAll(model.Spare, spare => new int[spare.Length]);
    private readonly bool[] _isGrouped = new bool[model.Bundles];
    private readonly Booking[] _visits = new Booking[model.Bundles];
    private readonly long[] _queue = new long[model.Bundles];
    private int _count;

    public static int AnyDay(Group group, Rng rng) =>
        rng.Between(group.Terms.First, Math.Max(group.Terms.First, group.Terms.LastShared));

    public int AnyTeam(Group group, Rng rng)
    {
        var shop = group.Offers[rng.Next(group.Offers.Length)].Shop;
        return _firstTeam[shop] + rng.Next(model.Shops[shop].Teams);
    }

    /// <summary>A day or team that does not suit its group is drawn again, and written back to the chromosome.</summary>
    public Totals Decode(Chromosome genome, Rng rng)
    {
        Array.Clear(_isGrouped);
        Array.Clear(_teamFree);
        Array.Clear(_vehicleFree);
        for (var selection = 0; selection < _spare.Length; selection++) model.Spare[selection].CopyTo(_spare[selection], 0);
        _count = 0;
        for (var vehicle = 0; vehicle < model.Vehicles.Length; vehicle++) Gather(vehicle, genome, rng);
        _queue.AsSpan(0, _count).Sort();
        var totals = default(Totals);
        foreach (var entry in _queue.AsSpan(0, _count)) Serve(ref _visits[(int)entry], ref totals);
        return totals;
    }

    public Plan Write(Chromosome decoded)
    {
        Decode(decoded, new Rng(0));
        return PlanWriter.Write(model, _visits.Take(_count).Where(visit => visit.Slot >= 0));
    }

    /// <summary>
    /// Bundles with one group number share a visit, as far as one workshop can do them. The first gives the day and team.
    /// </summary>
    private void Gather(int vehicle, Chromosome genome, Rng rng)
    {
        var menu = model.Menus[vehicle];
        var first = model.FirstBundle[vehicle];
        for (var lead = 0; lead < menu.Bundles; lead++)
        {
            var gene = first + lead;
            var index = lead;
            if (_isGrouped[gene]) continue;
            for (var other = lead + 1; other < menu.Bundles; other++)
            {
                if (genome.Groups[first + other] != genome.Groups[gene] || _isGrouped[first + other]) continue;
                if (menu.Union(menu.Groups[index], menu.Groups[other]) is >= 0 and var larger)
                {
                    index = larger;
                    _isGrouped[first + other] = true;
                }
            }

            var group = menu.Groups[index];
            if (genome.Days[gene] < group.Terms.First || genome.Days[gene] > group.Terms.LastShared)
            {
                genome.Days[gene] = AnyDay(group, rng);
            }

            if (!group.IsOffered(_teams[genome.Teams[gene]].Shop)) genome.Teams[gene] = AnyTeam(group, rng);
            var (shop, team) = _teams[genome.Teams[gene]];
            _visits[_count] = new Booking
            {
                Vehicle = vehicle,
                Group = index,
                Shop = shop,
                Team = team,
                Arrive = genome.Days[gene],
            };
            _queue[_count] = ((long)genome.Days[gene] << 32) | (uint)_count++;
        }
    }

    private void Serve(ref Booking visit, ref Totals totals)
    {
        var group = model.Menus[visit.Vehicle].Groups[visit.Group];
        var shop = model.Shops[visit.Shop];
        var team = _firstTeam[visit.Shop] + visit.Team;
        var offer = group.OfferAt(visit.Shop);
        var terms = group.Terms;
        visit.Arrive = Math.Max(visit.Arrive, _vehicleFree[visit.Vehicle]);
        visit.Slot = shop.SlotAt(Math.Max(Math.Max(visit.Arrive, terms.MinStart), _teamFree[team]));
        if (visit.Slot + Math.Max(1, offer.Length) > shop.Day.Length)
        {
            visit.Slot = -1;
            totals.Harm = totals.Harm + model.Days;
            return;
        }

        (visit.Start, visit.End) = (shop.Day[visit.Slot], shop.EndOf(visit.Slot, offer.Length));
        if (terms.KeepsDriving) visit.Arrive = visit.Start;
        _teamFree[team] = _vehicleFree[visit.Vehicle] = visit.End;
        totals.Harm += Math.Max(0, visit.Arrive - terms.Last)
            + Math.Max(0, Math.Max(visit.End - terms.MaxEnd, visit.Start - terms.MaxStart));
        totals.Cost += model.CostOf(visit);
        totals.Away += visit.End - visit.Arrive;
        var duty = model.Duties[model.DutyOf[visit.Vehicle]];
        foreach (var selection in duty.Selections)
        {
            for (var day = Math.Max(visit.Arrive, duty.From); day < Math.Min(visit.End, duty.Until); day++)
            {
                if (--_spare[selection][day] < 0) totals.Shortfall++;
            }
        }
    }
}
