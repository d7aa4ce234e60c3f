namespace Replan.Scheduling.Fleet;

/// <summary>Proofs that no plan keeps every rule, in a planner's words.</summary>
internal sealed class Clashes(FleetModel model)
{
    private readonly Dictionary<string, Pin> _pins = model.Brief.Pins.ToDictionary(pin => pin.Task);

    public List<string> Find() =>
        [.. PinnedToUnable().Concat(Inseparable()).Concat(Homeless()).Concat(PinsOverlap()).Concat(Overloads())];

    private IEnumerable<(int Vehicle, Group Bundle)> Bundles =>
        model.Menus.SelectMany((menu, vehicle) => menu.Groups.Take(menu.Bundles).Select(bundle => (vehicle, bundle)));

    private IEnumerable<string> PinnedToUnable() =>
        from pin in model.Brief.Pins
        where pin.Resource is not null && model.Standing.Open.ContainsKey(pin.Task)
        let service = model.Standing.Open[pin.Task].Task.Component
        let workshop = model.Brief.Outline.MembersOf(pin.Resource ?? "")
            .Select(team => model.Standing.Teams.Find(team.Id)?.Workshop).FirstOrDefault()
        where workshop is null || service.RepairAt(workshop) is null
        select $"{pin.Task} is pinned to {pin.Resource} (report {pin.Report}), which cannot repair {service.Id}";

    private IEnumerable<string> Inseparable() =>
        from pair in model.Inseparable.OfType<(Group A, Group B)>()
        let why = pair.A.Terms.And(pair.B.Terms).IsPossible ? "no one workshop can do both" : "they cannot share a visit"
        select $"{Describe(pair.A)}, and {Describe(pair.B)}: neither can be over before the other must begin, and {why}";

    /// <summary>Bundles that have no place even with every workshop to themselves.</summary>
    private IEnumerable<string> Homeless()
    {
        var finder = VisitFinder.For(model, Diary.For(model), PriceList.For(model));
        foreach (var (vehicle, bundle) in Bundles.Where(entry => entry.Bundle.Terms.HasPinOrDeadline))
        {
            finder.Begin(vehicle);
            if (finder.Find(bundle.Lead, double.PositiveInfinity, out _) < double.PositiveInfinity) continue;
            var inTheWay = model.Standing.Kept.Values
                .Where(row => row.End > model.TimeOf(bundle.Terms.MinStart)
                    && bundle.Jobs.Any(job => _pins.GetValueOrDefault(job.Task.Id)?.Resource == row.Resource))
                .Select(row => $"; {row.Resource} is working on {row.Task}").Order(StringComparer.Ordinal).FirstOrDefault();
            var length = model.Resolution.Describe(bundle.Offers.Min(offer => offer.Length), "working ");
            yield return $"{Describe(bundle)}: it takes at least {length}, "
                + $"and no team that may do it has them free on those terms{inTheWay}";
        }
    }

    /// <summary>More vehicles pinned to a team, or a workshop, at one time than it can take.</summary>
    private IEnumerable<string> PinsOverlap()
    {
        var pinned = (
            from entry in Bundles
            let terms = entry.Bundle.Terms
            where terms.MinStart == terms.MaxStart && entry.Bundle.Offers.Length == 1
            let offer = entry.Bundle.Offers[0]
            let visit = model.Shops[offer.Shop].FirstVisitFrom(terms.MinStart, offer.Length)
            where visit is not null
            select (entry.Vehicle, entry.Bundle, offer.Shop, terms.Team, From: visit.Value.Start, To: visit.Value.End))
                .ToLookup(entry => entry.Shop);
        foreach (var visits in pinned)
        {
            var shop = model.Shops[visits.Key];
            foreach (var tick in visits.Select(visit => visit.From).Distinct().Order())
            {
                var blocks = shop.Blocks.Where(block => block.From <= tick && tick < block.To);
                var free = shop.Teams - blocks.DistinctBy(block => block.Team).Count();
                var present = visits.Where(visit => visit.From <= tick && tick < visit.To).DistinctBy(visit => visit.Vehicle)
                    .ToList();
                var onOneTeam = present.Where(visit => visit.Team >= 0).GroupBy(visit => visit.Team)
                    .FirstOrDefault(team => team.Count() > 1);
                if (onOneTeam is null && (present.Count < 2 || present.Count <= free)) continue;
                var who = string.Join(", and ", (onOneTeam?.ToList() ?? present).Select(visit => Describe(visit.Bundle)));
                var room = onOneTeam is null
                    ? $"{shop.Source.Id} has {free} teams free"
                    : $"they share team {shop.Source.TeamId(onOneTeam.Key)}";
                yield return $"{who}: they overlap at {model.Describe(tick)}, and {room}";
            }
        }
    }

