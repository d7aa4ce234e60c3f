namespace Replan.Scheduling.Routes;

/// <summary>A job or a reload on a route, with the way to it.</summary>
/// <param name="Job">Null for a reload.</param>
/// <param name="From">The site of the visit before, or the team's start.</param>
/// <param name="FreeAt">When the visit before ends, or the shift begins.</param>
internal sealed record Visit(
    Assignment Row, Job? Job, string Site, string? From, double FreeAt, Drive Leg, double Setup)
{
    public bool HasBegun { get; init; }

    /// <summary>When the team must be at the site: the start of its setup.</summary>
    public double Begins => Row.Start - Setup;
}

/// <summary>The rows that a plan has for one shift of one team, read as a route.</summary>
internal sealed class PlannedRoute
{
    private const double Slack = Tolerances.Rule;

    private readonly double _periodsPerHour;

    private PlannedRoute(WorkShift shift, IEnumerable<Assignment> rows, Context context)
    {
        Shift = shift;
        Travel = context.Travel;
        Links = context.Links;
        _periodsPerHour = context.Problem.PeriodsPerHour;
        var here = Team.Origin;
        var clock = shift.From;
        foreach (var row in rows.OrderBy(row => row.Start).ThenBy(row => row.End))
        {
            if (RouteTasks.IsBreakOf(Team, row.Task)) Breaks.Add(row);
            var job = Links.Find(row.Task);
            var reload = RouteTasks.IsReloadOf(Team, row.Task) ? Team.ReloadSite : null;
            if ((job?.Location ?? reload) is not { } site) continue;
            var setup = job is null || site == here ? 0 : Travel.SetupOf(job, Team);
            var leg = Travel.Between(Team, here, site);
            var visit = new Visit(row, job, site, here, clock, leg, setup);
            Visits.Add(visit with { HasBegun = context.HasBegun(row.Task) });
            here = site;
            clock = row.End;
        }

        ToCome = Visits.FindAll(visit => !visit.HasBegun);
        WayHome = Travel.Between(Team, here, Team.Destination);
        Back = Arrival(clock, WayHome.OrNothing.Time, double.PositiveInfinity);
    }

    public WorkShift Shift { get; }

    public Team Team => Shift.Team;

    public TravelLookup Travel { get; }

    public JobLinks Links { get; }

    /// <summary>In order.</summary>
    public List<Assignment> Breaks { get; } = [];

    public List<Visit> Visits { get; } = [];

    /// <summary>The visits that have not begun.</summary>
    public List<Visit> ToCome { get; }

    public IEnumerable<Job> Jobs => Visits.Select(visit => visit.Job).OfType<Job>();

    public Drive WayHome { get; }

    /// <summary>The latest that the team can have set off for its first visit.</summary>
    public double Departure
    {
        get
        {
            var first = Visits[0];
            if (first.HasBegun && first.Row.Depart is { } depart) return depart;
            var departure = first.Begins - first.Leg.OrNothing.Time;
            foreach (var rest in Enumerable.Reverse(Breaks))
            {
                var isOnTheWay = rest.End <= first.Begins + Slack && rest.End > departure + Slack;
                if (isOnTheWay) departure -= rest.End - rest.Start;
            }

            return departure;
        }
    }

    public double Back { get; }

    public double Km => Legs.Sum(leg => leg.Km);

    public double Driving => Legs.Sum(leg => leg.Time);

    /// <summary>The time of its jobs and their setups.</summary>
    public double Working => Visits.Sum(visit => visit.Setup + (visit.Job?.DurationFor(Team) ?? 0));

    public double Overtime => Math.Max(0, Back - Shift.To);

    public double TravelCost =>
        Travel.PriceOf(Team, new Drive(Km, Driving, Legs.Sum(leg => leg.Cost)));

    public double WorkingCost => Working / _periodsPerHour * Team.WorkingPerHour;

    public double OvertimeCost => Overtime / _periodsPerHour * Team.OvertimePerHour;

    public double Cost => TravelCost + OvertimeCost + Team.FixedCost + WorkingCost;

    private IEnumerable<Drive> Legs =>
        Visits.Select(visit => visit.Leg).Append(WayHome).Select(leg => leg.OrNothing);

    /// <summary>A route for each shift that has rows, by team and then by time.</summary>
    /// <param name="hasBegun">Of a task. Without it, nothing has begun.</param>
    public static List<PlannedRoute> AllOf(
        RoutesProblem problem, Plan plan, Func<string, bool>? hasBegun = null)
    {
        var context = new Context(problem, hasBegun ?? (_ => false));
        var rows = plan.Assignments.ToLookup(row => row.Resource);
        var routes =
            from team in problem.Teams
            let roster = new Roster(problem, team)
            from shift in rows[team.Id].GroupBy(row => roster.At(row.Start))
                .OrderBy(shift => shift.Key.From)
            select new PlannedRoute(shift.Key, shift, context);
        return [.. routes];
    }

    /// <summary>Null when the shift has no break of that name.</summary>
    public ShiftBreak? BreakRuleOf(Assignment row) =>
        Shift.Breaks.FirstOrDefault(rest => rest.Task == row.Task);

    /// <summary>
    /// When a drive that may begin at <paramref name="free"/> ends, with the breaks that fall
    /// between then and <paramref name="next"/>.
    /// </summary>
    public double Arrival(double free, double driving, double next)
    {
        var arrival = free + driving;
        var rested = double.NegativeInfinity;
        foreach (var rest in Breaks)
        {
            if (rest.Start < free - Slack || rest.End > next + Slack) continue;
            arrival = arrival + rest.End - rest.Start;
            rested = rest.End;
        }

        return Math.Max(arrival, rested);
    }

    private sealed record Context(RoutesProblem Problem, Func<string, bool> HasBegun)
    {
        public TravelLookup Travel { get; } = new(Problem);

        public JobLinks Links { get; } = new(Problem.Jobs);
    }
}
