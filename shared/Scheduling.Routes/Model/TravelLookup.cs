namespace Replan.Scheduling.Routes;

/// <summary>Looks up locations and legs by id, plainly. The search has a faster way.</summary>
internal sealed class TravelLookup(RoutesProblem problem)
{
    private readonly Dictionary<string, int> _index =
        problem.Locations.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);

    public Location this[string id] => problem.Locations[_index[id]];

    public bool Has(string? id) => id is not null && _index.ContainsKey(id);

    /// <summary>-1 for the open end of a day that starts or ends at a job.</summary>
    public int IndexOf(string? id) => id is null ? -1 : _index[id];

    public Leg Between(string? from, string? to)
    {
        if (from is null || to is null) return default;
        var travel = problem.Travel;
        if (travel.Times is { } times)
        {
            var row = _index[from];
            var column = _index[to];
            return new Leg(travel.Distances?[row][column] ?? 0, times[row][column]);
        }

        var km = travel.Estimate(this[from], this[to]);
        return new Leg(km, km / travel.Speed * problem.PeriodsPerHour);
    }
}
