namespace Replan.Scheduling.Fleet;

/// <summary>Finds the workshop, and its calendar, behind a team's id.</summary>
internal sealed class Teams(FleetProblem problem, Resolution resolution)
{
    private readonly Dictionary<string, (Workshop Workshop, WorkCalendar Calendar)> _workshops =
        problem.Workshops.ToDictionary(
            workshop => workshop.Id, workshop => (workshop, new WorkCalendar(problem, workshop, resolution)));

    /// <summary>The team's number counts from 0. It may be one that the workshop no longer has.</summary>
    public (Workshop Workshop, WorkCalendar Calendar, int Team)? Find(string? resource)
    {
        var slash = resource?.LastIndexOf('/') ?? -1;
        if (resource is null || slash < 0 || resource.AsSpan(slash + 1) is not [>= '1' and <= '9', ..] digits) return null;
        return !digits.ContainsAnyExceptInRange('0', '9') && int.TryParse(digits, out var number)
            && _workshops.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(resource.AsSpan(0, slash), out var found)
            ? (found.Workshop, found.Calendar, number - 1)
            : null;
    }
}
