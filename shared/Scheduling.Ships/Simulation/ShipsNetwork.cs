using Replan.Scheduling.Simulation;

namespace Replan.Scheduling.Ships;

/// <summary>A ships plan for the simulator: dockings that overrun, and ships that fail.</summary>
internal sealed class ShipsNetwork : PlanNetwork
{
    private readonly Brief<ShipsProblem> _brief;
    private readonly ShipsProblem _problem;
    private readonly Dictionary<string, Asset> _ships;

    /// <summary>What each docking uses of the yard's resources in every period.</summary>
    private readonly Dictionary<Activity, IReadOnlyDictionary<string, int>> _uses = [];

    public ShipsNetwork(Brief<ShipsProblem> brief, Plan plan)
        : base(brief)
    {
        _brief = brief;
        _problem = brief.Problem;
        Horizon = _problem.Horizon;
        _ships = _problem.Ships.ToDictionary(ship => ship.Id, _ => Add(new Asset()));
        var rows = plan.Assignments.Where(row => row.Start < Horizon).ToLookup(row => row.Task);
        foreach (var cycle in ShipCycle.AllOf(_problem)) AddDockings(cycle, rows);
        foreach (var resource in _problem.Resources) ShareOut(resource);

        var fleet = AddDemands(squadron: null);
        foreach (var squadron in _problem.Squadrons)
        {
            AddDemands(squadron.Id);
            AddStrength(squadron);
        }

        AddMeasures(fleet);
        Assumptions.Add(
            "A docking never starts early. It waits, with its ship at sea, for the yard's "
            + "resources and for the service before it, which may be shortened by its slack.");
        Assumptions.Add(
            "A ship that breaks down is repaired without the yard's resources. A demand or a "
            + "squadron's strength is missed when too few ships are available at any moment.");
        Assumptions.Add(
            "The docking cost is that of the resources, for all dockings that begin within the "
            + "horizon. An overrun uses no more parts or budget.");
        if (plan.Assignments.Any(row => row.PauseStart is not null))
        {
            Assumptions.Add(
                "Each part of a split docking overruns by itself, and the pause shrinks or grows "
                + "as needed. Its ship is out from the planned pause at the latest. The price of "
                + "splitting is not in the docking cost.");
        }
    }

    protected override string WhatBreaks => "each ship, which is then not available";

    protected override Problem WithMargins(Margins margins)
    {
        var demands = _problem.Demands.SelectMany(demand => WithMargins(demand, margins));
        var squadrons = _problem.Squadrons.Select(squadron =>
        {
            var more = Math.Ceiling(margins.AboveDemand(StrengthName(squadron)));
            if (more == 0) return squadron;
            var share = (LeastOf(squadron) + more) / ShipsOf(squadron.Id).Count;
            return squadron with { MinAvailable = Math.Min(1, share) };
        });
        return _problem with { Demands = [.. demands], Squadrons = [.. squadrons] };
    }

    private static string StrengthName(Squadron squadron) => $"strength of {squadron.Id}";

    private IEnumerable<ShipDemand> WithMargins(ShipDemand demand, Margins margins)
    {
        var spare = (int)Math.Ceiling(margins.AboveDemand(demand.Id));
        yield return demand with { Ships = demand.Ships + spare };

        var early = Math.Min(margins.BeforeDemand(demand.Id), demand.From);
        if (early <= 0) yield break;
        var more = (int)DemandNamed(demand.Id).RiseAfter(early);
        var id = $"before {demand.Id}";
        yield return new ShipDemand(id, demand.From - early, demand.From, more, demand.Squadron);
    }

    private List<Asset> ShipsOf(string? squadron) =>
    [
        .. _problem.Ships
            .Where(ship => squadron is null || ship.Squadron == squadron)
            .Select(ship => _ships[ship.Id]),
    ];

    private double LeastOf(Squadron squadron) =>
        Math.Ceiling((squadron.MinAvailable * ShipsOf(squadron.Id).Count) - Tolerances.Rule);

