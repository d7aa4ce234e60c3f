using Replan.Scheduling.Simulation;

namespace Replan.Scheduling.Generators;

/// <summary>An outage plan for the simulator: outages that overrun, and units that fail.</summary>
internal sealed class GeneratorsNetwork : PlanNetwork
{
    private readonly Brief<GeneratorsProblem> _brief;
    private readonly GeneratorsProblem _problem;

    public GeneratorsNetwork(Brief<GeneratorsProblem> brief, Plan plan)
        : base(brief)
    {
        _brief = brief;
        _problem = brief.Problem;
        Horizon = _problem.Periods;
        var units = _problem.Units.ToDictionary(unit => unit.Id, AddUnit);
        var outages = plan.Assignments
            .Where(row => brief.Outline.Tasks.Contains(row.Task))
            .DistinctBy(row => row.Task)
            .ToDictionary(row => row.Task, row => AddOutage(row, units[row.Task]));
        foreach (var set in _problem.Exclusions)
        {
            var members = set.Units.Select(outages.GetValueOrDefault).OfType<Activity>();
            Share(members, units: _ => 1, capacity: _ => set.Max);
        }

        foreach (var unit in _problem.Units)
        {
            if (unit.Latest is not { } latest || unit.FailedAt is not null) continue;
            if (!outages.TryGetValue(unit.Id, out var outage)) continue;
            Targets.Add(new DeadlineTarget(unit.Id, outage, latest) { IsForStart = true });
        }

        AddDemand([.. units.Values]);
        Assumptions.Add(
            "An outage never starts early, and waits only for one that overruns in its exclusion "
            + "set. Crew is found for every overrun. A unit's deadline is its latest start.");
        Assumptions.Add(
            "A period's demand is missed when supply falls below the demand itself at any moment. "
            + "The safety margin is there to be used. The shortfall is in MW-periods.");
    }

    protected override string WhatBreaks => "each unit, which then supplies nothing";

    protected override Problem WithMargins(Margins margins)
    {
        var demand = _problem.Demand.ToArray();
        foreach (var (period, load) in _problem.Demand.Index())
        {
            var name = DemandName(period);
            Require(period, load + margins.AboveDemand(name));
            var first = Math.Max(0, period - margins.BeforeDemand(name));
            for (var earlier = first; earlier < period; earlier++) Require(earlier, load);
        }

        var units = _problem.Units.Select(unit =>
        {
            if (unit is not { Earliest: { } earliest, Latest: { } latest }) return unit;
            var margin = (int)Math.Ceiling(margins.BeforeDeadline(unit.Id));
            return unit with { Latest = Math.Max(earliest, latest - margin) };
        });
        return _problem with { Demand = demand, Units = [.. units] };

        // The rule adds the safety margin to the demand, and that counts towards the supply.
        void Require(int period, double supply) =>
            demand[period] = Math.Max(demand[period], supply / (1 + _problem.SafetyMargin));
    }

    private string DemandName(int period) => $"demand in {_brief.Describe(period)}";

    private Asset AddUnit(Unit unit) => Add(new Asset
    {
        Capacity = new PerPeriod(unit.Capacity.NetOfOutages(_brief, unit.Id, _problem.Periods)),
    });

    private Activity AddOutage(Assignment row, Asset unit) =>
        Add(new Activity(row.Task, row.Start, row.End)
        {
            IsDone = row.State == WorkState.Done,
            Asset = unit,
            OutFrom = row.Arrive < row.Start ? row.Arrive : null,
        });

    private void AddDemand(List<Asset> units)
    {
        var system = Add(AssetGroup.ByPeriod(
            units,
            _problem.Periods,
            supply: period => units.Sum(unit => unit.Capacity?[period] ?? 0),
            needed: period => _problem.Demand[period]));
        for (var period = 0; period < _problem.Periods; period++)
        {
            Targets.Add(new DemandTarget(DemandName(period), system, period, period + 1));
        }

        Measures.Add(new RunMeasure(
            GeneratorsProblem.SquaredReserve,
            run => run.Integrate(system, span => span.Lacking * span.Lacking)));
        Measures.Add(new RunMeasure("shortfall", run => run.ShortfallOf(system)));
    }
}