    /// <summary>More work with a deadline than the workshops that can do it have time before it.</summary>
    private IEnumerable<string> Overloads()
    {
        var resolution = model.Resolution;
        var urgent = Bundles.Where(entry => resolution.DayOf(entry.Bundle.Terms.MaxEnd) < model.Days)
            .OrderBy(entry => entry.Bundle.Terms.MaxEnd)
            .ToList();
        foreach (var able in urgent.Select(entry => entry.Bundle.Offers.Select(offer => offer.Shop).ToHashSet())
            .DistinctBy(set => string.Join(' ', set)).Take(64))
        {
            var needed = 0L;
            var offered = 0L;
            var day = 0;
            var vehicles = new HashSet<int>();
            var names = new List<string>();
            foreach (var (vehicle, bundle) in urgent.Where(entry => entry.Bundle.Offers.All(offer => able.Contains(offer.Shop))))
            {
                var deadline = resolution.DayOf(bundle.Terms.MaxEnd) - 1;
                for (; day <= deadline; day++) offered += able.Sum(shop => CapacityOn(model.Shops[shop], day));

                // A vehicle's later bundles might share the setup of its first.
                var isFirst = vehicles.Add(vehicle);
                var setup = bundle.Jobs[0].Setup.Time;
                needed += bundle.Offers.Min(offer => offer.Length - setup[offer.Shop]);
                if (isFirst) needed += able.Min(shop => setup[shop]);
                names.Add(bundle.Jobs[0].Task.Id);
                if (needed <= offered || vehicles.Count < 2) continue;
                var listed = string.Join(", ", names.Take(8)) + (names.Count > 8 ? $" and {names.Count - 8} more" : "");
                var shops = string.Join(" or ", able.Select(shop => model.Shops[shop].Source.Id));
                yield return $"{listed} must be done by {model.Describe(resolution.StartOf(deadline))}: "
                    + $"they need {resolution.Describe(needed, "team-")} at {shops}, "
                    + $"and {resolution.Count(offered)} are available";
                break;
            }
        }
    }

    private int CapacityOn(Garage shop, int day) =>
        day >= model.Standing.Today - model.Origin && shop.SlotFrom[day + 1] > shop.SlotFrom[day]
            ? shop.Capacity[shop.SlotFrom[day]]
            : 0;

    private string Describe(Group bundle) => string.Join(" with ", bundle.Jobs.Take(4).Select(Describe));

    private string Describe(Job job)
    {
        var task = job.Task;
        var brief = model.Brief;
        var open = model.Standing.Open[task.Id];
        var pin = _pins.GetValueOrDefault(task.Id);
        var place =
            string.Join(" at ", new[] { pin?.Resource, pin?.Start is { } start ? brief.Describe(start) : null }.OfType<string>());
        string?[] terms =
        [
            pin is null ? null : $"pinned to {place} by report {pin.Report}",
            open switch
            {
                { KeepsDriving: true } => $"may arrive from {brief.Describe(open.First)}",
                _ when open.First == open.Last => $"must arrive at {brief.Describe(open.First)}",
                _ => $"must arrive from {brief.Describe(open.First)} to {brief.Describe(open.Last)}",
            },
            task.PartsReady is { } ready ? $"parts ready at {brief.Describe(ready)}" : null,
            task.Deadline is { } deadline ? $"deadline {brief.Describe(deadline)}" : null,
        ];
        return $"{task.Id} ({string.Join("; ", terms.OfType<string>())})";
    }
}
