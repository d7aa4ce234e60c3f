namespace Replan.Scheduling.Routes;

/// <summary>Works out which teams may do a job, as one bit for each team.</summary>
internal sealed class Eligibility(SearchTeam[] teams)
{
    private readonly Dictionary<string, ulong[]> _bySkill = Index(teams, team => team.Skills);
    private readonly Dictionary<string, ulong[]> _byId = Index(teams, team => [team.Id]);
    private readonly Dictionary<string, ulong[]> _byVehicle =
        Index(teams, team => team.VehicleNames);

    /// <param name="onlyTeams">Each that is not null is the one team that may go.</param>
    public ulong[] Of(Job job, Location site, params string?[] onlyTeams)
    {
        var eligible = EmptySet(teams);
        Array.Fill(eligible, ulong.MaxValue);
        foreach (var skill in job.Skills ?? []) KeepAnyOf(eligible, _bySkill, [skill]);
        if (site.Vehicles is { } vehicles) KeepAnyOf(eligible, _byVehicle, vehicles);
        foreach (var team in onlyTeams.OfType<string>()) KeepAnyOf(eligible, _byId, [team]);
        return eligible;
    }

    public void Exclude(ulong[] eligible, string? team)
    {
        if (team is null || !_byId.TryGetValue(team, out var set)) return;
        for (var word = 0; word < set.Length; word++) eligible[word] &= ~set[word];
    }

    public static void Exclude(ulong[] eligible, IEnumerable<SearchTeam> some)
    {
        foreach (var team in some) eligible[team.Index >> 6] &= ~(1UL << team.Index);
    }

    private static ulong[] EmptySet(SearchTeam[] teams) => new ulong[(teams.Length + 63) / 64];

    /// <summary>For each name, the teams that have it.</summary>
    private static Dictionary<string, ulong[]> Index(
        SearchTeam[] teams, Func<Team, IEnumerable<string>> namesOf)
    {
        var sets = new Dictionary<string, ulong[]>();
        foreach (var team in teams)
        {
            foreach (var name in namesOf(team.Source))
            {
                if (!sets.ContainsKey(name)) sets[name] = EmptySet(teams);
                sets[name][team.Index >> 6] |= 1UL << team.Index;
            }
        }

        return sets;
    }

    private static void KeepAnyOf(
        ulong[] eligible, Dictionary<string, ulong[]> sets, IReadOnlyList<string> names)
    {
        var any = new ulong[eligible.Length];
        foreach (var name in names)
        {
            if (!sets.TryGetValue(name, out var set)) continue;
            for (var word = 0; word < any.Length; word++) any[word] |= set[word];
        }

        for (var word = 0; word < any.Length; word++) eligible[word] &= any[word];
    }
}
