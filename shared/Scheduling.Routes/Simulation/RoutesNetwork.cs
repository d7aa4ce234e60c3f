using Replan.Scheduling.Simulation;

namespace Replan.Scheduling.Routes;

/// <summary>A routes plan for the simulator: jobs and drives overrun, and vans fail.</summary>
internal sealed class RoutesNetwork : PlanNetwork
{
    /// <summary>All returns share a margin, so that a team which is idle now gets it too.</summary>
    private const string EveryReturn = "returns";

    private readonly Brief<RoutesProblem> _brief;
    private readonly RoutesProblem _problem;
    private readonly Dictionary<string, (Job Job, Activity Setup, Activity Work)> _jobs = [];

    /// <summary>
    /// The activities that are paid by the hour, each with its price for a period.
    /// </summary>
    private readonly List<(Activity Activity, double Rate)> _paid = [];

    private readonly List<(PlannedRoute Route, Activity Back)> _returns = [];

    public RoutesNetwork(Brief<RoutesProblem> brief, Plan plan)
        : base(brief)
    {
        _brief = brief;
        _problem = brief.Problem;
        var routes = PlannedRoute.AllOf(_problem, plan).Where(route => route.Visits.Count > 0);
        foreach (var ofTeam in routes.GroupBy(route => route.Team.Id))
        {
            var hours = WithoutOutages(WorkingTime.Always, ofTeam.Key);
            Activity? previous = null;
            foreach (var route in ofTeam) previous = AddRoute(route, hours, previous);
        }

        LinkJobs();
        Measures.Add(new RunMeasure(RoutesKind.Cost, VariableCost)
        {
            Planned = figures => figures[RoutesKind.Cost],
        });
        Measures.Add(new RunMeasure("overtime", run => _returns.Sum(it => Overtime(run, it))));
        Assumptions.Add(
            "Drives vary like jobs. A team sets off as planned, and then goes on as soon as it "
            + "can. It waits for the planned window to open, and takes its planned breaks.");
        Assumptions.Add(
            "A team that is late still does all its jobs, and is paid all its overtime. The "
            + "deadlines are each job's planned window and latest end, and each latest return.");
    }

    protected override string WhatBreaks => "each team at work or on the road";

    protected override Problem WithMargins(Margins margins)
    {
        // Overtime below 0 makes a team come back before its shift ends.
        var early = margins.BeforeDeadline(EveryReturn);
        var teams = _problem.Teams.Select(it => it with { MaxOvertime = it.MaxOvertime - early });
        var jobs = _problem.Jobs.Select(job => job with
        {
            Window = job.Window is { } window ? ClosingEarlier(job, window) : null,
            Windows = job.Windows?.Select(each => ClosingEarlier(job, each)).ToList(),
            LatestEnd = job.LatestEnd - margins.BeforeDeadline(EndName(job)),
        });
        return _problem with { Teams = [.. teams], Jobs = [.. jobs] };

        IReadOnlyList<double> ClosingEarlier(Job job, IReadOnlyList<double> window) =>
            [window[0], Math.Max(window[0], window[1] - margins.BeforeDeadline(job.Id))];
    }

    private static string EndName(Job job) => $"end of {job.Id}";

    private static double Overtime(SimulatedRun run, (PlannedRoute Route, Activity Back) shift) =>
        Math.Max(0, run.EndOf(shift.Back) - shift.Route.Shift.To);

    private double VariableCost(SimulatedRun run)
    {
        var hourly = _paid.Sum(paid => paid.Rate * run.OverrunOf(paid.Activity));
        var overtime = _returns.Sum(it => it.Route.Team.OvertimePerHour * Overtime(run, it));
        return hourly + (overtime / _problem.PeriodsPerHour);
    }

    /// <summary>Gives the activity that marks the team's return.</summary>
    private Activity AddRoute(PlannedRoute route, WorkingTime hours, Activity? shiftBefore)
    {
        var way = new Way(route, hours, shiftBefore, route.Departure, IsFirst: true);
        foreach (var visit in route.Visits)
        {
            var work = AddVisit(visit, way);
            way = new Way(route, hours, work, visit.Row.End, IsFirst: false);
        }

        var team = route.Team;
        var name = team.Shifts is null
            ? $"return of {team.Id}"
            : $"return of {team.Id} from {_brief.Describe(route.Shift.From)}";
        var back = Add(new Activity(name, route.Back, route.Back) { NotBefore = _brief.Now });
        AddDrive(way, route.WayHome.OrNothing.Time, back);
        _returns.Add((route, back));
        var latest = route.Shift.To + team.MaxOvertime;
        Targets.Add(new DeadlineTarget(name, back, latest) { MarginName = EveryReturn });
        return back;
    }

