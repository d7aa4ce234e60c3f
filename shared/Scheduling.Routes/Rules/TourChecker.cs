namespace Replan.Scheduling.Routes;

/// <summary>Follows one team through its day. What has begun is a fact: it is priced, but no rule is held against it.</summary>
internal sealed class TourChecker
{
    private const double Slack = 1e-4;

    private readonly Brief<RoutesProblem> _brief;
    private readonly Atlas _atlas;
    private readonly Standing _standing;
    private readonly Assignment? _break;

    public TourChecker(
        Brief<RoutesProblem> brief, Atlas atlas, Dictionary<string, Job> jobs, Standings standings, Team team,
        IEnumerable<Assignment> rows)
    {
        _brief = brief;
        _atlas = atlas;
        _standing = standings.Of(team);
        Team = team;
        var breaks = rows.Where(row => team.Break is not null && row.Task == team.BreakTask).ToList();
        if (breaks.Count > 1) Broken("break", $"{team.Id} takes {breaks.Count} breaks");
        _break = breaks.FirstOrDefault();
        var visits = rows.Where(row => jobs.ContainsKey(row.Task)).OrderBy(row => row.Start).ThenBy(row => row.End)
            .Select(row => (Row: row, Job: jobs[row.Task], HasBegun: standings.HasBegun(row.Task))).ToList();
        IsUsed = visits.Count > 0;
        if (!IsUsed) return;

        var here = team.Origin;
        var clock = team.Shift[0];
        var isUnderWay = true;
        Job? routine = null;
        foreach (var (row, job, hasBegun) in visits)
        {
            var leg = Drive(here, job.Location);
            if (!hasBegun)
            {
                CheckJob(row, job);
                CheckArrival(row, here, clock, job.Location);
                if (isUnderWay) CheckArrival(row, _standing.Away ?? here, _standing.FreeAt, job.Location);
                CheckOutages(row, isUnderWay && _standing.Away is { } away ? atlas.Between(away, job.Location).OrNothing : leg);
                if (job.Urgent && routine is not null)
                {
                    Broken("urgent-first", $"{team.Id} does urgent {job.Id} after {routine.Id}, which is not", job.Id);
                }

                routine ??= job.Urgent ? null : job;
                isUnderWay = false;
            }

            here = job.Location;
            clock = row.End;
        }

        var back = Reach(clock, Drive(here, team.Destination).Time, double.PositiveInfinity);
        Overtime = Math.Max(0, back - team.Shift[1]);
        var isHistory = isUnderWay && (clock < brief.Now || brief.Situation.Completions.ContainsKey(visits[^1].Job.Id));
        if (!isHistory) CheckReturn(here, back);
        if (_standing.Break is null) CheckBreak(visits.ConvertAll(visit => visit.Row), back, isUnderWay);
        var load = visits.Sum(visit => visit.Job.Load);
        if (!isUnderWay && load > team.Capacity + 1e-6)
        {
            Broken("capacity", $"{team.Id} carries {load:0.###}, but has room for {team.Capacity}");
        }
    }

    public Team Team { get; }

    public List<Violation> Violations { get; } = [];

    public bool IsUsed { get; }

    public double Km { get; private set; }

    public double Driving { get; private set; }

    public double Overtime { get; }

    public double TravelCost => (Km * Team.CostPerKm) + (Driving / _brief.Problem.PeriodsPerHour * Team.DrivingPerHour);

    public double OvertimeCost => Overtime / _brief.Problem.PeriodsPerHour * Team.OvertimePerHour;

    private Leg Drive(string? from, string? to)
    {
        var leg = _atlas.Between(from, to).OrNothing;
        Km = Km + leg.Km;
        Driving = Driving + leg.Time;
        return leg;
    }

    /// <summary>
    /// When a drive that may begin at <paramref name="free"/> ends, if the break falls between then and <paramref name="next"/>.
    /// </summary>
    private double Reach(double free, double driving, double next) =>
        _break is { } rest && rest.Start >= free - Slack && rest.End <= next + Slack
            ? Math.Max(free + driving + rest.End - rest.Start, rest.End)
            : free + driving;

