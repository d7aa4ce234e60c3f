namespace Replan.Scheduling.Routes;

/// <summary>A job of a route, with the way to it.</summary>
/// <param name="From">The site of the job before, or the team's start.</param>
/// <param name="FreeAt">When the job before ends, or the shift begins.</param>
internal sealed record Visit(Assignment Row, Job Job, bool HasBegun, string? From, double FreeAt);

/// <summary>One team's rows of a plan, read as a route.</summary>
internal sealed class PlannedRoute
{
    private const double Slack = Tolerances.Rule;

    public PlannedRoute(
        Team team,
        IEnumerable<Assignment> rows,
        Dictionary<string, Job> jobs,
        RoutesCommitments commitments,
        TravelLookup travel)
    {
        Team = team;
        Travel = travel;
        Commitments = commitments.Of(team);
        Breaks = [.. rows.Where(row => team.Break is not null && row.Task == team.BreakTask)];
        var here = team.Origin;
        var clock = team.Shift[0];
        var work = rows.Where(row => jobs.ContainsKey(row.Task));
        foreach (var row in work.OrderBy(row => row.Start).ThenBy(row => row.End))
        {
            var job = jobs[row.Task];
            Visits.Add(new Visit(row, job, commitments.HasBegun(row.Task), here, clock));
            here = job.Location;
            clock = row.End;
        }

        ToCome = Visits.FindAll(visit => !visit.HasBegun);
        WayHome = travel.Between(here, team.Destination);
        Back = Arrival(clock, WayHome.OrNothing.Time, double.PositiveInfinity);
    }

    public Team Team { get; }

    public TravelLookup Travel { get; }

    public TeamCommitments Commitments { get; }

    public List<Assignment> Breaks { get; }

    public List<Visit> Visits { get; } = [];

    /// <summary>The visits that have not begun.</summary>
    public List<Visit> ToCome { get; }

    public Leg WayHome { get; }

    public double Back { get; }

    public double Km => Legs.Sum(leg => leg.OrNothing.Km);

    public double Driving => Legs.Sum(leg => leg.OrNothing.Time);

    public double Overtime => Math.Max(0, Back - Team.Shift[1]);

    private IEnumerable<Leg> Legs =>
        Visits.Select(visit => Travel.Between(visit.From, visit.Job.Location)).Append(WayHome);

    /// <summary>
    /// When a drive that may begin at <paramref name="free"/> ends, with the break if that falls
    /// between then and <paramref name="next"/>.
    /// </summary>
    public double Arrival(double free, double driving, double next) =>
        Breaks is [var rest, ..] && rest.Start >= free - Slack && rest.End <= next + Slack
            ? Math.Max(free + driving + rest.End - rest.Start, rest.End)
            : free + driving;
}
