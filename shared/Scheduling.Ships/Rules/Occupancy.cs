namespace Replan.Scheduling.Ships;

/// <summary>Counts, period by period, what a set of stays uses and leaves available.</summary>
internal sealed class Occupancy
{
    private readonly Brief<ShipsProblem> _brief;
    private readonly IReadOnlyList<Stay> _stays;

    /// <summary>Limits bind in the horizon, or for as long as single cycles last.</summary>
    private readonly int _from;
    private readonly int _until;

    public Occupancy(Brief<ShipsProblem> brief, IReadOnlyList<Stay> stays)
    {
        _brief = brief;
        _stays = stays;
        _until = Problem.Horizon;
        if (Problem.Repeat || stays.Count == 0) return;
        _from = Math.Min(0, stays.Min(stay => stay.Start));
        _until = Math.Max(_until, stays.Max(stay => stay.End));
    }

    private ShipsProblem Problem => _brief.Problem;

    public int SizeOf(string? squadron) => Problem.Ships.Count(ship => ship.IsIn(squadron));

    public IEnumerable<Stay> StaysAt(int period) => _stays.Where(stay => stay.Covers(period));

    public Func<int, double> Used(string resource) =>
        Count(stay => stay.Uses.GetValueOrDefault(resource));

    public Func<int, double> Capacity(YardResource resource)
    {
        var left = resource.Capacity.NetOfOutages(_brief, resource.Id, _until);
        return period => period < 0 ? resource.Capacity[0] : left[period];
    }

    /// <param name="squadron">Null for the whole fleet.</param>
    public Func<int, double> Available(string? squadron)
    {
        var size = SizeOf(squadron);
        var away = Count(stay => stay.Ship.IsIn(squadron) ? 1 : 0);
        return period => size - away(period);
    }

    /// <summary>What the demands on a squadron add up to; for the whole fleet, all.</summary>
    public Func<int, double> Demanded(string? squadron) => Count(
        from demand in Problem.Demands
        where demand.FallsOn(squadron)
        select (demand.From, Math.Min(demand.To, Problem.Horizon), demand.Ships));

    public int ReadyPeriods(string? squadron)
    {
        var available = Available(squadron);
        var target = Problem.ReadinessTarget * SizeOf(squadron);
        return Enumerable.Range(0, Problem.Horizon)
            .Count(period => available(period) >= target - Tolerances.Rule);
    }

    /// <summary>The spans, from now on, in which more is needed than is available.</summary>
    public List<Overuse> Overuses(Func<int, double> needed, Func<int, double> available)
    {
        var from = _brief.Now > 0 ? (int)_brief.Now : _from;
        return [.. Overuse.Find(from, _until, needed, available, Tolerances.Rule)];
    }

    private Func<int, double> Count(Func<Stay, int> amount) =>
        Count(_stays.Select(stay => (stay.Start, stay.End, amount(stay))));

    private Func<int, double> Count(IEnumerable<(int From, int Until, int Amount)> spans)
    {
        var counts = new double[_until - _from];
        foreach (var (from, until, amount) in spans.Where(span => span.Amount != 0))
        {
            for (var period = Math.Max(from, _from); period < Math.Min(until, _until); period++)
            {
                counts[period - _from] += amount;
            }
        }

        return period => counts[period - _from];
    }
}