    private void CheckJob(Assignment row, Job job)
    {
        if ((job.Skills ?? []).Except(Team.Skills).ToList() is [_, ..] lacking)
        {
            Broken("skills", $"{job.Id} needs {string.Join(" and ", lacking)}, which {Team.Id} lacks", job.Id);
        }

        if (!Team.Reaches(_atlas[job.Location]))
        {
            Broken("site-access", $"the vehicle of {Team.Id} cannot reach {job.Location} for {job.Id}", job.Id);
        }

        if (Math.Abs(row.End - row.Start - job.Duration) > Slack)
        {
            Broken("duration",
                $"{job.Id} takes {_brief.Problem.Length(job.Duration)}, not {row.End - row.Start:0.###}", job.Id);
        }

        if (!job.MayStartAt(row.Start, Slack))
        {
            var windows = string.Join(" or ", job.AllWindows.Select(During));
            Broken("window", $"{job.Id} starts at {At(row.Start)}, but must start {windows}", job.Id);
        }
    }

    private void CheckArrival(Assignment row, string? from, double free, string site)
    {
        var leg = _atlas.Between(from, site);
        var arrival = Reach(free, leg.Time, row.Start);
        if (!leg.HasRoad)
        {
            Broken("road", $"{Team.Id} has no road from {from} to {site} for {row.Task}", row.Task);
        }
        else if (row.Start < arrival - Slack)
        {
            Broken("travel-time", $"{row.Task} starts at {At(row.Start)}, before {Team.Id} can be there", row.Task);
        }
    }

    private void CheckOutages(Assignment row, Leg leg)
    {
        var setsOff = Math.Min(row.BeginsAt, row.Start - leg.Time);
        if (_brief.OutagesOf(Team.Id).FirstOrDefault(outage => outage.Overlaps(setsOff + Slack, row.End - Slack)) is { } down)
        {
            Broken("resource-down",
                $"{Team.Id} drives to or does {row.Task} while it is down, from {At(down.From)} until {At(down.Until)}",
                row.Task);
        }
    }

    private void CheckReturn(string? from, double back)
    {
        if (!_atlas.Between(from, Team.Destination).HasRoad)
        {
            Broken("road", $"{Team.Id} has no road from {from} to {Team.Destination}");
        }

        if (back > Team.LatestReturn + Slack)
        {
            Broken("max-overtime", $"{Team.Id} is back at {At(back)}, but must be by {At(Team.LatestReturn)}");
        }
    }

    /// <param name="isAllBegun">The team has no job still to set off for.</param>
    private void CheckBreak(List<Assignment> rows, double back, bool isAllBegun)
    {
        if (Team.Break is not { Window: var window } rule) return;
        if (_break is not { } rest)
        {
            var isTooLate = isAllBegun && (rows[^1].End > window[1] || Math.Max(rows[^1].End, window[0]) < _brief.Now);
            if (back > Team.BreakNeededAfter + Slack && !isTooLate)
            {
                Broken("break", $"{Team.Id} works until {At(back)} without a break");
            }

            return;
        }

        // A team that events have kept past the window takes its break as soon as it is free.
        var latest = Math.Max(window[1], _standing.FreeAt);
        if (rest.Start < Math.Max(window[0], Team.Shift[0]) - Slack || rest.Start > latest + Slack)
        {
            Broken("break",
                $"the break of {Team.Id} starts at {At(rest.Start)}, but must start {During(window)}, within the shift");
        }

        if (Math.Abs(rest.End - rest.Start - rule.Duration) > Slack)
        {
            Broken("break", $"the break of {Team.Id} lasts {_brief.Problem.Length(rule.Duration)}");
        }

        if (rows.Find(row => row.Start < rest.End - Slack && row.End > rest.Start + Slack) is { } job)
        {
            Broken("break", $"the break of {Team.Id} falls during {job.Task}");
        }
    }

    private string At(double time) => _brief.Describe(time);

    private string During(IReadOnlyList<double> window) => $"from {At(window[0])} to {At(window[1])}";

    /// <param name="task">The job that breaks the rule; null for the team's day as a whole.</param>
    private void Broken(string rule, string message, string? task = null)
    {
        var violation = Violation.Of(rule, task ?? Team.Id, message);
        if (Violations.LastOrDefault() != violation) Violations.Add(violation);
    }
}
