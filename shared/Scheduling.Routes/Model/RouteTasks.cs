namespace Replan.Scheduling.Routes;

/// <summary>The tasks under which plans list what is no job: breaks and reloads.</summary>
internal sealed class RouteTasks(IEnumerable<Team> teams)
{
    public const string Break = "/break";
    public const string Reload = "/reload/";

    private readonly Dictionary<string, Team> _teams = teams
        .Where(team => team.AllBreaks.Count > 0 || team.Reload is not null)
        .DistinctBy(team => team.Id)
        .ToDictionary(team => team.Id);

    public static bool IsBreakOf(Team team, string task)
    {
        var name = team.Id + Break;
        if (team.Breaks is not null) return task.StartsWith($"{name}/", StringComparison.Ordinal);
        if (team.Break is null) return false;
        return team.Shifts is null
            ? task == name
            : task.StartsWith($"{name}@", StringComparison.Ordinal);
    }

    public static bool IsReloadOf(Team team, string task) =>
        team.Reload is not null && task.StartsWith(team.Id + Reload, StringComparison.Ordinal);

    /// <summary>The team whose break or reload this is; null for any other task.</summary>
    public Team? OwnerOf(string task)
    {
        // A team's id may itself hold a slash.
        for (var at = task.IndexOf('/'); at >= 0; at = task.IndexOf('/', at + 1))
        {
            if (!_teams.TryGetValue(task[..at], out var team)) continue;
            if (IsBreakOf(team, task) || IsReloadOf(team, task)) return team;
        }

        return null;
    }
}
