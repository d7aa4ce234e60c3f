namespace Replan.Scheduling.Routes;

/// <summary>
/// Even workloads: the time of all jobs, shared out in proportion to the teams' working hours.
/// </summary>
internal static class FairShares
{
    /// <summary>By team, in periods.</summary>
    public static Dictionary<string, double> Of(RoutesProblem problem)
    {
        var work = problem.Jobs.Sum(job => job.Duration);
        var hours = problem.Teams.ToDictionary(
            team => team.Id, team => new Roster(problem, team).Availability);
        var total = hours.Values.Sum();
        return hours.ToDictionary(
            team => team.Key, team => total > 0 ? work * team.Value / total : 0);
    }
}
