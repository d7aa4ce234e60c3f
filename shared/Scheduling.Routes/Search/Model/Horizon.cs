namespace Replan.Scheduling.Routes;

/// <summary>
/// Chooses the shifts that the search may use. Weekly shifts never end, so it takes those of the
/// published work, some days more, and those around each job that cannot start until later.
/// </summary>
internal sealed class Horizon
{
    public const int Week = 7;

    /// <summary>A team with no more dated shifts than this is offered all of them.</summary>
    private const int FewShifts = 31;

    /// <summary>Beyond this many shifts in all, each team is offered only its share.</summary>
    private const int MostShifts = 20_000;

    private readonly Brief<RoutesProblem> _brief;
    private readonly Dictionary<string, Roster> _rosters;
    private readonly Dictionary<string, double> _nearUntil = [];
    private readonly double _day;
    private readonly int _days;

    public Horizon(Brief<RoutesProblem> brief, List<Job> jobs, int days)
    {
        _brief = brief;
        _days = days;
        _day = new PlanDays(brief.Problem.Calendar).PeriodsPerDay;
        _rosters = brief.Problem.Teams.ToDictionary(
            team => team.Id, team => new Roster(brief.Problem, team));
        var hasShifts = brief.Problem.Teams.Any(team => team.Shifts is not null);
        var wanted = hasShifts ? WantedTimes(jobs) : [];
        foreach (var roster in _rosters.Values.OrderBy(roster => roster.Team.Id, IdOrder.Instance))
        {
            var (shifts, hasMore) = Choose(roster, wanted);
            Shifts.AddRange(shifts);
            HasMore |= hasMore;
        }
    }

    /// <summary>By team, and then by time.</summary>
    public List<WorkShift> Shifts { get; } = [];

    /// <summary>Whether some shift that is still to come is not among them.</summary>
    public bool HasMore { get; }

    /// <summary>
    /// Whether a shift lies beyond some that are not offered. It is there for the jobs that must
    /// wait until then, and others should not be put off to join them.
    /// </summary>
    public bool IsDistant(WorkShift shift) =>
        shift.From >= _nearUntil.GetValueOrDefault(shift.Team.Id, double.PositiveInfinity);

    public bool MayHaveToWait(Job job) => job.AllWindows.Any(IsLate);

    public Roster RosterOf(string team) => _rosters[team];

    private (List<WorkShift> Shifts, bool HasMore) Choose(
        Roster roster, IReadOnlyList<TimeRange> wanted)
    {
        var now = _brief.Now;
        var coming = roster.From(now).Take(FewShifts + 1).ToList();

        // A team whose shifts are all over keeps its last, to say why it can do no more.
        if (coming.Count == 0) return ([roster.At(now)], false);
        if (!roster.IsEndless && coming.Count <= FewShifts) return (coming, false);
        var available = _brief.OutagesOf(roster.Team.Id)
            .Select(outage => outage.Until)
            .Append(coming[0].From)
            .Max();
        var near = new TimeRange(now, Math.Max(now, available) + (_days * _day));
        var ranges = WorkingTime.Of(wanted.Append(near)).Ranges;
        _nearUntil[roster.Team.Id] = ranges.First(range => range.To >= near.To).To;
        var shifts = ranges
            .SelectMany(range => roster.From(Math.Max(now, range.From))
                .TakeWhile(shift => shift.From < range.To))
            .Distinct()
            .Take(Math.Max(FewShifts, MostShifts / _rosters.Count))
            .ToList();
        var hasMore = roster.IsEndless || roster.From(now).Count() > shifts.Count;
        return (shifts, hasMore);
    }

    private bool IsLate(IReadOnlyList<double> window) =>
        window[0] > _brief.Now + (_days * _day / 2);

    private IReadOnlyList<TimeRange> WantedTimes(List<Job> jobs)
    {
        var now = _brief.Now;
        var published = jobs.SelectMany(job => _brief.PublishedRows(job.Id));
        var starts = published.Select(row => row.Start)
            .Concat(_brief.Pins.Select(pin => pin.Start).OfType<double>())
            .Append(now)
            .Select(start => new TimeRange(start, start + (_days * _day)));

        // A job may have others that follow it, so the days after a short window count too.
        var windows = jobs.SelectMany(job => job.AllWindows)
            .Where(IsLate)
            .Select(window => new TimeRange(window[0], window[0] + (_days * _day)));
        return WorkingTime.Of(starts.Concat(windows)).Ranges;
    }
}
