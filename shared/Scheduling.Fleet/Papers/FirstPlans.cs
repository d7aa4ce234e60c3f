namespace Replan.Scheduling.Fleet;

/// <summary>
/// The model for the methods that make a first plan only, as they know nothing of begun work, pins
/// or outages.
/// </summary>
internal static class FirstPlans
{
    /// <exception cref="BadInputException">This is a re-plan, or a fleet in hours.</exception>
    public static FleetSearchModel ModelFor(Brief<FleetProblem> brief, SearchSettings settings)
    {
        var method = settings.Method.Name;
        var isFirstPlan = brief is { Published: null, Pins.Count: 0 }
            && brief.Situation is { Outages.IsEmpty: true, Starts.IsEmpty: true };
        if (!isFirstPlan)
        {
            throw new BadInputException(
                "method", $"{method} makes first plans only; re-plan with the default method");
        }

        if (brief.Problem.Resolution.IsHours)
        {
            throw new BadInputException(
                "method",
                $"{method} plans whole days only; plan a fleet in hours with the default method");
        }

        var builder = new FleetSearchModelBuilder(brief, keepsPublished: false);
        return builder.Build(settings.Budget, settings.Threads);
    }
}
