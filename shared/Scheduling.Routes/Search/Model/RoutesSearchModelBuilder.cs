namespace Replan.Scheduling.Routes;

/// <summary>Turns a brief into the search's model.</summary>
internal sealed class RoutesSearchModelBuilder
{
    private const int ManyJobs = 100;

    private readonly Brief<RoutesProblem> _brief;
    private readonly RoutesProblem _problem;
    private readonly RoutesCommitments _commitments;
    private readonly TeamContext _context;
    private readonly Horizon _horizon;
    private readonly List<Job> _jobs;
    private readonly SearchTeam[] _teams;
    private readonly ILookup<string, SearchTeam> _teamsById;
    private readonly double _changeCost;

    private RoutesSearchModelBuilder(Brief<RoutesProblem> brief, int days)
    {
        _brief = brief;
        _problem = brief.Problem;
        _commitments = RoutesCommitments.Of(brief);
        _changeCost = brief.Published is null ? 0 : brief.ChangeCost;
        _context = new TeamContext(brief);
        _jobs = _problem.Jobs
            .Where(job => !_commitments.HasBegun(job.Id))
            .OrderBy(job => job.Id, IdOrder.Instance)
            .ToList();
        _horizon = new Horizon(brief, _jobs, days);
        _teams = [.. _horizon.Shifts.Select(BuildTeam)];
        _teamsById = _teams.ToLookup(team => team.Id);
    }

    /// <param name="days">For how many days beyond the published work to offer shifts.</param>
    public static RoutesSearchModel Build(Brief<RoutesProblem> brief, int days = Horizon.Week) =>
        new RoutesSearchModelBuilder(brief, days).Build();

    private RoutesSearchModel Build()
    {
        var builder = new SearchJobBuilder(_context, _commitments, _teams, _jobs, _horizon);
        var places = _jobs.ConvertAll(PublishedPlaceOf);
        SearchJob[] jobs =
            [.. _jobs.Select((job, at) => builder.Build(job, places[at], MovePriceOf(job)))];
        var grouped = JobGroup.Connect(jobs, _context.Links);
        var published = PublishedPlan.Of(jobs, grouped, _teams, places);
        var hasWindowGaps = jobs.Any(job => job.Windows is not null);
        foreach (var team in _teams)
        {
            var holdsStarts = _changeCost > 0 && published.Tours[team.Index].Length > 0;
            team.ChooseChecks(hasWindowGaps || holdsStarts);
        }

        return new RoutesSearchModel
        {
            Brief = _brief,
            Commitments = _commitments,
            Features = _context.Features,
            Jobs = jobs,
            Teams = _teams,
            HasMoreShifts = _horizon.HasMore,
            Roads = _context.RoadsOf(_teams[0].Source.Profile, speedFactor: 1),
            ChangeCost = _changeCost,
            SunkCost = SunkCost(),
            GroupedJobs = grouped,
            IsMostlyOptional = _changeCost == 0
                && jobs.Count(job => !job.IsRequired) >= Math.Max(ManyJobs, jobs.Length / 2),
            VehicleTypes = _changeCost == 0 ? VehicleTypes.Of(_teams) : [],
            Published = _brief.Published is null ? WithInitialRoutes(published, jobs) : published,
        };
    }

    private SearchTeam BuildTeam(WorkShift shift, int index) =>
        new(index, _commitments.Of(shift), _context);

    /// <summary>Of a shift that is over, the way home is sunk too.</summary>
    private double SunkCost()
    {
        var open = _teams.Select(team => (team.Id, team.Shift.From)).ToHashSet();
        var over = _commitments.Worked
            .Where(worked => !open.Contains((worked.Shift.Team.Id, worked.Shift.From)))
            .Select(worked => new SearchTeam(-1, worked, _context));
        return _teams.Sum(team => team.Begun.Cost)
            + over.Sum(team => team.Begun.Cost + team.IdleCost);
    }

    private double MovePriceOf(Job job) =>
        _brief.PublishedRows(job.Id).FirstOrDefault() is { } row
            ? _changeCost * _brief.MoveWeight(row)
            : 0;

    private PublishedPlace? PublishedPlaceOf(Job job)
    {
        var row = _brief.PublishedRows(job.Id).FirstOrDefault();
        if (row?.Resource is not { } id || !_teamsById.Contains(id)) return null;
        var from = _horizon.RosterOf(id).At(row.Start).From;
        var team = _teamsById[id].FirstOrDefault(team => team.Shift.From == from);
        return team is null ? null : new PublishedPlace(team.Index, row.Start);
    }

    /// <summary>Grouped jobs are left to the search, which must give them their times.</summary>
    private Snapshot WithInitialRoutes(Snapshot empty, SearchJob[] jobs)
    {
        if (_problem.Teams.All(team => team.InitialRoute is null)) return empty;
        var indices = jobs.Index()
            .Where(entry => entry.Item.Group is null)
            .ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        foreach (var team in _teamsById.Select(shifts => shifts.First()))
        {
            var known = (team.Source.InitialRoute ?? []).Where(indices.ContainsKey);
            empty.Tours[team.Index] = [.. known.Select(id => indices[id])];
        }

        return empty;
    }
}
