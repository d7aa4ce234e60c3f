namespace Replan.Scheduling.Routes;

/// <summary>
/// What is left to plan, in dense numbers that all methods share. Visits and crews are in the order of their ids, so that the
/// order of the document does not matter.
/// </summary>
internal sealed class Day
{
    /// <summary>By how much a time may pass its limit through rounding.</summary>
    public const double Tolerance = 1e-6;

    public readonly Visit[] Visits;
    public readonly Crew[] Crews;
    public readonly Roads Roads;
    public readonly double ChangeCost;

    public Day(Brief<RoutesProblem> brief)
    {
        var problem = brief.Problem;
        Brief = brief;
        Atlas = new Atlas(problem);
        Roads = new Roads(problem);
        ChangeCost = brief.Published is null ? 0 : brief.ChangeCost;
        Standings = new Standings(brief, Atlas);
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        Crews = [.. problem.Teams.OrderBy(team => team.Id, IdOrder.Instance).Select(CrewOf)];
        var crews = Crews.ToDictionary(crew => crew.Team.Id);
        var pins = brief.Pins.ToDictionary(pin => pin.Task);
        var bySkill = Sets(team => team.Skills);
        var byVehicle = Sets(team => team.VehicleNames);
        var published = Crews.Select(_ => new List<(double Start, double Length, int Visit)>()).ToArray();
        Visits =
            [.. problem.Jobs.Where(job => !Standings.HasBegun(job.Id))
                .OrderBy(job => job.Id, IdOrder.Instance).Select(VisitOf)];
        PublishedTours = [.. published.Select(tour => tour.Order().Select(stop => stop.Visit).ToArray())];
        var hasWindowGaps = Visits.Any(visit => visit.Windows is not null);
        foreach (var crew in Crews)
        {
            crew.NeedsTimetable = hasWindowGaps || crew.Break is not null || crew.Outages.Length > 0 || crew.Away is not null
                || (ChangeCost > 0 && PublishedTours[crew.Index].Length > 0);
        }

        Crew CrewOf(Team team, int index) =>
            new(index, team, brief, Standings.Of(team),
                [.. Standings.Of(team).Begun.Select(row => jobs[row.Task])], Atlas, Roads);

        Visit VisitOf(Job job, int index)
        {
            var pin = pins.GetValueOrDefault(job.Id);
            var able = new ulong[(Crews.Length + 63) / 64];
            Array.Fill(able, ulong.MaxValue);
            foreach (var skill in job.Skills ?? []) KeepAnyOf(able, bySkill, [skill]);
            if (Atlas[job.Location].Vehicles is { } vehicles) KeepAnyOf(able, byVehicle, vehicles);
            if (pin?.Resource is { } team) KeepAnyOf(able, Sets(other => other.Id == team ? [team] : []), [team]);
            var row = brief.PublishedRows(job.Id).FirstOrDefault();
            (int Crew, double Start)? was =
                row?.Resource is { } name && crews.TryGetValue(name, out var crew) ? (crew.Index, row.Start) : null;
            if (was is { } place) published[place.Crew].Add((place.Start, job.Duration, index));
            var movePrice = row is null ? 0 : ChangeCost * brief.MoveWeight(row);
            return new Visit(job, Atlas.IndexOf(job.Location), able, pin, was, movePrice);
        }
    }

    public Brief<RoutesProblem> Brief { get; }

    public Atlas Atlas { get; }

    public Standings Standings { get; }

    /// <summary>For each crew, the visits that the published plan gives it, in order. They may no longer fit.</summary>
    public int[][] PublishedTours { get; }

    /// <summary>The price of moving a visit to a crew, whatever its time there.</summary>
    public static double Toll(Visit visit, Crew crew) =>
        visit.Home >= 0 && visit.Home != crew.Index ? visit.MovePrice : 0;

    private static void KeepAnyOf(ulong[] able, Dictionary<string, ulong[]> sets, IReadOnlyList<string> names)
    {
        var any = new ulong[able.Length];
        foreach (var name in names)
        {
            if (!sets.TryGetValue(name, out var set)) continue;
            for (var word = 0; word < any.Length; word++) any[word] |= set[word];
        }

        for (var word = 0; word < any.Length; word++) able[word] &= any[word];
    }

    /// <summary>For each name, one bit for each crew that has it.</summary>
    private Dictionary<string, ulong[]> Sets(Func<Team, IEnumerable<string>> namesOf)
    {
        var sets = new Dictionary<string, ulong[]>();
        foreach (var crew in Crews)
        {
            foreach (var name in namesOf(crew.Team))
            {
                if (!sets.TryGetValue(name, out var set)) sets[name] = set = new ulong[(Crews.Length + 63) / 64];
                set[crew.Index >> 6] |= 1UL << crew.Index;
            }
        }

        return sets;
    }
}
