namespace Replan.Scheduling.Fleet;

/// <summary>Lays the workshops out on a run of days that is long enough for all the work, however long it queues.</summary>
internal sealed class ShopLayout
{
    /// <summary>These keep the search's tables of teams by day, or by minute, within memory.</summary>
    private const int MostTeamDays = 20_000_000;
    private const int MostTeamDaysInHours = 400_000;

    /// <summary>The run goes at least so far past the last day of arrival, whatever memory that takes.</summary>
    private const int LeastDaysBeyond = 400;

    private readonly Standing _standing;
    private readonly Resolution _resolution;
    private readonly Workshop[] _workshops;
    private readonly WorkCalendar[] _calendars;
    private readonly ILookup<int, Block> _blocks;
    private readonly int _origin;

    /// <summary>In the model's ticks.</summary>
    private readonly int _now;

    private ShopLayout(Brief<FleetProblem> brief, Workshop[] workshops, JobReader reader, int origin)
    {
        _standing = Standing.Of(brief);
        _resolution = _standing.Resolution;
        _workshops = workshops;
        _calendars = Array.ConvertAll(workshops, workshop => new WorkCalendar(brief.Problem, workshop, _resolution));
        _origin = origin;
        _now = _standing.Now - _resolution.StartOf(origin);
        _blocks = FindBlocks(brief, reader).Distinct().ToLookup(entry => entry.Shop, entry => entry.Block);
    }

    public static Garage[] Of(Brief<FleetProblem> brief, Workshop[] workshops, JobReader reader, List<Job>[] jobs, int origin) =>
        new ShopLayout(brief, workshops, reader, origin).LayOut(jobs);

    private Garage[] LayOut(List<Job>[] jobs)
    {
        var all = jobs.SelectMany(own => own).ToList();
        var days = DaysNeeded(jobs);
        var namesTeams = new bool[_workshops.Length];
        Array.Fill(namesTeams, _resolution.IsHours || all.Exists(job => job.Published is not null));
        foreach (var job in all.Where(job => job.Terms.Team >= 0))
        {
            namesTeams[Array.FindIndex(job.Tariff.Time, time => time >= 0)] = true;
        }

        return [.. _workshops.Select(Build)];

        Garage Build(Workshop workshop, int shop)
        {
            bool[] works = [.. Enumerable.Range(_origin, days).Select(_calendars[shop].Works)];
            var hasLaterBlock = _blocks[shop].Any(block => block.From > _now);

            // The part of today that has passed is no capacity.
            var passed = Enumerable.Range(0, _resolution.IsHours ? workshop.Teams : 0).Select(team => new Block(team, 0, _now));
            return new Garage(workshop, _resolution, works, [.. _blocks[shop], .. passed], namesTeams[shop] || hasLaterBlock);
        }
    }

    private IEnumerable<(int Shop, Block Block)> FindBlocks(Brief<FleetProblem> brief, JobReader reader)
    {
        var begun = _standing.Kept.Values.Select(row => (row.Resource, From: row.Start, To: row.End));
        var down = brief.Situation.Outages.Select(outage => (Resource: (string?)outage.Resource, outage.From, To: outage.Until));
        var originTick = _resolution.StartOf(_origin);
        foreach (var span in begun.Concat(down))
        {
            var from = _resolution.Floor(span.From) - originTick;
            var to = _resolution.Ceiling(span.To) - originTick;
            if (to <= _now || to <= from) continue;
            if (reader.Find(span.Resource) is var (shop, team)) yield return (shop, new Block(team, from, to));
        }
    }

    private int DaysNeeded(List<Job>[] jobs)
    {
        var latest = 0;
        var longest = 0L;
        var counts = new Dictionary<Tariff, int>(ReferenceEqualityComparer.Instance);
        var setups = new int[_workshops.Length];
        foreach (var own in jobs.Where(own => own.Count > 0))
        {
            longest = Math.Max(longest, own.Sum(job => (long)job.Setup.Longest + job.Tariff.Longest));
            for (var shop = 0; shop < setups.Length; shop++) setups[shop] = Math.Max(setups[shop], own[0].Setup.Time[shop]);
            foreach (var job in own)
            {
                var terms = job.Terms;
                latest = Math.Max(latest, Math.Max(Math.Max(terms.First, terms.LastShared), _resolution.DayOf(terms.MinStart)));
                counts[job.Tariff] = counts.GetValueOrDefault(job.Tariff) + 1;
            }
        }

        var backlog = new double[_workshops.Length];
        var waitsFor = latest;
        var openFrom = _workshops.Select((_, shop) => _blocks[shop].Select(DayAfter).Append(latest).Max()).ToArray();
        foreach (var (tariff, count) in counts)
        {
            var able = Enumerable.Range(0, _workshops.Length).Where(shop => tariff.Time[shop] >= 0).ToList();
            var teams = able.Sum(shop => _workshops[shop].Teams);
            foreach (var shop in able) backlog[shop] += (double)count * (setups[shop] + tariff.Time[shop]) / teams;
            waitsFor = Math.Max(waitsFor, able.Min(shop => openFrom[shop]));
        }

        var affordable = (_resolution.IsHours ? MostTeamDaysInHours : MostTeamDays) / _workshops.Sum(workshop => workshop.Teams);
        var most = Math.Max(latest + LeastDaysBeyond, Math.Min(affordable, 2 * Limits.LatestDay));

        // Visits that may not carry over can leave up to half of each day idle.
        var stretch = _resolution.IsHours ? 2 : 1;
        var needed = _calendars.Select((calendar, shop) =>
        {
            var workingDays = (stretch * (backlog[shop] + longest) / calendar.Hours.Length) + (2 * stretch);
            return calendar.DayAfter(_origin + waitsFor, (int)Math.Min(most, workingDays));
        });
        return Math.Min(most, needed.Max() - _origin);
    }

    private int DayAfter(Block block) => _resolution.DayOf(block.To - 1) + 1;
}
