namespace Replan.Scheduling.Routes;

/// <summary>Turns a brief into the search's model.</summary>
internal sealed class RoutesSearchModelBuilder
{
    private readonly Brief<RoutesProblem> _brief;
    private readonly TravelLookup _travel;
    private readonly Roads _roads;
    private readonly RoutesCommitments _commitments;
    private readonly double _changeCost;
    private readonly SearchTeam[] _teams;
    private readonly Dictionary<string, SearchTeam> _teamsById;
    private readonly Dictionary<string, Pin> _pins;
    private readonly Eligibility _eligibility;

    private RoutesSearchModelBuilder(Brief<RoutesProblem> brief)
    {
        _brief = brief;
        _travel = new TravelLookup(brief.Problem);
        _roads = new Roads(brief.Problem);
        _commitments = RoutesCommitments.Of(brief);
        _changeCost = brief.Published is null ? 0 : brief.ChangeCost;
        _teams = BuildTeams();
        _teamsById = _teams.ToDictionary(team => team.Id);
        _pins = brief.Pins.ToDictionary(pin => pin.Task);
        _eligibility = new Eligibility(_teams);
    }

    public static RoutesSearchModel Build(Brief<RoutesProblem> brief) =>
        new RoutesSearchModelBuilder(brief).Build();

    private RoutesSearchModel Build()
    {
        var jobs = _brief.Problem.Jobs
            .Where(job => !_commitments.HasBegun(job.Id))
            .OrderBy(job => job.Id, IdOrder.Instance)
            .Select(BuildJob)
            .ToArray();
        var tours = PublishedTours(jobs);
        var hasWindowGaps = jobs.Any(job => job.Windows is not null);
        foreach (var team in _teams)
        {
            var holdsStarts = _changeCost > 0 && tours[team.Index].Length > 0;
            team.NeedsTimetable = hasWindowGaps
                || holdsStarts
                || team.Break is not null
                || team.Outages.Length > 0
                || team.Away is not null;
        }

        return new RoutesSearchModel
        {
            Brief = _brief,
            Commitments = _commitments,
            Jobs = jobs,
            Teams = _teams,
            Roads = _roads,
            ChangeCost = _changeCost,
            PublishedTours = tours,
        };
    }

    private SearchTeam[] BuildTeams()
    {
        var jobs = _brief.Problem.Jobs.ToDictionary(job => job.Id);
        return [.. _brief.Problem.Teams.OrderBy(team => team.Id, IdOrder.Instance).Select(Build)];

        SearchTeam Build(Team team, int index)
        {
            var commitments = _commitments.Of(team);
            var begun = commitments.Begun.Select(row => jobs[row.Task]).ToList();
            return new SearchTeam(index, team, _brief, commitments, begun, _travel, _roads);
        }
    }

    private SearchJob BuildJob(Job job)
    {
        var pin = _pins.GetValueOrDefault(job.Id);
        var eligible = _eligibility.Of(job, _travel[job.Location], pin);
        var row = _brief.PublishedRows(job.Id).FirstOrDefault();
        var movePrice = row is null ? 0 : _changeCost * _brief.MoveWeight(row);
        var place = _travel.IndexOf(job.Location);
        return new SearchJob(job, place, eligible, pin, PublishedPlaceOf(job), movePrice);
    }

    private (int Team, double Start)? PublishedPlaceOf(Job job)
    {
        var row = _brief.PublishedRows(job.Id).FirstOrDefault();
        return row?.Resource is { } id && _teamsById.TryGetValue(id, out var team)
            ? (team.Index, row.Start)
            : null;
    }

    private int[][] PublishedTours(SearchJob[] jobs)
    {
        var byTeam = Enumerable.Range(0, jobs.Length)
            .Select(index => (Index: index, Place: PublishedPlaceOf(jobs[index].Source)))
            .OrderBy(entry => entry.Place?.Start)
            .ThenBy(entry => jobs[entry.Index].Duration)
            .ToLookup(entry => entry.Place?.Team, entry => entry.Index);
        return Array.ConvertAll(_teams, team => byTeam[team.Index].ToArray());
    }
}
