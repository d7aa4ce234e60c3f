namespace Replan.Scheduling.Routes;

/// <summary>What is looked up while the search's teams and jobs are built.</summary>
internal sealed class TeamContext(Brief<RoutesProblem> brief)
{
    private readonly Dictionary<(string? Profile, double SpeedFactor), Roads> _roads = [];

    public Brief<RoutesProblem> Brief => brief;

    public Features Features { get; } = new(brief.Problem);

    public TravelLookup Travel { get; } = new(brief.Problem);

    public JobLinks Links { get; } = new(brief.Problem.Jobs);

    public PlanDays Days { get; } = new(brief.Problem.Calendar);

    /// <summary>By id, the position of each team in the problem.</summary>
    public Dictionary<string, int> Owners { get; } =
        brief.Problem.Teams.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);

    public Roads RoadsOf(string? profile, double speedFactor)
    {
        if (_roads.TryGetValue((profile, speedFactor), out var known)) return known;
        var roads = speedFactor == 1
            ? new Roads(brief.Problem, brief.Problem.Travel.For(profile))
            : RoadsOf(profile, 1).AtSpeed(speedFactor);
        _roads[(profile, speedFactor)] = roads;
        return roads;
    }

    /// <summary>An amount for each dimension that the search follows.</summary>
    public double[] InDimensions(IReadOnlyList<double>? amounts, double unlisted = 0)
    {
        var all = new double[Features.Dimensions];
        for (var at = 0; at < all.Length; at++)
        {
            all[at] = at < amounts?.Count ? amounts[at] : unlisted;
        }

        return all;
    }
}
