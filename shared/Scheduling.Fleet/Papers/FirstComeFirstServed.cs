namespace Replan.Scheduling.Fleet;

/// <summary>
/// Decodes a chromosome: vehicles arrive on their days, and each team serves them in that order.
/// Unlike the paper's, a vehicle that is still in one visit arrives for the next when that one
/// ends.
/// </summary>
internal sealed class FirstComeFirstServed
{
    private const int NoSlot = -1;

    private readonly FleetSearchModel _model;

    /// <summary>By the team's number across all workshops.</summary>
    private readonly List<(int Workshop, int Team)> _teams = [];

    private readonly int[] _firstTeam;
    private readonly int[] _teamFree;
    private readonly int[] _vehicleFree;
    private readonly int[][] _spare;
    private readonly bool[] _isGrouped;
    private readonly Booking[] _visits;

    /// <summary>
    /// Each visit's day in the upper half and its index in the lower, so that sorting gives the
    /// queue.
    /// </summary>
    private readonly long[] _queue;

    private int _count;

    public FirstComeFirstServed(FleetSearchModel model)
    {
        _model = model;
        _firstTeam = new int[model.Workshops.Length];
        foreach (var (index, workshop) in model.Workshops.Index())
        {
            _firstTeam[index] = _teams.Count;
            _teams.AddRange(Enumerable.Range(0, workshop.Teams).Select(team => (index, team)));
        }

        _teamFree = new int[_teams.Count];
        _vehicleFree = new int[model.Vehicles.Length];
        _spare = Array.ConvertAll(model.Spare, spare => new int[spare.Length]);
        _isGrouped = new bool[model.Bundles];
        _visits = new Booking[model.Bundles];
        _queue = new long[model.Bundles];
    }

    public static int AnyDay(JobGroup group, Rng rng) =>
        rng.Between(group.Terms.First, Math.Max(group.Terms.First, group.Terms.LastShared));

    public int AnyTeam(JobGroup group, Rng rng)
    {
        var workshop = group.Offers[rng.Next(group.Offers.Length)].Workshop;
        return _firstTeam[workshop] + rng.Next(_model.Workshops[workshop].Teams);
    }

    /// <summary>
    /// A day or team that does not suit its group is drawn again, and written back to the
    /// chromosome.
    /// </summary>
    public Score Decode(Chromosome genome, Rng rng)
    {
        Array.Clear(_isGrouped);
        Array.Clear(_teamFree);
        Array.Clear(_vehicleFree);
        for (var row = 0; row < _spare.Length; row++) _model.Spare[row].CopyTo(_spare[row], 0);
        _count = 0;
        for (var vehicle = 0; vehicle < _model.Vehicles.Length; vehicle++)
        {
            Enqueue(vehicle, genome, rng);
        }

        _queue.AsSpan(0, _count).Sort();
        var score = default(Score);
        foreach (var entry in _queue.AsSpan(0, _count)) Serve(ref _visits[(int)entry], ref score);
        return score;
    }

    public Plan Write(Chromosome decoded)
    {
        Decode(decoded, new Rng(0));
        return FleetPlanWriter.Write(
            _model, _visits.Take(_count).Where(visit => visit.Slot != NoSlot));
    }

    /// <summary>
    /// The first bundle of each of a vehicle's groups gives the visit its day and team.
    /// </summary>
    private void Enqueue(int vehicle, Chromosome genome, Rng rng)
    {
        var graph = _model.Graphs[vehicle];
        for (var lead = 0; lead < graph.Bundles; lead++)
        {
            var gene = _model.FirstBundle[vehicle] + lead;
            if (_isGrouped[gene]) continue;
            var index = FormGroup(vehicle, lead, genome);
            var group = graph.Groups[index];
            ref var day = ref genome.Days[gene];
            ref var teamGene = ref genome.Teams[gene];
            if (day < group.Terms.First || day > group.Terms.LastShared) day = AnyDay(group, rng);
            if (!group.IsOffered(_teams[teamGene].Workshop)) teamGene = AnyTeam(group, rng);
            var (workshop, team) = _teams[teamGene];
            _visits[_count] = new Booking
            {
                Vehicle = vehicle,
                Group = index,
                Workshop = workshop,
                Team = team,
                Arrive = day,
            };
            _queue[_count] = ((long)day << 32) | (uint)_count;
            _count++;
        }
    }

    /// <summary>
    /// Bundles with one group number share a visit, as far as one workshop can do them.
    /// </summary>
    /// <returns>The group's index in the vehicle's graph.</returns>
    private int FormGroup(int vehicle, int lead, Chromosome genome)
    {
        var graph = _model.Graphs[vehicle];
        var first = _model.FirstBundle[vehicle];
        var index = lead;
        for (var other = lead + 1; other < graph.Bundles; other++)
        {
            var hasSameNumber = genome.Groups[first + other] == genome.Groups[first + lead];
            if (!hasSameNumber || _isGrouped[first + other]) continue;
            var larger = graph.Union(graph.Groups[index], graph.Groups[other]);
            if (larger < 0) continue;
            index = larger;
            _isGrouped[first + other] = true;
        }

        return index;
    }

    private void Serve(ref Booking visit, ref Score score)
    {
        var group = _model.GroupOf(visit);
        var terms = group.Terms;
        var workshop = _model.Workshops[visit.Workshop];
        var team = _firstTeam[visit.Workshop] + visit.Team;
        var length = group.OfferAt(visit.Workshop).Length;
        visit.Arrive = Math.Max(visit.Arrive, _vehicleFree[visit.Vehicle]);
        var ready = Math.Max(visit.Arrive, terms.MinStart);
        visit.Slot = workshop.SlotAt(Math.Max(ready, _teamFree[team]));
        if (visit.Slot + Math.Max(1, length) > workshop.Slots)
        {
            visit.Slot = NoSlot;
            score.Harm += _model.Days;
            return;
        }

        visit.Start = workshop.Day[visit.Slot];
        visit.End = workshop.EndOf(visit.Slot, length);
        if (terms.KeepsDriving) visit.Arrive = visit.Start;
        _teamFree[team] = visit.End;
        _vehicleFree[visit.Vehicle] = visit.End;

        var pastDeadline = Math.Max(visit.End - terms.MaxEnd, visit.Start - terms.MaxStart);
        score.Harm += Math.Max(0, visit.Arrive - terms.Last) + Math.Max(0, pastDeadline);
        _model.Appraise(ref visit);
        score.Cost += visit.Cost;
        score.Failures += visit.Failures;
        score.Away += visit.End - visit.Arrive;
        TakeOffRoad(visit, ref score);
    }

    private void TakeOffRoad(in Booking visit, ref Score score)
    {
        var duty = _model.DutyOf(visit.Vehicle);
        var end = Math.Min(visit.End, duty.Until);
        foreach (var selection in duty.Selections)
        {
            for (var day = Math.Max(visit.Arrive, duty.From); day < end; day++)
            {
                _spare[selection][day]--;
                if (_spare[selection][day] < 0) score.Shortfall++;
            }
        }
    }
}
