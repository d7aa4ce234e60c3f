using Replan.Scheduling.Kinds;

namespace Replan.Scheduling.Tests;

/// <summary>Simulates hand-made plans whose outcomes can be worked out on paper.</summary>
internal static class Worked
{
    /// <summary>Lengths vary by 30%, and nothing breaks.</summary>
    public static SimulationOptions OnlyLengths { get; } =
        new() { Runs = 20_000, Spread = 0.3, Downtime = 0 };

    /// <summary>Every task takes half as long again, and nothing else happens.</summary>
    public static SimulationOptions HalfAgain { get; } =
        new() { Runs = 2, Spread = 0, Downtime = 0, DurationFactor = 1.5 };

    public static Scenario Open(string problem) => AllKinds.Registry.Read(Json.Parse(problem));

    public static SimulationResult Simulate(
        string problem, SimulationOptions options, params Assignment[] rows) =>
        Simulate(Open(problem), options, rows);

    /// <summary>It fails unless the plan keeps every rule.</summary>
    public static SimulationResult Simulate(
        Scenario scenario, SimulationOptions options, params Assignment[] rows)
    {
        var plan = new Baseline(new Plan(rows), scenario.ReportCount);
        var result = Simulator.Simulate(scenario, plan, options, threads: 2);
        Assert.DoesNotContain(result.Assumptions, sentence => sentence.Contains("breaks a rule"));
        return result;
    }

    public static SimulatedMeasure Measure(this SimulationResult result, string name) =>
        result.Measures.Single(measure => measure.Name == name);

    public static TargetRisk Risk(this SimulationResult result, string name) =>
        result.Risks.Single(risk => risk.Name == name);

    /// <summary>
    /// The true value must lie within twice the interval, which is about four standard errors.
    /// </summary>
    public static void Holds(this Estimate estimate, double expected)
    {
        var margin = estimate.High - estimate.Low + 1e-6;
        Assert.InRange(expected, estimate.Value - margin, estimate.Value + margin);
        Assert.True(margin < 0.1 * Math.Max(1, Math.Abs(expected)), $"{estimate} says too little");
    }
}
