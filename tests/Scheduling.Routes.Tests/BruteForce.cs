namespace Replan.Scheduling.Routes.Tests;

/// <summary>
/// Finds the least cost of a tiny problem with nothing of the search. It writes out plans, and lets
/// the checker say which keep the rules and what they cost.
/// </summary>
internal sealed class BruteForce(Scenario scenario)
{
    private readonly RoutesProblem _problem = (RoutesProblem)scenario.Problem;
    private readonly TravelLookup _travel = new((RoutesProblem)scenario.Problem);
    private readonly Brief<RoutesProblem> _brief = Days.Kind.Prepare(scenario);

    /// <summary>Null when no plan keeps every rule.</summary>
    public double? LeastCost()
    {
        var shifts = _problem.Teams.SelectMany(team => new Roster(_problem, team).From(0));
        IEnumerable<List<Tour>> plans = [[]];
        foreach (var shift in shifts)
        {
            var tours = Orders([.. _problem.Jobs])
                .Select(order => CheapestTour(shift, order))
                .OfType<Tour>()
                .ToList();
            plans =
                from plan in plans
                from tour in tours
                where !plan.SelectMany(other => other.Jobs).Intersect(tour.Jobs).Any()
                select (List<Tour>)[.. plan, tour];
        }

        return plans.Where(DoesRequiredJobs)
            .Select(tours => Check(Agree(tours)))
            .Where(verdict => verdict.Violations.Count == 0)
            .Min(verdict => (double?)verdict.Objectives["cost"]);
    }

    /// <summary>Every order of every subset.</summary>
    private static IEnumerable<Job[]> Orders(Job[] jobs) =>
        jobs.SelectMany(job => Orders([.. jobs.Except([job])]).Select(Job[] (on) => [job, .. on]))
            .Prepend([]);

    /// <summary>For each break, the leg on which it is taken, or -1.</summary>
    private static IEnumerable<int[]> BreakLegs(int breaks, int legs) => breaks == 0
        ? [[]]
        : from earlier in BreakLegs(breaks - 1, legs)
          from leg in Enumerable.Range(-1, legs + 1)
          where leg < 0 || earlier.All(other => other <= leg)
          select (int[])[.. earlier, leg];

    private bool DoesRequiredJobs(List<Tour> tours) =>
        _problem.Jobs.Except(tours.SelectMany(tour => tour.Jobs)).All(job => job.SkipCost >= 0);

    private Verdict Check(List<Assignment> rows)
    {
        var leftOut = _problem.Jobs.Where(job => !rows.Exists(row => row.Task == job.Id));
        Unassigned[] unassigned = [.. leftOut.Select(job => new Unassigned(job.Id, ""))];
        return RoutesChecker.Check(_brief, new Plan(rows) { Unassigned = unassigned });
    }

    private Tour? CheapestTour(WorkShift shift, Job[] jobs)
    {
        if (jobs.Length == 0) return new Tour(shift, [], [], 0);
        var tours =
            from reloads in Enumerable.Range(0, shift.Team.Reload is null ? 1 : 1 << jobs.Length)
            where reloads % 2 == 0
            let stops = jobs.SelectMany(IEnumerable<Job?> (job, at) =>
                ((reloads >> at) & 1) == 1 ? [null, job] : [job]).ToArray()
            from breaks in BreakLegs(shift.Breaks.Count, stops.Length + 1)
            select Earliest(new Tour(shift, stops, breaks, 0));
        return tours.Where(
            found => found.Tour is not null).DefaultIfEmpty().MinBy(x => x.Cost).Tour;
    }

    /// <summary>The tour with the first start at which its day is not too long.</summary>
    private (Tour? Tour, double Cost) Earliest(Tour tour)
    {
        while (true)
        {
            var rows = RowsOf(tour, []);
            if (rows.Exists(row => row.End > tour.Shift.LatestReturn)) return default;
            var verdict = Check(rows);
            var broken = verdict.Violations.Select(violation => violation.Rule)
                .Except([Violation.RequiredWork, "with", "after"])
                .ToList();
            if (broken.Count == 0) return (tour, verdict.Objectives["cost"]);
            if (broken is not ["max-duration"]) return default;
            var first = rows.First(row => row.Asset is not null);
            tour = tour with { FirstStart = first.Start + RandomWeeks.Step };
        }
    }