    private void AddDockings(ShipCycle cycle, ILookup<string, Assignment> rows)
    {
        var dockings =
            from job in cycle.Jobs
            from row in rows[job.Task]
            where job.HasMode(row.Mode)
            orderby row.Start
            select (job, row);
        Activity? previous = null;
        var leastService = 0.0;
        foreach (var (job, row) in dockings)
        {
            var parts = PartsOf(row, _ships[cycle.Ship.Id]);
            var plannedService = row.Start - previous?.PlannedEnd ?? 0;
            parts[0].Follow(previous, Math.Clamp(plannedService, 0, leastService));
            foreach (var part in parts) _uses[part] = job.Modes[row.Mode ?? 0].Uses;
            previous = parts[^1];
            leastService = Math.Max(0, job.Service - job.Slack);
        }
    }

    /// <summary>A docking that pauses is two activities, and its ship stays out between.</summary>
    private List<Activity> PartsOf(Assignment row, Asset ship)
    {
        var name = row.Pass is null or 0 ? row.Task : $"{row.Task}, pass {row.Pass}";
        var first = Add(new Activity(name, row.Start, row.PauseStart ?? row.End)
        {
            IsDone = row.State == WorkState.Done || row.PauseStart <= _brief.Now,
            Asset = ship,
            OutFrom = row.Arrive < row.Start ? row.Arrive : null,
        });
        if (row.PauseEnd is not { } resumes) return [first];

        var second = Add(new Activity(name, resumes, row.End)
        {
            IsDone = row.State == WorkState.Done,
            Asset = ship,
            OutFrom = row.PauseStart,
        });
        second.Follow(first);
        return [first, second];
    }

    private void ShareOut(YardResource resource)
    {
        var capacity = new PerPeriod(
            resource.Capacity.NetOfOutages(_brief, resource.Id, _problem.Horizon));
        Share(
            _uses.Keys.Where(docking => _uses[docking].GetValueOrDefault(resource.Id) > 0),
            units: docking => _uses[docking][resource.Id],
            capacity: time => capacity[(int)time]);
    }

    /// <param name="squadron">Null for the whole fleet, on which all demands add up.</param>
    private AssetGroup AddDemands(string? squadron)
    {
        var ships = ShipsOf(squadron);
        var demands = _problem.Demands.Where(it => squadron is null || it.Squadron == squadron);
        var group = Add(AssetGroup.ByPeriod(
            ships,
            _problem.Horizon,
            supply: _ => ships.Count,
            needed: period =>
                demands.Where(it => it.From <= period && period < it.To).Sum(it => it.Ships)));
        foreach (var demand in demands.Where(it => it.Squadron == squadron && it.From < Horizon))
        {
            Targets.Add(
                new DemandTarget(demand.Id, group, demand.From, Math.Min(demand.To, Horizon)));
        }

        return group;
    }

    private void AddStrength(Squadron squadron)
    {
        var least = LeastOf(squadron);
        if (least <= 0 || _brief.Now >= Horizon) return;
        var ships = ShipsOf(squadron.Id);
        var group = Add(new AssetGroup(ships, [new SupplyStep(0, Horizon, ships.Count, least)]));
        Targets.Add(new DemandTarget(StrengthName(squadron), group, _brief.Now, Horizon));
    }

    private void AddMeasures(AssetGroup fleet)
    {
        var ready = (_problem.ReadinessTarget * _ships.Count) - Tolerances.Rule;
        Measures.Add(new RunMeasure(
            ShipsObjectives.Readiness,
            run => run.Integrate(fleet, span => span.Available >= ready ? 1 : 0)));

        var prices = _problem.Resources.ToDictionary(it => it.Id, it => it.Cost);
        var rates = _uses
            .Select(it => (Docking: it.Key, Rate: it.Value.Sum(use => use.Value * prices[use.Key])))
            .ToList();
        Measures.Add(new RunMeasure(
            "dockingCost",
            run => rates.Sum(it => it.Rate * (run.EndOf(it.Docking) - run.StartOf(it.Docking)))));
    }
}
