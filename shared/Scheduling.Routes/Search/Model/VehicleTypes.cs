namespace Replan.Scheduling.Routes;

/// <summary>
/// The teams of a mixed fleet in sets of alike ones, the smallest capacity first.
/// </summary>
internal static class VehicleTypes
{
    /// <summary>With more, the teams differ in too much else to be told apart by size.</summary>
    private const int MostTypes = 24;

    /// <summary>None unless the teams differ in capacity, and in little else.</summary>
    public static SearchTeam[][] Of(SearchTeam[] teams)
    {
        if (!teams.All(team => double.IsFinite(team.Capacity))) return [];
        if (teams.DistinctBy(team => team.Capacities[0]).Count() < 2) return [];
        var types = new List<List<SearchTeam>>();
        foreach (var team in teams)
        {
            if (types.Find(type => type[0].IsLike(team)) is { } known) known.Add(team);
            else types.Add([team]);
            if (types.Count > MostTypes) return [];
        }

        return [.. types.OrderBy(type => type[0].Capacity).Select(type => type.ToArray())];
    }
}