    /// <summary>Delays linked jobs a step at a time, until they agree or cannot.</summary>
    private List<Assignment> Agree(List<Tour> tours)
    {
        var notBefore = new Dictionary<string, double>();
        for (var round = 0; ; round++)
        {
            var rows = tours.SelectMany(tour => LateEnough(tour, notBefore)).ToList();
            var byTask = rows.ToDictionary(row => row.Task);
            var links = new JobLinks(_problem.Jobs);
            var isAgreed = true;
            foreach (var job in _problem.Jobs.Where(job => byTask.ContainsKey(job.Id)))
            {
                var earliest = links.PartnersOf(job)
                    .Select(other => byTask.GetValueOrDefault(other.Id)?.Start)
                    .Concat((job.After ?? []).Select(id => byTask.GetValueOrDefault(id)?.End))
                    .Max();
                if (!(earliest > byTask[job.Id].Start)) continue;
                notBefore[job.Id] = earliest.Value;
                isAgreed = false;
            }

            if (isAgreed || round > 30) return rows;
        }
    }

    private List<Assignment> LateEnough(Tour tour, Dictionary<string, double> notBefore)
    {
        var rows = RowsOf(tour, notBefore);
        if (tour.Shift.Team.MaxDuration is null || notBefore.Count == 0) return rows;
        while (tour.FirstStart < tour.Shift.LatestReturn
            && Check(rows).Violations.Any(violation => violation.Rule == "max-duration"))
        {
            var first = Math.Max(tour.FirstStart, tour.Shift.From);
            tour = tour with { FirstStart = first + RandomWeeks.Step };
            rows = RowsOf(tour, notBefore);
        }

        return rows;
    }

    /// <summary>Everything as early as it can be.</summary>
    private List<Assignment> RowsOf(Tour tour, Dictionary<string, double> notBefore)
    {
        var team = tour.Shift.Team;
        var rows = new List<Assignment>();
        var here = team.Origin;
        var clock = tour.Shift.From;
        for (var leg = 0; leg <= tour.Stops.Length && tour.Stops.Length > 0; leg++)
        {
            var job = tour.Stops.ElementAtOrDefault(leg);
            var site = job?.Location ?? team.Base;
            var arrival = clock + _travel.Between(team, here, site).Time;
            foreach (var rest in tour.Shift.Breaks.Where((_, at) => tour.BreakLegs[at] == leg))
            {
                var from = Math.Max(clock, rest.Windows.FirstOrDefault(w => w.To >= clock).From);
                clock = from + rest.Duration;
                arrival = Math.Max(arrival + rest.Duration, clock);
                rows.Add(new Assignment(rest.Task, team.Id, from, clock));
            }

            if (leg == tour.Stops.Length) break;
            var start = job is null ? arrival : StartOf(job, arrival, isFirst: leg == 0);
            clock = start + (job?.DurationFor(team) ?? team.Reload!.Duration);
            var task = job?.Id ?? tour.Shift.ReloadTask(leg);
            rows.Add(new Assignment(task, team.Id, start, clock) { Asset = site });
            here = site;
        }

        return rows;

        double StartOf(Job job, double arrival, bool isFirst)
        {
            var setup = job.Location == here ? 0 : _travel.SetupOf(job, team);
            var wanted = Math.Max(
                notBefore.GetValueOrDefault(job.Id), isFirst ? tour.FirstStart : 0);
            var begins = Math.Max(arrival, wanted - setup);
            var window = job.AllWindows.FirstOrDefault(window => window[1] >= begins);
            return Math.Max(begins, window?[0] ?? 0) + setup;
        }
    }

    /// <param name="Stops">Null is a reload.</param>
    private sealed record Tour(WorkShift Shift, Job?[] Stops, int[] BreakLegs, double FirstStart)
    {
        public IEnumerable<Job> Jobs => Stops.OfType<Job>();
    }
}
