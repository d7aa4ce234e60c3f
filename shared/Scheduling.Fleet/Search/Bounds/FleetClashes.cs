namespace Replan.Scheduling.Fleet;

/// <summary>Proofs that no plan keeps every rule, in a planner's words.</summary>
internal sealed class FleetClashes(FleetSearchModel model)
{
    private const int MostSetsOfWorkshops = 64;
    private const int MostTasksListed = 8;
    private const int MostJobsDescribed = 4;

    private readonly FleetCommitments _commitments = model.Commitments;
    private readonly Resolution _resolution = model.Resolution;

    /// <summary>Only these can lack a place, overlap or overload a workshop.</summary>
    private readonly List<(int Vehicle, JobGroup Bundle)> _constrained = WithPinOrDeadline(model);

    public List<string> Find() =>
    [
        .. PinnedToUnable(), .. Inseparable(), .. WithoutPlace(), .. PinsOverlap(), .. Overloads(),
    ];

    private static List<(int Vehicle, JobGroup Bundle)> WithPinOrDeadline(FleetSearchModel model)
    {
        var bundles = new List<(int, JobGroup)>();
        foreach (var (vehicle, graph) in model.Graphs.Index())
        {
            foreach (var bundle in graph.Groups.AsSpan(0, graph.Bundles))
            {
                if (bundle.Terms.HasPinOrDeadline) bundles.Add((vehicle, bundle));
            }
        }

        return bundles;
    }

    private IEnumerable<string> PinnedToUnable()
    {
        foreach (var pin in model.Brief.Pins)
        {
            if (pin.Resource is null || !_commitments.Open.TryGetValue(pin.Task, out var open))
            {
                continue;
            }

            var service = open.Task.Component;
            var workshop = model.Brief.Outline.MembersOf(pin.Resource)
                .Select(team => _commitments.Teams.Find(team.Id)?.Workshop)
                .FirstOrDefault();
            if (workshop is not null && service.RepairAt(workshop) is not null) continue;
            yield return SharedClashes.PinnedToUnable(pin, $"cannot repair {service.Id}");
        }
    }

    private IEnumerable<string> Inseparable()
    {
        foreach (var (a, b) in model.Inseparable.OfType<(JobGroup, JobGroup)>())
        {
            var why = a.Terms.And(b.Terms).IsPossible
                ? "no one workshop can do both"
                : "they cannot share a visit";
            yield return $"{Describe(a)}, and {Describe(b)}: "
                + $"neither can be over before the other must begin, and {why}";
        }
    }

    /// <summary>Bundles that have no place even with every workshop to themselves.</summary>
    private IEnumerable<string> WithoutPlace()
    {
        if (_constrained.Count == 0) yield break;
        var finder = VisitFinder.For(model, FleetSolution.Empty(model), PriceList.For(model));
        foreach (var (vehicle, bundle) in _constrained)
        {
            finder.Begin(vehicle);
            if (double.IsFinite(finder.Find(bundle.Lead, double.PositiveInfinity, out _))) continue;
            var length = _resolution.Describe(bundle.Offers.Min(offer => offer.Length), "working ");
            yield return $"{Describe(bundle)}: it takes at least {length}, "
                + $"and no team that may do it has them free on those terms{BegunInTheWay(bundle)}";
        }
    }

    private string? BegunInTheWay(JobGroup bundle) => _commitments.Kept.Values
        .Where(row => row.End > model.TimeOf(bundle.Terms.MinStart))
        .Where(row => bundle.Jobs.Any(job => PinOf(job)?.Resource == row.Resource))
        .Select(row => $"; {row.Resource} is working on {row.Task}")
        .Order(StringComparer.Ordinal)
        .FirstOrDefault();

    /// <summary>
    /// More vehicles pinned to a team, or a workshop, at one time than it can take.
    /// </summary>
    private IEnumerable<string> PinsOverlap() =>
        from visits in PinnedVisits().GroupBy(visit => visit.Workshop)
        from tick in visits.Select(visit => visit.From).Distinct().Order()
        let clash = OverlapAt(visits.Key, visits, tick)
        where clash is not null
        select clash;

    private IEnumerable<PinnedVisit> PinnedVisits()
    {
        foreach (var (vehicle, bundle) in _constrained)
        {
            var start = bundle.Terms.MinStart;
            if (start != bundle.Terms.MaxStart || bundle.Offers is not [var offer]) continue;
            var workshop = model.Workshops[offer.Workshop];
            if (workshop.FirstVisitFrom(start, offer.Length) is not var (from, to)) continue;
            yield return new PinnedVisit(vehicle, bundle, workshop, from, to);
        }
    }

