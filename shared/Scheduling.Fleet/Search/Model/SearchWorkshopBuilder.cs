namespace Replan.Scheduling.Fleet;

/// <summary>
/// Lays the workshops out on a run of days that is long enough for all the work, however long it
/// queues.
/// </summary>
internal sealed class SearchWorkshopBuilder
{
    /// <summary>Keeps the search's tables of teams by day within memory.</summary>
    private const int MostTeamDays = 20_000_000;

    /// <summary>The same for its tables by minute.</summary>
    private const int MostTeamDaysInHours = 400_000;

    /// <summary>
    /// The run goes at least so far past the last day of arrival, whatever memory that takes.
    /// </summary>
    private const int LeastDaysBeyond = 400;

    private readonly FleetCommitments _commitments;
    private readonly Resolution _resolution;
    private readonly Workshop[] _workshops;
    private readonly WorkCalendar[] _calendars;
    private readonly ILookup<int, Block> _blocks;
    private readonly int _origin;

    /// <summary>In the model's ticks.</summary>
    private readonly int _now;

    public SearchWorkshopBuilder(
        Brief<FleetProblem> brief, Workshop[] workshops, SearchJobBuilder jobs, int origin)
    {
        _commitments = FleetCommitments.Of(brief);
        _resolution = _commitments.Resolution;
        _workshops = workshops;
        _calendars = Array.ConvertAll(workshops, _commitments.Teams.CalendarOf);
        _origin = origin;
        _now = _commitments.Now - _resolution.StartOf(origin);
        _blocks = FindBlocks(brief, jobs).Distinct()
            .ToLookup(entry => entry.Workshop, entry => entry.Block);
    }

    /// <param name="jobs">By vehicle.</param>
    public SearchWorkshop[] Build(List<SearchJob>[] jobs)
    {
        var days = DaysNeeded(jobs);
        var all = jobs.SelectMany(own => own).ToList();
        var allNameTeams = _resolution.IsHours || all.Exists(job => job.Published is not null);
        var withPinnedTeam = all.Where(job => job.Terms.Team >= 0)
            .Select(job => Array.FindIndex(job.Repair.Time, time => time >= 0))
            .ToHashSet();
        return [.. _workshops.Select(BuildOne)];

        SearchWorkshop BuildOne(Workshop workshop, int index)
        {
            bool[] works = [.. Enumerable.Range(_origin, days).Select(_calendars[index].Works)];
            var hasLaterBlock = _blocks[index].Any(block => block.From > _now);

            // The part of today that has passed is no capacity.
            var passed = Enumerable.Range(0, _resolution.IsHours ? workshop.Teams : 0)
                .Select(team => new Block(team, 0, _now));
            return new SearchWorkshop(workshop, _resolution, works, [.. _blocks[index], .. passed])
            {
                NamesTeams = allNameTeams || withPinnedTeam.Contains(index) || hasLaterBlock,
            };
        }
    }

    private IEnumerable<(int Workshop, Block Block)> FindBlocks(
        Brief<FleetProblem> brief, SearchJobBuilder jobs)
    {
        var begun = _commitments.Kept.Values
            .Select(row => (row.Resource, From: row.Start, To: row.End));
        var down = brief.Situation.Outages
            .Select(outage => (Resource: (string?)outage.Resource, outage.From, To: outage.Until));
        var originTick = _resolution.StartOf(_origin);
        foreach (var span in begun.Concat(down))
        {
            var from = _resolution.Floor(span.From) - originTick;
            var to = _resolution.Ceiling(span.To) - originTick;
            if (to <= _now || to <= from) continue;
            if (jobs.FindTeam(span.Resource) is not var (workshop, team)) continue;
            yield return (workshop, new Block(team, from, to));
        }
    }

    private int DaysNeeded(List<SearchJob>[] jobs)
    {
        var all = jobs.SelectMany(own => own).ToList();
        var lastArrival = all.Select(job => LastArrivalOf(job.Terms)).Append(0).Max();
        var longestVehicle =
            jobs.Max(own => own.Sum(job => (long)job.Setup.Longest + job.Repair.Longest));
        var (backlog, queueStart) = Backlog(jobs, lastArrival);
        var teamDays = _resolution.IsHours ? MostTeamDaysInHours : MostTeamDays;
        var affordable = teamDays / _workshops.Sum(workshop => workshop.Teams);
        var most = Math.Max(
            lastArrival + LeastDaysBeyond, Math.Min(affordable, 2 * Limits.LatestDay));

        // Visits that may not carry over can leave up to half of each day idle.
        var stretch = _resolution.IsHours ? 2 : 1;
        var ends = _calendars.Select((calendar, workshop) =>
        {
            var ticks = stretch * (backlog[workshop] + longestVehicle);
            var workingDays = (ticks / calendar.Hours.Length) + (2 * stretch);
            return calendar.DayAfter(_origin + queueStart, (int)Math.Min(most, workingDays));
        });
        return Math.Min(most, ends.Max() - _origin);
    }

    /// <summary>
    /// By workshop, the working ticks of each team if all work were shared among the teams that can
    /// do it; and the day by which all of it can have begun to queue.
    /// </summary>
    private (double[] Ticks, int QueueStart) Backlog(List<SearchJob>[] jobs, int lastArrival)
    {
        var indices = Enumerable.Range(0, _workshops.Length).ToArray();
        var setups = jobs.Where(own => own.Count > 0)
            .Select(own => own[0].Setup)
            .Distinct()
            .ToList();
        var longestSetup = Array.ConvertAll(
            indices, index => setups.Select(setup => setup.Time[index]).Append(0).Max());
        var openFrom = Array.ConvertAll(
            indices, index => _blocks[index].Select(DayAfter).Append(lastArrival).Max());
        var ticks = new double[_workshops.Length];
        var queueStart = lastArrival;
        foreach (var (repair, count) in jobs.SelectMany(own => own).CountBy(job => job.Repair))
        {
            var able = Array.FindAll(indices, index => repair.Time[index] >= 0);
            var teams = able.Sum(index => _workshops[index].Teams);
            foreach (var index in able)
            {
                ticks[index] += (double)count * (longestSetup[index] + repair.Time[index]) / teams;
            }

            queueStart = Math.Max(queueStart, able.Min(index => openFrom[index]));
        }

        return (ticks, queueStart);
    }

    private int LastArrivalOf(in VisitTerms terms) =>
        Math.Max(Math.Max(terms.First, terms.LastShared), _resolution.DayOf(terms.MinStart));

    private int DayAfter(Block block) => _resolution.DayOf(block.To - 1) + 1;
}
