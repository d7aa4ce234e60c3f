using Replan.Scheduling.Simulation;

namespace Replan.Scheduling.Fleet;

/// <summary>A fleet plan for the simulator: visits that overrun, and vehicles that fail.</summary>
internal sealed class FleetNetwork : PlanNetwork
{
    /// <summary>Opening hours are laid out so far past the plan.</summary>
    private const int DaysPastThePlan = 3 * 365;

    /// <summary>A fleet has one margin for all its deadlines.</summary>
    private const string EveryDeadline = "deadlines";

    private const int WidestDeadlineMargin = 60;

    private readonly FleetProblem _problem;
    private readonly Resolution _resolution;
    private readonly Dictionary<string, Asset> _vehicles;

    public FleetNetwork(Brief<FleetProblem> brief, Plan plan)
        : base(brief)
    {
        _problem = brief.Problem;
        _resolution = _problem.Resolution;
        _vehicles = _problem.Vehicles.ToDictionary(vehicle => vehicle.Id, AddVehicle);
        var visits = Visit.In(plan.Assignments, _problem.Tasks, _resolution);
        var ends = visits.Select(visit => _resolution.ToDays(visit.End));
        Horizon = ends.Concat(_problem.Demands.Select(it => (double)it.To)).Append(brief.Now).Max();
        var today = (int)brief.Now;
        var activities = AddVisits(visits, plan, today);
        AddWearingParts(activities, today);
        AddMeasures([.. _problem.Demands.GroupBy(Selection.Of).Select(AddDemands)]);

        Assumptions.Add(
            "A visit never starts early, and waits for its team and its vehicle. An "
            + "overrun carries on in the workshop's next working hours.");
        Assumptions.Add(
            $"Vehicles break down until {brief.Describe(Horizon)}, and are repaired without taking "
            + "a team from the plan. A demand is missed when too few are on the road at "
            + "any moment.");
        Assumptions.Add(
            $"Money is the plan's setups and repairs, and {_problem.CostPerDayAway:0.##} for each "
            + "day off the road. Overruns and random breakdowns cost only their days.");
        if (WearingParts.Count == 0) return;
        Assumptions.Add(
            "A part with a life or a dueSpread can also fail before its visit. That costs "
            + $"{_problem.FailureCost ?? 0:0.##} and takes the vehicle off the road as a breakdown "
            + "does. The visit still takes place.");
    }

    protected override string WhatBreaks => "each vehicle, which is then off the road";

    /// <summary>A service may take an hour, but a breakdown seldom takes less than a day.</summary>
    protected override double LeastUsualRepair => 1;

    protected override Problem WithMargins(Margins margins)
    {
        var needed = (int)Math.Ceiling(margins.BeforeDeadline(EveryDeadline));
        var demands = _problem.Demands.SelectMany(demand => WithMargins(demand, margins));
        return _problem with
        {
            DeadlineMargin =
                Math.Max(_problem.DeadlineMargin ?? 0, Math.Min(needed, WidestDeadlineMargin)),
            Demands = [.. demands],
        };
    }

    private IEnumerable<Demand> WithMargins(Demand demand, Margins margins)
    {
        var spare = (int)Math.Ceiling(margins.AboveDemand(demand.Id));
        yield return demand with { Vehicles = demand.Vehicles + spare };

        var early = Math.Min(margins.BeforeDemand(demand.Id), demand.From);
        if (early <= 0) yield break;
        yield return demand with
        {
            Id = $"before {demand.Id}",
            From = demand.From - early,
            To = demand.From,
            Vehicles = (int)DemandNamed(demand.Id).RiseAfter(early),
        };
    }

    private Asset AddVehicle(Vehicle vehicle) => Add(new Asset
    {
        Membership = new TimeRange(
            vehicle.From ?? double.NegativeInfinity, vehicle.Until ?? double.PositiveInfinity),
    });

    private List<(Visit Visit, Activity Activity)> AddVisits(
        List<Visit> visits, Plan plan, int today)
    {
        var teams = new Teams(_problem);
        var hoursOfWorkshop = new Dictionary<string, WorkingTime>();
        var done = plan.Assignments
            .Where(row => row.State == WorkState.Done)
            .Select(row => row.Task)
            .ToHashSet();
        var added = new List<(Visit Visit, Activity Activity)>();
        foreach (var ofTeam in visits.GroupBy(visit => visit.Resource))
        {
            var hours = WithoutOutages(HoursOf(ofTeam.Key), ofTeam.Key);
            foreach (var visit in ofTeam)
            {
                var isDone = visit.Tasks.TrueForAll(task => done.Contains(task.Id));
                added.Add((visit, AddVisit(visit, hours, isDone)));
            }
        }

        foreach (var queue in added.GroupBy(it => it.Visit.Resource, it => it.Activity))
        {
            Queue(queue);
        }

        foreach (var queue in added.GroupBy(it => it.Activity.Asset, it => it.Activity))
        {
            Queue(queue);
        }

        return added;

        WorkingTime HoursOf(string? team)
        {
            if (teams.Find(team) is not var (workshop, calendar, _)) return WorkingTime.Always;
            if (hoursOfWorkshop.TryGetValue(workshop.Id, out var known)) return known;
            hoursOfWorkshop[workshop.Id] = OpeningHoursFrom(today, calendar);
            return hoursOfWorkshop[workshop.Id];
        }
    }

