using Replan.Scheduling.Simulation;

namespace Replan.Scheduling;

/// <summary>
/// Lives through a plan of any kind many times, under uncertain durations and breakdowns.
/// </summary>
public static class Simulator
{
    private const int MostTasks = 20;

    /// <summary>The same scenario, plan and options give the same result.</summary>
    /// <param name="plan">The plan, with how many of the scenario's reports it knows.</param>
    /// <param name="threads">Every core by default. It makes no difference to the result.</param>
    /// <exception cref="BadInputException">
    /// An option is wrong, or the plan cannot be followed.
    /// </exception>
    public static SimulationResult Simulate(
        Scenario scenario,
        Baseline plan,
        SimulationOptions options,
        int? threads = null,
        CancellationToken cancel = default)
    {
        var model = ModelOf(scenario, plan, options);
        var outcomes = RunOutcomes.Of(model, ThreadsOf(threads), cancel);
        var measures = model.Network.Measures
            .Select((measure, i) => Summarise(measure, outcomes.Planned[i], outcomes.Values[i]))
            .ToList();
        var risks = model.Targets
            .Select((target, index) => RiskOf(target, outcomes.Excess[index]))
            .OrderByDescending(risk => risk.Chance.Value)
            .ThenBy(risk => risk.At)
            .ToList();
        var inForce = options with
        {
            Runs = model.Runs,
            Seed = model.Seed,
            Spread = model.Spread,
            DurationFactor = model.DurationFactor,
            Downtime = model.Downtime,
            RepairTime = model.RepairTime,
        };
        return new SimulationResult(
            scenario.Kind.Name,
            inForce,
            outcomes.KeepsAll,
            measures,
            risks,
            [.. outcomes.Tasks.Ranked().Take(MostTasks)],
            SimulationCharts.Of(measures, outcomes.Values, scenario.Outline),
            [.. SimulationAssumptions.Of(scenario, plan, model, options)])
        {
            Calendar = scenario.Problem.Calendar,
        };
    }

    /// <summary>Compares a year of re-planning with simpler policies.</summary>
    /// <exception cref="BadInputException">
    /// An option is wrong, or the kind has no simulated year.
    /// </exception>
    public static YearComparison SimulateYear(
        Scenario scenario, YearOptions options, CancellationToken cancel = default) =>
        scenario.Kind is IYearSimulator kind
            ? kind.SimulateYear(scenario, options, cancel)
            : throw new BadInputException(
                "kind", $"is {scenario.Kind.Name}, and only a fleet has a simulated year");

    internal static int ThreadsOf(int? threads) => threads switch
    {
        null => Environment.ProcessorCount,
        >= 1 and <= SolveOptions.MostThreads => threads.Value,
        _ => throw new BadInputException(
            "threads", $"must be from 1 to {SolveOptions.MostThreads}, not {threads}"),
    };

    internal static SimulationModel ModelOf(
        Scenario scenario, Baseline plan, SimulationOptions options)
    {
        options.Check();
        var kind = scenario.Kind;
        var network = kind.NetworkOf(kind.Prepare(scenario, plan), plan.Plan)
            ?? throw new BadInputException("kind", $"a {kind.Name} plan cannot be simulated");

        // Once reports have come, a plan is its own record of what had begun.
        var checkedAgainst = scenario.ReportCount == 0 ? null : plan;
        return new SimulationModel(
            scenario, network, Planner.Check(scenario, plan.Plan, checkedAgainst), options);
    }

    private static SimulatedMeasure Summarise(RunMeasure measure, double planned, double[] values)
    {
        var sorted = values.Order().ToArray();
        return new SimulatedMeasure(
            measure.Name,
            planned,
            Estimate.OfMean(values),
            Estimate.OfQuantile(sorted, 0.2),
            Estimate.OfQuantile(sorted, 0.5),
            Estimate.OfQuantile(sorted, 0.8),
            measure.IsTime);
    }

    private static TargetRisk RiskOf(Target target, float[] excess)
    {
        var misses = excess.Where(size => RunOutcomes.IsMiss(size)).Order().ToList();
        double? missedBy = misses.Count == 0 ? null : Math.Round(misses[misses.Count / 2], 4);
        var chance = Estimate.OfShare(misses.Count, excess.Length);
        return new TargetRisk(target.Type, target.Name, target.At, chance, missedBy);
    }
}