    private string? OverlapAt(SearchWorkshop workshop, IEnumerable<PinnedVisit> visits, int tick)
    {
        var blocks = workshop.Blocks.Where(block => block.From <= tick && tick < block.To);
        var free = workshop.Teams - blocks.DistinctBy(block => block.Team).Count();
        var present = visits.Where(visit => visit.From <= tick && tick < visit.To)
            .DistinctBy(visit => visit.Vehicle)
            .Select(visit => visit.Bundle)
            .ToList();
        var onOneTeam = present.GroupBy(bundle => bundle.Terms.Team)
            .FirstOrDefault(team => team.Key >= 0 && team.Count() > 1);
        if (onOneTeam is not null)
        {
            return Overlap(onOneTeam, $"they share team {workshop.Source.TeamId(onOneTeam.Key)}");
        }

        var hasRoom = present.Count < 2 || present.Count <= free;
        return hasRoom ? null : Overlap(present, $"{workshop.Source.Id} has {free} teams free");

        string Overlap(IEnumerable<JobGroup> bundles, string why) =>
            $"{string.Join(", and ", bundles.Select(Describe))}: "
            + $"they overlap at {model.Describe(tick)}, and {why}";
    }

    /// <summary>
    /// More work with a deadline than the workshops that can do it have time before it.
    /// </summary>
    private IEnumerable<string> Overloads()
    {
        var urgent = _constrained.Where(
            entry => _resolution.DayOf(entry.Bundle.Terms.MaxEnd) < model.Days)
            .OrderBy(entry => entry.Bundle.Terms.MaxEnd)
            .ToList();
        return urgent
            .Select(entry => entry.Bundle.Offers.Select(offer => offer.Workshop).ToHashSet())
            .DistinctBy(able => string.Join(' ', able))
            .Take(MostSetsOfWorkshops)
            .Select(able => OverloadOf(able, urgent))
            .OfType<string>();
    }

    /// <param name="urgent">In order of deadline.</param>
    private string? OverloadOf(HashSet<int> able, List<(int Vehicle, JobGroup Bundle)> urgent)
    {
        var needed = 0L;
        var offered = 0L;
        var day = 0;
        var vehicles = new HashSet<int>();
        var tasks = new List<string>();
        foreach (var (vehicle, bundle) in urgent)
        {
            if (!bundle.Offers.All(offer => able.Contains(offer.Workshop))) continue;
            var deadline = _resolution.DayOf(bundle.Terms.MaxEnd) - 1;
            for (; day <= deadline; day++) offered += able.Sum(index => CapacityOn(index, day));

            // A vehicle's later bundles might share the setup of its first.
            var setup = bundle.Jobs[0].Setup.Time;
            needed += bundle.Offers.Min(offer => offer.Length - setup[offer.Workshop]);
            if (vehicles.Add(vehicle)) needed += able.Min(index => setup[index]);
            tasks.Add(bundle.Jobs[0].Task.Id);
            if (needed <= offered || vehicles.Count < 2) continue;

            var workshops = string.Join(
                " or ", able.Select(index => model.Workshops[index].Source.Id));
            return $"{SharedClashes.Listing(tasks, MostTasksListed)} must be done "
                + $"by {model.Describe(_resolution.StartOf(deadline))}: "
                + $"they need {_resolution.Describe(needed, "team-")} at {workshops}, "
                + $"and {_resolution.Count(offered)} are available";
        }

        return null;
    }

    private int CapacityOn(int index, int day)
    {
        var workshop = model.Workshops[index];
        var hasPassed = day < _commitments.Today - model.Origin;
        var works = workshop.SlotFrom[day + 1] > workshop.SlotFrom[day];
        return works && !hasPassed ? workshop.Capacity[workshop.SlotFrom[day]] : 0;
    }

    private Pin? PinOf(SearchJob job) => _commitments.Pins.GetValueOrDefault(job.Task.Id);

    private string Describe(JobGroup bundle) =>
        string.Join(" with ", bundle.Jobs.Take(MostJobsDescribed).Select(Describe));

    private string Describe(SearchJob job)
    {
        var task = job.Task;
        var brief = model.Brief;
        var terms = new List<string>();
        if (PinOf(job) is { } pin)
        {
            terms.Add($"pinned to {SharedClashes.PlaceOf(brief, pin)} by report {pin.Report}");
        }

        var open = _commitments.Open[task.Id];
        var first = brief.Describe(open.First);
        terms.Add(open switch
        {
            { KeepsDriving: true } => $"may arrive from {first}",
            _ when open.First == open.Last => $"must arrive at {first}",
            _ => $"must arrive from {first} to {brief.Describe(open.Last)}",
        });
        if (task.PartsReady is { } ready) terms.Add($"parts ready at {brief.Describe(ready)}");
        if (task.Deadline is { } deadline) terms.Add($"deadline {brief.Describe(deadline)}");
        return $"{task.Id} ({string.Join("; ", terms)})";
    }

    private sealed record PinnedVisit(
        int Vehicle, JobGroup Bundle, SearchWorkshop Workshop, int From, int To);
}
