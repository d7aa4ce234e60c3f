namespace Replan.Scheduling.Simulation;

/// <summary>Says in sentences all that a simulation takes for granted.</summary>
internal static class SimulationAssumptions
{
    public static IEnumerable<string> Of(
        Scenario scenario, Baseline plan, SimulationModel model, SimulationOptions given)
    {
        yield return Durations(model, given);
        yield return Breakdowns(model, given, scenario.Problem.Calendar);
        yield return "Nobody re-plans: the work keeps its resources and its order, and a delay "
            + "passes on to whatever waits for it. Re-planning would avoid some of the misses.";
        foreach (var sentence in model.Network.Assumptions) yield return sentence;

        if (model.Now > 0)
        {
            yield return $"It is now {scenario.Outline.Describe(model.Now)}. What the plan has "
                + "before then went as planned, and only the rest of begun work varies.";
        }

        if (model.Targets.Length == 0)
        {
            yield return "The plan has no deadline or demand ahead of it, so none can be missed.";
        }

        foreach (var sentence in Gaps(scenario, plan, model.Verdict)) yield return sentence;
        yield return $"The intervals hold with 95% confidence. They cover the chance in "
            + $"{model.Runs:#,0} runs from seed {model.Seed}, and no error in these assumptions.";
    }

    private static string Durations(SimulationModel model, SimulationOptions given)
    {
        var mean = model.DurationFactor == 1
            ? "its planned time"
            : $"{model.DurationFactor:0.###} times its planned time";
        var rounding = model.HasWholePeriods ? " Lengths are rounded to whole periods." : "";
        if (model.Spread == 0) return $"Every task takes exactly {mean}.{rounding}";
        return $"Each task takes {mean} on average, with a standard deviation of "
            + $"{model.Spread:0.#%} of that{Origin(given.Spread, "spread")}. Lengths are "
            + $"lognormal, and independent of each other.{rounding}";
    }

    private static string Breakdowns(
        SimulationModel model, SimulationOptions given, PlanCalendar? calendar)
    {
        if (model.Downtime == 0) return "Nothing breaks down at random.";
        var unit = calendar is null ? "periods" : $"{calendar.Unit}s".ToLowerInvariant();
        return $"Breakdowns take {model.Downtime:0.##%} of the time of {model.Network.WhatBreaks}"
            + $"{Origin(given.Downtime, "downtime")}. They come at random, every "
            + $"{model.TimeBetweenBreakdowns:#,0.###} {unit} on average, and last an exponential "
            + $"time with a mean of {model.RepairTime:#,0.###}"
            + $"{Origin(given.RepairTime, "repairTime")}.";
    }

    private static string Origin(double? given, string option) =>
        given is null ? $" (a default: set {option})" : "";

    /// <summary>
    /// Where the plan is not a whole and valid answer to the problem as it stands.
    /// </summary>
    private static IEnumerable<string> Gaps(Scenario scenario, Baseline plan, Verdict verdict)
    {
        var unknownReports = scenario.ReportCount - plan.ReportsKnown;
        if (unknownReports > 0)
        {
            yield return $"The plan was made before the last {unknownReports} of the reports. Its "
                + "tasks keep the lengths that it gives them, and newer work is left out.";
        }

        if (plan.Plan.Unassigned is [var first, ..] leftOut)
        {
            yield return $"Work that the plan leaves out is not simulated and counts as no miss: "
                + $"{leftOut.Count} in all, such as {first.Task}.";
        }

        if (verdict.Violations is [var breach, ..] breaches)
        {
            yield return $"The plan breaks a rule even if all goes well ({breaches.Count} in all, "
                + $"such as {breach}).";
        }
    }
}