    /// <summary>A visit without a setup gets one of no length, which marks the arrival.</summary>
    private Activity AddVisit(Visit visit, Way way)
    {
        var row = visit.Row;
        var window = visit.Job?.AllWindows.LastOrDefault(
            window => window[0] <= visit.Begins + Tolerances.Rule);
        var earliest = EarliestStart(row, (window?[0] ?? 0) + visit.Setup);
        var setup = AddWork(visit.Begins, row.Start, earliest - visit.Setup);
        var work = AddWork(row.Start, row.End, earliest);

        // A team that has stood idle until now still has its drive ahead of it.
        var freeAt = Math.Max(way.FreeAt, Math.Min(_brief.Now, row.Depart ?? way.FreeAt));
        AddDrive(way with { FreeAt = freeAt }, visit.Leg.OrNothing.Time, setup);
        work.Follow(setup);
        if (visit.Job is not { } job) return work;

        _jobs[job.Id] = (job, setup, work);
        PayFor(setup, way.Route.Team.WorkingPerHour);
        PayFor(work, way.Route.Team.WorkingPerHour);
        if (window is not null)
        {
            var first = visit.Setup > 0 ? setup : work;
            Targets.Add(new DeadlineTarget(job.Id, first, window[1]) { IsForStart = true });
        }

        if (job.LatestEnd is { } end) Targets.Add(new DeadlineTarget(EndName(job), work, end));
        return work;

        Activity AddWork(double start, double end, double notBefore) =>
            Add(new Activity(row.Task, start, end)
            {
                NotBefore = notBefore,
                Hours = way.Hours,
                MustFit = true,
                IsDone = row.State == WorkState.Done,
                SuffersBreakdowns = true,
            });
    }

    /// <summary>A break on the way lengthens the drive, and never starts early.</summary>
    private void AddDrive(Way way, double driving, Activity arrival)
    {
        var breaks = way.Route.Breaks.FindAll(rest =>
            rest.Start >= way.FreeAt - Tolerances.Rule
            && rest.End <= arrival.PlannedStart + Tolerances.Rule);
        var resting = breaks.Sum(rest => rest.End - rest.Start);
        var latestStart = arrival.PlannedStart - driving;
        var start = Math.Min(way.Hours.EarliestFit(way.FreeAt, driving), latestStart);
        var drive = Add(new Activity(arrival.Task, start, start + driving)
        {
            NotBefore = way.IsFirst ? start : _brief.Now,
            Hours = way.Hours,
            MustFit = true,
            SuffersBreakdowns = true,
        });
        drive.Follow(way.After);
        arrival.Follow(drive, Math.Clamp(arrival.PlannedStart - drive.PlannedEnd, 0, resting));
        PayFor(drive, way.Route.Team.DrivingPerHour);

        var previous = way.After;
        foreach (var row in breaks)
        {
            var rest = Add(new Activity(row.Task, row.Start, row.End) { IsCertain = true });
            rest.Follow(previous);
            arrival.Follow(rest);
            previous = rest;
        }
    }

    private void PayFor(Activity activity, double perHour)
    {
        if (perHour > 0) _paid.Add((activity, perHour / _problem.PeriodsPerHour));
    }

    private void LinkJobs()
    {
        var links = new JobLinks(_problem.Jobs);
        foreach (var (job, _, work) in _jobs.Values)
        {
            foreach (var id in job.After ?? [])
            {
                if (_jobs.TryGetValue(id, out var earlier)) work.Follow(earlier.Work);
            }

            foreach (var other in links.PartnersOf(job))
            {
                if (_jobs.TryGetValue(other.Id, out var partner)) work.Follow(partner.Setup);
            }
        }
    }

    /// <summary>Where a team stands between two visits.</summary>
    /// <param name="After">What it must finish before it drives on.</param>
    private sealed record Way(
        PlannedRoute Route, WorkingTime Hours, Activity? After, double FreeAt, bool IsFirst);
}