    private WorkingTime OpeningHoursFrom(int today, WorkCalendar calendar)
    {
        var lastDay = Math.Min((int)Horizon + DaysPastThePlan, today + WorkingTime.MostDays);
        var open = Enumerable.Range(today, lastDay - today)
            .Where(calendar.Works)
            .Select(day => new TimeRange(
                _resolution.ToDays(calendar.OpeningOn(day)),
                _resolution.ToDays(calendar.ClosingOn(day))));
        return WorkingTime.Of(open);
    }

    private Activity AddVisit(Visit visit, WorkingTime hours, bool isDone)
    {
        var keepsDriving = _problem.Waiting == Waiting.OnRoad
            && visit.Arrive == visit.Start
            && !visit.Tasks.Exists(task => task.IsBrokenDown);
        var name = string.Join(" + ", visit.Tasks.Select(task => task.Id));
        var activity = Add(
            new Activity(name, _resolution.ToDays(visit.Start), _resolution.ToDays(visit.End))
            {
                Hours = hours,
                IsDone = isDone,
                Asset = _vehicles[visit.Vehicle.Id],
                OutFrom = keepsDriving ? null : _resolution.ToDays(visit.Arrive),
            });
        foreach (var task in visit.Tasks)
        {
            if (task.Deadline is not { } lastDay) continue;
            Targets.Add(new DeadlineTarget(task.Id, activity, lastDay)
            {
                IsWholePeriod = true,
                MarginName = EveryDeadline,
            });
        }

        return activity;
    }

    /// <summary>
    /// Each visit renews a part, whose next life begins when that visit should end.
    /// </summary>
    private void AddWearingParts(List<(Visit Visit, Activity Activity)> visits, int today)
    {
        var lives = new PartLives(_problem);
        var renewedOn = new Dictionary<Part, int>();
        foreach (var (visit, activity) in visits.OrderBy(it => it.Visit.Start))
        {
            foreach (var task in visit.Tasks.Where(task => task.State != TaskState.Done))
            {
                var part = lives.Find(visit.Vehicle.Id, task.Component.Id);
                if (part is not { Source: LifeSource.Life or LifeSource.Spread }) continue;
                var isFirst = !renewedOn.ContainsKey(part);
                var from = renewedOn.GetValueOrDefault(part, today);
                renewedOn[part] = Math.Max(today, _resolution.DayOf(visit.End));
                if (task.IsBrokenDown || _resolution.DayOf(visit.Arrive) <= today) continue;

                // A part fails at the end of its day.
                WearingParts.Add(new WearingPart(
                    activity,
                    quantile => PartLives.FailureDay(task, from, isFirst, quantile) + 1.0));
            }
        }
    }

    private void AddMeasures(List<AssetGroup> groups)
    {
        var dayAway = _problem.CostPerDayAway;
        var failureCost = _problem.FailureCost ?? 0;
        Measures.Add(new RunMeasure(
            FleetCosts.Money,
            run => (dayAway * run.TimeOutOfService) + (failureCost * run.Failures))
        {
            // The checker prices the failures that it expects, and a run has its own.
            Planned = figures => figures[FleetCosts.Money]
                - (failureCost * figures.GetValueOrDefault(FleetCosts.Failures)),
        });
        Measures.Add(new RunMeasure("daysOffRoad", run => run.TimeOutOfService));
        if (groups.Count > 0)
        {
            Measures.Add(new RunMeasure(FleetCosts.Shortfall, run => groups.Sum(run.ShortfallOf)));
        }

        if (WearingParts.Count > 0) Measures.Add(new(FleetCosts.Failures, run => run.Failures));
    }

    private AssetGroup AddDemands(IGrouping<Selection, Demand> demands)
    {
        var supply = Supply.Of(
            _problem, demands.Key, [], demands.Min(it => it.From), demands.Max(it => it.To));
        var steps = supply.Levels.Select(level => new SupplyStep(
            _resolution.ToDays(level.From),
            _resolution.ToDays(level.To),
            level.OnRoad,
            level.Needed));
        var members = _problem.Vehicles.Where(demands.Key.Holds).Select(it => _vehicles[it.Id]);
        var group = Add(new AssetGroup([.. members], [.. steps]));
        foreach (var demand in demands)
        {
            Targets.Add(new DemandTarget(demand.Id, group, demand.From, demand.To));
        }

        return group;
    }
}
