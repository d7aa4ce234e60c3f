namespace Replan.Scheduling.Routes;

/// <summary>Solves a small problem exactly, by whichever method its rules allow.</summary>
internal static class ExactSearch
{
    /// <summary>
    /// A step of the enumeration takes about as long as this many of a partition.
    /// </summary>
    private const double EnumerationStepRatio = 40;

    /// <summary>About how long it would take, in steps of a partition.</summary>
    public static double StepsFor(RoutesSearchModel model) => Enumeration.IsNeeded(model)
        ? EnumerationStepRatio * Enumeration.StepsFor(model)
        : SetPartitioning.StepsFor(model);

    /// <summary>Null when interrupted, or when there are too many partial routes.</summary>
    public static Proof? Solve(RoutesSearchModel model, int mostLabels, Budget budget) =>
        Enumeration.IsNeeded(model)
            ? Enumeration.Solve(model, budget)
            : SetPartitioning.Solve(model, mostLabels, budget);

    /// <summary>Whether a plan that it does not find is sure not to exist.</summary>
    public static bool IsComplete(RoutesSearchModel model)
    {
        var teams = model.Teams;

        // Around an outage, a break is fitted by a heuristic.
        if (teams.Any(team => team.Breaks.Length > 0 && team.Outages.Length > 0)) return false;
        return !model.HasMoreShifts && IsTimingExact(model);
    }

    /// <summary>
    /// Grouped jobs are given the times of each route's cheapest timetable. With breaks, reloads or
    /// published starts to choose from, another timetable might let them agree sooner.
    /// </summary>
    public static bool IsTimingExact(RoutesSearchModel model) =>
        model.GroupedJobs.Length == 0
        || (model.ChangeCost == 0
            && model.Teams.All(team => team.Breaks.Length == 0 && team.ReloadPlace is null));
}
