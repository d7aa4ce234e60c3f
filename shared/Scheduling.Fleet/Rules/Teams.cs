namespace Replan.Scheduling.Fleet;

/// <summary>Finds the workshop, and its calendar, behind a team's id.</summary>
internal sealed class Teams
{
    private readonly Dictionary<string, (Workshop Workshop, WorkCalendar Calendar)> _workshops;

    public Teams(FleetProblem problem)
    {
        var resolution = problem.Resolution;
        _workshops = problem.Workshops.ToDictionary(
            workshop => workshop.Id,
            workshop => (workshop, new WorkCalendar(problem, workshop, resolution)));
    }

    public static Teams Of(Brief<FleetProblem> brief) =>
        brief.Derive(own => new Teams(own.Problem));

    public WorkCalendar CalendarOf(Workshop workshop) => _workshops[workshop.Id].Calendar;

    /// <summary>
    /// The team's number counts from 0. It may be one that the workshop no longer has.
    /// </summary>
    public (Workshop Workshop, WorkCalendar Calendar, int Team)? Find(string? resource)
    {
        var slash = resource?.LastIndexOf('/') ?? -1;
        if (slash < 0) return null;
        var digits = resource.AsSpan(slash + 1);
        var isPlain = digits is [not '0', ..] && !digits.ContainsAnyExceptInRange('0', '9');
        if (!isPlain || !int.TryParse(digits, out var number)) return null;
        var byId = _workshops.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!byId.TryGetValue(resource.AsSpan(0, slash), out var found)) return null;
        return (found.Workshop, found.Calendar, number - 1);
    }
}
