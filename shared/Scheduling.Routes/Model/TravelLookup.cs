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

    public Drive Between(Team team, string? from, string? to)
    {
        if (from is null || to is null) return default;
        var travel = problem.Travel.For(team.Profile);
        var speedFactor = team.SpeedFactor ?? 1;
        if (travel.Times is { } times)
        {
            var row = _index[from];
            var column = _index[to];
            return new Drive(
                travel.Distances?[row][column] ?? 0,
                times[row][column] / speedFactor,
                travel.Costs?[row][column] ?? 0);
        }

        var km = travel.Estimate(this[from], this[to]);
        return new Drive(km, km / travel.Speed * problem.PeriodsPerHour / speedFactor);
    }

    /// <summary>What a team pays for driving so far and so long.</summary>
    public double PriceOf(Team team, Drive drive) =>
        (drive.Km * team.CostPerKm)
        + (drive.Time / problem.PeriodsPerHour * team.DrivingPerHour)
        + drive.Cost;

    /// <summary>The setup of a job when its team comes from another site.</summary>
    public double SetupOf(Job job, Team team) =>
        Job.ForType(job.SetupByType, team) ?? job.Setup ?? this[job.Location].Setup ?? 0;
}
